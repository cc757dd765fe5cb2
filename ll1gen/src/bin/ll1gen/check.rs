//! `ll1gen check`

use super::console::{Console, Outcome};
use super::input::{self, GrammarFile};
use ll1gen_grammar::ast::Class;
use std::io::Write;

const EXAMPLES: &str = "\
Examples:
  ll1gen check expr.g
  ll1gen check --class lalr1 expr.bnf
  ll1gen check --fix expr.g
  ll1gen check --json parse.y";

/// Report what a build would, and say which engine the grammar gets
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Hold the grammar to this class, whatever it declares
    #[arg(long, value_parser = crate::input::class_parser())]
    class: Option<Class>,
    /// Print each diagnostic as a line of JSON, on standard output
    #[arg(long)]
    json: bool,
    /// Make the fixes that do not choose one reading of an input over another, and save the file
    #[arg(long)]
    fix: bool,
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    console.json = arguments.json;
    let source = match arguments.fix {
        true => super::fix::apply(&arguments.grammar, arguments.class, console)?,
        false => arguments.grammar.load(console)?,
    };
    let checked = input::check_grammar(&source, arguments.class, console)?;
    if !arguments.json {
        writeln!(console, "{}: {}", source.name, checked.plan.summary())?;
    }
    Ok(())
}
