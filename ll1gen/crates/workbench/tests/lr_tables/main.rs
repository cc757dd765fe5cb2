//! Holds LALR(1) and LR(1), precedence included, against the canonical construction on random grammars.

mod canonical;

use canonical::{Action, END};
use ll1gen_analysis::plan::Lr;
use ll1gen_analysis::table;
use ll1gen_base::ids::{RuleId, StateId, TokenId};
use ll1gen_base::source::{Notation, Source};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
use ll1gen_grammar::cfg::Symbol;
use ll1gen_workbench::pipeline;
use random_grammars::{Bias, Level, Shape};

const TOKENS: [char; 3] = ['a', 'b', 'c'];
const LONGEST_INPUT: usize = 7;

/// The same grammar, with a letter for each symbol.
fn in_letters(grammar: &random_grammars::Grammar) -> canonical::Grammar {
    let letter = |symbol| grammar.letter(symbol).remove(0);
    let precs = grammar.rules.iter().flat_map(|rule| &rule.alternatives).map(|alternative| alternative.prec);
    let mut productions = Vec::new();
    for ((rule, symbols), prec) in grammar.plain().productions().zip(precs) {
        let symbols = symbols.iter().copied().map(letter).collect();
        productions.push((letter(random_grammars::Symbol::Rule(rule)), symbols, prec.map(|token| TOKENS[token])));
    }
    let level = |level: &Level| (level.directive, level.tokens.iter().map(|&token| TOKENS[token]).collect());
    canonical::Grammar { productions, levels: grammar.levels.iter().map(level).collect() }
}

/// Our table, in the terms of the canonical one.
fn action(grammar: &Grammar, lr: &Lr, state: usize, symbol: char) -> Action {
    let state = StateId::new(state);
    if let Some(rule) = grammar.rules.iter().position(|rule| rule.name.starts_with(symbol)) {
        return Action::Shift(lr.table.automaton.target(state, Symbol::Rule(RuleId::new(rule))).unwrap().index());
    }
    let token = grammar.tokens.iter().position(|token| token.name.starts_with(symbol)).unwrap();
    match lr.table.action(state, TokenId::new(token)) {
        table::Action::Shift(target) => Action::Shift(target.index()),
        table::Action::Reduce(id) => Action::Reduce(id.index()),
        table::Action::Accept => Action::Accept,
        table::Action::Error => Action::Error,
    }
}

type Actions<'a> = &'a dyn Fn(usize, char) -> Action;

/// The reductions made before `token` is shifted or accepted. `None` on an error, or on reducing without end.
fn feed(grammar: &canonical::Grammar, actions: Actions<'_>, stack: &mut Vec<usize>, token: char) -> Option<Vec<usize>> {
    let (mut reductions, mut symbol) = (Vec::new(), token);
    while reductions.len() < 200 {
        match actions(*stack.last()?, symbol) {
            Action::Error => return None,
            Action::Accept => return Some(reductions),
            Action::Shift(target) => {
                stack.push(target);
                if std::mem::replace(&mut symbol, token) == token {
                    return Some(reductions);
                }
            }
            Action::Reduce(index) => {
                stack.truncate(stack.len() - grammar.productions[index].1.len());
                symbol = grammar.productions[index].0;
                reductions.push(index);
            }
        }
    }
    None
}

/// An input on which two tables part ways.
fn difference(grammar: &canonical::Grammar, tables: [Actions<'_>; 2]) -> Option<String> {
    let mut work = vec![(String::new(), [vec![0], vec![0]])];
    while let Some((input, stacks)) = work.pop() {
        for token in TOKENS.into_iter().chain([END]) {
            let (input, mut stacks) = (format!("{input}{token}"), stacks.clone());
            let [ours, theirs] = [0, 1].map(|side| feed(grammar, tables[side], &mut stacks[side], token));
            if ours != theirs {
                return Some(input);
            }
            work.extend((ours.is_some() && token != END && input.len() < LONGEST_INPUT).then_some((input, stacks)));
        }
    }
    None
}

#[test]
fn lalr1_and_lr1_act_as_the_canonical_construction_does() {
    let seeds = std::env::var("LL1GEN_SEEDS").map_or(4_000, |count| count.parse().unwrap());
    let (mut tried, mut split, mut rescued) = (0, 0, 0);
    for seed in 0..seeds {
        let random = Shape { precedence: true, bias: Bias::Lookalikes, ..Shape::TEXTBOOK }.grammar(seed);
        let plain = in_letters(&random);
        let text = random.yacc();
        let (_, grammar) = pipeline::read(&Source::new("random.y", Notation::Yacc, &text), &mut Vec::new()).unwrap();
        let [lalr1, lr1] = [Class::Lalr1, Class::Lr1].map(|class| Lr::new(&grammar, class).unwrap());
        // The plain construction does not drop useless rules.
        if lalr1.cfg.productions.len() < plain.productions.len() {
            continue;
        }
        let states = plain.canonical();
        let [merged, canonical] = [&canonical::merged(&states), &states].map(|states| plain.table(states));
        let counts = [lalr1.table.state_count(), lalr1.table.shift_reduce(), lalr1.table.reduce_reduce()];
        assert_eq!(counts, merged.counts, "LALR(1) counts, seed {seed}:\n{text}");
        assert_eq!(lr1.is_free_of_conflicts(), canonical.counts[1..] == [0, 0], "LR(1) verdict, seed {seed}:\n{text}");
        for (lr, expected) in [(&lalr1, &merged), (&lr1, &canonical)] {
            let ours = |state, symbol| action(&grammar, lr, state, symbol);
            let theirs = |state: usize, symbol| expected.actions[state].get(&symbol).copied().unwrap_or(Action::Error);
            assert_eq!(difference(&plain, [&ours, &theirs]), None, "{}, seed {seed}:\n{text}", lr.class.title());
        }
        tried += 1;
        split += usize::from(lr1.table.automaton.states.len() > lalr1.table.automaton.states.len());
        rescued += usize::from(lr1.is_free_of_conflicts() && !lalr1.is_free_of_conflicts());
    }
    assert!(tried > 1_000 && split > 100 && rescued > 10, "too few grammars of each kind: {tried}, {split}, {rescued}");
}
