//! Nullable, FIRST and FOLLOW, and the rounds in which they are worked out.

use super::html::{Page, escaped};
use super::rails;
use crate::classification::in_order;
use crate::classification::rounds::{self, Gain};
use ll1gen_analysis::plan::Ll;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::Cfg;
use std::collections::BTreeMap;
use std::ops::Range;

const RULES_AT_A_TIME: usize = 60;
const MOST_ROUNDS: usize = 30;

/// What one round adds, by rule.
type Round = BTreeMap<RuleId, String>;

pub(super) fn token_set(page: &mut Page, grammar: &Grammar, tokens: &BitSet) -> String {
    page.list(in_order(tokens).map(|token| escaped(&grammar.token_text(token))).collect())
}

pub(super) fn write(page: &mut Page, grammar: &Grammar, Ll { cfg, sets, .. }: &Ll) {
    page.section("sets", "Sets");
    let shown = page.rows(cfg.rules.len(), RULES_AT_A_TIME);
    let mut row = |rule: RuleId| {
        let [first, follow] = [&sets.first[rule], &sets.follow[rule]].map(|tokens| token_set(page, grammar, tokens));
        let (name, nullable) = (rails::link(cfg, rule), if sets.nullable[rule] { "yes" } else { "no" });
        format!(r#"<tr><th scope="row">{name}<td>{nullable}<td class="symbols">{first}<td class="symbols">{follow}"#)
    };
    let rows: Vec<String> = shown.map(RuleId::new).map(&mut row).collect();
    page.table("Sets", &["Rule", "Nullable", "FIRST", "FOLLOW"].map(str::to_owned), rows);
}

pub(super) fn write_rounds(page: &mut Page, grammar: &Grammar, ll: &Ll) {
    page.section("rounds", "Round by round");
    page.note("Each round uses only what the one before has found. The work ends when a round adds nothing.");
    let shown = page.rows(ll.cfg.rules.len(), RULES_AT_A_TIME);

    page.add("<h3>Nullable</h3>");
    page.note("A rule can match nothing if all the symbols of one of its alternatives can.");
    let marked = |rule: RuleId| (rule, "yes".to_owned());
    let nullable = rounds::nullable(&ll.cfg).into_iter().map(|found| found.into_iter().map(marked).collect());
    table_of_rounds(page, &ll.cfg, &shown, nullable.collect());

    page.add("<h3>FIRST</h3>");
    page.note("A rule can start with whatever its alternatives start with, looking past symbols that are nullable.");
    let first = gains(page, grammar, &shown, rounds::first(ll));
    table_of_rounds(page, &ll.cfg, &shown, first);

    page.add("<h3>FOLLOW</h3>");
    page.note(
        "A rule is followed by the FIRST of what stands after it. \
         Where that is nullable, it is also followed by whatever follows the rule around it.",
    );
    let follow = gains(page, grammar, &shown, rounds::follow(ll));
    table_of_rounds(page, &ll.cfg, &shown, follow);
}

fn gains(
    page: &mut Page,
    grammar: &Grammar,
    shown: &Range<usize>,
    rounds: impl Iterator<Item = Vec<Gain>>,
) -> Vec<Round> {
    let round = |gains: Vec<Gain>| {
        let of_shown = gains.iter().filter(|gain| shown.contains(&gain.rule.index()));
        of_shown.map(|gain| (gain.rule, format!("<i>add</i> {}", token_set(page, grammar, &gain.gained)))).collect()
    };
    rounds.take(MOST_ROUNDS + 1).map(round).collect()
}

fn table_of_rounds(page: &mut Page, cfg: &Cfg, shown: &Range<usize>, mut rounds: Vec<Round>) {
    if rounds.len() > MOST_ROUNDS {
        page.note(&format!(
            "These are the first {MOST_ROUNDS} rounds. <code>ll1gen analyze --steps</code> prints them all."
        ));
        rounds.truncate(MOST_ROUNDS);
    }
    let rules = shown.clone().map(RuleId::new).filter(|rule| rounds.iter().any(|round| round.contains_key(rule)));
    let row = |rule: RuleId| {
        let cell = |round: &Round| format!(r#"<td class="symbols">{}"#, round.get(&rule).map_or("", String::as_str));
        format!(r#"<tr><th scope="row">{}{}"#, rails::link(cfg, rule), rounds.iter().map(cell).collect::<String>())
    };
    let rows: Vec<String> = rules.map(row).collect();
    if rows.is_empty() {
        return page.add("<p>No round finds anything.</p>");
    }
    let numbers = (1..=rounds.len()).map(|number| format!("Round {number}"));
    page.table("Rounds", &["Rule".to_owned()].into_iter().chain(numbers).collect::<Vec<_>>(), rows);
}
