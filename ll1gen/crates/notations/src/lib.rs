//! Reads a grammar's text, in any notation, into one located syntax tree.

pub mod bnf;
mod characters;
mod cursor;
pub mod draft;
pub mod ebnf;
pub mod grmtools;
pub mod lalrpop;
pub mod names;
mod numbering;
mod patterns;
mod rust;
pub mod yacc;

use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible, has_errors};
use ll1gen_base::limits;
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_grammar::ast;

/// After an error, the file lacks the declarations that could not be read.
pub fn read(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    let text = &*source.text;
    let mut found = Vec::new();
    let file = match source.notation {
        Notation::Native => return ll1gen_syntax::read(text, diagnostics),
        Notation::Bnf => bnf::read(text, &mut found),
        Notation::Ebnf => ebnf::read(text, &mut found).0,
        Notation::Lalrpop => to_file(lalrpop::read(text, &[], lalrpop::Purpose::Analysis, &mut found)),
        Notation::Yacc if grmtools::is_recognised(text) => {
            to_file(grmtools::read(text, grmtools::Purpose::Analysis, &mut found))
        }
        Notation::Yacc => yacc::read(text, &mut found).0,
    };
    match has_errors(&found).then(|| ll1gen_syntax::foreign::recognise(text, source.notation)).flatten() {
        Some(foreign) => diagnostics.push(foreign),
        None => diagnostics.append(&mut found),
    }
    file
}

fn to_file(draft: Option<draft::Draft>) -> ast::File {
    draft.map(|draft| draft.to_file()).unwrap_or_default()
}

/// Whether the grammar has actions in Rust that only `convert` can carry over.
pub fn needs_conversion(source: &Source) -> bool {
    source.notation == Notation::Lalrpop || source.notation == Notation::Yacc && grmtools::is_recognised(&source.text)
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
        _ if lalrpop::is_recognised(text) => Notation::Lalrpop,
        _ if bnf::opens(text) => Notation::Bnf,
        _ if text.split_whitespace().any(|word| word == "%%") => Notation::Yacc,
        _ if is_ebnf(text) => Notation::Ebnf,
        _ => Notation::Native,
    }
}

/// A small `.g` with a slip in it can be well-formed EBNF too, and should be told of the slip.
fn is_ebnf(text: &str) -> bool {
    let has_own_marks = text.contains(['{', '[']) || ["::=", "(*", ",", "."].iter().any(|mark| text.contains(mark));
    let has_entry = text.lines().any(|line| line.trim_start().starts_with("pub"));
    let is_native = || {
        let mut diagnostics = Vec::new();
        ll1gen_syntax::read(text, &mut diagnostics);
        !has_errors(&diagnostics)
    };
    let is_foreign = || ll1gen_syntax::foreign::recognise(text, Notation::Ebnf).is_some();
    has_own_marks && !has_entry && ebnf::is_well_formed(text) && !is_native() && !is_foreign()
}

/// A symbol whose value has no name.
fn unbound(term: ast::Term) -> ast::Item {
    ast::Item { binding: None, term }
}

/// One more level of nesting, which starts at `span`.
fn deeper(depth: usize, span: Span) -> Fallible<usize> {
    if depth >= limits::NESTING {
        let message = format!("groups, repeats and arguments nest more than {} deep", limits::NESTING);
        return Diagnostic::error(Code::Limit, message).at(span, "the limit is reached here").into();
    }
    Ok(depth + 1)
}
