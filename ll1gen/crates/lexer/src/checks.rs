//! Reports patterns that tie, that never win, or that are too large.

use crate::Builder;
use crate::dfa::Subsets;
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::limits;
use ll1gen_base::ordered::Set;
use ll1gen_grammar::Outcome;

/// More ties than this would only bury the first.
const MOST_TIES: usize = 20;

pub(crate) fn ties_and_losers(
    builder: &Builder<'_>,
    subsets: &Subsets,
    in_dfa: &[bool],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut tied: Set<(usize, usize)> = Set::new();
    let mut wins = vec![false; builder.rules.len()];
    // By rule: a state in which it matches and loses, and the rule that wins there.
    let mut losses: Vec<Option<(u32, usize)>> = vec![None; builder.rules.len()];
    // States are numbered breadth first, so the first to show a fault has the shortest example.
    for (state, accepted) in (0..).zip(&subsets.accepted) {
        let winners = builder.winners(accepted);
        let Some(&winner) = winners.first() else { continue };
        winners.iter().for_each(|&rule| wins[rule] = true);
        accepted.iter().for_each(|&rule| _ = losses[rule].get_or_insert((state, winner)));
        for &rival in &winners[1..] {
            if !are_interchangeable(builder, winner, rival) && tied.len() < MOST_TIES && tied.insert((winner, rival)) {
                diagnostics.push(tie(builder, winner, rival, &example(subsets, state)));
            }
        }
    }
    for rule in (0..wins.len()).filter(|&rule| in_dfa[rule] && !wins[rule] && builder.patterns[rule].is_some()) {
        let error = Diagnostic::error(Code::ShadowedToken, format!("{} can never be matched", name(builder, rule)));
        let span = builder.rules[rule].matcher.span();
        diagnostics.push(match losses[rule] {
            Some((state, winner)) => error
                .at(span, "all that this matches goes to something else")
                .at(
                    builder.rules[winner].matcher.span(),
                    format!("{} takes {}", name(builder, winner), example(subsets, state)),
                )
                .help("remove it, or raise its `%priority`"),
            None => error.at(span, "no text leads here"),
        });
    }
}

/// Which of two plain skips wins makes no difference.
fn are_interchangeable(builder: &Builder<'_>, a: usize, b: usize) -> bool {
    [a, b].iter().all(|&rule| builder.rules[rule].outcome == Outcome::Skip && !builder.rules[rule].has_effects())
}

fn tie(builder: &Builder<'_>, first: usize, second: usize, example: &str) -> Diagnostic {
    let (names, priority) =
        ([first, second].map(|rule| name(builder, rule)), builder.rules[first].priority.saturating_add(1));
    Diagnostic::error(Code::TokenTie, format!("{} and {} both match {example}", names[0], names[1]))
        .at(builder.rules[second].matcher.span(), format!("this matches {example}"))
        .at(builder.rules[first].matcher.span(), "and so does this")
        .help(format!("say which wins: add `%priority {priority}` before its `;`. Or change one so that they cannot match the same text"))
}

pub(crate) fn too_large(builder: &Builder<'_>, rule: usize) -> Box<Diagnostic> {
    let message = format!("{} makes the lexer's automaton too large", name(builder, rule));
    let error = Diagnostic::error(Code::Limit, message)
        .at(builder.rules[rule].matcher.span(), "")
        .note(format!(
            "a lexer has at most {} states; each counted repeat adds some, and after a `*` they can double",
            limits::DFA_STATES
        ))
        .help("match more loosely, and check the text in an action");
    Box::new(error)
}

fn name(builder: &Builder<'_>, rule: usize) -> String {
    match builder.rules[rule].outcome {
        Outcome::Token(token) if builder.grammar.tokens[token].named => {
            format!("`{}`", builder.grammar.token_text(token))
        }
        Outcome::Token(token) => format!("the literal {}", builder.grammar.token_text(token)),
        Outcome::Skip => "a `%skip`".to_owned(),
        Outcome::Invalid(_) => "an `%invalid`".to_owned(),
    }
}

fn example(subsets: &Subsets, state: u32) -> String {
    let units = subsets.example(state).into_iter();
    match subsets.dfa.alphabet.is_bytes() {
        true => format!("\"{}\"", units.map(|byte| byte as u8).collect::<Vec<u8>>().escape_ascii()),
        false => format!("{:?}", units.filter_map(char::from_u32).collect::<String>()),
    }
}
