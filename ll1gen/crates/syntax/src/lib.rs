//! The notation of `.g` files and `grammar!`.

mod cursor;
mod declarations;
pub mod foreign;
mod rules;
mod rust_syntax;
mod token_declarations;

use cursor::Cursor;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible, has_errors};
use ll1gen_base::rust_tokens::{self, Kind};
use ll1gen_base::source::Notation;
use ll1gen_grammar::ast::File;

pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> File {
    let mut found = Vec::new();
    let file = items(text, &mut found);
    if !has_errors(&found) {
        diagnostics.append(&mut found);
    } else if let Some(foreign) = foreign::recognise(text, Notation::Native) {
        diagnostics.push(foreign);
    } else if let Some(cause) = escaped_quote(text) {
        diagnostics.push(cause);
    } else {
        diagnostics.append(&mut found);
    }
    file
}

/// A pattern that ends early, at a quote which its author took to be escaped. All after it is then misread.
fn escaped_quote(text: &str) -> Option<Diagnostic> {
    let mut at = 0;
    let mut previous = "";
    let mut is_in_declaration = false;
    while let Ok(Some(token)) = rust_tokens::next_token(text, at) {
        at = token.span.end as usize;
        let written = &text[token.span.range()];
        // In an action, `r"\"` is a sound string.
        let pattern = written.strip_prefix("r\"").filter(|_| is_in_declaration);
        if let Some((pattern, _)) = pattern.and_then(|rest| rest.split_once('"')) {
            let backslashes = pattern.len() - pattern.trim_end_matches('\\').len();
            if backslashes % 2 == 1 && !text[at..].starts_with(';') {
                let error = Diagnostic::error(Code::Syntax, "a backslash does not escape a quote in `r\"…\"`");
                let help = "write a pattern that holds quotes as `r#\"…\"#`, such as `r#\"\"[^\"]*\"\"#`";
                return Some(error.at(token.span, "the pattern ends here").help(help));
            }
        }
        match (previous, written) {
            ("%", "token" | "skip" | "fragment" | "invalid") => is_in_declaration = true,
            (_, ";") => is_in_declaration = false,
            _ => {}
        }
        previous = written;
    }
    None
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
