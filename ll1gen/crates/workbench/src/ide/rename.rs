//! Renames a rule, a token, a binding or any other name, wherever it stands.

use super::Analysis;
use super::directives::BUILT_IN;
use super::index::{Name, Occurrence, Scope, SymbolKind, Usage, variables};
use crate::skeleton::{Role, lexemes};
use ll1gen_base::diagnostic::Edit;
use ll1gen_base::rust_tokens::{is_identifier, is_keyword};
use ll1gen_base::source::Span;

impl Analysis {
    /// The name at `offset`, or else why it cannot be renamed.
    pub fn renamable(&self, offset: u32) -> Result<Span, String> {
        self.name_to_rename(offset).map(|(_, span)| span)
    }

    /// The edits are in order. The error says why the name cannot be had.
    pub fn rename(&self, offset: u32, new: &str) -> Result<Vec<Edit>, String> {
        let (old, _) = self.name_to_rename(offset)?;
        let new = Name::new(old.scope, new.trim());
        if new == old {
            return Ok(Vec::new());
        }
        if !is_identifier(&new.text) || matches!(&*new.text, "_" | "self" | "Self" | "super" | "crate") {
            return Err(format!("`{}` cannot be a name, which must be a Rust identifier", new.text));
        }
        if self.is_taken(&old, &new) {
            return Err(format!("the name `{}` is already in use", new.text));
        }
        // Rust's keywords can name rules and tokens as they are, but not what Rust code refers to.
        let is_in_rust = matches!(old.scope, Scope::Alternative(_) | Scope::Contexts | Scope::Rule(_));
        let needs_escape = is_keyword(&new.text) && (is_in_rust || matches!(&*new.text, "pub" | "use" | "mut"));
        let spelling = format!("{}{}", if needs_escape { "r#" } else { "" }, new.text);
        let edit = |occurrence: &Occurrence| {
            let mut span = occurrence.span;
            let text = match occurrence.usage {
                Usage::Plain => spelling.clone(),
                Usage::Quoted => new.text.clone(),
                Usage::Shorthand(start) => {
                    let field = self.source.slice(span);
                    let modifiers = self.source.slice(Span { start, end: span.start });
                    span.start = start;
                    format!("{field}: {modifiers}{spelling}")
                }
            };
            Edit { span, text }
        };
        Ok(self.index().occurrences_of(old).map(edit).collect())
    }

    fn name_to_rename(&self, offset: u32) -> Result<(Name, Span), String> {
        if !self.is_native() {
            return Err("only names in a .g grammar can be renamed".to_owned());
        }
        let (name, span) = self.index().at(&self.source, offset).ok_or("there is no name here")?;
        match self.index().kinds.get(&name) {
            _ if name.scope == Scope::Literals => Err("a literal has no name".to_owned()),
            Some(SymbolKind::Mode) if name.text == "main" => Err("the lexer starts in `main`, by that name".to_owned()),
            Some(_) => Ok((name, span)),
            None => Err(format!("`{}` is not defined in this grammar", name.text)),
        }
    }

    /// Whether the new name would clash with another, hide it, or be hidden by it.
    fn is_taken(&self, old: &Name, new: &Name) -> bool {
        let index = self.index();
        let namesakes = || index.occurrences.iter().filter(|occurrence| occurrence.name.text == new.text);
        let is_used_within =
            |whole: Span| index.occurrences_of(old.clone()).any(|occurrence| contains(whole, occurrence.span));
        let is_built_in = BUILT_IN.iter().any(|(name, _)| *name == new.text);
        let clashes = |other: &Occurrence| match (old.scope, other.name.scope) {
            (own, theirs) if own == theirs => true,
            (Scope::Symbols, Scope::Rule(whole)) | (Scope::Contexts, Scope::Alternative(whole)) => {
                is_used_within(whole)
            }
            (Scope::Rule(whole), Scope::Symbols) => contains(whole, other.span),
            (Scope::Alternative(_), Scope::Contexts) => true,
            _ => false,
        };
        namesakes().any(clashes)
            || old.scope == Scope::Symbols && is_built_in
            || old.scope == Scope::Modes && new.text == "main"
            || self.would_capture(old, new)
    }

    /// Whether Rust code that sees the old name already has a variable or a type with the new one.
    fn would_capture(&self, old: &Name, new: &Name) -> bool {
        let pieces = self.items().iter().flat_map(|item| &item.pieces);
        let mut code = pieces.filter(|piece| match old.scope {
            Scope::Contexts => piece.role == Role::Action,
            Scope::Alternative(whole) => piece.role == Role::Action && contains(whole, piece.span),
            Scope::Rule(whole) => piece.role == Role::Rust && contains(whole, piece.span),
            _ => false,
        });
        let is_new_name = |span: Span| Name::new(new.scope, self.source.slice(span)) == *new;
        code.any(|piece| match piece.role {
            Role::Action => {
                variables::in_action(&self.source.text, piece.span).iter().any(|&(span, _)| is_new_name(span))
            }
            _ => lexemes::within(&self.source.text, piece.span).iter().any(|token| is_new_name(token.span)),
        })
    }
}

fn contains(whole: Span, part: Span) -> bool {
    whole.start <= part.start && part.end <= whole.end
}
