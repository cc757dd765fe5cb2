//! `ll1gen analyze`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use clap::builder::TypedValueParser;
use ll1gen_base::diagnostic::Diagnostic;
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_workbench::analyze::{self, dot, json};
use ll1gen_workbench::classification::{Classification, Method};
use ll1gen_workbench::pipeline;
use std::io::Write;

const EXAMPLES: &str = "\
Examples:
  ll1gen analyze expr.bnf --sets --lookaheads
  ll1gen analyze expr.bnf --class slr1 --items --table
  ll1gen analyze expr.bnf --dot | dot -Tsvg > expr.svg
  echo 'S -> a S b | ε' | ll1gen analyze - --all

Without --class, items and the LR table are those of the grammar's own class,
or else of the simplest that fits, or else of LALR(1).";

/// Say which classes a grammar is in, and show its sets, tables and automaton
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Work out only this class
    #[arg(long, value_parser = method_parser())]
    class: Option<Method>,
    #[command(flatten)]
    sections: Sections,
    /// Print only the LR automaton, for Graphviz
    #[arg(long, conflicts_with_all = ["Sections", "json"])]
    dot: bool,
    /// Print the sets, the LL(1) table and the verdicts as one JSON object
    #[arg(long, conflicts_with = "Sections")]
    json: bool,
}

#[derive(clap::Args)]
struct Sections {
    /// Show nullable, FIRST and FOLLOW
    #[arg(long, aliases = ["nullable", "first", "follow"])]
    sets: bool,
    /// Show each round of working those out
    #[arg(long)]
    steps: bool,
    /// Show the tokens on which an LL(1) parser chooses each production
    #[arg(long)]
    lookaheads: bool,
    /// Show the LL(1) table and the ACTION/GOTO table
    #[arg(long, alias = "tables")]
    table: bool,
    /// Show the item sets, with the lookaheads of each reduction
    #[arg(long, alias = "states")]
    items: bool,
    /// Show LALR(1) lookaheads as the FOLLOW sets of the grammar annotated with LR(0) states
    #[arg(long)]
    lalr_by_slr: bool,
    /// Show the sets, the lookaheads, the items and the tables
    #[arg(long)]
    all: bool,
}

impl Sections {
    fn wanted(&self) -> analyze::Sections {
        analyze::Sections {
            steps: self.steps,
            sets: self.sets || self.all,
            lookaheads: self.lookaheads || self.all,
            items: self.items || self.all,
            table: self.table || self.all,
            lalr_by_slr: self.lalr_by_slr,
        }
    }
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    input::choice(Method::ALL.map(|method| (method.keyword().into(), method)).into())
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    if arguments.class == Some(Method::Ll1) && (arguments.dot || arguments.sections.items) {
        return Err(Failure::Usage(
            "LL(1) has no automaton to show: leave out `--class`, or give an LR class".to_owned(),
        ));
    }
    console.json = arguments.json;
    let source = arguments.grammar.load(console)?;
    let (grammar, remarks) = match arguments.json {
        true => read_for_json(&source, console)?,
        false => (input::read_grammar(&source, console)?.1, Vec::new()),
    };
    let methods = if arguments.class.is_some() { arguments.class.as_slice() } else { &Method::ALL };
    let classification = console.reported(&source, Classification::new(&grammar, methods))?;
    if arguments.json {
        return Ok(writeln!(console, "{}", json::object(&source, &grammar, &classification, &remarks))?);
    }
    if let Some((method, lr)) = classification.chosen_lr(&grammar).filter(|_| arguments.dot) {
        let lr = console.reported(&source, lr.as_ref().map_err(Clone::clone))?;
        return Ok(dot::write(console, &grammar, *method, lr)?);
    }
    let within_limits = analyze::write(console, &grammar, &classification, &arguments.sections.wanted())?;
    console.reported(&source, within_limits)
}

/// The output is to be one object, so warnings and notes are held back to go inside it.
fn read_for_json(source: &Source, console: &mut Console) -> Outcome<(Grammar, Vec<Diagnostic>)> {
    console.stage(source, |diagnostics| {
        let (_, grammar) = pipeline::read(source, diagnostics)?;
        Some((grammar, std::mem::take(diagnostics)))
    })
}
