//! Writes the rules and the precedence of a grmtools grammar in the terms of `.g`.

use super::Purpose;
use super::actions::Actions;
use super::parser::{self, Grammar};
use super::tokens::Tokens;
use super::{code, scope};
use crate::cursor::commented;
use crate::draft::{Alternative, Entry, EntryKind, Item, Precedence, Rule, Term, TermKind};
use crate::names::Distinct;
use crate::rust;
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::source::Span;
use std::collections::HashSet;

pub(super) struct Translator<'a> {
    text: &'a str,
    grammar: &'a Grammar,
    pub tokens: Tokens<'a>,
    pub actions: Actions,
    /// The tokens that some line of precedence ranks.
    ranked: HashSet<&'a str>,
    /// Whether grmtools runs the actions. Some kinds of grammar only recognise, or build a tree.
    runs_actions: bool,
    is_for_analysis: bool,
    pub obstacles: Vec<Diagnostic>,
}

impl<'a> Translator<'a> {
    pub fn new(text: &'a str, grammar: &'a Grammar, tokens: Tokens<'a>, purpose: Purpose<'_>) -> Self {
        let header = grammar.header.map_or("", |span| &text[span.range()]);
        let types = || {
            grammar.rules.iter().filter_map(|rule| rule.ty).chain(grammar.action_type).map(|span| &text[span.range()])
        };
        let parameter = grammar.parameter.map_or("", |(name, _)| &text[name.range()]);
        let actions = Actions {
            has_texts: matches!(purpose, Purpose::Conversion(Some(_))),
            passes_lexemes: types().any(|ty| ty.contains("Lexeme")),
            reserved: format!("lexer source {parameter}"),
            span_type: code::span_type(text, &text[grammar.code.range()]),
            ..Actions::default()
        };
        Translator {
            text,
            grammar,
            tokens,
            actions,
            ranked: grammar.precedence.iter().flat_map(|line| &line.tokens).map(|name| &*name.text).collect(),
            runs_actions: types().next().is_some()
                && !header.contains("NoAction")
                && !header.contains("GenericParseTree"),
            is_for_analysis: matches!(purpose, Purpose::Analysis),
            obstacles: Vec::new(),
        }
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub fn precedence(&mut self, names: &mut Distinct) -> Vec<Entry> {
        let alternatives = self.grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        let marks: HashSet<&str> = alternatives.filter_map(|it| it.prec.as_ref()).map(|name| &*name.text).collect();
        let mut entries = Vec::new();
        for line in &self.grammar.precedence {
            let mut comments = line.comments.clone();
            let (needed, idle): (Vec<_>, Vec<_>) =
                line.tokens.iter().partition(|name| self.tokens.is_used(&name.text) || marks.contains(&*name.text));
            comments.extend(
                idle.iter().map(|name| {
                    commented(&format!("No rule uses {}, which was on this level.", self.slice(name.span)))
                }),
            );
            needed.iter().for_each(|name| _ = self.tokens.name(&name.text, names));
            let symbols: Vec<Term> = needed.iter().map(|name| self.tokens.term(name)).collect();
            let precedence = Precedence { span: line.span, associativity: line.associativity, symbols };
            entries.push(Entry {
                comments,
                kind: if needed.is_empty() { EntryKind::Comments } else { EntryKind::Precedence(precedence) },
            });
        }
        entries
    }

    pub fn spare_rule(&self, rule: &parser::Rule) -> Entry {
        let lines =
            ["This rule is meant to be unused:"].into_iter().chain(self.slice(rule.span).lines()).map(commented);
        Entry {
            comments: rule.comments.iter().cloned().chain(lines).chain([String::new()]).collect(),
            kind: EntryKind::Comments,
        }
    }

    pub fn rule(&mut self, rule: &parser::Rule, is_start: bool) -> Entry {
        let ty = rule
            .ty
            .or(self.grammar.action_type)
            .map(|span| self.slice(span))
            .filter(|&ty| ty != "()" && self.runs_actions);
        let written = Rule {
            name: rule.name.clone(),
            span: rule.span,
            visibility: is_start.then(|| "pub".to_owned()),
            inline: false,
            parameters: Vec::new(),
            ty: ty.map(|ty| ty.replace("'lexer", "'input")),
            alternatives: rule.alternatives.iter().map(|alternative| self.alternative(alternative, ty)).collect(),
        };
        Entry { comments: rule.comments.clone(), kind: EntryKind::Rule(written) }
    }

    fn alternative(&mut self, written: &parser::Alternative, ty: Option<&str>) -> Alternative {
        let item = |symbol: &parser::Symbol| {
            let rule = || Term { span: symbol.name.span, kind: TermKind::Name(symbol.name.text.clone(), Vec::new()) };
            Item {
                binding: String::new(),
                term: if self.tokens.id(symbol).is_some() { self.tokens.term(&symbol.name) } else { rule() },
            }
        };
        let mut alternative = Alternative {
            span: written.span,
            comments: written.comments.clone(),
            trailing_comments: written.trailing_comments.clone(),
            items: written.symbols.iter().map(item).collect(),
            prec: written.prec.as_ref().map(|name| self.tokens.term(name)),
            action: None,
        };
        if let Some(mark) = written.prec.as_ref().filter(|mark| !self.ranked.contains(&*mark.text)) {
            let error = Diagnostic::error(Code::BadPrecedence, format!("`{}` has no precedence", mark.text));
            self.obstacles.push(error.at(mark.span, "").help("add it to a `%left`, `%right` or `%nonassoc` line"));
        }
        match written.action {
            _ if self.is_for_analysis => {}
            Some(action) if self.runs_actions => self.add_action(&mut alternative, written, action, ty),
            Some(action) => {
                alternative.trailing_comments.push(String::new());
                alternative.trailing_comments.extend(self.slice(action).lines().map(commented));
            }
            None if ty.is_none() => {}
            None => {
                let error =
                    Diagnostic::error(Code::NotConverted, "this alternative has no action, but its rule has a type");
                self.obstacles.push(error.at(written.span, "").help("add one, such as `{ $1 }`"));
            }
        }
        alternative
    }

    fn add_action(
        &mut self,
        alternative: &mut Alternative,
        written: &parser::Alternative,
        action: Span,
        ty: Option<&str>,
    ) {
        let symbols = written
            .symbols
            .iter()
            .map(|symbol| scope::Symbol { name: &symbol.name.text, token_id: self.tokens.id(symbol) });
        let translated = match self.actions.translate(self.slice(action), &symbols.collect::<Vec<_>>()) {
            Ok(translated) => translated,
            Err(stray) => {
                let start = action.start as usize + self.slice(action).find(&stray).unwrap_or(0);
                let error =
                    Diagnostic::error(Code::NotConverted, format!("`{stray}` stands for nothing in this alternative"));
                let help = "an action has `$1` and so on for its symbols, `$span` and `$lexer`; `$$` is a plain `$`";
                return self.obstacles.push(error.at(Span::new(start, start + 1), "").help(help));
            }
        };
        let bound: Vec<&str> =
            translated.bindings.iter().filter(|binding| !binding.is_empty()).map(String::as_str).collect();
        // `.g` gives the value of the one binding without being told to.
        let passes_value =
            ty.is_some() && rust::sole_word(&translated.block).is_some_and(|word| bound == [format!("{word}:")]);
        if passes_value && alternative.items.len() == 1 || ty.is_none() && rust::is_idle(&translated.block) {
            return;
        }
        alternative.items.iter_mut().zip(translated.bindings).for_each(|(item, binding)| item.binding = binding);
        let whole =
            |name| Item { binding: format!("{name}:"), term: Term { span: action, kind: TermKind::Place("@") } };
        alternative.items.extend(translated.whole.map(whole));
        let copies = Vec::from_iter(self.grammar.parameter.and_then(|(name, ty)| {
            let name = self.slice(name);
            let is_needed = code::is_cloned(self.slice(ty)) && rust::mentions(&translated.block, name);
            is_needed.then(|| format!("let {name} = {name}.clone();"))
        }));
        let block = rust::with_own_returns(&rust::with_statements(&translated.block, &copies), ty);
        alternative.action = (!passes_value).then(|| rust::compact(&block));
    }
}
