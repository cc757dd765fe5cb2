//! The tokens that could stand at a place, and what a message calls them.

use crate::__v1::Tables;
use crate::__v1::format::{Fact, Section};
use crate::__v1::stack::Overlay;
use crate::__v1::tables::{Action, Read};
use crate::error::Report;

/// A stack of states, and what could come next on it.
#[derive(Clone, Copy)]
pub(in crate::__v1) struct Place<'a> {
    pub tables: &'a Tables<'a>,
    pub base: &'a [u32],
    pub overlay: &'a Overlay,
}

impl<'a> Place<'a> {
    pub fn accepts(&self, token: u32) -> bool {
        self.overlay.accepts(self.tables, self.base, token)
    }

    pub(super) fn add_expected<const RICH: bool>(&self, report: &mut Report) {
        let tables = self.tables;
        let (count, error) = (tables.fact(Fact::Tokens), tables.fact(Fact::ErrorToken));
        // The end of input reads best last.
        for token in (1..=count).filter(|&token| token != error).map(|token| token % count) {
            if self.accepts(token) {
                let label = if RICH { self.rule_label(token) } else { None };
                report.add_text(tables.text(2 * token));
                report.add_text(label.unwrap_or_else(|| tables.label(token)));
                report.add_text(tables.text(tables.get_or_zero(Section::Words, token)));
            }
        }
    }

    /// The label of the outermost rule that `token`, which fits, would start.
    fn rule_label(&self, token: u32) -> Option<&'a [u8]> {
        let tables = self.tables;
        let mut stack = (tables.count(Section::Labels) > 0).then(|| self.overlay.clone())?;
        loop {
            let state = stack.top(self.base);
            for label in tables.list(Section::Labels, state) {
                let number = |index: u32| tables.get(Section::Lists, label + 1 + index);
                if number(1 + token / 16) >> (token % 16) & 1 != 0 {
                    return Some(tables.text(number(0)));
                }
            }
            let Action::Reduce(production) = tables.action(state, token) else { return None };
            stack.reduce(tables, self.base, production);
        }
    }
}
