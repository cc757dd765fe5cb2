//! What happens when a user builds: compile errors, build scripts and lints.

mod compile_errors;
