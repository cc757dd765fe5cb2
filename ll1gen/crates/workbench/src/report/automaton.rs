//! The LR states, linked by their transitions.

use super::html::{Page, escaped};
use super::sets::token_set;
use crate::classification::items::{self, ItemSet};
use crate::classification::production_number;
use ll1gen_analysis::plan::Lr;
use ll1gen_base::ids::StateId;
use ll1gen_grammar::Grammar;

/// A state shows the items that its closure adds, if they are no more than this.
pub(super) const LONGEST_CLOSURE: usize = 12;

/// How many of the states that lead to one are named.
const PREDECESSORS: usize = 6;

/// States are laid out in batches, so that a browser can leave those out of sight for later.
const BATCH: usize = 60;

fn link(state: StateId) -> String {
    format!(r##"<a href="#s{0}">{0}</a>"##, state.0)
}

pub(super) fn write(page: &mut Page, grammar: &Grammar, class: &str, lr: &Lr) {
    page.section("states", "States");
    page.note(&format!(
        "The {class} automaton. Items that the closure adds are pale, and are left out where they are many."
    ));
    let mut contested: Vec<StateId> = lr.table.conflicts().map(|conflict| conflict.state).collect();
    contested.dedup();
    if !contested.is_empty() {
        let links = page.list(contested.iter().copied().map(link).collect());
        page.add(format!(r#"<p>States with conflicts: <span class="symbols">{links}</span></p>"#));
    }
    let mut states: Vec<StateId> = items::states(lr).collect();
    let mut predecessors = vec![Vec::new(); lr.table.automaton.states.len()];
    for &state in &states {
        lr.table.automaton.states[state].targets.iter().for_each(|&target| predecessors[target].push(state));
    }
    let numbers = page.rows(predecessors.len(), 2 * BATCH);
    states.retain(|state| numbers.contains(&state.index()));
    for batch in states.chunks(BATCH) {
        page.add(r#"<div class="states">"#);
        for &state in batch {
            let from: Vec<String> = predecessors[state].iter().take(PREDECESSORS).copied().map(link).collect();
            let more = if predecessors[state].len() > PREDECESSORS { " …" } else { "" };
            let from = if from.is_empty() { "start".to_owned() } else { format!("from {}{more}", from.join(" ")) };
            let class = if contested.binary_search(&state).is_ok() { r#" class="no""# } else { "" };
            let body = body(page, grammar, lr, state);
            page.add(format!(
                r#"<article id="s{0}"{class}><h3>State {0} <small>{from}</small></h3>{body}</article>"#,
                state.0
            ));
        }
        page.add("</div>");
    }
}

/// The items of a state, a line each.
pub(super) fn items_html(set: &ItemSet, lr: &Lr, state: StateId) -> String {
    let lines = |items: &[items::ItemText]| items.iter().map(|item| escaped(&item.text) + "\n").collect::<String>();
    let (kernel, closure) = set.items.split_at(lr.table.automaton.states[state].kernel.len());
    let pale = if closure.is_empty() { String::new() } else { format!("<i>{}</i>", lines(closure)) };
    format!("<pre>{}{pale}</pre>", lines(kernel))
}

fn body(page: &mut Page, grammar: &Grammar, lr: &Lr, state: StateId) -> String {
    let set = ItemSet::abridged(grammar, lr, state, LONGEST_CLOSURE);
    let own = &lr.table.automaton.states[state];
    let mut html = items_html(&set, lr, state);
    // Gotos differ from state to state far more than shifts do, so they make a list of their own.
    let (gotos, shifts) = set.transitions.split_at(own.goto_count);
    for (verb, transitions) in [("shift", shifts), ("go to", gotos)].into_iter().filter(|(_, all)| !all.is_empty()) {
        let links =
            transitions.iter().map(|(symbol, to)| format!(r##"<a href="#s{0}">{1}→{0}</a>"##, to.0, escaped(symbol)));
        html += &format!("<p><i>{verb}</i> {}</p>", page.list(links.collect()));
    }
    for (&id, tokens) in own.reductions.iter().zip(&lr.table.lookaheads[state]) {
        let (number, tokens) = (production_number(id), token_set(page, grammar, tokens));
        html += &format!(r##"<p><i>reduce by <a href="#p{number}">{number}</a> on</i> {tokens}</p>"##);
    }
    html += if own.accepts { "<p><i>accept on</i> $end</p>" } else { "" };
    let (open, settled): (Vec<_>, Vec<_>) = set.contests.iter().partition(|(_, is_conflict)| *is_conflict);
    html.extend(open.iter().map(|(sentence, _)| format!(r#"<p class="conflict">{}</p>"#, escaped(sentence))));
    if !settled.is_empty() {
        let sentences: Vec<String> = settled.iter().map(|(sentence, _)| escaped(sentence)).collect();
        html +=
            &format!("<details><summary>Settled by precedence</summary><pre>{}</pre></details>", sentences.join("\n"));
    }
    html
}
