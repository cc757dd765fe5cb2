//! What to show for the word under the pointer.

use super::Analysis;
use super::completion::place_of;
use super::directives::{BUILT_IN, DIRECTIVES};
use super::facts::Facts;
use super::index::{Name, Scope, SymbolKind};
use crate::skeleton::Role;
use ll1gen_base::source::Span;

/// How many uses of a rule with parameters are described.
const MOST_INSTANCES: usize = 4;

pub struct Hover {
    pub span: Span,
    pub markdown: String,
}

impl Analysis {
    /// While this text cannot be read, sets and examples come from an `earlier` one that could.
    pub fn hover(&self, offset: u32, earlier: Option<&Analysis>) -> Option<Hover> {
        if let Some(hover) = self.directive_at(offset) {
            return Some(hover);
        }
        let (name, span) = self.index().at(&self.source, offset)?;
        let definition = self.index().occurrences_of(name.clone()).find(|occurrence| occurrence.is_definition);
        let Some(place) = definition.map(|definition| definition.span) else {
            let (_, help) = BUILT_IN.iter().find(|(own, _)| name.scope == Scope::Symbols && *own == name.text)?;
            return Some(Hover { span, markdown: help.to_string() });
        };
        let mut paragraphs = self.declaration(place);
        match self.index().kinds[&name] {
            SymbolKind::Rule => paragraphs.extend(self.about_rule(&name, earlier)),
            SymbolKind::Binding => {
                let ty = self.facts().and_then(|facts| facts.binding_type(place.start))?;
                paragraphs = vec![code_block("rust", &format!("{}: {ty}", self.source.slice(place)))];
            }
            _ => {}
        }
        (!paragraphs.is_empty()).then(|| Hover { span, markdown: paragraphs.join("\n\n") })
    }

    fn directive_at(&self, offset: u32) -> Option<Hover> {
        let (item, pieces) = self.pieces_before(offset + 1)?;
        let piece = pieces.last().filter(|piece| piece.role == Role::Directive && offset < piece.span.end)?;
        let written = (self.source.slice(piece.span), place_of(item, piece));
        let (.., help) = DIRECTIVES.iter().find(|&&(name, place, _)| (name, place) == written)?;
        Some(Hover { span: piece.span, markdown: help.to_string() })
    }

    /// What defines the name at `place`, and its doc comment.
    fn declaration(&self, place: Span) -> Vec<String> {
        let Some(definition) = self.outline().iter().find(|definition| definition.name_span == place) else {
            let head = self.pieces_before(place.end).and_then(|(item, _)| item.parts().next());
            let span = head.map(|head| head[0].span.to(head[head.len() - 1].span));
            return Vec::from_iter(span.map(|span| code_block("ll1gen", self.source.slice(span))));
        };
        let docs: Vec<&str> = definition.docs.iter().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
        let head = code_block("ll1gen", self.source.slice(definition.head));
        [head, docs.join("\n")].into_iter().filter(|paragraph| !paragraph.is_empty()).collect()
    }

    fn about_rule(&self, name: &Name, earlier: Option<&Analysis>) -> Vec<String> {
        if let Some(facts) = self.facts() {
            return sets_and_examples(facts, &name.text);
        }
        let mut paragraphs =
            earlier.and_then(Analysis::facts).map_or(Vec::new(), |facts| sets_and_examples(facts, &name.text));
        if !paragraphs.is_empty() {
            paragraphs.push("*That is from before the grammar's current errors.*".to_owned());
        }
        paragraphs
    }
}

fn sets_and_examples(facts: &Facts, name: &str) -> Vec<String> {
    let describe = |(rule, instance): (_, &str)| {
        let heading = if instance == name { String::new() } else { format!("{instance}\n") };
        let example = facts.example(rule).unwrap_or("(it matches no input)".to_owned());
        let lines =
            format!("{heading}FIRST    {}\nFOLLOW   {}\nExample  {example}", facts.first(rule), facts.follow(rule));
        code_block("text", &lines)
    };
    facts.rules_named(name).take(MOST_INSTANCES).map(describe).collect()
}

/// The fence is longer than any run of backticks in the code.
fn code_block(language: &str, code: &str) -> String {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}
