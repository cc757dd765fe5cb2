//! What the lexers of the `tokens` group make of a text.

#[derive(Clone, Copy)]
pub enum Kind {
    Keyword,
    Name,
    Number,
    Quoted,
    Punctuation,
    Text,
    LineEnd,
    Other,
}

/// By kind: how many tokens there were, and how many bytes they had.
#[derive(Debug, Default)]
pub struct Tally([(usize, usize); 8]);

impl Tally {
    #[inline]
    pub fn add(&mut self, kind: Kind, token: &str) {
        self.add_number(kind as usize, token);
    }

    #[inline]
    pub fn add_number(&mut self, kind: usize, token: &str) {
        let (count, bytes) = &mut self.0[kind];
        *count += 1;
        *bytes += token.len();
    }
}
