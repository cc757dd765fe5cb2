//! The layout of the bytes in [`Tables`](super::Tables), shared with the generator.
//!
//! They hold arrays of unsigned numbers, called sections. A header gives one little-endian `u32` for
//! each section and one for the end: its offset times four, plus the base-2 logarithm of the bytes in
//! each of its numbers. Three bytes of padding come last, so that any number can be read as a `u32`.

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
    /// By token: 0, or the token that this soft keyword serves as.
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
    /// By lexer state: 0, or the lexer rule that it accepts. Lexer rules count from 1.
    Accepts,
    /// By lexer state: 0, or the lexer rule, such as a string, whose open-ended middle it is in.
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
    /// Sorted by text in lower case, four numbers each: the text, 1 if it takes any letter case, the
    /// lexer rule that also matches it, and its token.
    Keywords,
}

pub const SECTION_COUNT: usize = Section::Keywords as usize + 1;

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

pub const ERROR: u32 = 1;
pub const ACCEPT: u32 = 3;

pub const fn shift(state: u32) -> u32 {
    2 * state + 2
}

pub const fn reduce(production: u32) -> u32 {
    2 * production + 5
}

pub const POP: u32 = 1;

pub const END: u32 = 0;
pub const INVALID: u32 = 0x7ffe;
pub const SKIP: u32 = 0x7fff;

/// A lookahead below this is the first byte of a token not yet scanned; from here on, this plus a token.
pub const SCANNED: u32 = 256;

/// The kinds of tree node start with these two. Token `t` is kind `t + 1`, and the rules follow.
pub const SKIPPED_NODE: u32 = 0;
pub const ERROR_NODE: u32 = 1;

/// Lays out sections, given in the order of [`Section`].
pub fn pack(sections: &[alloc::vec::Vec<u32>; SECTION_COUNT]) -> alloc::vec::Vec<u8> {
    let mut bytes = alloc::vec![0; 4 * (SECTION_COUNT + 1)];
    for index in 0..=SECTION_COUNT {
        let numbers = sections.get(index).map_or(&[][..], |numbers| numbers);
        let log_width = match numbers.iter().fold(0, |all, number| all | number) {
            0..=0xff => 0,
            0x100..=0xffff => 1,
            _ => 2,
        };
        let entry = (bytes.len() as u32) << 2 | log_width;
        bytes[4 * index..][..4].copy_from_slice(&entry.to_le_bytes());
        numbers.iter().for_each(|number| (0..1 << log_width).for_each(|byte| bytes.push((number >> (8 * byte)) as u8)));
    }
    bytes.extend([0; 3]);
    bytes
}
