//! Where a command's results and diagnostics go, and how it ends.

use ll1gen_base::diagnostic::{Derivation, DerivationKind, Diagnostic, Fallible, Severity, has_errors};
use ll1gen_base::source::{Source, Span};
use serde_json::{Value, json};
use std::io::{self, BufWriter, StdoutLock, Write};
use std::process::ExitCode;

/// Why a command did not succeed.
#[derive(Debug)]
pub(super) enum Failure {
    /// The grammar or the input is at fault, and that has been reported. Exit 1.
    Fault,
    /// Wrong usage, or a file that cannot be read or written. Exit 2, with this message.
    Usage(String),
    /// Standard output cannot be written.
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}

pub(super) type Outcome<T = ()> = Result<T, Failure>;

/// Results are written to it with `write!`, and go to standard output byte for byte.
pub(super) struct Console {
    stdout: BufWriter<StdoutLock<'static>>,
    /// Whether diagnostics go to standard output, as a line of JSON each.
    pub json: bool,
}

impl Console {
    pub fn new() -> Self {
        Console { stdout: BufWriter::new(io::stdout().lock()), json: false }
    }

    /// Writes a line to standard error, with its colours only where they are wanted.
    pub fn tell(&mut self, text: &str) {
        // If either stream is closed, the exit status must still say what happened.
        _ = self.stdout.flush();
        _ = writeln!(anstream::stderr(), "{text}");
    }

    /// Prints diagnostics, and fails if any is an error.
    pub fn report(&mut self, source: &Source, diagnostics: &[Diagnostic]) -> Outcome {
        for diagnostic in diagnostics {
            if self.json {
                _ = writeln!(self, "{}", diagnostic_json(source, diagnostic));
            } else {
                self.tell(&(ll1gen_pipeline::render::render(diagnostic, source, true) + "\n"));
            }
        }
        if has_errors(diagnostics) { Err(Failure::Fault) } else { Ok(()) }
    }

    /// The result of a stage, or else its fault, printed.
    pub fn reported<T>(&mut self, source: &Source, result: Fallible<T>) -> Outcome<T> {
        result.map_err(|fault| self.report(source, &[*fault]).err().unwrap_or(Failure::Fault))
    }

    pub fn finish(mut self, outcome: Outcome) -> ExitCode {
        let message = match outcome.and(self.flush().map_err(Failure::Output)) {
            Ok(()) => return ExitCode::SUCCESS,
            Err(Failure::Fault) => return ExitCode::from(1),
            // The reader has all that it wants, as `head` does.
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
            Err(Failure::Output(error)) => format!("cannot write to standard output: {error}"),
            Err(Failure::Usage(message)) => message,
        };
        let style = *clap::builder::Styles::styled().get_error();
        self.tell(&format!("{style}error:{style:#} {message}"));
        ExitCode::from(2)
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stdout.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stdout.flush()
    }
}

pub(super) fn diagnostic_json(source: &Source, diagnostic: &Diagnostic) -> Value {
    let place = |span: Span, text: &str| {
        json!({
            "line": source.line(span.start),
            "column": source.column(span.start),
            "end_line": source.line(span.end),
            "end_column": source.column(span.end),
            "text": text,
        })
    };
    let fixes = diagnostic.fixes.iter().map(|fix| {
        let edits: Vec<Value> = fix.edits.iter().map(|edit| place(edit.span, &edit.text)).collect();
        json!({"title": fix.title, "chooses": fix.chooses, "edits": edits})
    });
    let mut object = json!({
        "severity": match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        },
        "code": diagnostic.code.id(),
        "message": diagnostic.message,
        "file": source.name,
        "line": source.line(diagnostic.span().start),
        "column": source.column(diagnostic.span().start),
        "labels": diagnostic.labels.iter().map(|label| place(label.span, &label.text)).collect::<Value>(),
        "notes": diagnostic.notes,
        "help": diagnostic.helps,
        "fixes": fixes.collect::<Value>(),
    });
    if let Some(example) = &diagnostic.example {
        let readings =
            example.readings.iter().map(|(caption, tree)| json!({"caption": caption, "tree": tree_json(tree)}));
        object["conflict"] = json!({
            "example": example.tokens,
            "point": example.point,
            "ambiguous": example.ambiguous,
            "covers": example.covers,
            "proved_ambiguous": example.proved,
            "readings": readings.collect::<Value>(),
        });
    }
    object
}

/// A rule is an array of its name and its children, a token is its text, and the point of doubt is null.
fn tree_json(tree: &Derivation) -> Value {
    match tree.kind {
        DerivationKind::Rule => [json!(tree.label)].into_iter().chain(tree.children.iter().map(tree_json)).collect(),
        DerivationKind::Token => json!(tree.label),
        DerivationKind::Doubt => Value::Null,
    }
}
