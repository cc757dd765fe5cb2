//! Writes a sentence of tokens as a text.

use super::words::{Text, Words, is_word_character};
use ll1gen_base::ids::{StateId, TokenId};
use ll1gen_lexer::{Lexeme, ModeStack};

/// Tokens that the grammar accepts, with a run among them whose words are given.
pub(super) struct Sentence {
    pub start: StateId,
    pub tokens: Vec<TokenId>,
    /// Where the run starts in `tokens`.
    pub first: usize,
    pub given: Vec<Text>,
}

/// Where a text has white space, besides between two words that would run together.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    /// A bit for each gap between the given words.
    pub inside: u32,
    pub elsewhere: bool,
}

/// A sentence as a text.
pub(super) struct Spelt {
    pub start: StateId,
    pub text: Text,
    /// How it is meant to be read, without the white space and the tokens of `%indent`.
    pub meant: Vec<Lexeme>,
    /// Where the first given word is in `meant`.
    pub first: usize,
}

impl Sentence {
    /// `None` if no text is known for some token, or if a look-ahead does not hold.
    pub fn spell(&self, words: &Words<'_>, spacing: Spacing) -> Option<Spelt> {
        let mut spelt = Spelt { start: self.start, text: Vec::new(), meant: Vec::new(), first: 0 };
        let mut modes = ModeStack::default();
        let mut depth = 0usize;
        let mut starts_line = true;
        for (index, &token) in self.tokens.iter().enumerate() {
            if let Some(change) = words.layout(token) {
                depth = depth.checked_add_signed(change)?;
                spelt.text.extend((change == 0).then_some(u32::from(b'\n')));
                starts_line = true;
                continue;
            }
            let in_run = index.checked_sub(self.first).filter(|&offset| offset < self.given.len());
            let wants_gap = match in_run {
                Some(offset @ 1..) => spacing.inside >> (offset - 1) & 1 == 1,
                _ => spacing.elsewhere,
            };
            for rule in words.rules_for(token, &modes)? {
                let own = &words.grammar.lex_rules[rule];
                let word = match in_run.filter(|_| own.token().is_some()) {
                    Some(offset) => self.given[offset].clone(),
                    None => words.plain(rule)?,
                };
                if std::mem::take(&mut starts_line) {
                    spelt.text.resize(spelt.text.len() + 2 * depth, u32::from(b' '));
                } else if let Some(blank) = words.blanks[modes.current()] {
                    spelt.separate(words, blank, &word, wants_gap);
                }
                if in_run == Some(0) {
                    spelt.first = spelt.meant.len();
                }
                let start = spelt.text.len();
                spelt.text.extend(word);
                spelt.meant.push(Lexeme { rule, token: own.token(), start, end: spelt.text.len() });
                modes = modes.after(own.transition);
            }
        }
        let fits = |it: &Lexeme| words.fits(it.rule, &spelt.text[it.start..it.end], &spelt.text[it.end..]);
        spelt.meant.iter().all(fits).then_some(spelt)
    }
}

impl Spelt {
    /// Puts `blank` before `next` if it is wanted or needed, and no look-ahead forbids it.
    fn separate(&mut self, words: &Words<'_>, blank: u32, next: &[u32], is_wanted: bool) {
        let Some(last) = self.meant.last() else { return };
        let run_together = is_word_character(self.text[last.end - 1]) && is_word_character(next[0]);
        if (is_wanted || run_together) && words.fits(last.rule, &self.text[last.start..], &[&[blank], next].concat()) {
            self.text.push(blank);
        }
    }
}
