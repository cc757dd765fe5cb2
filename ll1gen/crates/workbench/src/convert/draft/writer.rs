//! Writes a draft as `.g` text. The formatter lays it out afterwards.

use super::priorities::priorities;
use crate::convert::class::Fit;
use crate::convert::raw_string;
use ll1gen_grammar::ast::{Associativity, Name, Repeat};
use ll1gen_notations::draft::{
    Alternative, Draft, EntryKind, Item, Matcher, Precedence, Role, Rule, Term, TermKind, Token,
};
use std::collections::HashMap;
use std::mem::discriminant;

pub(super) struct Writer<'a> {
    pub draft: &'a Draft,
    /// By the index of a token's entry.
    priorities: HashMap<usize, i32>,
}

impl<'a> Writer<'a> {
    pub fn new(draft: &'a Draft) -> Self {
        Writer { draft, priorities: priorities(draft) }
    }

    pub fn text(&self, fit: Fit) -> String {
        let mut text = String::new();
        let mut previous: Option<&EntryKind> = None;
        // Comments with no entry of their own go with the next.
        let mut comments: Vec<&String> = Vec::new();
        for (index, entry) in self.draft.entries.iter().enumerate() {
            comments.extend(&entry.comments);
            let written = self.entry(index, &entry.kind, fit);
            if written.is_empty() {
                continue;
            }
            let is_of_a_kind = previous.is_some_and(|previous| discriminant(previous) == discriminant(&entry.kind));
            let is_in_block = matches!(previous, Some(EntryKind::Mode(_))) || matches!(entry.kind, EntryKind::ModeEnd);
            if !is_in_block && (!is_of_a_kind || matches!(entry.kind, EntryKind::Rule(_))) {
                text.push('\n');
            }
            let can_have_docs = matches!(entry.kind, EntryKind::Rule(_) | EntryKind::Token(_));
            text.extend(comments.drain(..).map(|line| comment(line, can_have_docs)));
            text += &written;
            text.push('\n');
            previous = Some(&entry.kind);
        }
        text.push('\n');
        text.extend(comments.into_iter().map(|line| comment(line, false)));
        text
    }

    fn entry(&self, index: usize, kind: &EntryKind, fit: Fit) -> String {
        match kind {
            EntryKind::Comments => String::new(),
            EntryKind::Use(item) => item.clone(),
            EntryKind::Settings(declarations) => {
                let mut lines = Vec::from_iter(fit.class.map(|class| format!("%class {};", class.keyword())));
                lines.extend((fit.shift_reduce > 0).then(|| format!("%expect {};", fit.shift_reduce)));
                lines.extend((fit.reduce_reduce > 0).then(|| format!("%expect_rr {};", fit.reduce_reduce)));
                lines.extend(declarations.iter().cloned());
                lines.join("\n")
            }
            EntryKind::Token(token) => self.token(token, self.priorities.get(&index)),
            EntryKind::Precedence(line) => self.precedence(line),
            EntryKind::Rule(rule) => self.rule(rule),
            EntryKind::Mode(name) => format!("%mode {name} {{"),
            EntryKind::ModeEnd => "}".to_owned(),
            EntryKind::Code(code) => format!("%code {{\n{code}\n}}"),
        }
    }

    fn name<'n>(&'n self, name: &'n str) -> &'n str {
        self.draft.names.get(name).map_or(name, String::as_str)
    }

    fn token(&self, token: &Token, priority: Option<&i32>) -> String {
        let matcher = token.matcher.as_ref().map(matcher_text).unwrap_or_default();
        let declaration = match &token.role {
            Role::Skip => format!("%skip {matcher}"),
            Role::Invalid => format!("%invalid \"no token matches this\" = {matcher}"),
            Role::Literal(text) if matches!(token.matcher, Some(Matcher::Rust(_))) => {
                format!("%token {text:?} = {matcher}")
            }
            Role::Literal(_) => format!("%token {matcher}"),
            Role::Named { name, label, payload } => {
                let label = label.as_ref().map_or(String::new(), |label| format!(" {label:?}"));
                let payload = payload.as_ref().map_or(String::new(), |ty| format!(" -> {ty}"));
                format!("%token {}{label}{payload} = {matcher}", self.name(name))
            }
        };
        let options =
            priority.map(|priority| format!("%priority {priority}")).into_iter().chain(token.transition.clone());
        [declaration].into_iter().chain(options).collect::<Vec<_>>().join(" ") + ";"
    }

    fn precedence(&self, line: &Precedence) -> String {
        let directive = match line.associativity {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::Nonassoc => "%nonassoc",
            Associativity::Unspecified => "%precedence",
        };
        format!(
            "{directive} {};",
            line.symbols.iter().map(|symbol| self.term(symbol, &[])).collect::<Vec<_>>().join(" ")
        )
    }

    fn rule(&self, rule: &Rule) -> String {
        let mut text = if rule.inline { "%inline " } else { "" }.to_owned();
        text.extend(rule.visibility.as_ref().map(|visibility| format!("{visibility} ")));
        text += self.name(&rule.name.text);
        text += &in_angles(rule.parameters.iter().map(|parameter| parameter.text.clone()));
        text.extend(rule.ty.as_ref().map(|ty| format!(" -> {ty}")));
        text.push('\n');
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            text.extend(alternative.comments.iter().map(|line| comment(line, false)));
            text += if index == 0 { "= " } else { "| " };
            text += &self.alternative(alternative, &rule.parameters);
            text += if alternative.trailing_comments.is_empty() { "\n" } else { " " };
            text.extend(alternative.trailing_comments.iter().map(|line| comment(line, false)));
        }
        text + ";"
    }

    fn alternative(&self, alternative: &Alternative, parameters: &[Name]) -> String {
        let mut words = vec![self.items(&alternative.items, parameters)];
        words.extend(alternative.prec.as_ref().map(|mark| format!("%prec {}", self.term(mark, &[]))));
        words.extend(alternative.action.clone());
        words.join(" ")
    }

    fn items(&self, items: &[Item], parameters: &[Name]) -> String {
        let words: Vec<String> =
            items.iter().map(|item| item.binding.clone() + &self.term(&item.term, parameters)).collect();
        if words.is_empty() { "%empty".to_owned() } else { words.join(" ") }
    }

    fn term(&self, term: &Term, parameters: &[Name]) -> String {
        let arguments = |terms: &[Term]| in_angles(terms.iter().map(|term| self.term(term, parameters)));
        match &term.kind {
            TermKind::Name(name, _) if parameters.iter().any(|parameter| parameter.text == *name) => name.clone(),
            TermKind::Name(name, terms) => format!("{}{}", self.name(name), arguments(terms)),
            TermKind::BuiltIn(name, terms) => format!("{name}{}", arguments(terms)),
            TermKind::Literal(text) => format!("{text:?}"),
            TermKind::Place(mark) => (*mark).to_owned(),
            TermKind::Group(items) => format!("({})", self.items(items, parameters)),
            TermKind::Repeat(inner, Repeat::Optional) => self.term(inner, parameters) + "?",
            TermKind::Repeat(inner, Repeat::Star) => self.term(inner, parameters) + "*",
            TermKind::Repeat(inner, Repeat::Plus) => self.term(inner, parameters) + "+",
        }
    }
}

pub(super) fn matcher_text(matcher: &Matcher) -> String {
    match matcher {
        Matcher::Literal(literal) => literal.quoted(),
        Matcher::Pattern(pattern) => raw_string(pattern),
        Matcher::Until(opener, closer) => format!("{} .. {}", opener.quoted(), closer.quoted()),
        Matcher::Rust(pattern) => pattern.clone(),
    }
}

/// With its line end. Where `.g` takes no doc comment, one becomes a plain comment.
fn comment(line: &str, can_be_doc: bool) -> String {
    let is_doc = line.starts_with("///") && !line.starts_with("////");
    format!("{}\n", if is_doc && !can_be_doc { &line[1..] } else { line })
}

fn in_angles(parts: impl Iterator<Item = String>) -> String {
    let parts: Vec<String> = parts.collect();
    if parts.is_empty() { String::new() } else { format!("<{}>", parts.join(", ")) }
}
