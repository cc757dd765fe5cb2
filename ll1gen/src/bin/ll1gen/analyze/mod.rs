//! `ll1gen analyze`

mod annotated;
mod dot;
mod json;
mod steps;
mod text;

use super::classification::{Classification, Method};
use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use ll1gen_analysis::plan::Lr;
use ll1gen_base::diagnostic::{self, Diagnostic, Fallible, has_errors};
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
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
    #[arg(long)]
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
        let lr = within_limits(&source, lr, console)?;
        return Ok(dot::write(console, &grammar, *method, lr)?);
    }
    text::verdicts(console, &classification)?;
    write_sections(&arguments.sections, &source, &grammar, &classification, console)
}

/// The output is to be one object, so warnings and notes are held back to go inside it.
fn read_for_json(source: &Source, console: &mut Console) -> Outcome<(Grammar, Vec<Diagnostic>)> {
    let mut diagnostics = Vec::new();
    let read = pipeline::read(source, &mut diagnostics);
    diagnostic::tidy(&mut diagnostics);
    if has_errors(&diagnostics) {
        console.report(source, &diagnostics)?;
    }
    read.map(|(_, grammar)| (grammar, diagnostics)).ok_or(Failure::Fault)
}

fn within_limits<'a>(source: &Source, lr: &'a Fallible<Lr>, console: &mut Console) -> Outcome<&'a Lr> {
    console.reported(source, lr.as_ref().map_err(Clone::clone))
}

fn write_sections(
    wanted: &Sections,
    source: &Source,
    grammar: &Grammar,
    classification: &Classification,
    console: &mut Console,
) -> Outcome {
    let [sets, lookaheads, table, items] =
        [wanted.sets, wanted.lookaheads, wanted.table, wanted.items].map(|one| one || wanted.all);
    if wanted.steps {
        steps::write(console, grammar, &classification.ll)?;
    }
    if sets || wanted.steps {
        text::sets(console, grammar, &classification.ll)?;
    }
    if lookaheads {
        text::lookaheads(console, grammar, &classification.ll)?;
    }
    if table && classification.is_ll1.is_some() {
        text::ll1_table(console, grammar, &classification.ll, lookaheads)?;
    }
    if let Some((method, lr)) = classification.chosen_lr(grammar).filter(|_| items || table) {
        let lr = within_limits(source, lr, console)?;
        text::productions(console, grammar, &lr.cfg)?;
        if items {
            text::item_sets(console, grammar, *method, lr)?;
        }
        if table {
            text::action_goto(console, grammar, *method, lr)?;
        }
    }
    if wanted.lalr_by_slr {
        let lr = console.reported(source, Lr::new(grammar, Class::Lalr1))?;
        annotated::write(console, grammar, &lr)?;
    }
    Ok(())
}
