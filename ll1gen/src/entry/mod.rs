//! The two ways in for a user's build: a build script, and the macro.

pub(crate) mod build_script;
pub(crate) mod inline;
