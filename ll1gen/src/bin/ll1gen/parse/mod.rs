//! `ll1gen parse`

pub(super) mod setup;
mod views;

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use clap::builder::PossibleValue;
use ll1gen_base::diagnostic::counted;
use ll1gen_base::source::{Encoding, Span};
use ll1gen_grammar::ast::{Class, Setting};
use ll1gen_runtime::{ErrorKind, Input};
use ll1gen_workbench::interpreter::driver::{self, Driver, Error, Form};
use ll1gen_workbench::interpreter::outline::Order;
use serde_json::{Value, json};
use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use views::Views;

const EXAMPLES: &str = "\
Examples:
  ll1gen parse json.g *.json
  ll1gen parse expr.bnf --text 'i + i * i' --trace --derivation
  ll1gen parse json.g --recover --tree broken.json
  ll1gen parse calc.y --text \"NUM '+' NUM\"

Actions are not run. With no --class and no %class, the simplest class that fits is used.
The input of a .y grammar is token names, since its scanner is a program of its own.";

/// Trees count bytes in 32 bits.
const LONGEST_INPUT: u64 = u32::MAX as u64 - 1;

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
    let mut grammar = setup::read_quietly(&source, console)?;
    if let Some(value) = arguments.max_depth {
        grammar.settings.max_depth = Some(Setting { value, span: Span::default() });
    }
    let entry = setup::entry(&mut grammar, arguments.start.as_deref())?;
    let form = setup::form(&source, &grammar, arguments.tokens)?;
    let driver = setup::driver(&source, &grammar, arguments.class, entry, console)?;
    if !driver.lr.meets_expectations(&grammar) && !arguments.json {
        let conflicts = counted(driver.lr.table.shift_reduce() + driver.lr.table.reduce_reduce(), "conflict");
        console
            .tell(&format!("note: {} has {conflicts}, settled as Bison would; `ll1gen check` says more", source.name));
    }
    let job = Job { arguments, driver, form };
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
        _ if !unreadable.is_empty() => Err(Failure::Usage(unreadable.join("\n       "))),
        _ if all_fine => Ok(()),
        _ => Err(Failure::Fault),
    }
}

struct Job<'a> {
    arguments: &'a Arguments,
    driver: Driver<'a>,
    form: Form,
}

/// An error in an input, in both of the forms that it may be printed in.
struct Complaint {
    text: String,
    data: Value,
}

impl Job<'_> {
    /// Returns whether the input is a sentence.
    fn run(&self, name: &str, bytes: &[u8], console: &mut Console) -> Outcome<bool> {
        if self.driver.grammar.settings.reads_bytes() && self.form == Form::Text {
            return self.parse(name, bytes, console);
        }
        let encoding = Encoding::detect(bytes);
        match std::str::from_utf8(bytes) {
            // UTF-16 with no byte-order mark can be valid UTF-8, but then it is no sentence.
            Ok(text) if encoding == Encoding::Utf8 || self.driver.parse(text, self.form, drop).is_ok() => {
                self.parse(name, text, console)
            }
            _ => self.finish(name, &Views::default(), bytes, vec![not_utf8(bytes, encoding)], console),
        }
    }

    fn parse<S: Input + ?Sized>(&self, name: &str, input: &S, console: &mut Console) -> Outcome<bool> {
        let (arguments, driver) = (self.arguments, &self.driver);
        let mut seen = Vec::new();
        let verdict = driver.parse(input, self.form, |token| seen.extend(arguments.trace.then_some(token)));
        let recovers = arguments.recover && verdict.is_err() && !driver::is_too_deep(&verdict);
        let mut complaints = Vec::new();
        let outline = (recovers || verdict.is_ok() && (arguments.tree || arguments.derivation.is_some()))
            .then(|| driver.outline(input, self.form, |error| complaints.push(complaint(error, input))));
        if complaints.is_empty() {
            complaints.extend(verdict.as_ref().err().map(|error| complaint(error, input)));
        }
        let usual = if driver.ll.is_some() { Order::Leftmost } else { Order::Rightmost };
        let order = arguments.derivation.filter(|_| verdict.is_ok()).map(|order| order.unwrap_or(usual));
        let views = Views {
            trace: (arguments.trace && !driver::is_too_deep(&verdict)).then_some((driver, &*seen)),
            derivation: outline.as_ref().zip(order),
            tree: outline.as_ref().filter(|_| arguments.tree),
        };
        self.finish(name, &views, input.as_ref(), complaints, console)
    }

    fn finish(
        &self,
        name: &str,
        views: &Views<'_>,
        input: &[u8],
        complaints: Vec<Complaint>,
        console: &mut Console,
    ) -> Outcome<bool> {
        let ok = complaints.is_empty();
        if self.arguments.json {
            let errors: Value = complaints.into_iter().map(|complaint| complaint.data).collect();
            let (file, class) = (json!(name), self.driver.class().keyword());
            write!(console, r#"{{"file":{file},"ok":{ok},"class":"{class}","errors":{errors}"#)?;
            views.write_json(console, input)?;
            writeln!(console, "}}")?;
            return Ok(ok);
        }
        views.write_text(console, input)?;
        complaints.iter().for_each(|complaint| console.tell(&format!("{name}:{}", complaint.text)));
        if ok {
            writeln!(console, "{name}: ok")?;
        }
        Ok(ok)
    }
}

fn complaint<S: Input + ?Sized>(error: &Error, input: &S) -> Complaint {
    let mut text = error.render(input);
    if error.kind() == ErrorKind::TooDeep {
        text.push_str("\nhelp: `--max-depth N` raises the limit, as `%max_depth N;` does in a .g file");
    }
    let data = json!({
        "offset": error.span().start,
        "end": error.span().end,
        "line": error.line(),
        "column": error.column(),
        "expected": error.expected().collect::<Value>(),
        "message": error.message().to_string(),
        "incomplete": error.is_incomplete(),
    });
    Complaint { text, data }
}

fn not_utf8(bytes: &[u8], encoding: Encoding) -> Complaint {
    let (before, message) = match (encoding, bytes.utf8_chunks().next()) {
        (Encoding::Utf8, Some(chunk)) => {
            let byte = chunk.invalid().first().unwrap_or(&0);
            let cause = "it may be in a legacy code page such as Windows-1252";
            (chunk.valid(), format!("the input is not UTF-8: byte 0x{byte:02X} starts no character here; {cause}"))
        }
        _ => ("", format!("the input is {}, not UTF-8", encoding.name())),
    };
    let last_line = before.trim_start_matches('\u{feff}').rsplit('\n').next().unwrap_or_default();
    let (offset, line, column) = (before.len(), before.matches('\n').count() + 1, last_line.chars().count() + 1);
    let help = "save it as UTF-8, or give a .g grammar `%input &[u8];` to parse bytes";
    Complaint {
        text: format!("{line}:{column}: {message}\nhelp: {help}"),
        data: json!({
            "offset": offset, "end": offset + 1, "line": line, "column": column,
            "expected": [], "message": message, "incomplete": false,
        }),
    }
}
