//! A parse, move by move, for a page that steps through it.

mod recorder;

use super::automaton::{self, LONGEST_CLOSURE};
use super::html::{Page, escaped};
use super::tables::{self, CELLS_AT_A_TIME, Excerpt};
use crate::classification::grids::{self, Grid};
use crate::classification::items::{self, ItemSet};
use crate::interpreter::driver::{Driver, Form, Seen};
use crate::interpreter::outline::Kind;
use crate::interpreter::trace;
use crate::parse::{self, Parsed};
use ll1gen_base::diagnostic::printable;
use ll1gen_base::ids::StateId;
use ll1gen_grammar::cfg::Symbol;
use recorder::{Lookup, Recorder};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

const MOST_MOVES: usize = 1_000;

pub struct Walkthrough {
    /// Such as `LALR(1)`.
    pub class: &'static str,
    /// The input's tokens, each with its place if that is known.
    pub tokens: Vec<(String, Option<Range<usize>>)>,
    /// As it is before the first step, from its bottom.
    pub stack: Vec<StackEntry>,
    pub steps: Vec<Step>,
    /// Whether the parse goes on after the last step.
    pub is_cut_short: bool,
    /// In HTML. Of a large table, it has only the rows and columns that are used.
    pub table: String,
    /// In HTML. `data-made` and `data-taken` are the steps that put a node on the stack and take it off.
    /// Those that are there from the start are made at -1.
    pub tree: String,
    /// By state that is used: its items, in HTML.
    pub items: BTreeMap<u32, String>,
}

#[derive(Clone)]
pub struct StackEntry {
    /// Empty for an LR parser's first state.
    pub symbol: String,
    pub is_token: bool,
    pub state: Option<u32>,
}

pub struct Step {
    /// As a trace words it.
    pub action: String,
    /// In HTML.
    pub explanation: String,
    /// The row and the column in [`Walkthrough::table`] of each cell that it looks up.
    pub cells: Vec<[usize; 2]>,
    /// The index of the next token.
    pub lookahead: usize,
    pub popped: usize,
    pub pushed: Vec<StackEntry>,
}

pub(super) fn walk(driver: &Driver<'_>, input: &str, form: Form) -> Result<Walkthrough, String> {
    let options = parse::Options { trace: true, tree: true, recover: true, ..Default::default() };
    let parsed = parse::parse(driver, input.as_bytes(), form, options);
    let Some(seen) = &parsed.seen else {
        return Err(parsed.complaints.first().map_or(String::new(), |complaint| complaint.message.clone()));
    };
    let mut recorder = Recorder::new(driver, seen);
    let stack = recorder.entries();
    let mut moves = trace::moves(driver, seen);
    let (mut steps, lookups): (Vec<Step>, Vec<Vec<Lookup>>) =
        moves.by_ref().take(MOST_MOVES).map(|next| recorder.record(next)).unzip();
    let all_lookups: Vec<Lookup> = lookups.concat();
    let table = ShownTable::new(driver, &all_lookups);
    for (step, own) in steps.iter_mut().zip(lookups) {
        step.cells = own.iter().filter_map(|lookup| table.place(lookup)).collect();
    }
    Ok(Walkthrough {
        class: driver.class().title(),
        tokens: tokens(driver, &parsed, &seen[..seen.len().min(MOST_MOVES)]),
        stack,
        steps,
        is_cut_short: moves.next().is_some(),
        table: table.html(driver),
        tree: recorder.tree().svg(),
        items: if driver.ll.is_some() { BTreeMap::new() } else { state_items(driver, &all_lookups) },
    })
}

/// The places come from the tree, for as long as recovery has left the tokens as the parser saw them.
fn tokens(driver: &Driver<'_>, parsed: &Parsed<'_>, seen: &[Seen]) -> Vec<(String, Option<Range<usize>>)> {
    let nodes = parsed.outline.iter().flat_map(|outline| &outline.nodes);
    let mut leaves = nodes.filter(|node| matches!(node.kind, Kind::Token(_)) && !node.missing).peekable();
    let describe = |seen: &Seen| match *seen {
        Some(token) => {
            let leaf = leaves.next_if(|leaf| leaf.kind == Kind::Token(token));
            (printable(&driver.grammar.token_text(token)), leaf.map(|leaf| leaf.span.clone()))
        }
        None => ("?".to_owned(), None),
    };
    seen.iter().map(describe).collect()
}

fn state_items(driver: &Driver<'_>, lookups: &[Lookup]) -> BTreeMap<u32, String> {
    let states: BTreeSet<StateId> = lookups.iter().map(|lookup| StateId::new(lookup.row)).collect();
    let html = |state: StateId| {
        let set = ItemSet::abridged(driver.grammar, &driver.lr, state, LONGEST_CLOSURE);
        (state.0, automaton::items_html(&set, &driver.lr, state))
    };
    states.into_iter().map(html).collect()
}

struct ShownTable {
    grid: Grid,
    excerpt: Excerpt,
    /// The rule or the state of each row that is shown.
    row_numbers: Vec<usize>,
}

impl ShownTable {
    fn new(driver: &Driver<'_>, lookups: &[Lookup]) -> Self {
        let lr = &driver.lr;
        let (mut row_numbers, width): (Vec<usize>, usize) = match &driver.ll {
            Some(ll) => ((0..ll.cfg.rules.len()).collect(), ll.cfg.token_count()),
            None => (items::states(lr).map(StateId::index).collect(), lr.cfg.token_count() + lr.cfg.rules.len()),
        };
        let is_whole = row_numbers.len() * width <= CELLS_AT_A_TIME;
        row_numbers.retain(|&row| is_whole || lookups.iter().any(|lookup| lookup.row == row));
        let (grid, rows) = match &driver.ll {
            Some(ll) => (grids::ll1(driver.grammar, ll), row_numbers.clone()),
            None => {
                let states = row_numbers.iter().copied().map(StateId::new);
                (grids::action_goto(driver.grammar, lr, states), (0..row_numbers.len()).collect())
            }
        };
        let is_used = |symbol: Symbol| is_whole || lookups.iter().any(|lookup| lookup.column == symbol);
        let columns = (0..grid.symbols.len()).filter(|&column| is_used(grid.symbols[column])).collect();
        ShownTable { grid, excerpt: Excerpt { rows, columns }, row_numbers }
    }

    /// `None` for a token that no rule uses, which has no column.
    fn place(&self, lookup: &Lookup) -> Option<[usize; 2]> {
        let row = self.row_numbers.binary_search(&lookup.row).ok()?;
        let column = self.excerpt.columns.iter().position(|&column| self.grid.symbols[column] == lookup.column)?;
        Some([row, column])
    }

    fn html(&self, driver: &Driver<'_>) -> String {
        let mut page = Page::for_fragment(0);
        let corner = if driver.ll.is_some() { "Rule" } else { "State" };
        let label = |row: usize| escaped(&self.grid.rows[row].label);
        tables::write_grid(&mut page, corner, &self.grid, &self.excerpt, label, |cell| escaped(&cell.text));
        page.into_fragment().html
    }
}
