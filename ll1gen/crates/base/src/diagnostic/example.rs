//! An input that shows a conflict, with the ways to read it.

/// An input that reaches a conflict.
#[derive(Clone, Debug)]
pub struct Example {
    /// A whole sentence, as token names.
    pub tokens: Vec<String>,
    /// How many of them come before the point of doubt.
    pub point: usize,
    /// Whether two trees for it are in hand.
    pub ambiguous: bool,
    /// Each with a caption. If it is ambiguous, these are two trees of `tokens`. Otherwise only the
    /// first is, and a second is of another sentence.
    pub readings: Vec<(String, Derivation)>,
    /// The conflicts that the diagnostic stands for, counted as `%expect` counts them.
    pub covers: usize,
    /// How many of those were each proved ambiguous.
    pub proved: usize,
}

/// A parse tree, in the user's own rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub kind: DerivationKind,
    /// A rule's name, a token as it would be typed, or `•`.
    pub label: String,
    /// Empty for a leaf, and for a rule that matched nothing.
    pub children: Vec<Derivation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DerivationKind {
    Rule,
    Token,
    /// The point at which the parser must choose.
    Doubt,
}
