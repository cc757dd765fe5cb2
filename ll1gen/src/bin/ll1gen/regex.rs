//! `ll1gen regex`

use super::console::{Console, Outcome};
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::limits;
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_lexer::pattern;
use ll1gen_workbench::patterns::prefixes::{self, Writer};
use ll1gen_workbench::patterns::regular::{self, Fault};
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
    let source = Source::new("<pattern>", Notation::Native, pattern);
    let whole = Span::new(0, source.text.len());
    let hir =
        console.reported(&source, pattern::parse(pattern, false, whole, (source.text == *pattern).then_some(0)))?;
    console.reported(&source, pattern::check_supported(&hir, whole))?;
    if let Task::Prefixes(_) = task {
        return Ok(writeln!(console, "{}", Writer::new().text(&prefixes::prefixes(&hir)))?);
    }
    let explained = |fault: Fault| match fault {
        Fault::MatchesNothing => {
            Diagnostic::error(Code::NoBaseCase, "the pattern matches no word, so it has no grammar")
        }
        Fault::TooLarge => Diagnostic::error(Code::Limit, "the pattern's automaton is too large")
            .note(format!("a DFA may have {} states", limits::DFA_STATES)),
    };
    let made = regular::grammar(&hir).map_err(|fault| Box::new(explained(fault).at(whole, "")));
    let grammar = console.reported(&source, made)?;
    console.write_all(grammar.text.as_bytes())?;
    grammar.caveats.iter().for_each(|caveat| console.tell(&format!("note: {caveat}")));
    Ok(())
}
