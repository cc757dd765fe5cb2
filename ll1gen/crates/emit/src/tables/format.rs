//! The numbers that the runtime's `format` module defines and explains.
//!
//! They stand here again so that a user's build compiles the runtime once, and not also for the generator.
//! A test holds the two together.

#[derive(Clone, Copy)]
pub enum Section {
    Facts,
    Texts,
    TextStarts,
    Rows,
    RowChunks,
    Chunks,
    DefaultActions,
    DefaultGotos,
    Lengths,
    Rules,
    Depths,
    Openers,
    SoftKeywords,
    Spellings,
    NodeKinds,
    Classes,
    WideStarts,
    WideClasses,
    Transitions,
    Accepts,
    Insides,
    Starts,
    Kinds,
    Subjects,
    ModeChanges,
    Finishes,
    Keywords,
    Lists,
    Choices,
    Needs,
    TokenFlags,
    TokenModes,
    Rivals,
    Words,
    Brackets,
    Labels,
    ProductionFlags,
    Steps,
    Columns,
    Targets,
}

pub const SECTION_COUNT: usize = Section::Targets as usize + 1;

#[derive(Clone, Copy)]
pub enum Fact {
    Tokens,
    States,
    MaxDepth,
    ErrorToken,
    Classes,
    Preamble,
    Newline,
    NoText,
    ReportAll,
    PassesErrors,
}

#[derive(Clone, Copy)]
pub enum Spelling {
    Open,
    Fixed,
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
pub const POP: u32 = 1;
pub const ANY_CASE: u32 = 1;
pub const SOFT_KEYWORD: u32 = 2;
pub const ALLOWED: u32 = 0;
pub const FOLLOWS: u32 = 1;
pub const KEYWORD: u32 = 2;
pub const SOFT: u32 = 1;
pub const SUSPENDS_LINES: u32 = 2;
pub const RESUMES_LINES: u32 = 4;
pub const RUNS_ACTION: u32 = 1;
pub const GROWS_LIST: u32 = 2;
pub const INVALID: u32 = 0x7ffe;
pub const SKIP: u32 = 0x7fff;
pub const SCANNED: u32 = 256;

pub(super) const fn shift(state: u32) -> u32 {
    2 * state + 2
}

pub(super) const fn reduce(production: u32) -> u32 {
    2 * production + 5
}

/// Lays out sections, given in the order of [`Section`].
pub(super) fn pack(sections: &[Vec<u32>]) -> Vec<u8> {
    let mut bytes = vec![0; 4 * (sections.len() + 1)];
    for index in 0..=sections.len() {
        let numbers = sections.get(index).map_or(&[][..], |numbers| numbers);
        let log_width = match numbers.iter().fold(0, |all, number| all | number) {
            0..=0xff => 0,
            0x100..=0xffff => 1,
            _ => 2,
        };
        let entry = (bytes.len() as u32) << 2 | log_width;
        bytes[4 * index..][..4].copy_from_slice(&entry.to_le_bytes());
        for number in numbers {
            bytes.extend_from_slice(&number.to_le_bytes()[..1 << log_width]);
        }
    }
    bytes.extend([0; 3]);
    bytes
}
