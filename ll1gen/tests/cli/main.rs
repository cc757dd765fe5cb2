//! Runs the `ll1gen` command as a user does. There is a module for each subcommand.

mod analyze;
mod check;
mod support;
