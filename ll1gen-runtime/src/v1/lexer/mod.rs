//! The lexer as a table: the reference for the generated one, and what errors and recovery use.
//!
//! `RICH` is false for a grammar that is text with no keywords, modes or other extras. Such a parser
//! then links none of the code for them.

mod doomed;
mod finish;
mod listing;

pub(super) use doomed::TOLERATED;
pub use finish::Finisher;
pub use listing::{Lexeme, lexemes};

use super::diagnose::Reader;
use super::format::{self, Fact, Section};
use super::tables::Numbers;
use super::{Tables, character_width};
use crate::input::{Text, mark_length};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// What a lexer remembers between tokens.
#[derive(Default)]
pub struct Lexing {
    pub mode: u32,
    outer_modes: Vec<u32>,
    /// A generated scan has read up to here in vain. Before it, scans use the table and `doomed`.
    pub overshot: usize,
    doomed: doomed::Doomed,
    /// For soft keywords: the entry point, and a second parse from it that catches up when one is met.
    pub(super) entry: u32,
    pub(super) shadow: Option<Box<(Reader<true>, Lexing)>>,
}

/// The longest match at some place.
#[derive(Clone, Copy)]
pub(super) struct Match {
    /// A token, `SKIP` or `INVALID`.
    pub kind: u32,
    /// The lexer rule that matched, or 0.
    pub rule: u32,
    pub start: usize,
    /// For an unclosed token, the end of its opener.
    pub end: usize,
    /// How far the automaton read, and its state there.
    pub stop: usize,
    pub state: u32,
    /// Whether the rule's closer was not found.
    pub unclosed: bool,
}

/// A grammar's lexer, and its input.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub tables: &'a Tables<'a>,
    pub text: Text<'a>,
    classes: Numbers<'a>,
    transitions: Numbers<'a>,
    class_count: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(tables: &'a Tables<'a>, text: Text<'a>) -> Self {
        let (classes, transitions) = (tables.section(Section::Classes), tables.section(Section::Transitions));
        Scanner { tables, text, classes, transitions, class_count: tables.fact(Fact::Classes) as usize }
    }

    /// Where the first token may start.
    pub fn beginning<const RICH: bool>(&self) -> usize {
        let start = mark_length(self.text.bytes());
        match if RICH { self.tables.fact(Fact::Preamble) } else { 0 } {
            0 => start,
            state => self.longest(state, start, |_, _| false).end,
        }
    }

    #[inline(always)]
    pub fn next_state(&self, state: u32, class: u32) -> u32 {
        self.transitions.get(state as usize * self.class_count + class as usize)
    }

    /// The class of the character at `at`, and where the next one starts.
    #[inline(always)]
    fn class_at(&self, at: usize) -> Option<(u32, usize)> {
        let bytes = self.text.bytes();
        Some(match (self.text, if at < bytes.len() { bytes[at] } else { return None }) {
            (Text::Str(_), first @ 0x80..) => (self.tables.wide_class_at(bytes, at), at + character_width(first)),
            (_, byte) => (self.classes.get(byte as usize), at + 1),
        })
    }

    /// Runs the automaton from `state` until it dies, or `hopeless` says that it will accept no more.
    #[inline(always)]
    fn longest(&self, mut state: u32, start: usize, mut hopeless: impl FnMut(u32, u32) -> bool) -> Match {
        let accepts = self.tables.section(Section::Accepts);
        let (mut rule, mut end, mut stop) = (0, start, start);
        while let Some((class, after)) = self.class_at(stop) {
            let next = self.next_state(state, class);
            if next == 0 || hopeless(next, class) {
                break;
            }
            (state, stop) = (next, after);
            let accepted = accepts.get(state as usize);
            if accepted != 0 {
                (rule, end) = (accepted, stop);
            }
        }
        let kind = if start < self.text.bytes().len() { self.tables.get(Section::Kinds, rule) } else { format::END };
        Match { kind, rule, start, end, stop, state, unclosed: false }
    }

    /// One match, which may be one to skip. It changes the mode if its rule says so.
    pub fn scan<const RICH: bool>(&self, lexing: &mut Lexing, start: usize) -> Match {
        if !RICH {
            return self.longest(self.tables.get(Section::Starts, 0), start, |_, _| false);
        }
        let mut found = lexing.doomed.longest(self, self.tables.get(Section::Starts, lexing.mode), start);
        let text = &self.text.bytes()[start..found.end];
        let is_text = |keyword: &Keyword<'_>| {
            keyword.rule == found.rule && keyword.starts_with(text) && keyword.text.len() == text.len()
        };
        if let Some(keyword) =
            self.keywords_from(text).take_while(|keyword| keyword.text.eq_ignore_ascii_case(text)).find(is_text)
        {
            found.kind = keyword.token;
        }
        self.apply_effects(lexing, &mut found);
        found
    }

    /// Finishes a token after its opener, and changes the mode.
    pub fn apply_effects(&self, lexing: &mut Lexing, found: &mut Match) {
        match finish::end_of(self, found) {
            Some(end) => found.end = end,
            None => return (found.kind, found.unclosed) = (format::INVALID, true),
        }
        match self.tables.get_or_zero(Section::ModeChanges, found.rule) {
            0 => {}
            format::POP => lexing.mode = lexing.outer_modes.pop().unwrap_or(0),
            change => {
                lexing.outer_modes.extend((change % 2 == 0).then_some(lexing.mode));
                lexing.mode = change / 2 - 1;
            }
        }
    }

    /// The keywords in order, from the first that is not before `text` in lower case.
    pub fn keywords_from(&self, text: &[u8]) -> impl Iterator<Item = Keyword<'a>> + use<'a> {
        let tables = self.tables;
        let keyword = move |index: u32| {
            let field = |field: u32| tables.get(Section::Keywords, 4 * index + field);
            Keyword { text: tables.text(field(0)), any_case: field(1) != 0, rule: field(2), token: field(3) }
        };
        let count = tables.count(Section::Keywords) / 4;
        let (mut low, mut high) = (0, count);
        while low < high {
            let middle = (low + high) / 2;
            let other = tables.text(tables.get(Section::Keywords, 4 * middle));
            let before = other.iter().map(u8::to_ascii_lowercase).lt(text.iter().map(u8::to_ascii_lowercase));
            if before { low = middle + 1 } else { high = middle }
        }
        (low..count).map(keyword)
    }
}

/// A literal that a pattern matches too, and that is therefore not in the automaton.
pub(super) struct Keyword<'a> {
    pub text: &'a [u8],
    any_case: bool,
    pub rule: u32,
    pub token: u32,
}

impl Keyword<'_> {
    pub fn starts_with(&self, prefix: &[u8]) -> bool {
        self.text
            .get(..prefix.len())
            .is_some_and(|own| own == prefix || self.any_case && own.eq_ignore_ascii_case(prefix))
    }
}

impl Tables<'_> {
    /// The class of the character at `at`, which is not ASCII.
    #[inline(never)]
    pub fn wide_class_at(&self, bytes: &[u8], at: usize) -> u32 {
        let Some((&first, rest)) = bytes.get(at..).and_then(<[u8]>::split_first) else { return 0 };
        let width = character_width(first);
        let character = rest
            .iter()
            .take(width - 1)
            .fold(u32::from(first) & 0x7f >> width, |bits, &byte| bits << 6 | u32::from(byte & 0x3f));
        self.wide_class(character)
    }
}
