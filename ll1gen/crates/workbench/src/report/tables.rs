//! The sets, the LL(1) table and the ACTION/GOTO table.

use super::html::{Page, escaped};
use super::rails;
use crate::classification::grids::{self, Cell, Grid, Row};
use crate::classification::{in_order, production_number};
use ll1gen_analysis::plan::{Ll, Lr};
use ll1gen_base::bitset::BitSet;
use ll1gen_base::diagnostic::counted;
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::Cfg;
use std::collections::BTreeSet;

/// Of a table with more cells, only some rows and columns with conflicts are shown.
const MOST_CELLS: usize = 60_000;
const EXCERPT: (usize, usize) = (60, 30);

const NUMBERS_IN_A_LINE: usize = 8;

pub(super) fn token_set(page: &mut Page, grammar: &Grammar, tokens: &BitSet) -> String {
    page.list(in_order(tokens).map(|token| escaped(&grammar.token_text(token))).collect())
}

pub(super) fn sets(page: &mut Page, grammar: &Grammar, Ll { cfg, sets, .. }: &Ll) {
    page.section("sets", "Sets");
    let mut row = |rule: RuleId| {
        let [first, follow] = [&sets.first[rule], &sets.follow[rule]].map(|tokens| token_set(page, grammar, tokens));
        let (name, nullable) = (rails::link(cfg, rule), if sets.nullable[rule] { "yes" } else { "no" });
        format!(r#"<tr><th scope="row">{name}<td>{nullable}<td class="symbols">{first}<td class="symbols">{follow}"#)
    };
    let rows: Vec<String> = cfg.rule_ids().map(&mut row).collect();
    page.table("Sets", &["Rule", "Nullable", "FIRST", "FOLLOW"].map(str::to_owned), rows);
}

pub(super) fn ll1(page: &mut Page, grammar: &Grammar, ll: &Ll) {
    page.section("ll1", "LL(1) table");
    let grid = grids::ll1(grammar, ll);
    let text = |cell: &Cell| match grid.numbered {
        true => cell
            .text
            .split('/')
            .map(|number| format!(r##"<a href="#a{number}">{number}</a>"##))
            .collect::<Vec<_>>()
            .chunks(NUMBERS_IN_A_LINE)
            .map(|line| line.join(" "))
            .collect::<Vec<_>>()
            .join("\n"),
        false => escaped(&cell.text),
    };
    write_grid(page, "Rule", &grid, |index| rails::link(&ll.cfg, RuleId::new(index)), text);
    if grid.numbered {
        productions(page, grammar, &ll.cfg, 'a');
    }
}

pub(super) fn action_goto(page: &mut Page, grammar: &Grammar, class: &str, lr: &Lr) {
    page.section("lr", &format!("{class} table"));
    page.note("<code>s4</code> shifts and goes to state 4, and <code>r2</code> reduces by production 2. Under a rule is the state after it.");
    let grid = grids::action_goto(grammar, lr);
    let link = |action: &str| match action.split_at(1) {
        ("s", state) => format!(r##"<a href="#s{state}">{action}</a>"##),
        ("r", production) => format!(r##"<a href="#p{production}">{action}</a>"##),
        _ if action.parse::<u32>().is_ok() => format!(r##"<a href="#s{action}">{action}</a>"##),
        _ => action.to_owned(),
    };
    let text = |cell: &Cell| cell.text.split('/').map(link).collect::<Vec<_>>().join("/");
    write_grid(page, "State", &grid, |index| link(&grid.rows[index].label), text);
    productions(page, grammar, &lr.cfg, 'p');
}

/// Each has an anchor of `prefix` and its number.
fn productions(page: &mut Page, grammar: &Grammar, cfg: &Cfg, prefix: char) {
    page.add("<h3>Productions</h3>");
    let rows = cfg.production_ids().map(|id| {
        let (number, text) = (production_number(id), escaped(&cfg.production_text(grammar, id)));
        format!(r#"<div id="{prefix}{number}"><i>{number}</i> {text}</div>"#)
    });
    page.add(format!(
        r#"<div class="scroll productions" tabindex="0" role="region" aria-label="Productions">{}</div>"#,
        rows.collect::<String>()
    ));
}

fn write_grid(
    page: &mut Page,
    corner: &str,
    grid: &Grid,
    label: impl Fn(usize) -> String,
    text: impl Fn(&Cell) -> String,
) {
    let conflicts =
        |row: &Row| row.cells.iter().filter(|cell| cell.conflict).map(|cell| cell.column).collect::<Vec<_>>();
    let count: usize = grid.rows.iter().map(|row| conflicts(row).len()).sum();
    let (mut rows, mut columns): (Vec<usize>, Vec<usize>) =
        ((0..grid.rows.len()).collect(), (0..grid.columns.len()).collect());
    if count > 0 {
        page.add(format!(
            r#"<p>It has {}, marked <span class="conflict">like this</span>.</p>"#,
            counted(count, "conflicting cell")
        ));
    }
    if rows.len() * columns.len() > MOST_CELLS {
        let size = format!("With {} rows and {} columns, it is too large to show whole", rows.len(), columns.len());
        let shown = if count > 0 { ", so here are the first with conflicts" } else { "" };
        page.note(&format!("{size}{shown}. <code>ll1gen analyze --table</code> prints it."));
        rows = rows.into_iter().filter(|&row| !conflicts(&grid.rows[row]).is_empty()).take(EXCERPT.0).collect();
        let mut contested = BTreeSet::new();
        // Each row gets a column with a conflict, before any gets a second.
        let firsts = rows.iter().map(|&row| conflicts(&grid.rows[row])[0]);
        for column in firsts.chain(rows.iter().flat_map(|&row| conflicts(&grid.rows[row]))) {
            contested.extend((contested.len() < EXCERPT.1).then_some(column));
        }
        rows.retain(|&row| conflicts(&grid.rows[row]).iter().any(|column| contested.contains(column)));
        columns = contested.into_iter().collect();
    }
    if rows.is_empty() {
        return;
    }
    let heading = |&column: &usize| match escaped(&grid.columns[column]) {
        rule if column >= grid.token_columns => format!("<i>{rule}</i>"),
        token => token,
    };
    let headings: Vec<String> = [corner.to_owned()].into_iter().chain(columns.iter().map(heading)).collect();
    let row = |index: usize| {
        let cells = &grid.rows[index].cells;
        let cell = |column: &usize| match cells.binary_search_by_key(column, |cell| cell.column).map(|at| &cells[at]) {
            Ok(cell) if cell.conflict => format!(r#"<td class="conflict">{}"#, text(cell)),
            Ok(cell) => format!("<td>{}", text(cell)),
            Err(_) => "<td>".to_owned(),
        };
        format!(r#"<tr><th scope="row">{}{}"#, label(index), columns.iter().map(cell).collect::<String>())
    };
    page.table("Parse table", &headings, rows.into_iter().map(row));
}
