//! Reads a grammar's text, in any notation, into one located syntax tree.

pub mod bnf;
pub mod yacc;

use ll1gen_base::diagnostic::Diagnostic;
use ll1gen_base::source::{Notation, Source};
use ll1gen_grammar::ast;

const COLOUR_CODE: &str = "the file holds a terminal's colour codes: save it as plain text";

/// After an error, the file lacks the declarations that could not be read.
pub fn read(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    match source.notation {
        Notation::Native => ll1gen_syntax::read(&source.text, diagnostics),
        Notation::Bnf => bnf::read(&source.text, diagnostics),
        Notation::Yacc => yacc::read(&source.text, diagnostics).0,
    }
}

/// The notation of the file `name`: by its extension, or else by how its text looks.
pub fn detect(name: &str, bytes: &[u8]) -> Notation {
    let path = std::path::Path::new(name);
    let is_named_g = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("g"));
    match Notation::of_path(path) {
        Notation::Native if !is_named_g => by_text(&Source::decode("", Notation::Native, bytes).0.text),
        known => known,
    }
}

fn by_text(text: &str) -> Notation {
    match () {
        _ if text.lines().any(|line| line.trim_start().starts_with("%%")) => Notation::Yacc,
        _ if bnf::opens(text) => Notation::Bnf,
        _ if text.split_whitespace().any(|word| word == "%%") => Notation::Yacc,
        _ => Notation::Native,
    }
}
