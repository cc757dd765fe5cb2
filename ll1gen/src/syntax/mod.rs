//! Reads a grammar's text into one located syntax tree.

pub(crate) mod ast;
#[cfg(any(test, feature = "cli"))]
pub(crate) mod bnf;
pub(crate) mod native;
#[cfg(any(test, feature = "cli"))]
pub(crate) mod yacc;

use crate::diagnostic::Diagnostic;
use crate::source::{Notation, Source};

#[cfg(any(test, feature = "cli"))]
const COLOUR_CODE: &str = "the file holds a terminal's colour codes: save it as plain text";

/// After an error, the file lacks the declarations that could not be read.
pub(crate) fn read(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    match source.notation {
        Notation::Native => native::read(&source.text, diagnostics),
        #[cfg(any(test, feature = "cli"))]
        Notation::Bnf => bnf::read(&source.text, diagnostics),
        #[cfg(any(test, feature = "cli"))]
        Notation::Yacc => yacc::read(&source.text, diagnostics).0,
        #[cfg(not(any(test, feature = "cli")))]
        Notation::Bnf | Notation::Yacc => {
            let error = Diagnostic::error(crate::diagnostic::Code::Syntax, "a build reads only the `.g` notation");
            let help = "`ll1gen convert` turns a yacc grammar into one";
            diagnostics.push(error.at(Default::default(), "").help(help));
            ast::File::default()
        }
    }
}
