//! `ll1gen check`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use ll1gen_base::source::Source;
use ll1gen_grammar::ast::Class;
use ll1gen_workbench::fix;
use ll1gen_workbench::saved::Saved;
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
        true => fix_file(&arguments.grammar, arguments.class, console)?,
        false => arguments.grammar.load(console)?,
    };
    let checked = input::check_grammar(&source, arguments.class, console)?;
    if !arguments.json {
        writeln!(console, "{}: {}", source.name, checked.plan.summary())?;
    }
    Ok(())
}

/// Returns the grammar as it is after the fixes.
fn fix_file(grammar: &GrammarFile, class: Option<Class>, console: &mut Console) -> Outcome<Source> {
    if input::is_standard_input(&grammar.path) {
        return Err(Failure::Usage("--fix changes a file, so the grammar cannot come from standard input".to_owned()));
    }
    let source = grammar.load(console)?;
    let mut saved = Saved::new(&input::read_grammar_bytes(&grammar.path)?);
    let fixed = fix::fix(source, class);
    for fix in &fixed.made {
        saved.edit(&fix.before, fix.edits());
    }
    if !fixed.made.is_empty() {
        input::write_file(&grammar.path, &saved.bytes())?;
    }
    for fix in fixed.made {
        console.report(&fix.before, &[fix.note])?;
    }
    Ok(fixed.source)
}
