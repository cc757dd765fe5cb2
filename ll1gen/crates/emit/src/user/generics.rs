//! The lifetimes and type parameters that generated functions take.

use super::imports::Imports;
use super::{Rust, cursor_types, words_in};
use ll1gen_base::rust_tokens::{Kind, tokens_of};
use ll1gen_base::source::Span;

#[derive(Default)]
pub(crate) struct Generics {
    /// What goes between the angle brackets of a declaration.
    pub parameters: String,
    /// ` where …`, or nothing.
    pub clause: String,
    /// What follows `where`.
    pub predicates: String,
    pub lifetimes: Vec<String>,
    /// Those of them that `%generics` does not declare.
    undeclared: Vec<String>,
    /// The names of type and const parameters.
    pub others: Vec<String>,
    /// Those of `others` that are types.
    pub types: Vec<String>,
    /// Whether the cursor's type names any of them but `'input`.
    pub reach_the_cursor: bool,
}

impl Generics {
    /// `'input`, every other lifetime in `types`, and what `%generics` declares.
    pub(super) fn new(rust: &Rust<'_>, types: &[Span]) -> Self {
        let mut generics = Generics::default();
        let declaration = rust.grammar.settings.generics.map(|setting| setting.value);
        let declared = declaration.map(|it| declared_names(rust, it.parameters)).unwrap_or_default();
        let mut mentioned = vec!["'input"];
        let bounds = declaration.iter().flat_map(|it| [Some(it.parameters), it.predicates]).flatten();
        types
            .iter()
            .copied()
            .chain(bounds)
            .for_each(|span| add_free_lifetimes(rust.source.slice(span), &mut mentioned));
        mentioned.retain(|lifetime| declared.iter().all(|(name, ..)| name != lifetime));
        generics.lifetimes.extend(mentioned.iter().map(|&lifetime| lifetime.to_owned()));

        generics.undeclared = generics.lifetimes.clone();
        generics.parameters = generics.qualified_parameters(rust, None);
        if let Some(predicates) = declaration.and_then(|it| it.predicates) {
            generics.predicates = rust.code(rust.without_last_comma(predicates));
            generics.clause = format!(" where {}", generics.predicates);
        }
        for &(name, span, is_const) in &declared {
            let list = if name.starts_with('\'') { &mut generics.lifetimes } else { &mut generics.others };
            list.push(rust.code(span));
            generics.types.extend((!name.starts_with('\'') && !is_const).then(|| rust.code(span)));
        }
        let is_generic =
            |word: &str| word != "'input" && (mentioned.contains(&word) || declared.iter().any(|it| it.0 == word));
        let in_cursor = cursor_types(rust.grammar);
        generics.reach_the_cursor = in_cursor.iter().any(|&span| words_in(rust.source.slice(span)).any(is_generic));
        generics
    }

    /// As `parameters`. With `imports`, it is for a public signature.
    pub fn qualified_parameters(&self, rust: &Rust<'_>, imports: Option<&Imports<'_>>) -> String {
        let declared =
            rust.grammar.settings.generics.map(|generics| rust.without_last_comma(generics.value.parameters));
        let declared =
            declared.map(|span| imports.map_or_else(|| rust.code(span), |imports| rust.qualified(span, imports)));
        self.undeclared.iter().cloned().chain(declared).collect::<Vec<_>>().join(", ")
    }

    /// For a call. Nothing else may tell what a type parameter is.
    pub fn turbofish(&self) -> String {
        if self.others.is_empty() { String::new() } else { format!("::<{}>", self.others.join(", ")) }
    }

    /// What goes between the angle brackets of a type that has them all.
    pub fn arguments(&self) -> String {
        [&self.lifetimes[..], &self.others[..]].concat().join(", ")
    }
}

impl Rust<'_> {
    pub fn without_last_comma(&self, list: Span) -> Span {
        let text = self.source.slice(list);
        let last = tokens_of(text).iter().rev().nth(usize::from(text.ends_with(','))).map_or(0, |token| token.span.end);
        Span { start: list.start, end: list.start + last }
    }
}

/// Each parameter's name, its place, and whether it is a constant.
fn declared_names<'a>(rust: &Rust<'a>, parameters: Span) -> Vec<(&'a str, Span, bool)> {
    let text = rust.source.slice(parameters);
    let mut names = Vec::new();
    let mut depth = 0usize;
    let mut previous = ",";
    for token in tokens_of(text) {
        let word = &text[token.span.range()];
        match token.kind {
            Kind::Open(..) | Kind::Punct('<') => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            Kind::Punct('>') if previous != "-" => depth = depth.saturating_sub(1),
            _ if depth == 0 && (previous == "," && word != "const" || previous == "const") => {
                let span = Span { start: parameters.start + token.span.start, end: parameters.start + token.span.end };
                names.push((word, span, previous == "const"));
            }
            _ => {}
        }
        previous = word;
    }
    names
}

/// Those that no `for<…>` binds.
fn add_free_lifetimes<'a>(text: &'a str, lifetimes: &mut Vec<&'a str>) {
    if !text.contains('\'') {
        return;
    }
    let mut bound = vec!["'static", "'_"];
    let mut in_binder = false;
    for token in tokens_of(text) {
        let word = &text[token.span.range()];
        in_binder = word == "for" || in_binder && word != ">";
        match token.kind {
            Kind::Lifetime if in_binder => bound.push(word),
            Kind::Lifetime if !bound.contains(&word) && !lifetimes.contains(&word) => lifetimes.push(word),
            _ => {}
        }
    }
}
