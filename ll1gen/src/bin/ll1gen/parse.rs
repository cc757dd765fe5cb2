//! `ll1gen parse`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use clap::builder::PossibleValue;
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{Class, Setting};
use ll1gen_workbench::interpreter::driver::{Driver, Form};
use ll1gen_workbench::interpreter::outline::Order;
use ll1gen_workbench::interpreter::setup;
use ll1gen_workbench::parse::{self, LONGEST_INPUT, Options};
use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  ll1gen parse json.g *.json
  ll1gen parse expr.bnf --text 'i + i * i' --trace --derivation
  ll1gen parse json.g --recover --tree broken.json
  ll1gen parse calc.y --text \"NUM '+' NUM\"

Actions are not run. With no --class and no %class, the simplest class that fits is used.
The input of a .y grammar is token names, since its scanner is a program of its own.";

/// Run a grammar on input, without compiling it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// The files to parse, or - for standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Parse this text
    #[arg(long, allow_hyphen_values = true)]
    text: Vec<OsString>,
    /// The input is token names and literals, with white space between
    #[arg(long)]
    tokens: bool,
    /// Start from this rule, not the first entry point
    #[arg(long, value_name = "RULE", alias = "rule")]
    start: Option<String>,
    /// Parse with this class, whatever the grammar declares
    #[arg(long, value_parser = crate::input::class_parser())]
    class: Option<Class>,
    /// Let the input nest this deep, whatever the grammar declares
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000_000))]
    max_depth: Option<u32>,
    /// Go on after an error, and report them all
    #[arg(long)]
    recover: bool,
    /// Show each move of the parser: its stack, its input and its action
    #[arg(long)]
    trace: bool,
    /// Show the parse tree; with --recover, that of a broken input too
    #[arg(long)]
    tree: bool,
    /// Show the derivation [default: leftmost for LL, rightmost for LR]
    #[arg(long, value_name = "ORDER", num_args = 0..=1, require_equals = true, value_parser = input::choice(orders()))]
    derivation: Option<Option<Order>>,
    /// Print a line of JSON for each input, on standard output
    #[arg(long)]
    json: bool,
}

fn orders() -> Vec<(PossibleValue, Order)> {
    vec![
        (PossibleValue::new("leftmost").alias("left"), Order::Leftmost),
        (PossibleValue::new("rightmost").alias("right"), Order::Rightmost),
    ]
}

impl Arguments {
    /// A file may follow a bare `--derivation`, so in `--derivation leftmost` the order was taken for one.
    fn claim_order(&mut self) {
        let order = |path: &PathBuf| {
            let word = path.to_str().filter(|_| !path.exists())?;
            orders().into_iter().find(|(spelling, _)| spelling.matches(word, false)).map(|(_, order)| order)
        };
        if let (Some(None), Some(at)) = (self.derivation, self.files.iter().position(|path| order(path).is_some())) {
            self.derivation = Some(order(&self.files.remove(at)));
        }
    }
}

pub(super) fn run(mut arguments: Arguments, console: &mut Console) -> Outcome {
    arguments.claim_order();
    let arguments = &arguments;
    if arguments.files.is_empty() && arguments.text.is_empty() {
        return Err(Failure::Usage("nothing to parse: give a file, `-` for standard input, or `--text`".to_owned()));
    }
    input::check_standard_input(arguments.files.iter().chain([&arguments.grammar.path]))?;
    console.json = arguments.json;
    let source = arguments.grammar.load(console)?;
    let mut grammar = input::read_quietly(&source, console)?;
    if let Some(value) = arguments.max_depth {
        grammar.settings.max_depth = Some(Setting { value, span: Span::default() });
    }
    let entry = setup::entry(&mut grammar, arguments.start.as_deref()).map_err(Failure::Usage)?;
    let form = setup::form(&source, &grammar, arguments.tokens).map_err(Failure::Usage)?;
    let driver =
        console.stage(&source, |diagnostics| setup::driver(&source, &grammar, arguments.class, entry, diagnostics))?;
    if let Some(note) = parse::note_on_conflicts(&source.name, &driver).filter(|_| !arguments.json) {
        console.note(&note);
    }
    let options = Options {
        recover: arguments.recover,
        trace: arguments.trace,
        tree: arguments.tree,
        derivation: arguments.derivation.map(|order| order.unwrap_or(parse::own_order(&driver))),
    };
    let job = Job { driver, form, options };
    let mut all_fine = true;
    for text in &arguments.text {
        all_fine &= job.run("<text>", text.as_encoded_bytes(), console)?;
    }
    // One file that cannot be read does not hide the verdicts on the others.
    let mut unreadable = Vec::new();
    for path in &arguments.files {
        let name = input::display_name(path);
        match input::read_bytes(path, LONGEST_INPUT + 1) {
            Ok(bytes) if bytes.len() as u64 > LONGEST_INPUT => unreadable.push(format!("{name} is 4 GiB or larger")),
            Ok(bytes) => all_fine &= job.run(&name, &bytes, console)?,
            Err(Failure::Usage(message)) => unreadable.push(message),
            Err(failure) => return Err(failure),
        }
    }
    match () {
        _ if !unreadable.is_empty() => Err(Failure::several(&unreadable)),
        _ if all_fine => Ok(()),
        _ => Err(Failure::Fault),
    }
}

struct Job<'a> {
    driver: Driver<'a>,
    form: Form,
    options: Options,
}

impl Job<'_> {
    /// Returns whether the input is a sentence.
    fn run(&self, name: &str, bytes: &[u8], console: &mut Console) -> Outcome<bool> {
        let parsed = parse::parse(&self.driver, bytes, self.form, self.options);
        if console.json {
            parsed.write_json(console, name)?;
            return Ok(parsed.is_sentence());
        }
        parsed.write_text(console)?;
        for complaint in &parsed.complaints {
            console.tell(&format!("{name}:{}", complaint.rendered));
        }
        if parsed.is_sentence() {
            writeln!(console, "{name}: ok")?;
        }
        Ok(parsed.is_sentence())
    }
}
