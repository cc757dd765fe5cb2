//! The sentences of any grammar, even an ambiguous or a cyclic one.

pub mod compare;
pub mod cover;
mod earley;

use crate::interpreter::driver::Driver;
use earley::Reader;
use ll1gen_analysis::shape;
use ll1gen_base::diagnostic::{Fallible, printable};
use ll1gen_base::ids::{ProductionId, RuleId, TokenId};
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::{self, Cfg, Choices, Style, Symbol};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The length of what matches no input. Sums stop there.
const ENDLESS: u32 = u32::MAX;

pub struct Language<'a> {
    pub grammar: &'a Grammar,
    /// Only the productions that take part in some sentence. Nobody can type `error`, so none has that.
    pub cfg: Cfg,
    /// By rule: the length of its shortest match, and the production that gives it.
    pub(super) shortest: Vec<(u32, Option<ProductionId>)>,
    /// The grammar's parser, if it has one.
    pub driver: Option<Driver<'a>>,
}

impl<'a> Language<'a> {
    /// `entry` is an index into the grammar's entry points.
    pub fn new(source: &Source, grammar: &'a Grammar, entry: usize) -> Fallible<Self> {
        let mut cfg = cfg::lower(grammar, Style::Textbook, &Choices::default())?;
        cfg.entries = vec![grammar.entries[entry]];
        let driver = Driver::new(source, grammar, None, entry).ok();
        let mut language = Language { grammar, cfg, shortest: Vec::new(), driver };
        language.leave_out(|token| Some(token) == grammar.error_token);
        Ok(language)
    }

    /// Keeps only the sentences with no such token.
    pub fn leave_out(&mut self, is_unwanted: impl Fn(TokenId) -> bool) {
        self.cfg.retain(|production| !production.rhs.iter().any(|&s| matches!(s, Symbol::Token(t) if is_unwanted(t))));
        shape::prune(&mut self.cfg);
        let length = |(cost, id): (u64, ProductionId)| (cost.try_into().unwrap_or(ENDLESS), Some(id));
        let cheapest = shape::cheapest(&self.cfg, |_| 1, 0).into_iter();
        self.shortest = cheapest.map(|best| best.map_or((ENDLESS, None), length)).collect();
    }

    pub fn start(&self) -> RuleId {
        self.cfg.entries[0]
    }

    /// How many tokens its shortest sentence has, if it has any.
    pub fn shortest_length(&self) -> Option<u32> {
        let (length, production) = self.shortest[self.start()];
        production.map(|_| length)
    }

    /// The fewest tokens that `symbols` can match.
    pub(super) fn length(&self, symbols: &[Symbol]) -> u32 {
        let length = |symbol: &Symbol| match *symbol {
            Symbol::Token(_) => 1,
            Symbol::Rule(rule) => self.shortest[rule].0,
        };
        symbols.iter().map(length).fold(0, u32::saturating_add)
    }

    /// Whether precedence or `%greedy` may make its parser refuse some sentences of its rules.
    pub fn is_narrowed(&self) -> bool {
        self.driver.as_ref().is_some_and(|Driver { lr, .. }| {
            lr.table.contests.iter().any(|contest| !contest.rulings.is_empty())
                || lr.cfg.productions.iter().any(|production| production.not_before.is_some())
        })
    }

    /// A sentence as `parse --tokens` reads it.
    pub fn names(&self, sentence: &[TokenId]) -> String {
        let name = |&token: &TokenId| match self.grammar.token_text(token) {
            text if text.contains(char::is_whitespace) && !text.starts_with(['"', '\'']) => format!("{text:?}"),
            text => printable(&text),
        };
        sentence.iter().map(name).collect::<Vec<_>>().join(" ")
    }

    /// Calls `visit` with each sentence, shortest first, while it returns true. Returns false if `steps` ran out first.
    pub fn each_sentence(&self, longest: u32, steps: usize, mut visit: impl FnMut(&[TokenId]) -> bool) -> bool {
        let mut reader = Reader::new(self);
        // A prefix waits under the length of its shortest completion. Among equals, the order is a dictionary's.
        let mut queue = BinaryHeap::new();
        queue.extend(reader.start().map(|start| Reverse((reader.distance(start), Vec::new(), start))));
        while let Some(Reverse((_, prefix, position))) = queue.pop().filter(|next| next.0.0 <= longest) {
            if reader.steps > steps {
                return false;
            }
            if reader.accepts(position) && !visit(&prefix) {
                break;
            }
            for (token, next) in reader.successors(position) {
                let longer = [&prefix[..], &[token]].concat();
                reader.steps += 16 + longer.len();
                queue.push(Reverse((reader.distance(next).saturating_add(longer.len() as u32), longer, next)));
            }
        }
        true
    }
}
