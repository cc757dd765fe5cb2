//! Grammars in other notations, written as `.g` text.

mod class;
mod comments;
mod draft;
mod names;
mod textbook;
mod yacc;

use crate::{format, pipeline};
use ll1gen_base::diagnostic::{self, Code, Diagnostic};
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_grammar::ast::Class;
use ll1gen_notations::grmtools;

pub use grmtools::lrlex;

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// The class to convert for, whatever the grammar declares.
    pub class: Option<Class>,
    /// The file that the result will be saved as.
    pub output: Option<&'a str>,
    /// The lexer of a grmtools grammar.
    pub lexer: Option<&'a lrlex::Lexer>,
    /// The Cargo features that are on, for LALRPOP's `#[cfg]`.
    pub features: &'a [String],
}

pub struct Converted {
    pub grammar: Source,
    /// What is left for a person to do.
    pub advice: String,
    /// What a build would refuse in `grammar`. They point into it.
    pub errors: Vec<Diagnostic>,
}

/// What the converter of one notation gives.
struct Written {
    text: String,
    advice: String,
    /// Whether the text is known to have no conflict that it does not expect.
    fits_its_class: bool,
}

/// `diagnostics` point into `source`. With an error among them there is no result.
pub fn convert(source: &Source, options: &Options<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<Converted> {
    let written = match source.notation {
        Notation::Native => {
            let error = Diagnostic::error(Code::NotConverted, "the grammar is in the `.g` notation already");
            diagnostics.push(error.at(Span::default(), ""));
            None
        }
        Notation::Bnf | Notation::Ebnf => textbook::convert(source, options, diagnostics),
        Notation::Lalrpop => draft::from_lalrpop(source, options, diagnostics),
        Notation::Yacc if options.lexer.is_some() || grmtools::is_recognised(&source.text) => {
            draft::from_grmtools(source, options, diagnostics)
        }
        Notation::Yacc => yacc::convert(source, options, diagnostics),
    };
    diagnostic::tidy(diagnostics);
    let written = written?;
    // What cannot be formatted has errors, which are found below.
    let text = format::text(&written.text).unwrap_or(written.text);
    let grammar = Source::new(options.output.unwrap_or("<converted>"), Notation::Native, &text);
    let mut errors = Vec::new();
    if !written.fits_its_class {
        pipeline::check(&grammar, None, &mut errors);
    } else if let Some((_, resolved)) = pipeline::read(&grammar, &mut errors) {
        ll1gen_lexer::build(&grammar, &resolved, &mut errors);
    }
    errors.retain(Diagnostic::is_error);
    Some(Converted { grammar, advice: written.advice, errors })
}

/// `text` as a raw string.
fn raw_string(text: &str) -> String {
    let hashes_after = |(at, _): (usize, &str)| 1 + text[at + 1..].bytes().take_while(|&byte| byte == b'#').count();
    let hashes = "#".repeat(text.match_indices('"').map(hashes_after).max().unwrap_or(0));
    format!("r{hashes}\"{text}\"{hashes}")
}
