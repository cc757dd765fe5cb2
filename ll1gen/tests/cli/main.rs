//! Runs the `ll1gen` command as a user does. There is a module for each subcommand.

mod analyze;
mod bison;
mod check;
mod convert;
mod notations;
mod support;
