//! `ll1gen report`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use ll1gen_grammar::ast::Class;
use ll1gen_workbench::interpreter::setup;
use ll1gen_workbench::report;
use std::io::Write;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  ll1gen report expr.g -o expr.html
  ll1gen report expr.bnf --class ll1 -o expr.html
  ll1gen report expr.bnf --text 'i + i * i' -o expr.html

The page is one file, with no scripts, and loads nothing. Exit status 0, whatever it shows.";

/// Write a web page with a grammar's verdicts, conflicts, diagrams, sets, tables and states
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Write to this file, not to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Show the conflicts and the LR table of this class, whatever the grammar declares
    #[arg(long, value_parser = crate::input::class_parser())]
    class: Option<Class>,
    /// Add the tree and the trace of this input
    #[arg(long, allow_hyphen_values = true)]
    text: Option<String>,
    /// That input is token names and literals, with white space between
    #[arg(long, requires = "text")]
    tokens: bool,
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let source = arguments.grammar.load(console)?;
    let output = arguments.output.as_deref().filter(|path| !input::is_standard_input(path));
    let own_file = arguments.grammar.path.canonicalize().ok();
    if own_file.is_some() && output.and_then(|path| path.canonicalize().ok()) == own_file {
        return Err(Failure::Usage(format!("the page would replace the grammar, {}", source.name)));
    }
    let grammar = input::read_quietly(&source, console)?;
    let text = match arguments.text.as_deref() {
        Some(text) => Some((text, setup::form(&source, &grammar, arguments.tokens).map_err(Failure::Usage)?)),
        None => None,
    };
    let page = console.reported(&source, report::page(&source, &grammar, arguments.class, text))?;
    match output {
        None => Ok(console.write_all(page.as_bytes())?),
        Some(path) => input::write_file(path, page.as_bytes()),
    }
}
