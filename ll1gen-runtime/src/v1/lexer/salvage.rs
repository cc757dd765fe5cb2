//! Lexing for recovery: it goes on past text that is no token, and takes tokens that are made up.

use super::{Lexing, Match, Scanner};
use crate::__v1::Allowed;
use crate::__v1::format::{END, INVALID, SKIP, SOFT, Section};
use crate::input::Text;

const LONGEST_QUOTED: usize = 32;
/// How much of an unwanted token is read to tell whether it is free text.
const GLANCE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// A token, `SKIP` or `INVALID`.
    pub kind: u32,
    /// Whether it only looks like its kind, as a string with a bad escape or no closing quote does.
    pub damaged: bool,
    pub start: usize,
    pub end: usize,
}

impl Lexeme {
    pub fn new(kind: u32, start: usize, end: usize) -> Self {
        Lexeme { kind, damaged: false, start, end }
    }
}

/// Any character beyond ASCII may be a letter.
pub(in crate::__v1) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 0x80
}

impl Scanner<'_> {
    /// The next lexeme, with its effects. Unless it is the end or comes of `%indent`, it takes some text.
    pub fn salvage(&self, lexing: &mut Lexing, at: usize, allowed: Allowed<'_>) -> Lexeme {
        let mut before = lexing.situation();
        let mode = before.mode;
        let mut found = self.next::<true>(lexing, at, allowed);
        // A scan gives up where no allowed token can go on, which may be in the middle of an unwanted one.
        if found.layout.is_none() && self.tables.token_is(found.kind, SOFT) && !allowed(found.kind) {
            before.lines.within_line = lexing.lines.within_line;
            lexing.restore(before);
            let whole = self.unwanted(lexing, &found);
            let is_longer = whole.end > found.end && whole.kind < INVALID && !self.is_free_text(&whole);
            found = if is_longer { whole } else { self.scan(lexing, found.start, allowed) };
            self.apply_effects(lexing, &mut found);
        }
        let inside = self.inside(lexing, &found, allowed);
        if found.unclosed {
            self.damaged(lexing, found.rule, found.start, self.text.bytes().len())
        } else if found.rule != 0 || found.kind == END || found.layout.is_some() {
            Lexeme::new(found.kind, found.start, found.end)
        } else if inside != 0 && self.is_damaged(lexing, &found, inside, allowed) {
            let end = self.end_despite_faults(lexing, mode, &found);
            self.damaged(lexing, inside, found.start, end)
        } else {
            self.stray(lexing, &found, allowed)
        }
    }

    /// 0, or the rule in whose open-ended middle the scan of `found` stopped.
    pub fn inside(&self, lexing: &mut Lexing, found: &Match, allowed: Allowed<'_>) -> u32 {
        let answer = self.tables.get(Section::Insides, found.state);
        let mut choose = |allowed: Allowed<'_>| {
            lexing.notes.replies.clear();
            self.choose(&mut lexing.notes, answer, found.stop..found.stop, allowed, &mut false)
        };
        match answer < self.rule_count {
            true => answer,
            false => choose(allowed).or_else(|| choose(&mut |_| true)).map_or(0, |(rule, _)| rule),
        }
    }

    /// Whether the scan of `found` was in a token that has a fault, and not in a sound one that is unwanted there.
    fn is_damaged(&self, lexing: &mut Lexing, found: &Match, inside: u32, allowed: Allowed<'_>) -> bool {
        let is_wanted = allowed(self.tables.get(Section::Kinds, inside).min(INVALID));
        is_wanted || self.unwanted(lexing, found).rule == 0
    }

    /// The token that text between two of `quote` is, if there is one.
    pub fn kind_in_quotes(&self, quote: u8, mode: u32, allowed: Allowed<'_>) -> Option<u32> {
        let sample = [quote, b'z', quote, b'z'];
        let scanner = Scanner::new(self.tables, Text::Bytes(&sample));
        let lexing = &mut Lexing::default();
        lexing.mode = mode;
        let mut found = scanner.scan(lexing, 0, allowed);
        if found.rule == 0 {
            found = scanner.as_the_whole_lexer_reads(lexing, &found);
        }
        scanner.apply_effects(lexing, &mut found);
        Some(found.kind).filter(|&kind| kind < INVALID && found.end == sample.len() - 1)
    }

    fn damaged(&self, lexing: &mut Lexing, rule: u32, start: usize, end: usize) -> Lexeme {
        lexing.change_mode(self.tables.get_or_zero(Section::ModeChanges, rule));
        match self.tables.get(Section::Kinds, rule) {
            SKIP | INVALID => Lexeme::new(INVALID, start, end),
            kind => Lexeme { damaged: true, ..Lexeme::new(kind, start, end) },
        }
    }

    /// Steps over each bad character of a token, and carries on from the middle of it.
    fn end_despite_faults(&self, lexing: &mut Lexing, mode: u32, found: &Match) -> usize {
        let (mut middle, mut at) = (self.tables.get(Section::Starts, mode), found.start);
        while let Some((class, after)) = self.class_at(at).filter(|_| self.tables.get(Section::Insides, middle) == 0) {
            (middle, at) = (self.next_state(middle, class), after);
        }
        let mut rest = *found;
        while let (0, false, Some((_, after))) = (rest.rule, self.ends_line(rest.stop), self.class_at(rest.stop)) {
            rest = self.longest_allowed(&mut lexing.notes, middle, after, &mut |_| true);
        }
        if rest.rule == 0 { rest.stop } else { rest.end }
    }

    /// Text where nothing matched: a token that is not allowed there, or else a run of stray characters.
    fn stray(&self, lexing: &mut Lexing, found: &Match, allowed: Allowed<'_>) -> Lexeme {
        let mut unwanted = self.unwanted(lexing, found);
        if unwanted.rule != 0 && !self.is_free_text(&unwanted) {
            self.apply_effects(lexing, &mut unwanted);
            return Lexeme::new(unwanted.kind, unwanted.start, unwanted.end);
        }
        let mut end = self.stray_end(found).max(self.end_of_quoted(found.start));
        while unwanted.rule == 0 && !self.ends_line(end) && !self.ends_line(end - 1) {
            let next = self.scan(lexing, end, allowed);
            if self.unwanted(lexing, &next).rule != 0 || self.tables.get(Section::Insides, next.state) != 0 {
                break;
            }
            end = self.stray_end(&next);
        }
        Lexeme::new(INVALID, found.start, end)
    }

    /// Past the closing quote, if a short word in quotes starts at `start`: `'ab'` is one mistake.
    fn end_of_quoted(&self, start: usize) -> usize {
        let [quote @ (b'"' | b'\''), rest @ ..] = &self.text.bytes()[start..] else { return start };
        let length = rest.iter().take(LONGEST_QUOTED).take_while(|&&byte| is_word_byte(byte)).count();
        if rest.get(length) == Some(quote) { start + length + 2 } else { start }
    }

    /// Such a token would take the rest of its line with it, wherever it was tried.
    pub fn is_free_text(&self, found: &Match) -> bool {
        self.tables.token_is(found.kind, SOFT) && self.loops_on(found.state, b' ') && self.loops_on(found.state, b'z')
    }

    /// As the whole lexer reads, but free text is cut short. To read all of it after each token would be quadratic.
    fn unwanted(&self, lexing: &mut Lexing, found: &Match) -> Match {
        let end = self.text.floor(found.start + GLANCE);
        let start_of_text = match self.text {
            Text::Str(text) => Text::Str(&text[..end]),
            Text::Bytes(bytes) => Text::Bytes(&bytes[..end]),
        };
        // What is noted about the shorter text must not be kept.
        let scratch = &mut Lexing::default();
        scratch.mode = lexing.mode;
        let glance = Scanner { text: start_of_text, ..*self }.as_the_whole_lexer_reads(scratch, found);
        if glance.end == end && self.is_free_text(&glance) {
            glance
        } else {
            self.as_the_whole_lexer_reads(lexing, found)
        }
    }

    /// What to say was found, in place of a match that is not allowed. It is not finished.
    pub fn as_the_whole_lexer_reads(&self, lexing: &mut Lexing, found: &Match) -> Match {
        let no_candidate_matched = found.kind == INVALID && found.rule == 0 || self.tables.token_is(found.kind, SOFT);
        if !self.has_soft_tokens() || !no_candidate_matched || found.layout.is_some() || found.kind == END {
            return *found;
        }
        self.scan(lexing, found.start, &mut |_| true)
    }

    /// Gives a token that is made up the effects that its text would have. Returns whether the mode has it.
    pub fn assume(&self, lexing: &mut Lexing, token: u32) -> bool {
        if self.newline != 0 && (self.newline..self.newline + 3).contains(&token) {
            lexing.assume(token - self.newline);
            return lexing.lines.open_brackets == 0;
        }
        self.count_bracket(lexing, token);
        let mut modes = self.tables.list(Section::TokenModes, token);
        while let (Some(mode), Some(change)) = (modes.next(), modes.next()) {
            if mode == lexing.mode {
                lexing.change_mode(change);
                return true;
            }
        }
        self.tables.count(Section::TokenModes) == 0
    }

    pub fn has_soft_tokens(&self) -> bool {
        self.tables.count(Section::TokenFlags) > 0
    }

    pub fn has_modes(&self) -> bool {
        self.tables.count(Section::ModeChanges) > 0
    }

    pub fn ends_line(&self, at: usize) -> bool {
        matches!(self.text.bytes().get(at), None | Some(b'\n' | b'\r'))
    }

    /// Where text that matched nothing ends: as far as it looked like a token, at least one character on, and
    /// not inside a word.
    #[inline(never)]
    pub fn stray_end(&self, found: &Match) -> usize {
        let bytes = self.text.bytes();
        let mut end = self.class_at(found.start).map_or(found.stop, |(_, after)| after.max(found.stop));
        let is_word = bytes.get(found.start).is_some_and(u8::is_ascii_alphanumeric);
        while is_word && bytes.get(end).is_some_and(|&byte| is_word_byte(byte)) {
            end += 1;
        }
        end
    }

    /// Whether the input ran out in the middle of something to skip.
    pub fn is_unclosed_comment(&self, found: &Match) -> bool {
        let inside = self.tables.get(Section::Insides, found.state);
        found.stop == self.text.bytes().len() && self.tables.get_or_zero(Section::Kinds, inside) == SKIP
    }
}
