//! The layout of the bytes in [`Tables`](super::Tables).
//!
//! They hold arrays of unsigned numbers, called sections. A header gives one little-endian `u32` for
//! each section and one for the end: its offset times four, plus the base-2 logarithm of the bytes in
//! each of its numbers. Three bytes of padding come last, so that any number can be read as a `u32`.
//!
//! Sections and facts are only ever added, at the end. Those that an older parser lacks read as empty, or as 0.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Section {
    /// Indexed by [`Fact`].
    Facts,
    /// UTF-8. Token `t` has its name at text `2t` and its label at `2t + 1`.
    Texts,
    /// Where each text starts, and where the last ends.
    TextStarts,

    /// Row `2s` has the actions of state `s`, by token, and row `2s + 1` its gotos, by rule, each plus
    /// one. A row is three numbers: its place in `RowChunks`, its first chunk, and how many it has.
    Rows,
    /// For each stretch of [`CHUNK`] columns, which chunk of `Chunks` holds it.
    RowChunks,
    /// The cells. 0 stands for the default.
    Chunks,
    /// By state.
    DefaultActions,
    /// By rule.
    DefaultGotos,
    /// By production: how many symbols it has.
    Lengths,
    /// By production: its rule.
    Rules,
    /// By state: twice the distance down the stack to the entry whose depth it takes, plus 1 if it nests.
    Depths,
    /// By state: if it is entered on a closing token, 1 plus the distance down the stack to any opener.
    Openers,
    /// Only in format 1. By token: 0, or the token that this soft keyword serves as.
    SoftKeywords,
    /// By token: a [`Spelling`].
    Spellings,
    /// By rule: 0 for a helper, or its kind of tree node.
    NodeKinds,

    /// The class of each ASCII character, or of each byte when the input is bytes.
    Classes,
    /// Where each run of other characters with one class starts, from U+0080.
    WideStarts,
    /// The class of each such run.
    WideClasses,
    /// By lexer state, then class. State 0 is dead.
    Transitions,
    /// By lexer state: 0, or its answer. That is a lexer rule, counted from 1. The two numbers after the last
    /// rule end a look-ahead: what it looks for is there, or is if the input ends. Those after them are `Choices`.
    Accepts,
    /// By lexer state: 0, or the answer for the token, such as a string, whose open-ended middle it is in.
    Insides,
    /// By mode.
    Starts,
    /// By lexer rule: its token, [`SKIP`] or [`INVALID`].
    Kinds,
    /// By lexer rule: the text that describes it.
    Subjects,
    /// By lexer rule: 0, [`POP`], or `2m + 2` to push mode `m`, or `2m + 3` to switch to it.
    ModeChanges,
    /// By lexer rule, two numbers: a [`Finish`], and its closer's text or its function's index.
    /// The opener of a nested token is the text after its closer's.
    Finishes,
    /// Sorted by text in lower case, four numbers each: the text, [`ANY_CASE`] and [`SOFT_KEYWORD`], the lexer
    /// rule that also matches it, and its token.
    Keywords,

    // Format 2 adds these.
    /// Lists that other sections point into: each is its length, and then its members. The one at 0 is empty.
    Lists,
    /// Three numbers each: a question, and the answers for yes and for no. A question is [`ALLOWED`], [`FOLLOWS`]
    /// or [`KEYWORD`], plus four times its token, its lexer state or its lexer rule.
    Choices,
    /// By lexer state: a list of tokens, one of which must be allowed for the scan to go there, unless it is empty.
    Needs,
    /// By token: [`SOFT`], [`SUSPENDS_LINES`] and [`RESUMES_LINES`].
    TokenFlags,
    /// By token: a list of each mode that has it, and the change of mode that it makes there.
    TokenModes,
    /// By token: a list of the others whose text it can take.
    Rivals,
    /// By token: 0, or its text if it is a keyword.
    Words,
    /// By token: 0 if it is no bracket, 1 if it closes one, and for an opener 1 plus its closer.
    Brackets,
    /// By state: a list of the labelled rules that can start there, outermost first. Each is a list: its label's
    /// text, and then the tokens that start it, sixteen bits to a number.
    Labels,
    /// By production: [`RUNS_ACTION`] and [`GROWS_LIST`].
    ProductionFlags,

    // Only a large LR parser has these three, which make its engine quicker.
    /// By state, four numbers: where its row of `Targets` starts, its default action, and if that is to reduce, the
    /// rule's column and twice the production's length, plus 1 if it does anything to the values.
    Steps,
    /// By production: its rule's column. Two rules share a column if no state has gotos on both.
    Columns,
    /// The gotos. Each leads past the states that could only reduce one symbol and do nothing to the values.
    Targets,
}

#[derive(Clone, Copy)]
pub enum Fact {
    Tokens,
    States,
    MaxDepth,
    /// 0, or yacc's `error` token.
    ErrorToken,
    Classes,
    /// 0, or the lexer state for what is skipped only at the very start.
    Preamble,

    // Format 2 adds these.
    /// 0, or the first of the three tokens of `%indent`.
    Newline,
    /// 1 if spans are not offsets into a text.
    NoText,
    /// 1 with `%report_all`.
    ReportAll,
    /// 1 if some action takes the error that an `error` token stands for.
    PassesErrors,
}

#[derive(Clone, Copy)]
pub enum Spelling {
    /// It has many texts, or a payload.
    Open,
    Fixed,
    /// `,` or `;`
    Separator,
}

#[derive(Clone, Copy)]
pub enum Finish {
    None,
    Until,
    UntilAnyCase,
    Nested,
    Function,
}

pub const CHUNK: usize = 16;

/// The other actions are `2s + 2`, to shift to state `s`, and `2p + 5`, to reduce production `p`.
pub const ERROR: u32 = 1;
pub const ACCEPT: u32 = 3;

pub const POP: u32 = 1;

pub const ANY_CASE: u32 = 1;
pub const SOFT_KEYWORD: u32 = 2;

pub const ALLOWED: u32 = 0;
pub const FOLLOWS: u32 = 1;
pub const KEYWORD: u32 = 2;

pub const SOFT: u32 = 1;
pub const SUSPENDS_LINES: u32 = 2;
pub const RESUMES_LINES: u32 = 4;

/// It runs an action, or does something else to the values.
pub const RUNS_ACTION: u32 = 1;
/// Its first symbol is a list, whose value stays on its stack.
pub const GROWS_LIST: u32 = 2;

pub const END: u32 = 0;
pub const INVALID: u32 = 0x7ffe;
pub const SKIP: u32 = 0x7fff;

/// A lookahead below this is the first byte of a token not yet scanned; from here on, this plus a token.
pub const SCANNED: u32 = 256;

/// The kinds of tree node start with these two. Token `t` is kind `t + 1`, and the rules follow.
pub const SKIPPED_NODE: u32 = 0;
pub const ERROR_NODE: u32 = 1;

/// The lookahead for a token that has been scanned.
#[inline(always)]
pub const fn look(token: u32) -> u32 {
    SCANNED + token
}

/// The token for such a lookahead.
#[inline(always)]
pub const fn token(look: u32) -> u32 {
    look - SCANNED
}

/// What a generated scan gives, in place of a lookahead, for a match that needs more work.
#[inline(always)]
pub const fn unfinished(index: u32) -> u32 {
    (1 << 16) + index
}
