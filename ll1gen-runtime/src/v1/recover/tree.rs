//! Builds a lossless tree from what the log says.

use super::log::{Event, Log};
use crate::__v1::format::{END, Fact, INVALID, Section};
use crate::__v1::tables::Read;
use crate::__v1::{Tables, TreeBuilder};
use crate::input::Text;

pub(super) fn build(tables: &Tables<'_>, text: Text<'_>, log: &Log) -> TreeBuilder {
    let has_layout = tables.fact(Fact::Newline) != 0;
    let mut leaves = Leaves { text, log, has_layout, tokens: 0, skips: 0, at: 0 };
    let mut tree = TreeBuilder::new();
    let mut marks = alloc::vec::Vec::new();
    for event in &log.events {
        // What was passed over stays outside a rule that starts with this token.
        if matches!(event, Event::Shift) {
            tree.stop_waiting();
        }
        let mut mark = tree.mark();
        let mut pop = |count: usize| mark = marks.drain(marks.len() - count..).next().unwrap_or(mark);
        match *event {
            Event::Shift => leaves.add_next(&mut tree),
            Event::Insert { kind, .. } => tree.missing(kind),
            Event::ErrorToken { .. } => tree.error_token(),
            Event::Reduce { production, .. } => {
                pop(tables.length(production));
                match tables.get(Section::NodeKinds, tables.get(Section::Rules, production)) {
                    0 => {}
                    kind => tree.node(kind, mark),
                }
            }
            Event::Abandon { symbols, tokens } => {
                pop(symbols as usize);
                (0..tokens).for_each(|_| leaves.add_next(&mut tree));
                tree.abandon(mark);
                continue;
            }
            Event::TooDeep => continue,
        }
        marks.push(mark);
    }
    leaves.add_next(&mut tree);
    tree
}

struct Leaves<'a> {
    text: Text<'a>,
    log: &'a Log,
    has_layout: bool,
    /// How many of the log's tokens and skips have been added, and where the last ends.
    tokens: usize,
    skips: usize,
    at: usize,
}

impl Leaves<'_> {
    /// Adds the next token, and what is skipped before it.
    fn add_next(&mut self, tree: &mut TreeBuilder) {
        let token = self.log.tokens[self.tokens];
        self.tokens += 1;
        let span = self.text.fitted(token.start..token.end, self.at);
        while let Some(skip) = self.log.skipped.get(self.skips).filter(|skip| skip.end <= span.start) {
            tree.skipped(self.at, skip.start);
            tree.skipped(skip.start, skip.end);
            self.at = skip.end;
            self.skips += 1;
        }
        tree.skipped(self.at, span.start);
        self.at = span.end;
        match token.kind {
            END => {}
            INVALID if self.has_layout && span.is_empty() => {}
            INVALID => tree.invalid(span.start, span.end),
            kind if self.has_layout && span.is_empty() => tree.empty_token(kind),
            kind => tree.token(kind, span.start, span.end),
        }
    }
}
