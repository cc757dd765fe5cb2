//! Gives a `%priority` to just those patterns that need one. Other tools rank them all, by their order.

use super::writer::matcher_text;
use crate::pipeline;
use ll1gen_base::diagnostic::Code;
use ll1gen_base::source::{Notation, Source};
use ll1gen_notations::draft::{Draft, EntryKind, Matcher, Role, Token};
use std::collections::HashMap;

/// The lexer reports only some ties at a time, and each round builds it.
const MOST_ROUNDS: usize = 20;

/// By the index of its entry: each priority that is not 0. They are all lower, so that literals still win.
pub(super) fn priorities(draft: &Draft) -> HashMap<usize, i32> {
    let mut priorities = HashMap::new();
    let mut mode: Vec<(usize, &Token)> = Vec::new();
    let mut main = Vec::new();
    let mut is_in_mode = false;
    for (index, entry) in draft.entries.iter().enumerate() {
        match &entry.kind {
            EntryKind::Token(token) if matches!(token.matcher, Some(Matcher::Rust(_))) => {}
            EntryKind::Token(token) if is_in_mode => mode.push((index, token)),
            EntryKind::Token(token) => main.push((index, token)),
            EntryKind::Mode(_) => is_in_mode = true,
            EntryKind::ModeEnd => {
                is_in_mode = false;
                priorities.extend(in_one_mode(&std::mem::take(&mut mode)));
            }
            _ => {}
        }
    }
    priorities.extend(in_one_mode(&main));
    priorities.retain(|_, priority| *priority != 0);
    priorities
}

fn in_one_mode(tokens: &[(usize, &Token)]) -> Vec<(usize, i32)> {
    let rank = |place: usize| tokens[place].1.rank;
    let mut priorities = vec![0; tokens.len()];
    // Each winner, and a token that it must beat.
    let mut contests: Vec<(usize, usize)> = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let ties = ties(tokens, &priorities).into_iter().filter(|&(a, b)| rank(a) != rank(b));
        let count = contests.len();
        contests.extend(ties.map(|(a, b)| if rank(a) < rank(b) { (a, b) } else { (b, a) }));
        if contests.len() == count {
            break;
        }
        contests.sort_by_key(|&(winner, _)| rank(winner));
        for &(winner, loser) in &contests {
            priorities[loser] = priorities[loser].min(priorities[winner] - 1);
        }
    }
    // It must give way to every token, and does so only at their priority.
    let lowest = priorities.iter().copied().min().unwrap_or(0);
    (0..tokens.len())
        .filter(|&place| matches!(tokens[place].1.role, Role::Invalid))
        .for_each(|place| priorities[place] = lowest);
    tokens.iter().map(|(index, _)| *index).zip(priorities).collect()
}

/// The pairs of places that the lexer cannot choose between.
fn ties(tokens: &[(usize, &Token)], priorities: &[i32]) -> Vec<(usize, usize)> {
    let mut text = String::new();
    let mut starts = Vec::new();
    for (place, ((_, token), priority)) in tokens.iter().zip(priorities).enumerate() {
        let is_plain_skip = matches!(token.role, Role::Skip) && token.transition.is_none();
        let head = match token.role {
            Role::Invalid => continue,
            _ if is_plain_skip => "%skip".to_owned(),
            _ => format!("%token T{place} ="),
        };
        starts.push((text.len(), place));
        text.extend(token.matcher.as_ref().map(|it| format!("{head} {} %priority {priority};\n", matcher_text(it))));
    }
    let source = Source::new("", Notation::Native, &(text + "pub start = %empty;"));
    let mut diagnostics = Vec::new();
    if let Some((_, grammar)) = pipeline::read(&source, &mut diagnostics) {
        ll1gen_lexer::build(&source, &grammar, &mut diagnostics);
    }
    let place = |offset: u32| starts[starts.partition_point(|&(start, _)| start <= offset as usize).max(1) - 1].1;
    let ties = diagnostics.iter().filter(|diagnostic| diagnostic.code == Code::TokenTie);
    ties.filter_map(|tie| Some((place(tie.labels.first()?.span.start), place(tie.labels.get(1)?.span.start)))).collect()
}
