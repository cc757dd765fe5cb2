//! The notation of `.g` files and `grammar!`.

mod cursor;
mod declarations;
pub mod foreign;
mod rules;
mod rust_syntax;
mod token_declarations;

use cursor::Cursor;
use ll1gen_base::diagnostic::{Diagnostic, Fallible, has_errors};
use ll1gen_base::rust_tokens::{self, Kind};
use ll1gen_base::source::Notation;
use ll1gen_grammar::ast::File;

pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> File {
    let mut found = Vec::new();
    let file = items(text, &mut found);
    match has_errors(&found).then(|| foreign::recognise(text, Notation::Native)).flatten() {
        Some(foreign) => diagnostics.push(foreign),
        None => diagnostics.append(&mut found),
    }
    file
}

fn items(text: &str, diagnostics: &mut Vec<Diagnostic>) -> File {
    let mut file = File::default();
    let tokens = match rust_tokens::tokenize(text) {
        Ok(tokens) => tokens,
        Err(fault) => {
            diagnostics.push(*fault);
            return file;
        }
    };
    let mut cursor = Cursor::new(text, &tokens);
    while cursor.peek(0) != Kind::End {
        let start = cursor.position();
        if let Err(fault) = item(&mut cursor, &mut file) {
            diagnostics.push(*fault);
            cursor.resume_after(start);
        }
    }
    diagnostics.append(&mut cursor.faults);
    file
}

fn item(cursor: &mut Cursor<'_>, file: &mut File) -> Fallible<()> {
    let docs = cursor.docs()?;
    if cursor.peek(0) == Kind::End || cursor.eat(';') {
        return Ok(());
    }
    if cursor.is_word(0, "use") && !rules::head_follows(cursor, 1) {
        file.uses.push(declarations::use_item(cursor)?);
    } else if cursor.directive().is_some_and(|name| name != "inline") {
        declarations::declaration(cursor, file)?;
    } else {
        file.rules.push(rules::rule(cursor, docs)?);
    }
    Ok(())
}
