//! Precedence lines, and `%prec` where an alternative's last token will not do.

use super::operators::{Level, is_closing_bracket};
use super::{forms, text};
use crate::cases::Case;
use crate::{Failure, Written, lr};
use ll1gen_base::diagnostic::{Edit, Fix};
use ll1gen_base::ids::{ProductionId, RuleId, TokenId};
use ll1gen_base::ordered::{Map, Set};
use ll1gen_grammar::ast::Associativity;
use ll1gen_grammar::cfg::{Cfg, Production, Symbol};

/// The tokens and the reductions of a group's conflicts.
fn sides(group: &[&Case]) -> (Set<TokenId>, Set<ProductionId>) {
    let reductions = group.iter().flat_map(|case| &case.goal.ways).filter_map(|ways| ways[0]);
    (group.iter().map(|case| case.goal.token).collect(), reductions.collect())
}

fn last_token(production: &Production) -> Option<TokenId> {
    production.rhs.iter().rev().find_map(|symbol| if let Symbol::Token(token) = symbol { Some(*token) } else { None })
}

/// Whether `rule` only lists tokens, as `op = "+" | "-";` does.
fn lists_operators(cfg: &Cfg, rule: RuleId) -> bool {
    cfg.productions_of(rule).all(|production| matches!(production.rhs[..], [Symbol::Token(_)]))
}

fn line(written: &Written<'_>, associativity: Associativity, symbols: &[String]) -> String {
    let keyword = match associativity {
        Associativity::Left => "left",
        Associativity::Right => "right",
        Associativity::Nonassoc => "nonassoc",
        Associativity::Unspecified => "precedence",
    };
    text::declaration(written.source.notation, &format!("{keyword} {}", symbols.join(" ")))
}

/// Gives each operator of the group its customary level.
pub(super) fn rank_operators(written: &Written<'_>, failure: &Failure<'_>, group: &[&Case]) -> Option<Fix> {
    let (grammar, lr) = (written.grammar, &failure.plan.lr);
    let mut levels: Map<TokenId, Level> = Map::new();
    for goal in group.iter().map(|case| &case.goal) {
        if !levels.contains_key(&goal.token) {
            let takers = lr::items_taking(lr, goal.states[0], goal.token);
            let takers = takers.filter_map(|item| lr.table.automaton.items.production(item));
            let level =
                takers.map(|id| level_after_operand(written, &lr.cfg, &lr.cfg.productions[id], goal.token)).min();
            levels.extend(level.map(|level| (goal.token, level)));
        }
    }
    let mut edits = Vec::new();
    let mut names: Set<(Level, String)> = Set::new();
    for production in sides(group).1.into_iter().map(|id| &lr.cfg.productions[id]) {
        let (level, name) = match production.rhs[..] {
            _ if production.precedence.is_some() => continue,
            [Symbol::Rule(_), Symbol::Rule(operator), _] if lists_operators(&lr.cfg, operator) => {
                edits.push(forms::inlining(failure, operator)?);
                continue;
            }
            [Symbol::Rule(operator), _] if lists_operators(&lr.cfg, operator) => (Level::Prefix, "PREFIX"),
            [Symbol::Token(first), ..] => match Level::of_prefix(&grammar.tokens[first], production.rhs.len() == 2) {
                Level::OpenEnded => (Level::OpenEnded, "LOOSEST"),
                Level::Not => (Level::Not, "NEGATION"),
                level => (level, "PREFIX"),
            },
            [_, Symbol::Token(first), ..] => (level_after_operand(written, &lr.cfg, production, first), "MIXFIX"),
            _ => (Level::Juxtaposition, "JUXTAPOSE"),
        };
        // The last token gives an alternative its level, unless that token has another part to play.
        let is_free = |&token: &TokenId| level != Level::Juxtaposition && !is_closing_bracket(&grammar.tokens[token]);
        if last_token(production).filter(is_free).is_none_or(|token| *levels.entry(token).or_insert(level) != level) {
            let mut name = text::fresh_name(written.source, name);
            while names.iter().any(|(other, taken)| *taken == name && *other != level) {
                name.push('_');
            }
            edits.push(text::insertion(production.span.end, format!(" %prec {name}")));
            names.insert((level, name));
        }
    }
    let mut lines: Map<Level, Vec<String>> = Map::new();
    for (token, level) in levels.into_iter().filter(|(token, _)| grammar.tokens[*token].precedence.is_none()) {
        lines.entry(level).or_default().push(grammar.token_text(token));
    }
    names.into_iter().for_each(|(level, name)| lines.entry(level).or_default().push(name));
    edits.extend(declare(written, failure, lines)?);
    let title = "say how the operators group (later lines bind tighter); this chooses the customary reading";
    Some(Fix { title: title.to_owned(), edits, chooses: true })
}

/// The level of `token`, where it follows the operand that starts `production`.
fn level_after_operand(written: &Written<'_>, cfg: &Cfg, production: &Production, token: TokenId) -> Level {
    let tokens = &written.grammar.tokens;
    let infix = Level::of_infix(&tokens[token], tokens);
    match production.rhs[..] {
        [_, Symbol::Rule(second)] if !lists_operators(cfg, second) && cfg.rules[second].helper.is_none() => {
            Level::Juxtaposition
        }
        [_, _] | [.., Symbol::Token(_)] => Level::Postfix,
        [first, .., last] if first != last && infix == Level::Unknown => Level::Postfix,
        _ => infix,
    }
}

/// Fits new levels in among the lines that the grammar has.
fn declare(written: &Written<'_>, failure: &Failure<'_>, levels: Map<Level, Vec<String>>) -> Option<Vec<Edit>> {
    let (source, tokens, declared) = (written.source, &written.grammar.tokens, &failure.file.precedence);
    // A line with no token names a level for `%prec`, which is most often that of a prefix operator.
    let customary = |index: usize| {
        let own = tokens.iter().filter(|token| token.precedence.is_some_and(|it| it.level as usize == index + 1));
        let known = own.clone().map(|token| Level::of_infix(token, tokens)).find(|&level| level != Level::Unknown);
        known.or((own.count() == 0 && index > 0).then_some(Level::Prefix))
    };
    let existing: Vec<Option<Level>> = (0..declared.len()).map(customary).collect();
    let mut edits = Vec::new();
    let mut new_lines: Map<usize, Vec<String>> = Map::new();
    for (level, symbols) in levels {
        let is_peer = |index: &usize| {
            existing[*index] == Some(level) && declared[*index].associativity != Associativity::Unspecified
        };
        if let Some(last) = (0..declared.len()).find(is_peer).and_then(|index| declared[index].symbols.last()) {
            edits.push(text::insertion(last.span.end, format!(" {}", symbols.join(" "))));
            continue;
        }
        let tighter = existing.iter().position(|other| other.is_some_and(|other| other > level));
        let place = if level <= Level::OpenEnded { 0 } else { tighter.unwrap_or(declared.len()) };
        new_lines.entry(place).or_default().push(line(written, level.associativity(), &symbols));
    }
    for (place, lines) in new_lines {
        edits.push(match (declared.get(place), declared.last()) {
            (Some(tighter), _) => text::lines_before(source, tighter.span.start, &lines),
            (None, Some(last)) => text::lines_after(source, last.span, &lines),
            (None, None) => text::declarations(failure, &lines)?,
        });
    }
    Some(edits)
}

/// Ranks the group's tokens above its reductions: yacc's cure for the dangling `else`.
pub(super) fn prefer_shift(written: &Written<'_>, failure: &Failure<'_>, group: &[&Case]) -> Option<Fix> {
    let (grammar, cfg) = (written.grammar, &failure.plan.lr.cfg);
    let (tokens, reductions) = sides(group);
    let first = group[0].goal.token;
    let word = grammar.tokens[first].name.to_uppercase();
    let is_one_word = tokens.len() == 1 && word.chars().all(|c| c.is_ascii_alphabetic() || c == '_');
    let name = text::fresh_name(written.source, &if is_one_word { format!("NO_{word}") } else { "SHORTER".to_owned() });
    let mut edits = Vec::new();
    // An alternative that has a level keeps it, since other conflicts may be settled by it.
    for production in reductions.iter().map(|&id| &cfg.productions[id]).filter(|it| it.precedence.is_none()) {
        written.alternative(cfg, production).filter(|alternative| alternative.prec.is_none())?;
        edits.push(text::insertion(production.span.end, format!(" %prec {name}")));
    }
    let unranked = tokens.iter().filter(|&&token| grammar.tokens[token].precedence.is_none());
    let unranked: Vec<String> = unranked.map(|&token| grammar.token_text(token)).collect();
    let level = |symbols: &[String]| line(written, Associativity::Unspecified, symbols);
    let mut loose = Vec::from_iter((!edits.is_empty()).then(|| level(&[name])));
    match failure.file.precedence.last().filter(|_| edits.len() < reductions.len()) {
        _ if unranked.is_empty() => {}
        Some(tightest) => edits.push(text::lines_after(written.source, tightest.span, &[level(&unranked)])),
        None => loose.push(level(&unranked)),
    }
    if !loose.is_empty() {
        edits.push(match failure.file.precedence.first() {
            Some(loosest) => text::lines_before(written.source, loosest.span.start, &loose),
            None => text::declarations(failure, &loose)?,
        });
    }
    let token = written.tokens(first, tokens.iter().copied());
    let title = format!("always go on with {token}; this chooses the reading that shifts");
    Some(Fix { title, edits, chooses: true })
}
