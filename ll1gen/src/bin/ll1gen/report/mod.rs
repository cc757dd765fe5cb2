//! `ll1gen report`

mod automaton;
mod html;
mod rails;
mod sections;
mod tables;
mod trees;

use super::classification::{Classification, Method};
use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use super::parse::setup;
use html::Page;
use ll1gen::__command::write_if_changed;
use ll1gen_grammar::ast::Class;
use ll1gen_workbench::interpreter::driver::Driver;
use ll1gen_workbench::pipeline;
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
    let grammar = setup::read_quietly(&source, console)?;
    let form = arguments.text.as_ref().map(|_| setup::form(&source, &grammar, arguments.tokens)).transpose()?;
    let classification = console.reported(&source, Classification::new(&grammar, &Method::ALL))?;
    let mut diagnostics = Vec::new();
    let summary = pipeline::check(&source, arguments.class, &mut diagnostics).map(|checked| checked.plan.summary());
    let driver = form.and_then(|_| Driver::new(&source, &grammar, arguments.class, 0).ok());
    // The states in a trace must be those on the page.
    let traced =
        driver.as_ref().filter(|driver| driver.ll.is_none()).map(|driver| (driver.class().title(), &driver.lr));
    let asked =
        classification.lr.iter().find(|(method, _)| Some(method.keyword()) == arguments.class.map(Class::keyword));
    let chosen =
        asked.or(classification.chosen_lr(&grammar)).and_then(|(method, lr)| Some((method.title(), lr.as_ref().ok()?)));

    let mut page = Page::default();
    sections::verdicts(&mut page, &classification, summary);
    sections::diagnostics(&mut page, &source, &diagnostics);
    if let Some((text, form)) = arguments.text.as_deref().zip(form) {
        sections::input(&mut page, driver.as_ref(), text, form);
    }
    rails::write(&mut page, &grammar);
    tables::sets(&mut page, &grammar, &classification.ll);
    tables::ll1(&mut page, &grammar, &classification.ll);
    if let Some((class, lr)) = traced.or(chosen) {
        tables::action_goto(&mut page, &grammar, class, lr);
        automaton::write(&mut page, &grammar, class, lr);
    }
    let page = page.finish(&source.name);
    match output {
        None => Ok(console.write_all(page.as_bytes())?),
        Some(path) => write_if_changed(path, page.as_bytes())
            .map_err(|error| Failure::Usage(format!("cannot write {}: {error}", path.display()))),
    }
}
