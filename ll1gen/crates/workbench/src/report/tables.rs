//! The LL(1) table and the ACTION/GOTO table.

use super::html::{Page, escaped};
use super::rails;
use crate::classification::grids::{self, Cell, Grid, Row};
use crate::classification::{items, production_number};
use ll1gen_analysis::plan::{Ll, Lr};
use ll1gen_base::diagnostic::counted;
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::Cfg;
use std::collections::BTreeSet;

/// Of a table with more cells, the report shows only some rows and columns with conflicts.
const MOST_CELLS: usize = 60_000;
const ROWS_IN_AN_EXCERPT: usize = 60;
const COLUMNS_IN_AN_EXCERPT: usize = 30;

/// A fragment shows a larger table some rows at a time.
pub(super) const CELLS_AT_A_TIME: usize = 5_000;
const FEWEST_ROWS: usize = 10;

const NUMBERS_IN_A_LINE: usize = 8;

/// The rows and the columns of a grid that are shown.
pub(super) struct Excerpt {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

pub(super) fn ll1(page: &mut Page, grammar: &Grammar, ll: &Ll) {
    page.section("ll1", "LL(1) table");
    let grid = grids::ll1(grammar, ll);
    let text = |cell: &Cell| {
        if !grid.numbered {
            return escaped(&cell.text);
        }
        let links: Vec<String> =
            cell.text.split('/').map(|number| format!(r##"<a href="#a{number}">{number}</a>"##)).collect();
        links.chunks(NUMBERS_IN_A_LINE).map(|line| line.join(" ")).collect::<Vec<_>>().join("\n")
    };
    let excerpt = excerpt(page, &grid);
    write_grid(page, "Rule", &grid, &excerpt, |index| rails::link(&ll.cfg, RuleId::new(index)), text);
    if grid.numbered {
        productions(page, grammar, &ll.cfg, 'a');
    }
}

pub(super) fn action_goto(page: &mut Page, grammar: &Grammar, class: &str, lr: &Lr) {
    page.section("lr", &format!("{class} table"));
    page.note("<code>s4</code> shifts and goes to state 4, and <code>r2</code> reduces by production 2. Under a rule is the state after it.");
    let grid = grids::action_goto(grammar, lr, items::states(lr));
    let link = |action: &str| match action.split_at(1) {
        ("s", state) => format!(r##"<a href="#s{state}">{action}</a>"##),
        ("r", production) => format!(r##"<a href="#p{production}">{action}</a>"##),
        _ if action.parse::<u32>().is_ok() => format!(r##"<a href="#s{action}">{action}</a>"##),
        _ => action.to_owned(),
    };
    let text = |cell: &Cell| cell.text.split('/').map(link).collect::<Vec<_>>().join("/");
    let excerpt = excerpt(page, &grid);
    write_grid(page, "State", &grid, &excerpt, |index| link(&grid.rows[index].label), text);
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

fn conflicts(row: &Row) -> impl Iterator<Item = usize> {
    row.cells.iter().filter(|cell| cell.conflict).map(|cell| cell.column)
}

/// Chooses what to show of a grid, and says so.
fn excerpt(page: &mut Page, grid: &Grid) -> Excerpt {
    let count = grid.rows.iter().flat_map(conflicts).count();
    if count > 0 {
        let cells = counted(count, "conflicting cell");
        page.add(format!(r#"<p>It has {cells}, marked <span class="conflict">like this</span>.</p>"#));
    }
    let height = grid.rows.len();
    let width = grid.columns.len();
    if height * width <= if page.is_fragment() { CELLS_AT_A_TIME } else { MOST_CELLS } {
        return Excerpt { rows: (0..height).collect(), columns: (0..width).collect() };
    }
    if page.is_fragment() {
        page.note("Columns that are empty in these rows are left out.");
        let rows = page.rows(height, FEWEST_ROWS.max(CELLS_AT_A_TIME / width));
        let used: BTreeSet<usize> =
            grid.rows[rows.clone()].iter().flat_map(|row| &row.cells).map(|cell| cell.column).collect();
        return Excerpt { rows: rows.collect(), columns: used.into_iter().collect() };
    }
    let size = format!("With {height} rows and {width} columns, it is too large to show whole");
    let shown = if count > 0 { ", so here are the first with conflicts" } else { "" };
    page.note(&format!("{size}{shown}. <code>ll1gen analyze --table</code> prints it."));
    first_conflicts(grid)
}

fn first_conflicts(grid: &Grid) -> Excerpt {
    let of_row = |&row: &usize| conflicts(&grid.rows[row]);
    let contested_rows = (0..grid.rows.len()).filter(|row| of_row(row).next().is_some());
    let mut rows: Vec<usize> = contested_rows.take(ROWS_IN_AN_EXCERPT).collect();
    let mut columns = BTreeSet::new();
    // Each row gets a column with a conflict, before any gets a second.
    let firsts = rows.iter().filter_map(|row| of_row(row).next());
    for column in firsts.chain(rows.iter().flat_map(of_row)) {
        columns.extend((columns.len() < COLUMNS_IN_AN_EXCERPT).then_some(column));
    }
    rows.retain(|row| of_row(row).any(|column| columns.contains(&column)));
    Excerpt { rows, columns: columns.into_iter().collect() }
}

pub(super) fn write_grid(
    page: &mut Page,
    corner: &str,
    grid: &Grid,
    Excerpt { rows, columns }: &Excerpt,
    label: impl Fn(usize) -> String,
    text: impl Fn(&Cell) -> String,
) {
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
    page.table("Parse table", &headings, rows.iter().copied().map(row));
}
