//! `ll1gen rewrite`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use ll1gen_workbench::format;
use ll1gen_workbench::rewrite::{self, Reached, Remark, Transformation};
use serde_json::json;
use std::io::Write;

const EXAMPLES: &str = "\
Examples:
  ll1gen rewrite expr.bnf > expr-ll.bnf
  ll1gen rewrite expr.bnf --steps
  ll1gen rewrite expr.bnf --left-recursion --factor
  echo 'E -> E + n | n' | ll1gen rewrite -

With no transformation named, it does whatever leads to LL(1), and exits with 1 if it does not get there.
The language stays the same, but the trees do not: changed alternatives lose their actions, with a warning.";

/// Print a grammar with the same language, LL(1) if that can be reached
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Show each transformation, as comments before the result
    #[arg(long)]
    steps: bool,
    /// Print one JSON object with the grammar and the verdict, after a line for each diagnostic
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    only: Only,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Do only these")]
struct Only {
    /// Remove rules that are unreachable or match no input
    #[arg(long)]
    useless: bool,
    /// Remove all ε-rules, except that of a start rule
    #[arg(long, alias = "empty")]
    epsilon: bool,
    /// Turn `A -> A op A | x` into a list
    #[arg(long)]
    lists: bool,
    /// Remove the ways in which a rule derives just itself
    #[arg(long)]
    cycles: bool,
    /// Remove left recursion: direct, indirect, and hidden behind nullable rules
    #[arg(long)]
    left_recursion: bool,
    /// Factor the common prefixes of alternatives
    #[arg(long, alias = "left-factor")]
    factor: bool,
    /// Remove left recursion and factor, substituting rules where that removes conflicts
    #[arg(long)]
    substitute: bool,
}

impl Only {
    fn chosen(&self) -> Vec<Transformation> {
        let flags = [
            (self.useless, Transformation::Useless),
            (self.epsilon, Transformation::Empty),
            (self.lists, Transformation::Lists),
            (self.cycles, Transformation::Cycles),
            (self.left_recursion || self.substitute, Transformation::LeftRecursion),
            (self.factor || self.substitute, Transformation::Factor),
            (self.substitute, Transformation::Substitute),
        ];
        flags.into_iter().filter(|&(wanted, _)| wanted).map(|(_, transformation)| transformation).collect()
    }
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    console.json = arguments.json;
    let source = arguments.grammar.load(console)?;
    let (file, grammar) = input::read_grammar(&source, console)?;
    let rewritten = rewrite::rewrite(&source, &file, &grammar, &arguments.only.chosen(), arguments.steps);
    let outcome = console.reported(&source, rewritten)?;
    let mut text = outcome.text();
    // An inline grammar has the margin and the blank lines that kept it in its place.
    if input::is_rust(&arguments.grammar.path, arguments.grammar.inline.as_deref()) {
        text = format::text(&text).unwrap_or(text);
    }
    if !arguments.json {
        console.write_all(text.as_bytes())?;
    }
    for remark in outcome.remarks {
        match remark {
            Remark::Located(warning) => console.report(&source, &[warning])?,
            Remark::General(line) => console.tell(&line),
        }
    }
    let conflicts = match outcome.reached {
        Reached::Ll1 => None,
        Reached::Conflicts(text) => Some(text),
        Reached::Errors(errors) => return Err(console.failure(&outcome.result, &errors)),
    };
    if arguments.json {
        writeln!(console, "{}", json!({"grammar": text, "ll1": conflicts.is_none()}))?;
    }
    let Some(conflicts) = conflicts else { return Ok(()) };
    console.tell(&conflicts);
    Err(Failure::Fault)
}
