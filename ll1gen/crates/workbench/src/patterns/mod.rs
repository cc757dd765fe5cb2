//! What can be made from one token pattern: a grammar for it, or a pattern for its prefixes.

mod prefixes;
mod regular;

pub use regular::RegularGrammar;

use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::limits;
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_lexer::pattern;
use regex_syntax::hir::Hir;
use regular::Fault;

/// A pattern in the regex crate's syntax, which matches whole words.
pub struct Pattern<'a> {
    text: &'a str,
    /// What diagnostics point into.
    pub source: Source,
}

impl<'a> Pattern<'a> {
    pub fn new(text: &'a str) -> Self {
        Pattern { text, source: Source::new("<pattern>", Notation::Native, text) }
    }

    /// A pattern for all prefixes of its words.
    pub fn prefixes(&self) -> Fallible<String> {
        Ok(prefixes::Writer::new().text(&prefixes::prefixes(&self.parse()?)))
    }

    /// An LL(1) grammar for its words, in the textbooks' notation.
    pub fn grammar(&self) -> Fallible<RegularGrammar> {
        let explained = |fault: Fault| match fault {
            Fault::MatchesNothing => {
                Diagnostic::error(Code::NoBaseCase, "the pattern matches no word, so it has no grammar")
            }
            Fault::TooLarge => Diagnostic::error(Code::Limit, "the pattern's automaton is too large")
                .note(format!("a DFA may have {} states", limits::DFA_STATES)),
        };
        regular::grammar(&self.parse()?).map_err(|fault| Box::new(explained(fault).at(self.span(), "")))
    }

    fn span(&self) -> Span {
        Span::new(0, self.source.text.len())
    }

    fn parse(&self) -> Fallible<Hir> {
        // A source has plain line ends, so places in the pattern hold only if it had none other.
        let start = (self.source.text == self.text).then_some(0);
        let hir = pattern::parse(self.text, false, self.span(), start)?;
        pattern::check_supported(&hir, self.span())?;
        Ok(hir)
    }
}
