//! The tokens of a LALRPOP grammar: those of its `extern` block, or those that its own lexer would match.

use super::tree::{Grammar, ItemKind, Kind, Spelling, Symbol, Terminal};
use crate::draft::{Matcher, Role, TermKind, Token};
use crate::names::{Distinct, token_name};
use crate::patterns;
use crate::rust::Rust;
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::Literal;
use std::collections::{HashMap, HashSet};

pub(super) const TEXT: &str = "&'input str";

/// What a terminal is in the draft.
struct Meaning {
    /// A name, or else the literal's own text.
    name: Option<String>,
    text: String,
    ty: String,
}

pub(super) struct Tokens {
    meanings: HashMap<Spelling, Meaning>,
    /// By the index of the item that declares it.
    pub declared: HashMap<usize, Token>,
    /// Those that no item declares.
    pub implied: Vec<Token>,
    /// What `.g` calls each named token.
    pub new_names: Vec<(String, String)>,
    /// The entries of the `extern` block that no rule uses, and that are therefore not declared.
    pub unused: Vec<String>,
}

/// A terminal that a rule uses, where it first does so, and a word that says what it is there.
type Use<'a> = (Spelling, Span, &'a str);

impl Tokens {
    pub fn new(text: &str, grammar: &Grammar, names: &mut Distinct, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let uses = uses(text, grammar);
        let tokens = Tokens {
            meanings: HashMap::new(),
            declared: HashMap::new(),
            implied: Vec::new(),
            new_names: Vec::new(),
            unused: Vec::new(),
        };
        let mut builder = Builder { text, tokens, names, uses: uses.iter().map(|(it, _, rule)| (it, *rule)).collect() };
        match grammar.token {
            Some(ty) => builder.add_extern(grammar, &text[ty.range()]),
            None => builder.add_matched(grammar),
        }
        let catch_all = grammar.catch_all.or((!grammar.has_match).then_some(0)).filter(|_| grammar.token.is_none());
        for (spelling, span, _) in &uses {
            let terminal = Terminal { span: *span, spelling: spelling.clone() };
            match (spelling, catch_all) {
                _ if builder.tokens.meanings.contains_key(spelling) => {}
                // Later stages report it, with a near spelling.
                (Spelling::Bare(_), _) => {}
                (Spelling::Quoted(_), Some(_)) => _ = builder.matched(&terminal, &terminal, 0),
                (Spelling::Regex(_), Some(level)) => {
                    let token = builder.matched(&terminal, &terminal, level);
                    builder.tokens.implied.push(token);
                }
                (_, None) => {
                    let block = if grammar.token.is_some() { "extern" } else { "match" };
                    let message = format!("{} is not in the `{block}` block", &text[span.range()]);
                    diagnostics.push(Diagnostic::error(Code::UndefinedName, message).at(*span, ""));
                }
            }
        }
        builder.tokens
    }

    pub fn term(&self, spelling: &Spelling) -> Option<TermKind> {
        let meaning = self.meanings.get(spelling)?;
        Some(
            meaning
                .name
                .clone()
                .map_or_else(|| TermKind::Literal(meaning.text.clone()), |name| TermKind::Name(name, Vec::new())),
        )
    }

    pub fn type_of(&self, spelling: &Spelling) -> Option<&str> {
        self.meanings.get(spelling).map(|meaning| &*meaning.ty)
    }
}

/// The terminal that a symbol would be, if it is no rule or parameter.
pub(super) fn spelling(symbol: &Symbol) -> Option<Spelling> {
    match &symbol.kind {
        Kind::Quoted(text) => Some(Spelling::Quoted(text.clone())),
        Kind::Regex(pattern) => Some(Spelling::Regex(pattern.clone())),
        _ => symbol.plain_name().map(|name| Spelling::Bare(name.to_owned())),
    }
}

fn uses<'a>(text: &'a str, grammar: &'a Grammar) -> Vec<Use<'a>> {
    let mut seen: HashSet<Spelling> = grammar.rules().map(|rule| Spelling::Bare(rule.name.text.clone())).collect();
    let mut uses = Vec::new();
    for rule in grammar.rules() {
        for alternative in &rule.alternatives {
            let is_one_of_several = rule.alternatives.len() > 1 && alternative.symbols.len() == 1;
            let variant =
                alternative.action.filter(|_| is_one_of_several).and_then(|it| variant(&text[it.code.range()]));
            let mut note = |symbol: &Symbol| {
                let is_parameter = symbol.plain_name().is_some_and(|name| rule.has_parameter(name));
                let new = spelling(symbol).filter(|spelling| !is_parameter && seen.insert(spelling.clone()));
                uses.extend(new.map(|spelling| (spelling, symbol.span, variant.unwrap_or(&rule.name.text))));
            };
            alternative.symbols.iter().for_each(|symbol| symbol.walk(&mut note));
        }
    }
    uses
}

/// `Int` for `Atom::Int(…)`.
fn variant(code: &str) -> Option<&str> {
    let mut names = code.split("::").skip(1).filter_map(|rest| crate::rust::words(rest).next());
    names.find(|&name| name.starts_with(char::is_uppercase) && name != "User")
}

struct Builder<'a> {
    text: &'a str,
    tokens: Tokens,
    names: &'a mut Distinct,
    /// A word for each terminal that a rule uses.
    uses: HashMap<&'a Spelling, &'a str>,
}

impl Builder<'_> {
    /// Gives a terminal a name, and returns its role.
    fn named(&mut self, terminal: &Terminal, ty: &str, payload: Option<String>) -> Role {
        let written = &self.text[terminal.span.range()];
        let (name, stem, label) = match &terminal.spelling {
            Spelling::Bare(name) => (name.clone(), &**name, None),
            Spelling::Quoted(text) => (written.to_owned(), &**text, Some(text.clone())),
            Spelling::Regex(_) => {
                (written.to_owned(), self.uses.get(&terminal.spelling).copied().unwrap_or("TOKEN"), None)
            }
        };
        let new_name = self.names.claim(&token_name(stem));
        let label = label.filter(|label| *label != new_name);
        self.tokens.new_names.push((name.clone(), new_name));
        let meaning = Meaning { name: Some(name.clone()), text: String::new(), ty: ty.to_owned() };
        self.tokens.meanings.insert(terminal.spelling.clone(), meaning);
        Role::Named { name, label, payload }
    }

    fn literal(&mut self, terminal: &Terminal, text: &str, ty: &str) -> Role {
        let meaning = Meaning { name: None, text: text.to_owned(), ty: ty.to_owned() };
        self.tokens.meanings.insert(terminal.spelling.clone(), meaning);
        Role::Literal(text.to_owned())
    }

    fn add_extern(&mut self, grammar: &Grammar, token_type: &str) {
        let entries = || {
            grammar.items.iter().enumerate().filter_map(|(index, item)| match &item.kind {
                ItemKind::Extern(terminal, pattern) => Some((index, terminal, pattern)),
                _ => None,
            })
        };
        let lasts: HashMap<&Spelling, usize> = entries().map(|(index, it, _)| (&it.spelling, index)).collect();
        for (index, terminal, pattern) in entries() {
            // Of two entries for one terminal, LALRPOP takes the last.
            if lasts[&terminal.spelling] != index {
                self.tokens.unused.push(format!("({})", &self.text[terminal.span.to(*pattern).range()]));
                continue;
            }
            let (pattern, payload) = with_variables(&self.text[pattern.range()]);
            // One such as `Tok::Word("if")` keeps its tokens from a later, wider pattern.
            let is_narrow = pattern.contains(['"', '\'']) && pattern.contains('(');
            if !self.uses.contains_key(&terminal.spelling) && !is_narrow {
                self.tokens.unused.push(self.text[terminal.span.range()].to_owned());
                continue;
            }
            let role = match (&terminal.spelling, payload) {
                (Spelling::Quoted(text), None) => self.literal(terminal, text, token_type),
                (_, payload) => self.named(terminal, payload.as_deref().unwrap_or(token_type), payload.clone()),
            };
            let token =
                Token { span: terminal.span, role, matcher: Some(Matcher::Rust(pattern)), rank: 0, transition: None };
            self.tokens.declared.insert(index, token);
        }
    }

    fn add_matched(&mut self, grammar: &Grammar) {
        // By terminal: the item that first maps to it. Later ones add to its pattern.
        let mut firsts: HashMap<&Spelling, usize> = HashMap::new();
        let mut counts: HashMap<&Spelling, usize> = HashMap::new();
        for item in &grammar.items {
            if let ItemKind::Match(_, Some(meaning), _) = &item.kind {
                *counts.entry(&meaning.spelling).or_default() += 1;
            }
        }
        let mut has_skip = false;
        for (index, item) in grammar.items.iter().enumerate() {
            let ItemKind::Match(matched, meaning, level) = &item.kind else { continue };
            let Some(meaning) = meaning else {
                has_skip = true;
                let token = Token {
                    span: matched.span,
                    role: Role::Skip,
                    matcher: Some(matcher(matched)),
                    rank: *level,
                    transition: None,
                };
                self.tokens.declared.insert(index, token);
                continue;
            };
            if counts[&meaning.spelling] == 1 {
                let token = self.matched(matched, meaning, *level);
                let is_implied = matches!(token.role, Role::Literal(_)) && self.uses.contains_key(&meaning.spelling);
                self.tokens.declared.extend((!is_implied).then_some((index, token)));
                continue;
            }
            let first = *firsts.entry(&meaning.spelling).or_insert(index);
            let pattern = as_pattern(matched);
            match self.tokens.declared.get_mut(&first).and_then(|token| token.matcher.as_mut()) {
                Some(Matcher::Pattern(earlier)) => *earlier += &format!("|{pattern}"),
                _ => {
                    let role = self.named(meaning, TEXT, None);
                    let token = Token {
                        span: matched.span,
                        role,
                        matcher: Some(Matcher::Pattern(pattern)),
                        rank: *level,
                        transition: None,
                    };
                    self.tokens.declared.insert(index, token);
                }
            }
        }
        if !has_skip {
            // It gives way to any token that matches white space.
            let matcher = Some(Matcher::Pattern(r"\s+".to_owned()));
            let rank = grammar.items.len();
            self.tokens.implied.push(Token {
                span: Span::default(),
                role: Role::Skip,
                matcher,
                rank,
                transition: None,
            });
        }
    }

    fn matched(&mut self, matched: &Terminal, meaning: &Terminal, level: usize) -> Token {
        let role = match (&matched.spelling, &meaning.spelling) {
            (Spelling::Quoted(text), Spelling::Quoted(_)) => self.literal(meaning, text, TEXT),
            _ => self.named(meaning, TEXT, None),
        };
        Token { span: matched.span, role, matcher: Some(matcher(matched)), rank: level, transition: None }
    }
}

fn matcher(terminal: &Terminal) -> Matcher {
    match &terminal.spelling {
        Spelling::Regex(pattern) => Matcher::Pattern(patterns::never_empty(pattern)),
        Spelling::Quoted(text) | Spelling::Bare(text) => {
            Matcher::Literal(Literal { text: text.clone(), any_case: false, span: terminal.span })
        }
    }
}

/// As one of several alternatives of a pattern.
fn as_pattern(terminal: &Terminal) -> String {
    match &terminal.spelling {
        Spelling::Regex(pattern) if pattern.contains("(?") => format!("({})", patterns::never_empty(pattern)),
        Spelling::Regex(pattern) => patterns::never_empty(pattern),
        Spelling::Quoted(text) | Spelling::Bare(text) => regex_syntax::escape(text),
    }
}

/// `Tok::Num(value)` for `Tok::Num(<i64>)`, and the type of what it binds.
fn with_variables(pattern: &str) -> (String, Option<String>) {
    let mut rust = Rust::new(pattern);
    let mut places = Vec::new();
    let mut at = 0;
    while at < rust.len() {
        let end = (rust.word(at) == "<").then(|| rust.after_angles(at)).flatten();
        places.extend(end.map(|end| at..end));
        at = end.unwrap_or(at + 1);
    }
    let types: Vec<&str> = places.iter().map(|place| rust.slice(place.start + 1..place.end - 1)).collect();
    for (place, number) in places.into_iter().zip(1..) {
        rust.replace(place, if types.len() == 1 { "value".to_owned() } else { format!("value{number}") });
    }
    let payload = match types[..] {
        [] => None,
        [only] => Some(only.to_owned()),
        _ => Some(format!("({})", types.join(", "))),
    };
    (rust.finish(), payload)
}
