//! Where a command's results and diagnostics go, and how it ends.

use ll1gen_base::diagnostic::{Diagnostic, Fallible, has_errors};
use ll1gen_base::source::Source;
use ll1gen_workbench::diagnostic_json;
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

impl Failure {
    /// Several messages of wrong usage, each under the last.
    pub fn several(messages: &[String]) -> Self {
        Failure::Usage(messages.join("\n       "))
    }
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

    pub fn note(&mut self, text: &str) {
        self.tell(&format!("note: {text}"));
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
        result.map_err(|fault| self.failure(source, &[*fault]))
    }

    /// Prints why a stage failed.
    pub fn failure(&mut self, source: &Source, errors: &[Diagnostic]) -> Failure {
        _ = self.report(source, errors);
        Failure::Fault
    }

    /// Runs a stage that gathers diagnostics, and prints them.
    pub fn stage<T>(&mut self, source: &Source, run: impl FnOnce(&mut Vec<Diagnostic>) -> Option<T>) -> Outcome<T> {
        let mut diagnostics = Vec::new();
        let result = run(&mut diagnostics);
        self.report(source, &diagnostics)?;
        result.ok_or(Failure::Fault)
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
