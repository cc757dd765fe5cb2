//! What happens when a user builds: compile errors, build scripts and lints.

mod build_scripts;
mod compile_errors;
mod formats;
mod lints;
mod package;
mod sizes;
