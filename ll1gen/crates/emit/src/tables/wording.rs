//! The sections from which a parser's messages are worded: keywords, brackets and the labels of rules.

use super::Writer;
use super::format::{Section, Spelling};
use ll1gen_analysis::automaton::Item;
use ll1gen_analysis::plan::Lr;
use ll1gen_analysis::shape;
use ll1gen_base::graph::Components;
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_base::ordered::OrderBy;
use ll1gen_grammar::cfg::Symbol;
use ll1gen_grammar::{Grammar, Token};

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];
/// More than a message would list, and than the built-in types of most languages.
const MANY_KEYWORDS: usize = 20;

pub(super) fn write(writer: &mut Writer, grammar: &Grammar, lr: &Lr) {
    let words = (0..).zip(&grammar.tokens).map(|(index, token)| match word(token) {
        Some(word) if word == token.name => 2 * index,
        Some(word) => writer.text(word),
        None => 0,
    });
    let words = words.collect();
    writer.set_unless_zero(Section::Words, words);
    writer.set_unless_zero(Section::Brackets, brackets(grammar, lr));
    let label = |rule: RuleId| {
        let written = grammar.rules.get(rule.index()).and_then(|rule| rule.label.clone());
        written.or_else(|| Some(grammar.token_label(name_among_keywords(grammar, lr, rule)?)))
    };
    let by_rule: Vec<Option<String>> = lr.cfg.rule_ids().map(label).collect();
    if by_rule.iter().any(Option::is_some) {
        let labels = labels(writer, grammar, lr, &by_rule);
        writer.set(Section::Labels, labels);
    }
}

fn text_of(token: &Token) -> &str {
    token.literal.as_ref().map_or("", |literal| &literal.text)
}

/// Its text, if it is a keyword. A pattern is one if its label is a word in backticks.
fn word(token: &Token) -> Option<&str> {
    let quoted = || token.label.as_ref()?.strip_prefix('`')?.strip_suffix('`');
    let text = token.literal.as_ref().map(|literal| literal.text.as_str()).or_else(quoted)?;
    let is_word =
        text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-');
    (is_word && text.chars().count() > 1).then_some(text)
}

/// A kind of bracket counts only if every production has it in pairs, each opener always with the same closer.
fn brackets(grammar: &Grammar, lr: &Lr) -> Vec<u32> {
    let mut numbers = vec![0; grammar.tokens.len()];
    for (opener, closer) in BRACKETS {
        for (opener, closer) in pairs(grammar, lr, opener, closer).unwrap_or_default() {
            numbers[opener] = 1 + closer.0;
            numbers[closer] = 1;
        }
    }
    numbers
}

fn pairs(grammar: &Grammar, lr: &Lr, opener: char, closer: char) -> Option<Vec<(TokenId, TokenId)>> {
    let role = |token: &Token| (text_of(token).contains(opener), text_of(token).contains(closer));
    let roles: Vec<(bool, bool)> = grammar.tokens.iter().map(role).collect();
    let mut pairs: Vec<(TokenId, TokenId)> = Vec::new();
    // An alternative with `error` may well start in the middle of a pair.
    let error = grammar.error_token.map(Symbol::Token);
    for production in lr.cfg.productions.iter().filter(|it| error.is_none_or(|error| !it.rhs.contains(&error))) {
        let mut open = Vec::new();
        for symbol in &production.rhs {
            let Symbol::Token(token) = *symbol else { continue };
            match roles[token] {
                (true, false) => open.push(token),
                (false, true) => {
                    let partner = open.pop()?;
                    match pairs.iter().find(|(known, _)| *known == partner) {
                        Some(&(_, known)) => (known == token).then_some(())?,
                        None => pairs.push((partner, token)),
                    }
                }
                _ => {}
            }
        }
        open.is_empty().then_some(())?;
    }
    Some(pairs)
}

/// A rule such as SQL's `name = IDENT | unreserved_keyword` needs no label: it is called what its one other token is.
fn name_among_keywords(grammar: &Grammar, lr: &Lr, rule: RuleId) -> Option<TokenId> {
    let mut keywords = 0;
    let mut name = None;
    let mut rules = vec![rule];
    let mut next = 0;
    while let Some(&rule) = rules.get(next) {
        for production in lr.cfg.productions_of(rule) {
            match production.rhs[..] {
                [Symbol::Token(token)] if word(&grammar.tokens[token]).is_some() => keywords += 1,
                [Symbol::Token(token)] if grammar.tokens[token].literal.is_none() && name.is_none() => {
                    name = Some(token)
                }
                [Symbol::Rule(inner)] => rules.extend(Some(inner).filter(|inner| !rules.contains(inner))),
                _ => return None,
            }
        }
        next += 1;
    }
    name.filter(|_| keywords >= MANY_KEYWORDS)
}

fn labels(writer: &mut Writer, grammar: &Grammar, lr: &Lr, by_rule: &[Option<String>]) -> Vec<u32> {
    let mut places = vec![0; lr.cfg.rules.len()];
    for (index, label) in by_rule.iter().enumerate() {
        let Some(label) = label else { continue };
        let mut numbers = vec![0; 1 + grammar.tokens.len().div_ceil(16)];
        numbers[0] = writer.text(label);
        lr.sets.first[index].iter().for_each(|token| numbers[1 + token / 16] |= 1 << (token % 16));
        places[index] = writer.list(numbers);
    }
    // A rule's component comes after those of the rules that it can start with.
    let starts_with =
        shape::edges(&lr.cfg, |production, at| shape::all_nullable(&lr.sets.nullable, &production.rhs[..at]));
    let component = Components::new(&starts_with).of;
    let automaton = &lr.table.automaton;
    let of_state = automaton.state_ids().map(|state| {
        let mut rules: Vec<RuleId> = automaton.goto_rules(state).filter(|&rule| places[rule] != 0).collect();
        rules.order_by(|&rule| std::cmp::Reverse(component[rule]));
        writer.list(rules.into_iter().map(|rule| places[rule]).collect())
    });
    of_state.collect()
}

/// The `Openers` section. A token closes something if it is a bracket whose partner comes earlier in
/// its production, or if it ends a production that starts with a token and has a rule between.
pub(super) fn openers(grammar: &Grammar, lr: &Lr, spellings: &[Spelling]) -> Vec<u32> {
    let items = &lr.table.automaton.items;
    let text = |symbol: &Symbol| match symbol {
        Symbol::Token(token) => text_of(&grammar.tokens[*token]),
        Symbol::Rule(_) => "",
    };
    let is_fixed =
        |symbol: &Symbol| matches!(symbol, Symbol::Token(token) if matches!(spellings[token.index()], Spelling::Fixed));
    let of_item = |&item: &Item| {
        let read = &lr.cfg.productions[items.production(item)?].rhs[..items.dot(item)];
        let [first, between @ .., last] = read else { return None };
        let partner = BRACKETS.iter().find(|(_, closer)| text(last).starts_with(*closer)).map(|(opener, _)| *opener);
        if let Some(distance) =
            partner.and_then(|opener| read.iter().rev().skip(1).position(|symbol| text(symbol).ends_with(opener)))
        {
            return Some(distance as u32 + 2);
        }
        let encloses = is_fixed(first)
            && is_fixed(last)
            && items.next(item).is_none()
            && between.iter().any(|s| matches!(s, Symbol::Rule(_)));
        // In `"(" parameters ")" block "end"`, the first token is not what the last one closes.
        let is_bracket = BRACKETS.iter().any(|(opener, _)| text(first).ends_with(*opener));
        encloses.then_some(if is_bracket { 1 } else { read.len() as u32 })
    };
    lr.table.automaton.states.iter().map(|state| state.kernel.iter().find_map(of_item).unwrap_or(0)).collect()
}
