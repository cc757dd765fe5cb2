//! The index of a `.g` text.

use super::{Definition, Index, Name, Scope, SymbolKind, Usage, variables};
use crate::skeleton::{Item, ItemKind, Piece, Role, lexemes};
use ll1gen_base::source::{Source, Span};

impl Index {
    pub(in crate::ide) fn of_items(source: &Source, items: &[Item]) -> Self {
        let mut builder = Builder { source, index: Index::default(), declared: Vec::new(), actions: Vec::new() };
        let mut docs = Vec::new();
        for (position, item) in items.iter().enumerate() {
            match item.kind {
                ItemKind::Comment => docs.extend(doc_text(source, &item.pieces[0])),
                _ => builder.item(item, whole_span(&items[position..]), std::mem::take(&mut docs)),
            }
        }
        builder.finish()
    }
}

/// That of the first item, with its block if it starts a mode.
fn whole_span(items: &[Item]) -> Span {
    let own = items[0].span();
    if items[0].kind != ItemKind::ModeStart {
        return own;
    }
    let next = items[1..].iter().find(|item| !matches!(item.kind, ItemKind::Declaration | ItemKind::Comment));
    next.filter(|item| item.kind == ItemKind::ModeEnd).map_or(own, |end| own.to(end.span()))
}

fn doc_text(source: &Source, comment: &Piece) -> Option<String> {
    let text = source.slice(comment.span);
    let block = || text.strip_prefix("/**")?.strip_suffix("*/");
    text.strip_prefix("///").or_else(block).filter(|_| comment.role == Role::Doc).map(str::to_owned)
}

struct Builder<'a> {
    source: &'a Source,
    index: Index,
    /// Uses in declarations, which define their names if nothing else does.
    declared: Vec<(usize, SymbolKind)>,
    /// Each with the scope of its bindings. They wait until every `%context` is known.
    actions: Vec<(Span, Scope)>,
}

impl Builder<'_> {
    fn item(&mut self, item: &Item, span: Span, docs: Vec<String>) {
        for part in item.parts() {
            let alternative = Scope::Alternative(part[0].span.to(part[part.len() - 1].span));
            for piece in part {
                let Some((scope, kind)) = defined_by(piece.role) else {
                    self.piece(item, piece, alternative);
                    continue;
                };
                let name = self.name(scope, piece.span);
                self.index.outline.push(Definition {
                    name: name.text.clone(),
                    kind,
                    name_span: piece.span,
                    span,
                    ty: written_type(self.source, part),
                    head: part[0].span.to(part[part.len() - 1].span),
                    docs: docs.clone(),
                });
                self.index.add_definition(name, piece.span, kind);
            }
        }
    }

    fn piece(&mut self, item: &Item, piece: &Piece, alternative: Scope) {
        let span = piece.span;
        let rule = Scope::Rule(item.span());
        match piece.role {
            Role::ParameterName => self.index.add_definition(self.name(rule, span), span, SymbolKind::Parameter),
            // A binding in a group only picks the group's value, and the action does not see it.
            Role::BindingName => {
                let scope = if piece.depth == 0 { alternative } else { Scope::Alternative(span) };
                self.index.add_definition(self.name(scope, span), span, SymbolKind::Binding);
            }
            Role::Symbol => {
                let name = self.defined(rule, span).unwrap_or_else(|| self.name(Scope::Symbols, span));
                self.note_declaration(item, &["%left", "%right", "%nonassoc", "%precedence"], SymbolKind::Precedence);
                self.index.add_use(name, span, Usage::Plain);
            }
            Role::Literal => {
                self.note_declaration(item, &["%token"], SymbolKind::Literal);
                self.index.add_use(self.name(Scope::Literals, span), span, Usage::Plain);
            }
            Role::ModeUse => self.index.add_use(self.name(Scope::Modes, span), span, Usage::Plain),
            Role::Pattern => self.fragments(span),
            Role::Rust if item.kind == ItemKind::Rule => self.parameters(span, rule),
            Role::Action if item.kind == ItemKind::Rule => self.actions.push((span, alternative)),
            _ => {}
        }
    }

    /// Notes the next occurrence, if the item starts with one of these directives.
    fn note_declaration(&mut self, item: &Item, directives: &[&str], kind: SymbolKind) {
        if directives.contains(&self.source.slice(item.pieces[0].span)) {
            self.declared.push((self.index.occurrences.len(), kind));
        }
    }

    fn fragments(&mut self, pattern: Span) {
        let text = self.source.slice(pattern);
        for (at, opener) in text.match_indices("(?&") {
            let rest = &text[at + opener.len()..];
            let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(0);
            let start = pattern.start as usize + at + opener.len();
            let span = Span::new(start, start + length);
            if length > 0 {
                self.index.add_use(self.name(Scope::Fragments, span), span, Usage::Quoted);
            }
        }
    }

    /// In a rule's type, a parameter stands for the type of its argument.
    fn parameters(&mut self, ty: Span, rule: Scope) {
        for token in lexemes::within(&self.source.text, ty) {
            let is_in_path = self.source.text[..token.span.start as usize].trim_end().ends_with(':');
            if let Some(name) = self.defined(rule, token.span).filter(|_| !is_in_path) {
                self.index.add_use(name, token.span, Usage::Plain);
            }
        }
    }

    fn finish(mut self) -> Index {
        for (action, alternative) in std::mem::take(&mut self.actions) {
            for (span, usage) in variables::in_action(&self.source.text, action) {
                if let Some(name) = self.defined(alternative, span).or_else(|| self.defined(Scope::Contexts, span)) {
                    self.index.add_use(name, span, usage);
                }
            }
        }
        self.index.define_if_new(self.declared);
        self.index.in_order()
    }

    fn name(&self, scope: Scope, span: Span) -> Name {
        Name::new(scope, self.source.slice(span))
    }

    fn defined(&self, scope: Scope, span: Span) -> Option<Name> {
        Some(self.name(scope, span)).filter(|name| name.text != "_" && self.index.kinds.contains_key(name))
    }
}

fn defined_by(role: Role) -> Option<(Scope, SymbolKind)> {
    match role {
        Role::RuleName => Some((Scope::Symbols, SymbolKind::Rule)),
        Role::TokenName => Some((Scope::Symbols, SymbolKind::Token)),
        Role::ModeName => Some((Scope::Modes, SymbolKind::Mode)),
        Role::FragmentName => Some((Scope::Fragments, SymbolKind::Fragment)),
        Role::ContextName => Some((Scope::Contexts, SymbolKind::Context)),
        _ => None,
    }
}

fn written_type(source: &Source, head: &[Piece]) -> Option<Span> {
    let is_type = |pair: &&[Piece]| pair[1].role == Role::Rust && matches!(source.slice(pair[0].span), "->" | ":");
    head.windows(2).find(is_type).map(|pair| pair[1].span)
}
