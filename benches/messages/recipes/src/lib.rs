//! Each module is a sample in `docs/errors.md`, word for word.

pub mod with_ariadne;
pub mod with_miette;
