//! Verdicts, sets, item sets and tables as text.

use crate::classification::grids::{self, Cell, Grid};
use crate::classification::items::{self, ItemSet};
use crate::classification::{Classification, Method, production_number, set_text};
use crate::columns::{Columns, write_aligned};
use ll1gen_analysis::plan::{Ll, Lr};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::Cfg;
use std::borrow::Cow;
use std::io::{Result, Write};

pub(super) const INDENT: &str = "  ";

fn yes_or_no(yes: bool) -> String {
    if yes { "yes" } else { "no" }.to_owned()
}

pub(super) fn verdicts(out: &mut impl Write, classification: &Classification) -> Result<()> {
    let rows = classification.verdicts().into_iter().map(|verdict| {
        [verdict.method.title().to_owned(), verdict.fits.map_or("unknown".to_owned(), yes_or_no), verdict.detail]
    });
    write_aligned(out, "", &rows.collect::<Vec<_>>())?;
    let odd = classification.oddities.titled().into_iter().filter(|(_, rules)| !rules.is_empty());
    for (index, (title, rules)) in odd.enumerate() {
        let names: Vec<&str> = rules.iter().map(|&rule| &*classification.ll.cfg.rules[rule].name).collect();
        writeln!(out, "{}{title}: {}", if index == 0 { "\n" } else { "" }, names.join(", "))?;
    }
    Ok(())
}

pub(super) fn sets(out: &mut impl Write, grammar: &Grammar, Ll { cfg, sets, .. }: &Ll) -> Result<()> {
    let mut rows = vec![["", "nullable", "FIRST", "FOLLOW"].map(str::to_owned)];
    rows.extend(cfg.rule_ids().map(|rule| {
        let [first, follow] = [&sets.first[rule], &sets.follow[rule]].map(|tokens| set_text(grammar, tokens));
        [cfg.rules[rule].name.clone(), yes_or_no(sets.nullable[rule]), first, follow]
    }));
    writeln!(out, "\nSets")?;
    write_aligned(out, INDENT, &rows)
}

pub(super) fn lookaheads(out: &mut impl Write, grammar: &Grammar, ll: &Ll) -> Result<()> {
    let rows = ll.cfg.production_ids().map(|id| {
        [
            production_number(id).to_string(),
            ll.cfg.production_text(grammar, id),
            set_text(grammar, &ll.table.predict[id]),
        ]
    });
    writeln!(out, "\nLookahead sets")?;
    write_aligned(out, INDENT, &rows.collect::<Vec<_>>())
}

pub(super) fn productions(out: &mut impl Write, grammar: &Grammar, cfg: &Cfg) -> Result<()> {
    let rows = cfg.production_ids().map(|id| [production_number(id).to_string(), cfg.production_text(grammar, id)]);
    writeln!(out, "\nProductions")?;
    write_aligned(out, INDENT, &rows.collect::<Vec<_>>())
}

/// `listed` says whether the numbered productions have been shown.
pub(super) fn ll1_table(out: &mut impl Write, grammar: &Grammar, ll: &Ll, listed: bool) -> Result<()> {
    let grid = grids::ll1(grammar, ll);
    if grid.numbered && !listed {
        productions(out, grammar, &ll.cfg)?;
    }
    write_grid(out, "LL(1) table", &grid)
}

pub(super) fn action_goto(out: &mut impl Write, grammar: &Grammar, method: Method, lr: &Lr) -> Result<()> {
    write_grid(
        out,
        &format!("{} table: ACTION | GOTO", method.title()),
        &grids::action_goto(grammar, lr, items::states(lr)),
    )
}

fn write_grid(out: &mut impl Write, title: &str, grid: &Grid) -> Result<()> {
    let has_conflicts = grid.rows.iter().flat_map(|row| &row.cells).any(|cell| cell.conflict);
    writeln!(out, "\n{title}{}", if has_conflicts { "  ([…]! is a conflict)" } else { "" })?;
    let heads: Vec<Cell> = grid
        .columns
        .iter()
        .enumerate()
        .map(|(column, text)| Cell { column, text: text.clone(), conflict: false })
        .collect();
    let rows = || [("", &heads)].into_iter().chain(grid.rows.iter().map(|row| (&*row.label, &row.cells)));
    let mut columns = Columns::default();
    for (label, cells) in rows() {
        placed(grid, label, cells).iter().for_each(|(column, text)| columns.fit(*column, text));
    }
    for (label, cells) in rows() {
        let placed = placed(grid, label, cells);
        writeln!(out, "{INDENT}{}", columns.line(placed.iter().map(|(column, text)| (*column, &**text))))?;
    }
    Ok(())
}

/// A row's texts in their columns, with a bar after the label and another before the rules.
fn placed<'a>(grid: &Grid, label: &'a str, cells: &'a [Cell]) -> Vec<(usize, Cow<'a, str>)> {
    let (tokens, rules) = cells.split_at(cells.partition_point(|cell| cell.column < grid.token_columns));
    let text = |cell: &'a Cell| if cell.conflict { format!("[{}]!", cell.text).into() } else { Cow::from(&cell.text) };
    let mut placed = vec![(0, label.into()), (1, "|".into())];
    placed.extend(tokens.iter().map(|cell| (cell.column + 2, text(cell))));
    placed.extend((grid.token_columns < grid.columns.len()).then_some((grid.token_columns + 2, "|".into())));
    placed.extend(rules.iter().map(|cell| (cell.column + 3, text(cell))));
    placed
}

pub(super) fn item_sets(out: &mut impl Write, grammar: &Grammar, method: Method, lr: &Lr) -> Result<()> {
    writeln!(out, "\n{} item sets", method.title())?;
    for state in items::states(lr) {
        let set = ItemSet::new(grammar, lr, state);
        writeln!(out, "\n{INDENT}State {}", state.0)?;
        let rows = set
            .items
            .into_iter()
            .map(|item| [item.text, item.lookahead.filter(|_| method != Method::Lr0).unwrap_or_default()]);
        write_aligned(out, &INDENT.repeat(2), &rows.collect::<Vec<_>>())?;
        for (symbol, target) in &set.transitions {
            writeln!(out, "{INDENT}{INDENT}{INDENT}on {symbol} go to {}", target.0)?;
        }
        for (sentence, _) in &set.contests {
            writeln!(out, "{INDENT}{INDENT}{INDENT}{sentence}")?;
        }
    }
    Ok(())
}
