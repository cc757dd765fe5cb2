//! Makes soft the tokens that could be taken for others. EBNF has no lexer, so its authors never had to part them.

use super::classes;
use ll1gen_grammar::ast::{Alternative, File, Matcher, Role, Term, TermKind};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};
use std::collections::BTreeSet;

/// Each is compared with all the others. Past this many, all are soft.
const MOST_COMPARED: usize = 200;

pub(super) fn mark(file: &mut File) {
    let mut initials = BTreeSet::new();
    file.rules.iter().for_each(|rule| add_initials(&rule.alternatives, &mut initials));
    let mut starts: Vec<ClassUnicode> = file.tokens.iter().map(|token| start_of(token.matcher.as_ref())).collect();
    let is_named = |index: usize| matches!(file.tokens[index].role, Role::Named { .. });
    let named = || (0..file.tokens.len()).filter(|&index| is_named(index));
    // Keywords are reserved, unless the grammar has running text, as XML has.
    let has_text = named().any(|index| holds(&starts[index], ' '));
    let is_identifier =
        |&index: &usize| ["az", "AZ"].iter().any(|ends| ends.chars().all(|end| holds(&starts[index], end)));
    let identifier = named().find(is_identifier).filter(|_| !has_text);
    let mut literals = ClassUnicode::empty();
    initials.into_iter().for_each(|initial| literals.union(&classes::range(initial, initial)));
    starts.push(literals);
    let has_rival = |index: usize| {
        starts.len() > MOST_COMPARED
            || (0..starts.len()).any(|other| other != index && meet(&starts[index], &starts[other]))
    };
    for index in named().filter(|&index| Some(index) != identifier && has_rival(index)).collect::<Vec<_>>() {
        if let Role::Named { name, .. } = &file.tokens[index].role {
            file.soft.push(Term::name(name.text.clone(), name.span));
        }
    }
}

fn holds(class: &ClassUnicode, character: char) -> bool {
    meet(class, &classes::range(character, character))
}

fn meet(a: &ClassUnicode, b: &ClassUnicode) -> bool {
    let mut shared = a.clone();
    shared.intersect(b);
    !shared.ranges().is_empty()
}

fn add_initials(alternatives: &[Alternative], initials: &mut BTreeSet<char>) {
    for item in alternatives.iter().flat_map(|alternative| &alternative.items) {
        let mut term = &item.term;
        while let TermKind::Repeat(inner, _) = &term.kind {
            term = inner;
        }
        match &term.kind {
            TermKind::Literal(literal) => initials.extend(literal.text.chars().next()),
            TermKind::Group(inner) => add_initials(inner, initials),
            _ => {}
        }
    }
}

/// The characters that a token can start with.
fn start_of(matcher: Option<&Matcher>) -> ClassUnicode {
    let mut start = ClassUnicode::empty();
    match matcher {
        Some(Matcher::Pattern(pattern)) => {
            regex_syntax::parse(&pattern.text).iter().for_each(|hir| add_start(hir, &mut start))
        }
        Some(Matcher::Literal(opener)) => add_start(&Hir::literal(opener.text.as_bytes()), &mut start),
        _ => {}
    }
    start
}

fn add_start(hir: &Hir, start: &mut ClassUnicode) {
    match hir.kind() {
        HirKind::Literal(literal) => {
            String::from_utf8_lossy(&literal.0)
                .chars()
                .take(1)
                .for_each(|first| start.union(&classes::range(first, first)));
        }
        HirKind::Class(Class::Unicode(class)) => start.union(class),
        HirKind::Concat(parts) => {
            let nullable = parts.iter().take_while(|part| part.properties().minimum_len() == Some(0)).count();
            parts.iter().take(nullable + 1).for_each(|part| add_start(part, start));
        }
        kind => kind.subs().iter().for_each(|part| add_start(part, start)),
    }
}
