//! Reads a grammar's text into one located syntax tree.

pub(crate) mod ast;
pub(crate) mod native;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Notation, Source, Span};

/// After an error, the file lacks the declarations that could not be read.
pub(crate) fn read(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    match source.notation {
        Notation::Native => native::read(&source.text, diagnostics),
        Notation::Bnf | Notation::Yacc => {
            let message = "a build reads only the `.g` notation";
            let help = "`ll1gen convert` turns a yacc grammar into one";
            diagnostics.push(Diagnostic::error(Code::Syntax, message).at(Span::default(), "").help(help));
            ast::File::default()
        }
    }
}
