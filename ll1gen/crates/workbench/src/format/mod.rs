//! Lays a `.g` text out in the one style. Only white space changes, and a `;` too many goes.
//!
//! Where the author broke lines counts only for comments and blank lines.

mod action;
mod page;
mod rule;
mod words;

use crate::inline::Inline;
use crate::skeleton::{self, Item, ItemKind, lexemes};
use ll1gen_base::diagnostic::{self, Code, Diagnostic, Edit};
use ll1gen_base::rust_tokens::Kind;
use ll1gen_base::source::{Notation, Source};
use page::Page;

const INDENT: usize = 4;

/// Lines are broken to fit this, where they can be.
const WIDTH: usize = 120;

/// The text of a `.g` file, formatted, with `\n` ending its lines. If it does not parse, the errors.
pub fn text(text: &str) -> Result<String, Vec<Diagnostic>> {
    lay_out(&Source::new("", Notation::Native, text), 0)
}

/// The change to a Rust file that formats the body of a macro, whose grammar is `source`.
pub fn inline(source: &Source, inline: &Inline) -> Result<Edit, Vec<Diagnostic>> {
    let lines = lay_out(source, inline.margin + INDENT)?;
    Ok(Edit { span: inline.body, text: format!("\n{lines}{}", " ".repeat(inline.margin)) })
}

fn lay_out(source: &Source, margin: usize) -> Result<String, Vec<Diagnostic>> {
    let (items, mut errors) = skeleton::read(source);
    errors.retain(Diagnostic::is_error);
    if !errors.is_empty() {
        diagnostic::tidy(&mut errors);
        return Err(errors);
    }
    let mut page = Page::new(&source.text, margin);
    write_items(&mut page, &items);
    let formatted = page.finish();
    check_tokens(&source.text, &formatted).map(|()| formatted)
}

fn write_items(page: &mut Page<'_>, items: &[Item]) {
    // The line on which the comments start that stand directly above the item in hand.
    let mut heading = None;
    let mut follows_block = false;
    for item in items {
        let first = &item.pieces[0];
        let is_comment = item.kind == ItemKind::Comment;
        if is_comment && !page.stands_alone(first) {
            page.comment(first, 0);
            continue;
        }
        if item.kind == ItemKind::ModeEnd {
            page.margin -= INDENT;
        } else if follows_block || page.follows_blank_line(first) {
            page.blank_line();
            heading = None;
        }
        let own_line = page.line_count();
        let first_line = *heading.get_or_insert(own_line);
        match item.kind {
            ItemKind::Comment => page.comment(first, 0),
            ItemKind::Rule => rule::write(page, item),
            ItemKind::Code => rule::write_code(page, item),
            _ => {
                page.start_line(0);
                page.fill(&item.pieces, INDENT);
            }
        }
        // A mode, and a rule of several lines, have a blank line on each side.
        let is_long_rule =
            matches!(item.kind, ItemKind::Rule | ItemKind::Code) && page.has_several_lines_since(own_line);
        if is_long_rule || item.kind == ItemKind::ModeStart {
            page.insert_blank_line(first_line);
        }
        follows_block = is_long_rule || item.kind == ItemKind::ModeEnd;
        heading = heading.filter(|_| is_comment);
        if item.kind == ItemKind::ModeStart {
            page.open_block();
        }
    }
}

/// A file is about to be replaced, so a mistake in the layout must not go unseen.
fn check_tokens(old: &str, new: &str) -> Result<(), Vec<Diagnostic>> {
    let tokens = |text: &str| lexemes::split(text).all.into_iter().filter(|lexeme| lexeme.kind != Kind::Punct(';'));
    let mut new_texts = tokens(new).map(|lexeme| new[lexeme.span.range()].trim_end());
    match tokens(old).find(|lexeme| new_texts.next() != Some(old[lexeme.span.range()].trim_end())) {
        None => Ok(()),
        Some(changed) => Err(vec![
            Diagnostic::error(Code::NotHonoured, "formatting would change this, so the grammar is left as it is")
                .at(changed.span, "")
                .note("that is a fault in ll1gen, and not in the grammar"),
        ]),
    }
}
