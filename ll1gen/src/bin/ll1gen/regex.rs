//! `ll1gen regex`

use super::console::{Console, Outcome};
use ll1gen_workbench::patterns;
use std::io::Write;

const PREFIXES: &str = "\
Examples:
  ll1gen regex prefixes 'ab*c'
  ll1gen regex prefixes '[0-9]+\\.[0-9]+'";

const GRAMMAR: &str = "\
Examples:
  ll1gen regex grammar '(a|b)*abb'
  ll1gen regex grammar 'ab*c' | ll1gen parse - --text abbc --trace";

/// Turn a pattern into one for its prefixes, or into a grammar
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ll1gen regex prefixes 'ab*c'\n  ll1gen regex grammar '(a|b)*abb'")]
pub(super) struct Arguments {
    #[command(subcommand)]
    task: Task,
}

#[derive(clap::Subcommand)]
enum Task {
    /// Print a pattern for all prefixes of a pattern's words
    #[command(after_help = PREFIXES)]
    Prefixes(Pattern),
    /// Print an LL(1) .bnf grammar for a pattern, with a rule for each state of its DFA
    #[command(after_help = GRAMMAR)]
    Grammar(Pattern),
}

#[derive(clap::Args)]
struct Pattern {
    /// In the regex crate's syntax, as in a grammar's tokens. It matches whole words
    #[arg(allow_hyphen_values = true)]
    pattern: String,
}

pub(super) fn run(Arguments { task }: &Arguments, console: &mut Console) -> Outcome {
    let (Task::Prefixes(Pattern { pattern }) | Task::Grammar(Pattern { pattern })) = task;
    let pattern = patterns::Pattern::new(pattern);
    if let Task::Prefixes(_) = task {
        let prefixes = console.reported(&pattern.source, pattern.prefixes())?;
        return Ok(writeln!(console, "{prefixes}")?);
    }
    let grammar = console.reported(&pattern.source, pattern.grammar())?;
    console.write_all(grammar.text.as_bytes())?;
    grammar.caveats.iter().for_each(|caveat| console.note(caveat));
    Ok(())
}
