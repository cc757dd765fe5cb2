//! The lexer as a table: the reference for the generated one, and what errors and recovery use.
//!
//! `RICH` is false for a grammar that is text with no keywords, modes or other extras. Such a parser
//! then links none of the code for them.

mod choices;
mod finish;
mod lines;
mod notes;
mod salvage;
mod state;

pub(super) use finish::end_of;
pub use finish::{Finisher, until};
pub use lines::Layout;
pub(super) use lines::line_start;
pub(super) use notes::TOLERATED;
pub use salvage::Lexeme;
pub(super) use salvage::is_word_byte;
pub use state::Lexing;
pub(super) use state::Situation;

use super::format::{self, END, Fact, INVALID, SKIP, Section};
use super::tables::Numbers;
use super::{Allowed, Tables, character_width};
use crate::input::{Text, mark_length};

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
    /// For what `%indent` makes.
    pub layout: Option<Layout>,
}

impl Match {
    pub fn empty(kind: u32, at: usize) -> Self {
        Match { kind, rule: 0, start: at, end: at, stop: at, state: 0, unclosed: false, layout: None }
    }
}

/// A grammar's lexer, and its input.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub tables: &'a Tables<'a>,
    pub text: Text<'a>,
    classes: Numbers<'a>,
    transitions: Numbers<'a>,
    class_count: usize,
    /// With rule 0.
    rule_count: u32,
    /// 0, or the first token of `%indent`.
    pub newline: u32,
}

impl<'a> Scanner<'a> {
    #[inline(never)]
    pub fn new(tables: &'a Tables<'a>, text: Text<'a>) -> Self {
        Scanner {
            tables,
            text,
            classes: tables.section(Section::Classes),
            transitions: tables.section(Section::Transitions),
            class_count: tables.fact(Fact::Classes) as usize,
            rule_count: tables.count(Section::Kinds),
            newline: tables.fact(Fact::Newline),
        }
    }

    /// Where the first token may start.
    pub fn beginning<const RICH: bool>(&self) -> usize {
        let start = mark_length(self.text.bytes());
        match if RICH { self.tables.fact(Fact::Preamble) } else { 0 } {
            0 => start,
            state => self.longest_allowed(&mut notes::Notes::default(), state, start, &mut |_| true).end,
        }
    }

    #[inline(always)]
    pub fn next_state(&self, state: u32, class: u32) -> u32 {
        self.transitions.get(state as usize * self.class_count + class as usize)
    }

    /// Whether `state` stays as it is on an ASCII character.
    pub fn loops_on(&self, state: u32, character: u8) -> bool {
        state != 0 && self.next_state(state, self.classes.get(usize::from(character))) == state
    }

    /// The class of the character at `at`, and where the next one starts.
    #[inline(always)]
    pub fn class_at(&self, at: usize) -> Option<(u32, usize)> {
        let bytes = self.text.bytes();
        Some(match (self.text, *bytes.get(at)?) {
            (Text::Str(_), first @ 0x80..) => (self.tables.wide_class_at(bytes, at), at + character_width(first)),
            (_, byte) => (self.classes.get(byte as usize), at + 1),
        })
    }

    /// For a lexer with no choices, whose scans never go far in vain.
    fn longest(&self, mut state: u32, start: usize) -> Match {
        let accepts = self.tables.section(Section::Accepts);
        let mut found = Match::empty(END, start);
        while let Some((class, after)) = self.class_at(found.stop) {
            let next = self.next_state(state, class);
            if next == 0 {
                break;
            }
            (state, found.stop) = (next, after);
            let accepted = accepts.get(state as usize);
            if accepted != 0 {
                (found.rule, found.end) = (accepted, after);
            }
        }
        if start < self.text.bytes().len() {
            found.kind = self.tables.get(Section::Kinds, found.rule);
        }
        Match { state, ..found }
    }

    fn kind_of(&self, found: &Match) -> u32 {
        let bytes = self.text.bytes();
        if found.start == bytes.len() {
            return END;
        }
        let kind = self.tables.get(Section::Kinds, found.rule);
        if kind >= INVALID {
            return kind;
        }
        self.keyword(&bytes[found.start..found.end], found.rule, false).unwrap_or(kind)
    }

    /// One match, which may be one to skip. It is not yet finished, and has changed nothing.
    pub fn scan(&self, lexing: &mut Lexing, start: usize, allowed: Allowed<'_>) -> Match {
        let first = self.tables.get(Section::Starts, lexing.mode);
        let mut found = self.longest_allowed(&mut lexing.notes, first, start, allowed);
        let name = self.tables.get_or_zero(Section::SoftKeywords, found.kind);
        if name != 0 && !allowed(found.kind) {
            found.kind = name;
        }
        found
    }

    /// The next match, with all its effects. Only with `%indent` can it start after `start`.
    #[inline]
    pub fn next<const RICH: bool>(&self, lexing: &mut Lexing, start: usize, allowed: Allowed<'_>) -> Match {
        if !RICH {
            return self.longest(self.tables.get(Section::Starts, 0), start);
        }
        self.next_with_effects(lexing, start, allowed)
    }

    fn next_with_effects(&self, lexing: &mut Lexing, start: usize, allowed: Allowed<'_>) -> Match {
        let bytes = self.text.bytes();
        let has_lines = self.newline != 0;
        let start = if has_lines { lexing.past_indentation(bytes, start) } else { start };
        let mut found = self.scan(lexing, start, allowed);
        if has_lines
            && found.kind != SKIP
            && let Some(layout) = lexing.layout_before(bytes, start)
        {
            return self.layout(layout, start..start);
        }
        let opener_end = found.end;
        self.apply_effects(lexing, &mut found);
        if has_lines
            && found.kind == SKIP
            && found.end == opener_end
            && let Some(line_end) = lexing.newline_in(bytes, start, found.end)
        {
            return self.layout(Layout::Newline, line_end);
        }
        found
    }

    fn layout(&self, layout: Layout, span: core::ops::Range<usize>) -> Match {
        let kind = layout.kind(self.newline, INVALID);
        Match { end: span.end, stop: span.end, layout: Some(layout), ..Match::empty(kind, span.start) }
    }

    /// Finishes a token after its opener, changes the mode, and counts brackets.
    pub fn apply_effects(&self, lexing: &mut Lexing, found: &mut Match) {
        match finish::end_of(self, found) {
            Some(end) => found.end = end,
            None => return (found.kind, found.unclosed) = (INVALID, true),
        }
        lexing.change_mode(self.tables.get_or_zero(Section::ModeChanges, found.rule));
        self.count_bracket(lexing, found.kind);
    }

    fn count_bracket(&self, lexing: &mut Lexing, token: u32) {
        if self.newline == 0 {
            return;
        }
        if self.tables.token_is(token, format::SUSPENDS_LINES) {
            lexing.open_bracket();
        } else if self.tables.token_is(token, format::RESUMES_LINES) {
            lexing.close_bracket();
        }
    }

    /// The keyword with this text behind `rule`, among the soft ones or the others.
    fn keyword(&self, text: &[u8], rule: u32, soft: bool) -> Option<u32> {
        let mut alike = self.keywords_from(text).take_while(|keyword| keyword.text.eq_ignore_ascii_case(text));
        let is_soft = |keyword: &Keyword<'_>| keyword.flags & format::SOFT_KEYWORD != 0;
        let found = alike.find(|keyword| keyword.rule == rule && is_soft(keyword) == soft && keyword.starts_with(text));
        found.map(|keyword| keyword.token)
    }

    /// The keywords in order, from the first that is not before `text` in lower case.
    pub fn keywords_from(&self, text: &[u8]) -> impl Iterator<Item = Keyword<'a>> + use<'a> {
        let tables = self.tables;
        let keyword = move |index: u32| {
            let field = |field: u32| tables.get(Section::Keywords, 4 * index + field);
            Keyword { text: tables.text(field(0)), flags: field(1), rule: field(2), token: field(3) }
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
    flags: u32,
    pub rule: u32,
    pub token: u32,
}

impl Keyword<'_> {
    pub fn starts_with(&self, prefix: &[u8]) -> bool {
        self.text
            .get(..prefix.len())
            .is_some_and(|own| own == prefix || self.flags & format::ANY_CASE != 0 && own.eq_ignore_ascii_case(prefix))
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
