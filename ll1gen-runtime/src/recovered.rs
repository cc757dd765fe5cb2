//! The result of a parse that goes on after errors.

use crate::{BoxedError, ParseError};
use alloc::vec::Vec;

/// What `parse_x_recovering` returns.
#[derive(Debug)]
#[non_exhaustive]
#[must_use]
pub struct Recovered<T, E = BoxedError, L = usize> {
    /// The value of the input, as repaired. It is `None` if no repair completed the input, if an action
    /// failed, or if an action would have needed the text of a token that was made up.
    pub value: Option<T>,
    /// Every error found, in order. The first syntax error is the one that `parse_x` finds.
    pub errors: Vec<ParseError<E, L>>,
}

impl<T, E, L> Recovered<T, E, L> {
    /// The value if there was no error, and otherwise the errors.
    pub fn into_result(self) -> Result<T, Vec<ParseError<E, L>>> {
        self.value.filter(|_| self.errors.is_empty()).ok_or(self.errors)
    }
}
