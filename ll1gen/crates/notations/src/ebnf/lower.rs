//! Makes a syntax tree of sorted rules: tokens with patterns, and rules that use them.

use super::facts::{BLANKS, Facts, is_few_marks, members};
use super::lexical::Sorted;
use super::parser::one_line;
use super::pattern::Patterns;
use super::tree::{Form, Kind, Rules};
use super::{Extras, quotes};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible, Severity};
use ll1gen_base::graph;
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{
    Alternative, File, Finish, Item, Literal, Matcher, Name, Repeat, Role, Rule, Term, TermKind, TokenDecl,
};
use std::collections::{HashMap, HashSet};

pub(super) fn lower(text: &str, rules: &Rules, sorted: &Sorted, diagnostics: &mut Vec<Diagnostic>) -> (File, Extras) {
    if rules.all.is_empty() {
        return Default::default();
    }
    let mut lowering = Lowering {
        text,
        rules,
        sorted,
        start: sorted.start(rules),
        needed_once: needed_once(rules),
        tokens: Vec::new(),
        token_names: HashSet::new(),
        significant_blanks: [false; 4],
        first_spacing: None,
        file: File::default(),
        extras: Extras::default(),
    };
    lowering.add_rules(diagnostics);
    if let Err(fault) = lowering.declare_tokens() {
        diagnostics.push(*fault);
    }
    diagnostics.extend(lowering.first_spacing.map(|span| {
        let message =
            format!("white space between tokens is skipped, so `{}` is left out of the rules", &text[span.range()]);
        Diagnostic::new(Severity::Note, Code::DoubtfulReading, message).at(span, "")
    }));
    (lowering.file, lowering.extras)
}

/// The rules that are used anywhere but as a whole round of a `*`.
fn needed_once(rules: &Rules) -> HashSet<&str> {
    fn visit<'a>(form: &'a Form, is_round: bool, names: &mut HashSet<&'a str>) {
        names.extend(form.name().filter(|_| !is_round));
        let are_rounds = matches!(form.kind, Kind::Repeat(_, Repeat::Star)) || is_round && form.items().len() == 1;
        form.parts().iter().for_each(|part| visit(part, are_rounds, names));
    }
    let mut names = HashSet::new();
    rules.all.iter().flat_map(|rule| &rule.alternatives).for_each(|form| visit(form, false, &mut names));
    names
}

struct Token {
    name: Name,
    form: Form,
    purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// A rule.
    Named,
    /// Part of a rule, which is named by its own text.
    Unnamed,
    Comment,
}

struct Lowering<'a> {
    text: &'a str,
    rules: &'a Rules,
    sorted: &'a Sorted,
    start: usize,
    needed_once: HashSet<&'a str>,
    tokens: Vec<Token>,
    token_names: HashSet<String>,
    /// Which of `BLANKS` some token is made of, so that they cannot be skipped.
    significant_blanks: [bool; 4],
    /// The first place where a rule asks for white space.
    first_spacing: Option<Span>,
    file: File,
    extras: Extras,
}

impl Lowering<'_> {
    fn facts(&self, form: &Form) -> Facts {
        self.sorted.of(self.rules, form)
    }

    fn add_rules(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let uses = self.rules.uses();
        let is_kept = self.kept_rules(&uses);
        // The start rule comes first, as it does in the other notations.
        let others = (0..uses.len()).filter(|&place| place != self.start);
        for place in [self.start].into_iter().chain(others.collect::<Vec<_>>()) {
            let rule = &self.rules.all[place];
            let is_idle = !self.sorted.is_used[place] && !self.sorted.facts[place].is_blank();
            if is_kept[place] {
                self.add_rule(place);
            } else if is_idle && rule.name.text.to_lowercase().contains("comment") {
                self.tokens.push(Token { name: rule.name.clone(), form: rule.body(), purpose: Purpose::Comment });
            } else if is_idle {
                let warning = Diagnostic::warning(Code::UnusedRule, format!("rule `{}` is never used", rule.name.text));
                diagnostics.push(warning.at(rule.name.span, "the start rule does not lead to it"));
            }
        }
        self.file.rules[0].make_start();
    }

    /// By rule: whether it is neither a token, nor only a part of tokens.
    fn kept_rules(&self, uses: &[Vec<u32>]) -> Vec<bool> {
        let is_phrase = |place: usize| !self.sorted.is_token[place];
        let mut phrase_uses = vec![Vec::new(); uses.len()];
        for (place, rule) in self.rules.all.iter().enumerate().filter(|(place, _)| is_phrase(*place)) {
            for form in rule.alternatives.iter().filter(|form| !self.sorted.is_word(self.rules, form)) {
                form.walk(&mut |part| {
                    let used = part.name().and_then(|name| self.rules.place(name)).filter(|&used| is_phrase(used));
                    phrase_uses[place].extend(used.map(|used| used as u32));
                });
            }
        }
        let stands_alone = |place: usize| !self.sorted.is_used[place] || !self.sorted.facts[place].is_regular;
        let roots = (0..uses.len()).filter(|&place| place == self.start || is_phrase(place) && stands_alone(place));
        graph::reachable(&phrase_uses, roots.map(|place| place as u32))
    }

    fn add_rule(&mut self, place: usize) {
        let written = &self.rules.all[place];
        let mut rule = Rule { span: written.pieces[0], ..Rule::plain(written.name.clone()) };
        let whole = [written.body()];
        let is_one_token = self.sorted.is_token[place];
        let is_only_repeated = place != self.start && !self.needed_once.contains(&*written.name.text);
        for form in if is_one_token { &whole[..] } else { &written.alternatives } {
            let is_word = is_one_token || self.sorted.is_word(self.rules, form);
            let terms = if is_word { Vec::from_iter(self.unnamed_token(form)) } else { self.terms(form) };
            // Where white space was a whole round of a repeat, an empty round would go on for ever.
            if !(is_only_repeated && self.facts(form).is_spacing()) {
                rule.alternatives.push(alternative(form.span, terms));
            }
        }
        self.extras.pieces.insert(self.file.rules.len(), written.pieces.clone());
        self.file.rules.push(rule);
    }

    /// Whether it has only classes and characters of classes, and so no place for white space.
    fn is_spelling(&self, form: &Form) -> bool {
        match &form.kind {
            Kind::Sequence(_) | Kind::Repeat(..) | Kind::Choice(_) if !self.facts(form).is_character => {
                !form.parts().is_empty() && form.parts().iter().all(|part| self.is_spelling(part))
            }
            _ => self.facts(form).is_character,
        }
    }

    fn terms(&mut self, form: &Form) -> Vec<Term> {
        let items = form.items();
        let is_spelling: Vec<bool> = items.iter().map(|item| self.is_spelling(item)).collect();
        let mut terms = Vec::new();
        let mut start = 0;
        for run in is_spelling.chunk_by(|a, b| *a && *b) {
            match &items[start..start + run.len()] {
                [item] if !run[0] || item.name().is_some() => terms.extend(self.item(item)),
                word => terms.extend(self.unnamed_token(&Form::sequence(word.to_vec()))),
            }
            start += run.len();
        }
        terms
    }

    /// What stands for one item: nothing for white space, and several terms for a sequence in parentheses.
    fn item(&mut self, form: &Form) -> Vec<Term> {
        let span = form.span;
        let facts = self.facts(form);
        if facts.is_spacing() {
            self.first_spacing.get_or_insert(span);
            return Vec::new();
        }
        if facts.is_blank() {
            self.significant_blanks = std::array::from_fn(|at| self.significant_blanks[at] || facts.blanks[at]);
        }
        let term = match &form.kind {
            Kind::Name(name) => Some(self.reference(name, span)),
            Kind::Text(text) => Some(literal(text.clone(), span)),
            Kind::Class(class) if is_few_marks(class) && !class.ranges().is_empty() => group(
                members(class).map(|mark| alternative(span, vec![literal(mark.to_string(), span)])).collect(),
                span,
            ),
            Kind::Sequence(items) if !self.is_quoted(items) => return self.terms(form),
            Kind::Class(_) | Kind::Sequence(_) | Kind::Except(_) => self.unnamed_token(form),
            Kind::Choice(_) => self.choice(form),
            Kind::Repeat(inner, repeat) => self.choice(inner).map(|inner| repeated(inner, *repeat, span)),
        };
        Vec::from_iter(term)
    }

    /// Whether it is a string between quotes, as in `'"' [^"]* '"'`.
    fn is_quoted(&self, items: &[Form]) -> bool {
        let is_quote = |form: &Form| matches!(form.text(), Some("\"" | "'" | "`"));
        let [opener, inside @ .., closer] = items else { return false };
        let has_classes = inside.iter().any(|item| self.facts(item).reaches_class);
        is_quote(opener) && is_quote(closer) && has_classes && inside.iter().all(|item| self.facts(item).is_regular)
    }

    /// The form as one term, unless nothing is left of it.
    fn choice(&mut self, form: &Form) -> Option<Term> {
        let mut alternatives = Vec::new();
        let mut may_be_empty = false;
        for way in form.alternatives() {
            let terms =
                if self.is_quoted(way.items()) { Vec::from_iter(self.unnamed_token(way)) } else { self.terms(way) };
            may_be_empty |= terms.is_empty();
            alternatives.extend((!terms.is_empty()).then(|| alternative(way.span, terms)));
        }
        let term = group(alternatives, form.span)?;
        Some(if may_be_empty { repeated(term, Repeat::Optional, form.span) } else { term })
    }

    fn reference(&mut self, name: &str, span: Span) -> Term {
        let term = Term::name(name.to_owned(), span);
        let is_token = |&place: &usize| self.sorted.is_token[place] && place != self.start;
        let Some(place) = self.rules.place(name).filter(is_token) else { return term };
        if self.token_names.insert(name.to_owned()) {
            let rule = &self.rules.all[place];
            self.tokens.push(Token { name: rule.name.clone(), form: rule.body(), purpose: Purpose::Named });
        }
        if self.sorted.facts[place].is_nullable { repeated(term, Repeat::Optional, span) } else { term }
    }

    fn unnamed_token(&mut self, form: &Form) -> Option<Term> {
        let facts = self.facts(form);
        if facts.is_spacing() {
            return None;
        }
        let mut name = one_line(&self.text[form.span.range()]);
        if self.rules.place(&name).is_some() {
            name = format!("({name})");
        }
        if self.token_names.insert(name.clone()) {
            let name = Name { text: name.clone(), span: form.span };
            self.tokens.push(Token { name, form: form.clone(), purpose: Purpose::Unnamed });
        }
        let term = Term::name(name, form.span);
        Some(if facts.is_nullable { repeated(term, Repeat::Optional, form.span) } else { term })
    }

    fn declare_tokens(&mut self) -> Fallible<()> {
        let mut tokens = std::mem::take(&mut self.tokens);
        tokens.sort_by_key(|token| (token.purpose == Purpose::Unnamed, token.name.span));
        let forms: Vec<&Form> = tokens.iter().map(|token| &token.form).collect();
        let mut patterns = Patterns::new(self.rules, self.sorted, &forms)?;
        self.declare_spacing();
        // Tokens that match the same texts are one token, by the first name.
        let mut names_by_pattern: HashMap<String, &str> = HashMap::new();
        let mut same_as: HashMap<&str, &str> = HashMap::new();
        for token in &tokens {
            let span = token.name.span;
            let Some(pattern) = patterns.filled(&token.form)? else { continue };
            if token.purpose != Purpose::Comment {
                let first = *names_by_pattern.entry(pattern.whole.clone()).or_insert(&token.name.text);
                if first != token.name.text {
                    same_as.insert(&token.name.text, first);
                    continue;
                }
            }
            let role = match token.purpose {
                Purpose::Comment => Role::Skip,
                _ => Role::Named { name: token.name.clone(), label: None, payload: None },
            };
            if let Some((opener, closer)) = quotes::marks_around_anything(self.sorted, self.rules, &token.form) {
                let finish = Some(Finish::Until { closer, nested: false });
                self.file
                    .tokens
                    .push(TokenDecl { finish, ..TokenDecl::new(span, role, Some(Matcher::Literal(opener))) });
                continue;
            }
            self.extras.patterns.insert(self.file.tokens.len(), pattern.brief);
            self.file.tokens.push(TokenDecl::new(
                span,
                role,
                Some(Matcher::Pattern(Name { text: pattern.whole, span })),
            ));
        }
        self.file.rules.iter_mut().for_each(|rule| rename(&mut rule.alternatives, &same_as));
        self.extras.fragments = patterns.fragments();
        Ok(())
    }

    fn declare_spacing(&mut self) {
        let skipped = BLANKS.iter().zip(self.significant_blanks).filter(|(_, is_significant)| !is_significant);
        let class: String = skipped.flat_map(|(blank, _)| blank.escape_default()).collect();
        let pattern = Name { text: format!("[{class}]+"), span: Span::default() };
        self.file.tokens.push(TokenDecl::new(Span::default(), Role::Skip, Some(Matcher::Pattern(pattern))));
    }
}

fn rename(alternatives: &mut [Alternative], names: &HashMap<&str, &str>) {
    for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
        rename_term(&mut item.term, names);
    }
}

fn rename_term(term: &mut Term, names: &HashMap<&str, &str>) {
    match &mut term.kind {
        TermKind::Repeat(inner, _) => rename_term(inner, names),
        TermKind::Group(inner) => rename(inner, names),
        TermKind::Name { name, .. } if names.contains_key(&**name) => *name = names[&**name].to_owned(),
        _ => {}
    }
}

fn literal(text: String, span: Span) -> Term {
    Term { span, kind: TermKind::Literal(Literal { text, any_case: false, span }) }
}

fn alternative(span: Span, terms: Vec<Term>) -> Alternative {
    let items = terms.into_iter().map(crate::unbound).collect::<Vec<Item>>();
    Alternative { span, items, ..Alternative::default() }
}

fn group(mut alternatives: Vec<Alternative>, span: Span) -> Option<Term> {
    match &mut alternatives[..] {
        [] => None,
        [only] if only.items.len() == 1 => only.items.pop().map(|item| item.term),
        _ => Some(Term { span, kind: TermKind::Group(alternatives) }),
    }
}

/// A repeat of a repeat is one repeat: `{ [x] }` is `{ x }`.
fn repeated(term: Term, repeat: Repeat, span: Span) -> Term {
    let kind = match term.kind {
        TermKind::Repeat(inner, own) => TermKind::Repeat(inner, if own == repeat { repeat } else { Repeat::Star }),
        _ => TermKind::Repeat(Box::new(term), repeat),
    };
    Term { span, kind }
}
