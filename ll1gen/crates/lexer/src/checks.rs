//! Reports patterns that tie, that never win, or that are too large.

use crate::subsets::Subsets;
use crate::{Builder, Dfa, Tie};
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::ids::TokenId;
use ll1gen_base::limits;
use ll1gen_base::ordered::{Map, Set};
use ll1gen_grammar::ast::Matcher;
use ll1gen_grammar::{Grammar, Outcome};

/// The pairs of rules that match one text with the same rank.
pub(crate) fn ties(builder: &Builder<'_>, subsets: &Subsets) -> Vec<Tie> {
    let mut ties: Map<[usize; 2], Tie> = Map::new();
    // States are numbered breadth first, so the first to show a tie has the shortest example.
    for state in 0..subsets.accepted.len() as u32 {
        let matches = subsets.matches(state);
        for (index, &(first, first_conditions)) in matches.iter().enumerate() {
            let rank = builder.rank(first);
            let is_rival =
                |&&(second, _): &&(usize, _)| builder.rank(second) == rank && !are_alike(builder, first, second);
            for &(second, second_conditions) in matches[index + 1..].iter().filter(is_rival) {
                let rules = [first.min(second), first.max(second)];
                let higher =
                    matches.iter().filter(|(rule, conditions)| conditions.is_empty() && builder.rank(*rule) > rank);
                let Some(unless_allowed) = parting_tokens(builder, rules, higher.map(|&(rule, _)| rule).collect())
                else {
                    continue;
                };
                let is_known = ties.get(&rules).is_some_and(|tie| tie.unless_allowed.len() <= unless_allowed.len());
                if !is_known && can_both_hold(builder, subsets, first_conditions, second_conditions) {
                    ties.insert(rules, Tie { rules, example: example(subsets, state), unless_allowed });
                }
            }
            if ties.len() > limits::TOKENS {
                break;
            }
        }
    }
    ties.into_values().collect()
}

/// Which of two plain skips wins makes no difference.
fn are_alike(builder: &Builder<'_>, a: usize, b: usize) -> bool {
    let is_plain_skip =
        |rule: usize| builder.rules[rule].outcome == Outcome::Skip && !builder.rules[rule].has_effects();
    a == b || is_plain_skip(a) && is_plain_skip(b)
}

/// The tokens that take the text from two rules where they are allowed. `None` if the two never tie on it.
fn parting_tokens(builder: &Builder<'_>, rules: [usize; 2], higher: Vec<usize>) -> Option<Vec<TokenId>> {
    if !rules.iter().any(|&rule| builder.is_soft(rule)) {
        return higher.iter().all(|&rule| builder.is_soft(rule)).then(Vec::new);
    }
    let are_tokens = rules.iter().all(|&rule| builder.rules[rule].token().is_some());
    are_tokens.then(|| higher.iter().filter_map(|&rule| builder.rules[rule].token()).collect())
}

fn can_both_hold(builder: &Builder<'_>, subsets: &Subsets, ours: &[(usize, bool)], theirs: &[(usize, bool)]) -> bool {
    let starts = &subsets.dfa.starts[builder.grammar.modes.len() + 1..];
    let agree = |&(a, a_follows): &(usize, bool), &(b, b_follows): &(usize, bool)| {
        some_text_gives(subsets, [starts[a], starts[b]], [a_follows, b_follows])
    };
    ours.iter().all(|a| theirs.iter().all(|b| agree(a, b)))
}

/// Whether some text gives two look-aheads the `wanted` answers.
fn some_text_gives(subsets: &Subsets, starts: [u32; 2], wanted: [bool; 2]) -> bool {
    let step =
        |state: u32, class: usize| if subsets.has_seen(state, false) { state } else { subsets.dfa.row(state)[class] };
    let mut visited: Set<[u32; 2]> = Set::from_iter([starts]);
    let mut work = vec![starts];
    while let Some(states) = work.pop() {
        if states.map(|state| subsets.has_seen(state, true)) == wanted || visited.len() > limits::DFA_STATES {
            return true;
        }
        for class in 0..subsets.dfa.alphabet.class_count {
            let next = states.map(|state| step(state, class));
            work.extend(visited.insert(next).then_some(next));
        }
    }
    false
}

/// Each token that wins some text, with each pattern that matches that text too.
pub(crate) fn rivals(builder: &Builder<'_>, subsets: &Subsets) -> Vec<(TokenId, TokenId)> {
    let mut rivals = Set::new();
    for state in (0..subsets.accepted.len() as u32).filter(|&state| subsets.accepted[state as usize].len() > 1) {
        let rules: Vec<usize> = subsets.matches(state).iter().map(|&(rule, _)| rule).collect();
        let hard = rules.iter().filter(|&&rule| !builder.is_soft(rule));
        let Some(winner) = hard.max_by_key(|&&rule| builder.rank(rule)).and_then(|&rule| builder.rules[rule].token())
        else {
            continue;
        };
        let losers = rules.iter().filter_map(|&rule| builder.rules[rule].token()).filter(|&loser| loser != winner);
        rivals.extend(losers.map(|loser| (winner, loser)));
    }
    rivals.to_vec()
}

pub(crate) fn never_matched(builder: &Builder<'_>, subsets: &Subsets, rule: usize) -> Diagnostic {
    let error =
        Diagnostic::error(Code::ShadowedToken, format!("{} can never be matched", rule_name(builder.grammar, rule)));
    let span = builder.rules[rule].matcher.span();
    let loss = (0..subsets.accepted.len() as u32).find_map(|state| {
        let rules: Vec<usize> = subsets.matches(state).iter().map(|&(rule, _)| rule).collect();
        let winner = rules.iter().rev().max_by_key(|&&other| builder.rank(other))?;
        rules.contains(&rule).then_some((state, *winner))
    });
    let Some((state, winner)) = loss else { return error.at(span, "no text leads here") };
    let taken = format!("{} takes {}", rule_name(builder.grammar, winner), example(subsets, state));
    error
        .at(span, "all that this matches goes to something else")
        .at(builder.rules[winner].matcher.span(), taken)
        .help("remove it, or raise its `%priority`")
}

pub(crate) fn doubtful_opener(builder: &Builder<'_>, rule: usize) -> Box<Diagnostic> {
    let message = "an opener that looks ahead cannot beat a pattern that would match more";
    let error = Diagnostic::error(Code::UnsupportedPattern, message).at(builder.rules[rule].matcher.span(), "");
    Box::new(error.help("make what it looks for a part of the opener"))
}

pub(crate) fn too_large(builder: &Builder<'_>, rule: usize) -> Box<Diagnostic> {
    let message = format!("{} makes the lexer's automaton too large", rule_name(builder.grammar, rule));
    let error = Diagnostic::error(Code::Limit, message)
        .at(builder.rules[rule].matcher.span(), "")
        .note(format!(
            "a lexer has at most {} states; each counted repeat adds some, and after a `*` they can double",
            limits::DFA_STATES
        ))
        .help("match more loosely, and check the text in an action");
    Box::new(error)
}

pub fn tie_error(grammar: &Grammar, tie: &Tie) -> Diagnostic {
    let [first, second] = tie.rules;
    let example = &tie.example;
    let priority = grammar.lex_rules[first].priority.saturating_add(1);
    let message = format!("{} and {} both match {example}", rule_name(grammar, first), rule_name(grammar, second));
    let error = Diagnostic::error(Code::TokenTie, message)
        .at(grammar.lex_rules[second].matcher.span(), format!("this matches {example}"))
        .at(grammar.lex_rules[first].matcher.span(), "and so does this")
        .help(format!("say which wins: add `%priority {priority}` before its `;`. Or change one so that they cannot match the same text"));
    let has_digit_class =
        |rule: usize| matches!(&grammar.lex_rules[rule].matcher, Matcher::Pattern(it) if it.text.contains(r"\d"));
    let shows_other_digit = example.chars().any(|c| c.is_numeric() && !c.is_ascii());
    if shows_other_digit && (has_digit_class(first) || has_digit_class(second)) {
        return error.note(r"`\d` matches the digits of every script: for ASCII's alone, write `[0-9]`");
    }
    error
}

/// What messages call a rule.
pub fn rule_name(grammar: &Grammar, rule: usize) -> String {
    match grammar.lex_rules[rule].outcome {
        Outcome::Token(token) if grammar.tokens[token].named => format!("`{}`", grammar.token_text(token)),
        Outcome::Token(token) => format!("the literal {}", grammar.token_text(token)),
        Outcome::Skip => "a `%skip`".to_owned(),
        Outcome::Invalid(_) => "an `%invalid`".to_owned(),
    }
}

fn example(subsets: &Subsets, state: u32) -> String {
    quoted(&subsets.dfa, &subsets.example(state))
}

pub(crate) fn quoted(dfa: &Dfa, text: &[u32]) -> String {
    let units = text.iter().copied();
    match dfa.alphabet.is_bytes() {
        true => format!("\"{}\"", units.map(|byte| byte as u8).collect::<Vec<u8>>().escape_ascii()),
        false => format!("{:?}", units.filter_map(char::from_u32).collect::<String>()),
    }
}
