//! Runs the `ll1gen` command as a user does. There is a module for each subcommand.

mod analyze;
mod bison;
mod check;
mod compare;
mod conflicts;
mod convert;
mod explain;
mod fmt;
mod generate;
mod inline;
mod limits;
mod lsp;
mod manners;
mod notations;
mod oracle;
mod parse;
mod regex;
mod report;
mod rewrite;
mod sample;
mod slips;
mod support;
mod walkthrough;
