//! The mistakes that are put into valid text.

use crate::languages::{Language, Sample};
use fastrand::Rng;
use std::ops::Range;

pub struct Broken {
    pub text: String,
    /// The bytes of the valid text that were changed.
    pub changed: Range<usize>,
    /// What they were, and what they are now.
    pub lost: String,
    pub put: String,
}

impl Broken {
    fn new(valid: &str, changed: Range<usize>, put: &str) -> Self {
        let text = [&valid[..changed.start], put, &valid[changed.end..]].concat();
        Broken { text, lost: valid[changed.clone()].to_owned(), put: put.to_owned(), changed }
    }

    /// The line's number, and the text around the change.
    pub fn describe(&self) -> String {
        let (before, rest) = self.text.split_at(self.changed.start);
        let line = 1 + before.matches('\n').count();
        let before: String = before.chars().skip(before.chars().count().saturating_sub(70)).collect();
        let after: String = rest[self.put.len()..].chars().take(50).collect();
        format!("line {line}: {before}⟦{}→{}⟧{after}", self.lost, self.put).replace('\r', "").replace('\n', "⏎")
    }
}

/// Drops one letter of a keyword, or swaps two.
pub fn misspell_keyword(language: &Language, sample: &Sample, rng: &mut Rng) -> Option<Broken> {
    let valid = &sample.text;
    let mut keywords = sample.tokens(language);
    keywords.retain(|token| language.is_keyword(&valid[token.clone()]));
    let keyword = rng.choice(keywords)?;
    let mut letters: Vec<char> = valid[keyword.clone()].chars().collect();
    if rng.bool() {
        letters.remove(rng.usize(..letters.len()));
    } else {
        let second = rng.usize(1..letters.len());
        letters.swap(second - 1, second);
    }
    Some(Broken::new(valid, keyword, &String::from_iter(letters)))
}

pub fn lose_last_closer(language: &Language, sample: &Sample, rng: &mut Rng) -> Option<Broken> {
    let valid = &sample.text;
    let mut closers = sample.tokens(language);
    closers.retain(|token| valid[token.clone()] == *language.closer);
    // In a whole file, the last one of any line will do.
    let ends_its_line = |token: &Range<usize>, next: Option<&Range<usize>>| {
        next.is_none_or(|next| !language.is_one_statement && valid[token.end..next.start].contains('\n'))
    };
    let last = (0..closers.len()).filter(|&index| ends_its_line(&closers[index], closers.get(index + 1)));
    let index = rng.choice(last.collect::<Vec<_>>())?;
    Some(Broken::new(valid, closers[index].clone(), " "))
}

pub fn delete_token(language: &Language, sample: &Sample, rng: &mut Rng) -> Option<Broken> {
    let valid = &sample.text;
    Some(Broken::new(valid, rng.choice(sample.tokens(language))?, " "))
}

/// Drops, adds or changes one character, or swaps two.
pub fn typo(_: &Language, sample: &Sample, rng: &mut Rng) -> Option<Broken> {
    let valid = &sample.text;
    let at = rng.usize(..valid.len().max(1));
    let pair = valid.get(at..at + 2).filter(|pair| pair.is_ascii())?;
    let other = rng.char(' '..='~').to_string();
    Some(match rng.u8(..4) {
        0 => Broken::new(valid, at..at + 1, ""),
        1 => Broken::new(valid, at..at, &other),
        2 => Broken::new(valid, at..at + 1, &other),
        _ => Broken::new(valid, at..at + 2, &pair.chars().rev().collect::<String>()),
    })
}
