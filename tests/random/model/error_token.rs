//! Lists of statements, with yacc's `error` token here and there.

use fastrand::Rng;
use random_grammars::{Alternative, Grammar, Item, Rule, Shape, Term};

/// The last is not text.
pub const TOKENS: &[&str] = &["a", "b", "c", "d", "e", "error"];
const TERMINATOR: usize = 4;
const ERROR: usize = 5;

pub fn random(seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(!seed);
    let mut grammar = Shape { tokens: &TOKENS[..TERMINATOR], forms: false, ..Shape::PARSER }.grammar(seed);
    grammar.tokens = TOKENS;
    for rule in &mut grammar.rules {
        rule.inline = false;
        rule.alternatives.iter_mut().flat_map(|it| &mut it.items).for_each(|item| item.bound = false);
    }

    let statement = grammar.rules.len();
    let first = if rng.bool() { Vec::new() } else { vec![Term::Rule(statement)] };
    let list = [first, vec![Term::Rule(0), Term::Rule(statement)]].map(alternative);
    let mut statements = std::mem::replace(&mut grammar.rules[0].alternatives, list.into());
    for statement in statements.iter_mut().filter(|_| rng.u8(..4) > 0) {
        statement.items.push(Item { bound: false, term: Term::Token(TERMINATOR) });
    }
    grammar.rules.push(Rule { inline: false, alternatives: statements });

    for round in 0..rng.usize(1..=3) {
        let rule = if round == 0 && rng.u8(..4) > 0 { statement } else { rng.usize(1..=statement) };
        let before = (rng.u8(..4) == 0).then(|| rng.usize(..TERMINATOR));
        let after = (rng.u8(..3) > 0).then(|| if rng.bool() { TERMINATOR } else { rng.usize(..TERMINATOR) });
        let tokens = [before, Some(ERROR), after].into_iter().flatten();
        grammar.rules[rule].alternatives.push(alternative(tokens.map(Term::Token).collect()));
    }
    grammar
}

fn alternative(terms: Vec<Term>) -> Alternative {
    Alternative { items: terms.into_iter().map(|term| Item { bound: false, term }).collect(), prec: None }
}

/// Each action logs its rule and its alternative.
pub fn text(seed: u64) -> String {
    let action = |rule, number, _: &Alternative| format!(" {{ crate::node(log, {rule}, {number}, 0..0, &[]) }}");
    random(seed).text_with_actions("String", &action).replace("\"error\"", "error")
}
