//! Converts BNF and EBNF, which have no actions.

use super::comments::{self, Comments};
use super::{Options, Written, class, raw_string};
use crate::pipeline;
use ll1gen_base::diagnostic::Diagnostic;
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_grammar::ast::{Alternative, File, Finish, Matcher, Repeat, Role, Rule, Term, TermKind};
use ll1gen_notations::ebnf::{self, Extras};
use ll1gen_notations::names::{Distinct, RESERVED, snake_case};
use std::collections::HashMap;

pub(super) fn convert(source: &Source, options: &Options<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<Written> {
    let (file, _) = pipeline::read(source, diagnostics)?;
    let extras = match source.notation {
        Notation::Ebnf => ebnf::read(&source.text, &mut Vec::new()).1,
        _ => Extras { comments: comment_lines(&source.text), ..Extras::default() },
    };
    let writer = Writer::new(source, &file, &extras);
    let body = writer.body();
    let class = options.class.or_else(|| class::weakest(&body)?.class);
    let mut text = String::new();
    comments::write(&mut text, "", &writer.comments.opening);
    text.extend((!text.is_empty()).then_some("\n"));
    text.extend(class.map(|class| format!("%class {};\n\n", class.keyword())));
    let advice = format!(
        "{} is converted. It recognises its input; for values, give each rule a `-> Type` and actions",
        source.name
    );
    Some(Written { text: text + &body, advice, fits_its_class: false })
}

fn comment_lines(text: &str) -> Vec<Span> {
    let starts = text.match_indices("//").map(|(at, _)| at);
    let opens_line =
        |&at: &usize| text[..at].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n');
    starts.filter(opens_line).map(|at| Span::new(at, at + text[at..].lines().next().map_or(0, str::len))).collect()
}

struct Writer<'a> {
    file: &'a File,
    extras: &'a Extras,
    comments: Comments,
    /// What `.g` calls each rule and token, and each fragment.
    names: HashMap<&'a str, String>,
    fragment_names: HashMap<&'a str, String>,
}

impl<'a> Writer<'a> {
    fn new(source: &'a Source, file: &'a File, extras: &'a Extras) -> Self {
        let mut taken = Distinct::besides(RESERVED);
        let mut names = HashMap::new();
        for rule in &file.rules {
            names.insert(&*rule.name.text, taken.claim(&snake_case(&rule.name.text)));
        }
        for token in &file.tokens {
            let Role::Named { name, .. } = &token.role else { continue };
            // A token that is only part of a rule is named after that rule.
            let holds_it = |rule: &&Rule| rule.span.start <= name.span.start && name.span.end <= rule.span.end;
            let stem = file.rules.iter().find(holds_it).map_or(&name.text, |rule| &rule.name.text);
            names.insert(&*name.text, taken.claim(&snake_case(stem).to_uppercase()));
        }
        let mut taken = Distinct::default();
        let fragment_name =
            |fragment: &'a ebnf::Fragment| (&*fragment.name, taken.claim(&snake_case(&fragment.name).to_uppercase()));
        let fragment_names = extras.fragments.iter().map(fragment_name).collect();

        let mut anchors: Vec<u32> = file.rules.iter().map(|rule| rule.name.span.start).collect();
        anchors.extend(extras.heads.iter().map(|head| head.start));
        // A comment that a blank line parts from the first rule is about the whole file.
        let first = anchors.iter().min().map_or(0, |&first| first as usize);
        let rules_start = source.text[..first].rfind("\n\n").unwrap_or(0) as u32;
        let comments = Comments::new(source, &extras.comments, rules_start, anchors);
        Writer { file, extras, comments, names, fragment_names }
    }

    fn body(&self) -> String {
        let mut paragraphs = vec![self.fragments(), self.tokens()];
        paragraphs.extend(self.file.rules.iter().map(|rule| self.rule(rule)));
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        paragraphs.join("\n")
    }

    /// With `.g`'s names for the rules that it uses.
    fn pattern(&self, brief: &str) -> String {
        let mut pieces = brief.split("(?&");
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for (name, rest) in pieces.filter_map(|piece| piece.split_once(')')) {
            text += &format!("(?&{}){rest}", self.fragment_names[name]);
        }
        raw_string(&text)
    }

    fn fragments(&self) -> String {
        let mut text = String::new();
        for fragment in &self.extras.fragments {
            comments::write(&mut text, "", self.comments.about(fragment.span.start));
            text +=
                &format!("%fragment {} = {};\n", self.fragment_names[&*fragment.name], self.pattern(&fragment.pattern));
        }
        text
    }

    fn tokens(&self) -> String {
        let mut text = String::new();
        for (index, token) in self.file.tokens.iter().enumerate() {
            let mut pattern = match (&token.matcher, &token.finish, self.extras.patterns.get(&index)) {
                (_, _, Some(brief)) => self.pattern(brief),
                (Some(Matcher::Pattern(whole)), ..) => raw_string(&whole.text),
                (Some(Matcher::Literal(opener)), Some(Finish::Until { closer, .. }), _) => {
                    format!("{} .. {}", opener.quoted(), closer.quoted())
                }
                _ => unreachable!("EBNF has no other tokens"),
            };
            let fragment = self.extras.fragments.iter().find(|fragment| fragment.span == token.span);
            match fragment {
                Some(fragment) if self.pattern(&fragment.pattern) == pattern => {
                    pattern = self.pattern(&format!("(?&{})", fragment.name));
                }
                None if token.span != Span::default() => {
                    comments::write(&mut text, "", self.comments.about(token.span.start))
                }
                _ => {}
            }
            text += &match &token.role {
                Role::Named { name, .. } => format!("%token {} = {pattern};\n", self.names[&*name.text]),
                _ => format!("%skip {pattern};\n"),
            };
        }
        let soft: Vec<String> = self.file.soft.iter().map(|token| self.term(token)).collect();
        text.extend((!soft.is_empty()).then(|| format!("%soft {};\n", soft.join(" "))));
        text
    }

    fn rule(&self, rule: &Rule) -> String {
        let mut text = String::new();
        comments::write(&mut text, "", self.comments.about(rule.name.span.start));
        let visibility = if rule.visibility.is_some() { "pub " } else { "" };
        let name = &self.names[&*rule.name.text];
        let alternatives: Vec<String> = rule.alternatives.iter().map(|one| self.alternative(one)).collect();
        let on_one_line = format!("{visibility}{name} = {};\n", alternatives.join(" | "));
        if alternatives.len() == 1 || on_one_line.len() <= 100 {
            return text + &on_one_line;
        }
        text + &format!("{visibility}{name}\n    = {}\n    ;\n", alternatives.join("\n    | "))
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let terms: Vec<String> = alternative.items.iter().map(|item| self.term(&item.term)).collect();
        if terms.is_empty() { "%empty".to_owned() } else { terms.join(" ") }
    }

    fn term(&self, term: &Term) -> String {
        match &term.kind {
            TermKind::Name { name, .. } => self.names[&**name].clone(),
            TermKind::Literal(literal) => literal.quoted(),
            TermKind::Group(alternatives) => {
                format!("({})", alternatives.iter().map(|one| self.alternative(one)).collect::<Vec<_>>().join(" | "))
            }
            TermKind::Repeat(inner, Repeat::Optional) => self.term(inner) + "?",
            TermKind::Repeat(inner, Repeat::Star) => self.term(inner) + "*",
            TermKind::Repeat(inner, Repeat::Plus) => self.term(inner) + "+",
            _ => unreachable!("EBNF has no other forms"),
        }
    }
}
