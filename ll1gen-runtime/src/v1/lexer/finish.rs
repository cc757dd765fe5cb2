//! Finds the end of a token that goes on after its opener.

use super::{Match, Scanner};
use crate::__v1::format::{Finish, Section};
use crate::__v1::scan::find_either;
use crate::input::Text;

/// A `%finish` function: from the opener and the rest of the input, how much of the rest to take.
#[derive(Clone, Copy)]
pub enum Finisher {
    Str(fn(&str, &str) -> Option<usize>),
    Bytes(fn(&[u8], &[u8]) -> Option<usize>),
}

/// `None` if the token is not closed.
pub(in crate::__v1) fn end_of(scanner: &Scanner<'_>, opener: &Match) -> Option<usize> {
    const NONE: u32 = Finish::None as u32;
    const UNTIL: u32 = Finish::Until as u32;
    const UNTIL_ANY_CASE: u32 = Finish::UntilAnyCase as u32;
    const NESTED: u32 = Finish::Nested as u32;
    let tables = scanner.tables;
    let finish = tables.get_or_zero(Section::Finishes, 2 * opener.rule);
    if finish == NONE {
        return Some(opener.end);
    }
    let argument = tables.get(Section::Finishes, 2 * opener.rule + 1);
    let rest = scanner.text.bytes().get(opener.end..)?;
    let length = match finish {
        UNTIL => until(rest, &[], tables.text(argument)),
        NESTED => until(rest, tables.text(argument + 1), tables.text(argument)),
        UNTIL_ANY_CASE => {
            let closer = tables.text(argument);
            rest.windows(closer.len())
                .position(|window| window.eq_ignore_ascii_case(closer))
                .map(|at| at + closer.len())
        }
        _ => match (*tables.finishers.get(argument as usize)?, scanner.text) {
            (Finisher::Str(finish), Text::Str(text)) => {
                finish(text.get(opener.start..opener.end)?, text.get(opener.end..)?)
            }
            (Finisher::Bytes(finish), text) => finish(text.bytes().get(opener.start..opener.end)?, rest),
            (Finisher::Str(_), Text::Bytes(_)) => None,
        },
    };
    checked_end(scanner.text, opener.end, length)
}

/// Where a token ends that takes `length` more bytes after `opener_end`. A function that points past the end, or
/// into a character, has not closed it.
fn checked_end(text: Text<'_>, opener_end: usize, length: Option<usize>) -> Option<usize> {
    opener_end.checked_add(length?).filter(|&end| text.floor(end) == end)
}

/// The length up to and including the closer that matches. An empty `opener` does not nest.
#[inline]
pub fn until(rest: &[u8], opener: &[u8], closer: &[u8]) -> Option<usize> {
    closer.first()?;
    let mut at = 0;
    let mut depth = 1usize;
    while depth > 0 {
        at = find_either(rest, at, closer, if opener.is_empty() { closer } else { opener })?;
        if rest[at..].starts_with(closer) {
            (at, depth) = (at + closer.len(), depth - 1);
        } else if !opener.is_empty() && rest[at..].starts_with(opener) {
            (at, depth) = (at + opener.len(), depth + 1);
        } else {
            at += 1;
        }
    }
    Some(at)
}
