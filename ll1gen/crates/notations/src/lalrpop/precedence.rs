//! Removes `#[precedence]` and `#[assoc]`. Plain operators get `%left` and its like; any other rule becomes a rule
//! for each level, which is what the attributes mean.

use super::tree::{Alternative, Grammar, Item, ItemKind, Kind, Rule, Side, Symbol};
use crate::names::Distinct;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_grammar::ast::{Associativity, Name};
use std::collections::{BTreeMap, HashSet};

/// From tightest to loosest.
type Levels = BTreeMap<u32, Vec<(Side, Alternative)>>;

pub(super) fn remove(grammar: &mut Grammar, declares_operators: bool) -> Fallible<()> {
    let rule_names: HashSet<String> = grammar.rules().map(|rule| rule.name.text.clone()).collect();
    let mut names = Distinct::besides(rule_names.iter().cloned());
    // A token has one precedence in the whole grammar, so only one rule can rank it.
    let mut ranked: Vec<Symbol> = Vec::new();
    for Item { comments, kind } in std::mem::take(&mut grammar.items) {
        let mut rule = match kind {
            ItemKind::Rule(rule) if rule.alternatives.iter().any(|it| it.level.is_some() || it.side.is_some()) => rule,
            kind => {
                grammar.items.push(Item { comments, kind });
                continue;
            }
        };
        let levels = levels(&rule)?;
        let operators = Operators { rule: &rule, rule_names: &rule_names };
        let lines = declares_operators.then(|| operators.lines(&levels, &ranked)).flatten();
        let Some(lines) = lines else {
            let mut comments = Some(comments);
            let rules = rule_for_each_level(&rule, levels, &mut names).into_iter().rev();
            let item = |rule| Item { comments: comments.take().unwrap_or_default(), kind: ItemKind::Rule(rule) };
            grammar.items.extend(rules.map(item));
            continue;
        };
        for (associativity, mut symbols) in lines.into_iter().rev() {
            if associativity == Associativity::Unspecified {
                symbols = vec![mark_prefixes(&mut rule, &symbols, &mut names)];
            }
            ranked.extend(symbols.iter().cloned());
            grammar.items.push(Item { comments: Vec::new(), kind: ItemKind::Precedence(associativity, symbols) });
        }
        grammar.items.push(Item { comments, kind: ItemKind::Rule(rule) });
    }
    Ok(())
}

/// An alternative with no attribute has those of the one before. A new level starts with no associativity.
fn levels(rule: &Rule) -> Fallible<Levels> {
    let mut levels = Levels::new();
    let mut level = None;
    let mut side = Side::All;
    for alternative in &rule.alternatives {
        if alternative.level.is_some() {
            level = alternative.level;
            side = Side::All;
        }
        side = alternative.side.map_or(side, |(side, _)| side);
        let Some(level) = level else {
            let message = "the first alternative has no `#[precedence]`, though others do";
            return Diagnostic::error(Code::BadPrecedence, message).at(alternative.span, "").into();
        };
        levels.entry(level).or_default().push((side, alternative.clone()));
    }
    let tightest = levels.values().next().into_iter().flatten();
    if let Some((_, span)) = tightest.filter_map(|(_, it)| it.side).find(|(side, _)| *side != Side::All) {
        let error = Diagnostic::error(Code::BadPrecedence, "the tightest level cannot have an associativity");
        return error.at(span, "").help("put the operands on a tighter level of their own").into();
    }
    Ok(levels)
}

/// From tightest to loosest. The last has the rule's own name.
fn rule_for_each_level(rule: &Rule, levels: Levels, names: &mut Distinct) -> Vec<Rule> {
    let count = levels.len();
    let parameters = || rule.parameters.iter().map(|it| Symbol::new(it.span, Kind::Name(it.text.clone(), Vec::new())));
    let mut rules: Vec<Rule> = Vec::new();
    for (index, (level, alternatives)) in levels.into_iter().enumerate() {
        let is_loosest = index + 1 == count;
        let own = if is_loosest { rule.name.text.clone() } else { names.claim(&format!("{}{level}", rule.name.text)) };
        let tighter = rules.last().map(|tighter| tighter.name.text.clone());
        let operands = |(side, mut alternative): (Side, Alternative)| {
            choose_operands(&mut alternative, &rule.name.text, side, &own, tighter.as_deref().unwrap_or(&own));
            alternative
        };
        let mut alternatives: Vec<Alternative> = alternatives.into_iter().map(operands).collect();
        alternatives.extend(tighter.map(|tighter| Alternative {
            span: rule.name.span,
            symbols: vec![Symbol::new(rule.name.span, Kind::Name(tighter, parameters().collect()))],
            ..Alternative::default()
        }));
        rules.push(Rule {
            name: Name { text: own, span: rule.name.span },
            span: rule.span,
            visibility: rule.visibility.filter(|_| is_loosest),
            inline: rule.inline,
            parameters: rule.parameters.clone(),
            ty: rule.ty.clone(),
            alternatives,
        });
    }
    rules
}

/// Points each use of the rule `name` at its `own` level or the `tighter` one.
fn choose_operands(alternative: &mut Alternative, name: &str, side: Side, own: &str, tighter: &str) {
    let count = uses(alternative, name);
    let mut seen = 0;
    let mut choose = |symbol: &mut Symbol| match &mut symbol.kind {
        Kind::Name(used, _) if used == name => {
            seen += 1;
            let stays = side == Side::All || side == Side::Left && seen == 1 || side == Side::Right && seen == count;
            *used = if stays { own } else { tighter }.to_owned();
        }
        _ => {}
    };
    alternative.symbols.iter_mut().for_each(|symbol| symbol.change(&mut choose));
}

fn uses(alternative: &Alternative, name: &str) -> usize {
    let mut count = 0;
    let mut note = |symbol: &Symbol| count += usize::from(matches!(&symbol.kind, Kind::Name(used, _) if used == name));
    alternative.symbols.iter().for_each(|symbol| symbol.walk(&mut note));
    count
}

struct Operators<'a> {
    rule: &'a Rule,
    rule_names: &'a HashSet<String>,
}

impl Operators<'_> {
    /// The declarations that mean just what the levels do, from tightest to loosest, if there are such.
    fn lines(&self, levels: &Levels, ranked: &[Symbol]) -> Option<Vec<(Associativity, Vec<Symbol>)>> {
        /// Each is compared with all the others.
        const MOST_OPERATORS: usize = 500;
        let is_plain = self.rule.parameters.is_empty() && !self.rule.inline;
        if !is_plain || self.rule.alternatives.len() + ranked.len() > MOST_OPERATORS {
            return None;
        }
        let mut lines: Vec<(Associativity, Vec<Symbol>)> = Vec::new();
        let mut infixes: Vec<&Symbol> = ranked.iter().collect();
        for (index, alternatives) in levels.values().enumerate() {
            let is_operand = |alternative: &Alternative| index == 0 && uses(alternative, &self.rule.name.text) == 0;
            let operators = alternatives.iter().filter(|(_, alternative)| !is_operand(alternative));
            let operators: Vec<_> = operators.map(|(side, it)| self.operator(*side, it)).collect::<Option<_>>()?;
            let Some(&(associativity, _)) = operators.first() else { continue };
            let is_prefix = associativity == Associativity::Unspecified;
            // With declarations, `a + -b` is valid however loose the prefix is, so it must be the tightest.
            if operators.iter().any(|(own, _)| *own != associativity) || is_prefix && !lines.is_empty() {
                return None;
            }
            for &(_, token) in operators.iter().filter(|_| !is_prefix) {
                if infixes.iter().any(|earlier| earlier.is_like(token)) {
                    return None;
                }
                infixes.push(token);
            }
            lines.push((
                associativity,
                operators.iter().map(|(_, token)| Symbol::new(token.span, token.kind.clone())).collect(),
            ));
        }
        (infixes.len() > ranked.len()).then_some(lines)
    }

    /// The token of `E op E` or `op E`, and how it groups. A prefix has no associativity.
    fn operator<'s>(&self, side: Side, alternative: &'s Alternative) -> Option<(Associativity, &'s Symbol)> {
        let is_operand = |symbol: &Symbol| symbol.plain_name() == Some(&self.rule.name.text);
        let is_token = |symbol: &Symbol| match &symbol.kind {
            Kind::Quoted(_) | Kind::Regex(_) => true,
            _ => symbol.plain_name().is_some_and(|name| !self.rule_names.contains(name)),
        };
        let symbols: Vec<&Symbol> = alternative.symbols.iter().filter(|symbol| !symbol.is_place()).collect();
        let (associativity, token) = match (side, &symbols[..]) {
            (Side::All | Side::Left | Side::Right, &[token, operand]) if is_operand(operand) => {
                (Associativity::Unspecified, token)
            }
            (_, &[left, _, right]) if !is_operand(left) || !is_operand(right) => return None,
            (Side::Left, &[_, token, _]) => (Associativity::Left, token),
            (Side::Right, &[_, token, _]) => (Associativity::Right, token),
            (Side::None, &[_, token, _]) => (Associativity::Nonassoc, token),
            _ => return None,
        };
        is_token(token).then_some((associativity, token))
    }
}

/// Gives the alternatives that start with `tokens` a `%prec`, and returns its name.
fn mark_prefixes(rule: &mut Rule, tokens: &[Symbol], names: &mut Distinct) -> Symbol {
    let mark = Symbol::new(tokens[0].span, Kind::Name(names.claim("PREFIX"), Vec::new()));
    for alternative in &mut rule.alternatives {
        if alternative.symbols.iter().any(|symbol| tokens.iter().any(|token| token.span == symbol.span)) {
            alternative.prec = Some(mark.clone());
        }
    }
    mark
}
