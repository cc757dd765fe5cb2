//! What every stage reports: errors and warnings with places, notes and fixes.

mod code;
mod example;

pub use code::Code;
pub use example::{Derivation, DerivationKind, Example};

use crate::limits;
use crate::ordered::OrderBy;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    /// One line, in lower case, with no full stop.
    pub message: String,
    /// The first is the diagnostic's own place.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
    pub fixes: Vec<Fix>,
    pub example: Option<Example>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

/// A change to the grammar that was tried, and removes the diagnostic.
#[derive(Clone, Debug)]
pub struct Fix {
    pub title: String,
    /// In order, and not overlapping.
    pub edits: Vec<Edit>,
    /// Whether it picks one reading of some input over another, which only the author may do.
    pub chooses: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// `text` with `edits` made, which must be in order. They may overlap.
pub fn edited(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut done) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        result.extend([&text[done..done.max(edit.span.start as usize)], &edit.text]);
        done = done.max(edit.span.end as usize);
    }
    result + &text[done..]
}

impl Diagnostic {
    pub fn new(severity: Severity, code: Code, message: impl Into<String>) -> Self {
        Diagnostic {
            severity,
            code,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            helps: Vec::new(),
            fixes: Vec::new(),
            example: None,
        }
    }

    pub fn error(code: Code, message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Error, code, message)
    }

    pub fn warning(code: Code, message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Warning, code, message)
    }

    pub fn at(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.helps.push(text.into());
        self
    }

    pub fn span(&self) -> Span {
        self.labels.first().map_or(Span::default(), |label| label.span)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// A stage's result when it cannot go on. Boxed, since results travel up deep call chains.
pub type Fallible<T> = Result<T, Box<Diagnostic>>;

impl<T> From<Diagnostic> for Fallible<T> {
    fn from(diagnostic: Diagnostic) -> Self {
        Err(Box::new(diagnostic))
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

/// Puts diagnostics in source order, and drops repeats, which rules with parameters cause. Of a flood of one
/// kind it keeps the first, and counts the rest.
pub fn tidy(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.order_by(|diagnostic| (diagnostic.span().start, diagnostic.code));
    // Conflicts are gathered by cause already, and two causes can meet at one place.
    let is_conflict = |code| (Code::FirstFirst..=Code::ReduceReduce).contains(&code);
    diagnostics.dedup_by(|a, b| a.span() == b.span() && a.message == b.message && !is_conflict(a.code));
    for &code in Code::ALL.iter().filter(|&&code| !is_conflict(code)) {
        cap(diagnostics, code);
    }
}

fn cap(diagnostics: &mut Vec<Diagnostic>, code: Code) {
    let count = diagnostics.iter().filter(|diagnostic| diagnostic.code == code).count();
    // One more stands for the rest, so doing this twice changes nothing.
    if count <= limits::MESSAGES_OF_A_KIND + 1 {
        return;
    }
    let severity =
        diagnostics.iter().filter(|it| it.code == code).map(|it| it.severity).min().unwrap_or(Severity::Error);
    let mut seen = 0;
    diagnostics.retain_mut(|diagnostic| {
        if diagnostic.code != code {
            return true;
        }
        seen += 1;
        if seen == limits::MESSAGES_OF_A_KIND + 1 {
            let message = format!("{} more of this kind are not shown", count - limits::MESSAGES_OF_A_KIND);
            *diagnostic = Diagnostic::new(severity, code, message).at(diagnostic.span(), "the first of them is here");
        }
        seen <= limits::MESSAGES_OF_A_KIND + 1
    });
}

/// "`a`, `b` and `c`", cut short when there are many.
pub fn listing(items: &[String], conjunction: &str) -> String {
    const SHOWN: usize = 6;
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > SHOWN + 1 => {
            format!("{} {conjunction} {} more", items[..SHOWN].join(", "), items.len() - SHOWN)
        }
        [most @ .., last] => format!("{} {conjunction} {last}", most.join(", ")),
    }
}

/// "1 rule", "2 rules".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The text with its control characters escaped, so that it stays on one line.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() }).collect()
}
