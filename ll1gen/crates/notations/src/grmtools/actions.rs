//! Replaces `$1`, `$span` and `$lexer` in the actions of grmtools.
//!
//! There a token's value is a `Result` of a lexeme, and `$lexer` gives its text. Most actions want only that text,
//! which `.g` gives at once. Any other is handed the values that it had, in grmtools's own types.

use crate::names::Variables;
use crate::rust::{self, Rust};
use ll1gen_base::rust_tokens::Kind;
use std::ops::Range;

/// Methods that take the lexeme out of a token's `Result`.
const UNWRAPPING: [&str; 7] = ["unwrap", "expect", "unwrap_or_else", "map_err", "ok", "as_ref", "clone"];
const MUTATING: [&str; 14] = [
    "push", "insert", "extend", "append", "pop", "take", "remove", "sort", "reverse", "drain", "clear", "retain",
    "set", "entry",
];

/// In an action of more tokens, variables are not followed, since each costs a pass over it.
const LONGEST_FOLLOWED: usize = 2_000;

pub(super) struct Symbol<'a> {
    pub name: &'a str,
    /// For a token, its number in grmtools.
    pub token_id: Option<usize>,
}

/// What the actions of a whole grammar share.
#[derive(Default)]
pub(super) struct Actions {
    /// Whether ll1gen's lexer makes the tokens, so that their values are texts.
    pub has_texts: bool,
    /// Whether rules pass lexemes on, so that a `.span()` could be of any of them.
    pub passes_lexemes: bool,
    /// Names that a variable must not hide, with spaces between.
    pub reserved: String,
    /// What the actions so far have needed.
    pub uses_lexer: bool,
    pub uses_source: bool,
    pub uses_span_type: bool,
    pub uses_lexeme_type: bool,
}

#[derive(Default)]
pub(super) struct Translated {
    /// By symbol: what goes before it.
    pub bindings: Vec<String>,
    /// The name of the alternative's span, if that is needed.
    pub whole: Option<String>,
    pub block: String,
}

/// The names that an action has been given so far.
struct Scope<'a> {
    symbols: &'a [Symbol<'a>],
    variables: Variables,
    values: Vec<Option<String>>,
    spans: Vec<Option<String>>,
    whole: Option<String>,
}

impl Scope<'_> {
    fn value(&mut self, index: usize) -> String {
        self.values[index].get_or_insert_with(|| self.variables.for_symbol(self.symbols[index].name)).clone()
    }

    fn span(&mut self, index: usize) -> String {
        self.spans[index].get_or_insert_with(|| self.variables.named("at")).clone()
    }

    fn whole(&mut self) -> String {
        self.whole.get_or_insert_with(|| self.variables.named("span")).clone()
    }

    /// The index of the symbol, if `$1` or its like comes at `at`.
    fn symbol_at(&self, rust: &Rust<'_>, at: usize) -> Option<usize> {
        let number: usize = rust.word(rust.after(at, "$")?).parse().ok()?;
        number.checked_sub(1).filter(|&index| index < self.symbols.len())
    }

    /// The same for a token, with the place after whatever unwraps it, if anything does.
    fn token_at(&self, rust: &Rust<'_>, at: usize) -> Option<(usize, Option<usize>)> {
        let index = self.symbol_at(rust, at).filter(|&index| self.symbols[index].token_id.is_some())?;
        let mut end = at + 2;
        loop {
            let is_call =
                rust.word(end) == "." && UNWRAPPING.contains(&rust.word(end + 1)) && rust.word(end + 2) == "(";
            if rust.word(end) == "?" {
                return Some((index, Some(end + 1)));
            } else if !is_call {
                return Some((index, None));
            } else if rust.word(end + 1).starts_with("unwrap") || rust.word(end + 1) == "expect" {
                return Some((index, Some(rust.after_tree(end + 2))));
            }
            end = rust.after_tree(end + 2);
        }
    }
}

impl Actions {
    /// Fails with the `$…` that means nothing.
    pub fn translate(&mut self, block: &str, symbols: &[Symbol<'_>]) -> Result<Translated, String> {
        let none = vec![None; symbols.len()];
        let variables =
            Variables::unused_in(&format!("{} {}", block.replace("$span", "").replace(".span", ""), self.reserved));
        let mut scope = Scope { symbols, variables, values: none.clone(), spans: none, whole: None };
        let mut code = block.to_owned();
        if self.has_texts {
            code = self.with_texts(&self.without_lexemes(&code, &mut scope), &mut scope);
            code = self.with_source(&code, &mut scope);
        }
        let mutated = mutated(&code, &scope);
        let block = self.with_names(&code, &mut scope)?;
        let binding = |index: usize| {
            let span = scope.spans[index].as_ref().map(|name| format!("{name}@"));
            let mutability = if mutated.contains(&index) { "mut " } else { "" };
            let value = scope.values[index].as_ref().map(|name| format!("{mutability}{name}:"));
            span.unwrap_or_default() + &value.unwrap_or_default()
        };
        Ok(Translated { bindings: (0..symbols.len()).map(binding).collect(), whole: scope.whole, block })
    }

    /// Writes a token's text, or its span, where a lexeme serves only to get that.
    fn without_lexemes(&self, code: &str, scope: &mut Scope<'_>) -> String {
        let mut rust = Rust::new(code);
        let mut at = 0;
        while at < rust.len() {
            let argument = text_argument(&rust, at);
            let is_whole_token = matches!(scope.symbols, [Symbol { token_id: Some(_), .. }]);
            let token = argument.clone().and_then(|argument| match scope.token_at(&rust, argument.start) {
                Some((index, Some(end))) if rust.after(end, ". span ( )") == Some(argument.end) => Some(index),
                _ => (is_whole_token && rust.slice(argument) == "$span").then_some(0),
            });
            if let Some((index, argument)) = token.zip(argument) {
                rust.replace(at..argument.end + 1, scope.value(index));
                at = argument.end;
            }
            at += 1;
        }
        rust.finish()
    }

    /// The same where the lexeme goes through a variable, as in `let v = $1?; $lexer.span_str(v.span())`.
    fn with_texts(&self, code: &str, scope: &mut Scope<'_>) -> String {
        let mut rust = Rust::new(code);
        if rust.len() > LONGEST_FOLLOWED {
            return code.to_owned();
        }
        let places = 0..rust.len();
        let mut variables: Vec<&str> = Vec::new();
        let mut calls = Vec::new();
        for at in places.clone() {
            let is_of_variable = |it: &Range<usize>| rust.after(it.start + 1, ". span ( )") == Some(it.end);
            calls.extend(
                text_argument(&rust, at).filter(is_of_variable).map(|it| (at..it.end + 1, rust.word(it.start))),
            );
        }
        let mut tokens = Vec::new();
        for at in places.clone() {
            let Some((index, unwrapped)) = scope.token_at(&rust, at) else { continue };
            // The variables that get the lexeme: by `let`, by a pattern, or by a closure.
            let is_let = at >= 3 && rust.word(at - 3) == "let" && rust.word(at - 1) == "=";
            let statement = unwrapped.filter(|&end| is_let && rust.word(end) == ";").map(|end| at - 3..end + 1);
            let is_matched = rust.word_before(at) == "match" || rust.word_before(at) == "=" && rust.word(at + 2) == "{";
            let closure = rust.after(at + 2, ". map ( |").map(|name| rust.word(name));
            match (&statement, closure) {
                (Some(_), _) => variables.push(rust.word(at - 2)),
                (None, Some(name)) => variables.push(name),
                (None, None) if is_matched && !self.passes_lexemes => {
                    let is_pattern = |&at: &usize| {
                        matches!(rust.word(at), "Ok" | "Err")
                            && rust.after(at + 3, ") =").or(rust.after(at + 2, ") =")).is_some()
                    };
                    variables.extend(
                        places
                            .clone()
                            .filter(is_pattern)
                            .map(|at| rust.word(at + 2))
                            .filter(|name| !name.starts_with('_')),
                    );
                }
                _ => continue,
            }
            tokens.push((at, index, statement));
        }
        // Each must be used for its text, and for nothing else.
        let count = |wanted: &str| places.clone().filter(|&at| rust.word(at) == wanted).count();
        let uses = |name: &str| {
            calls.iter().filter(|(_, used)| *used == name).count()
                + variables.iter().filter(|bound| **bound == name).count()
        };
        if !variables.iter().all(|name| count(name) == uses(name)) {
            return code.to_owned();
        }
        for (at, index, statement) in tokens {
            let name = rust.word(at.saturating_sub(2));
            let is_only_one = variables.iter().filter(|bound| **bound == name).count() == 1;
            match statement {
                Some(statement) if is_only_one && scope.values[index].is_none() => {
                    scope.values[index] = Some(name.to_owned());
                    rust.remove(statement);
                }
                Some(statement) => rust.replace(at..statement.end - 1, scope.value(index)),
                None => rust.replace(at..at + 2, format!("Ok::<_, &str>({})", scope.value(index))),
            }
        }
        calls
            .into_iter()
            .filter(|(_, name)| variables.contains(name))
            .for_each(|(call, name)| rust.replace(call, name));
        rust.finish()
    }

    /// Slices the input for any other text that is asked for, and writes the spans of tokens.
    fn with_source(&mut self, code: &str, scope: &mut Scope<'_>) -> String {
        let mut rust = Rust::new(code);
        for at in 0..rust.len() {
            if let Some(argument) = text_argument(&rust, at) {
                self.uses_source = true;
                if rust.slice(argument.clone()) == "$span" {
                    let slice = format!("&source[{0}.start..{0}.end]", scope.whole());
                    rust.replace(
                        at..argument.end + 1,
                        if rust.word(argument.end + 1) == "." { format!("({slice})") } else { slice },
                    );
                } else {
                    self.uses_span_type = true;
                    rust.replace(at..argument.start - 1, "(|span: cfgrammar::Span| &source[span.start()..span.end()])");
                }
            }
            if let Some((index, Some(end))) = scope.token_at(&rust, at)
                && let Some(end) = rust.after(end, ". span ( )")
            {
                let (end, text) = self.span(&rust, end, &scope.span(index));
                rust.replace(at..end, text);
            }
        }
        rust.finish()
    }

    /// The code for the span `name`, which ends at `end`, and how far that code reaches.
    fn span(&mut self, rust: &Rust<'_>, end: usize, name: &str) -> (usize, String) {
        for (method, own) in [("start", "start"), ("end", "end"), ("len", "len()")] {
            if let Some(end) = rust.after(end, &format!(". {method} ( )")) {
                return (end, format!("{name}.{own}"));
            }
        }
        self.uses_span_type = true;
        (end, format!("cfgrammar::Span::new({name}.start, {name}.end)"))
    }

    fn with_names(&mut self, code: &str, scope: &mut Scope<'_>) -> Result<String, String> {
        let mut rust = Rust::new(code);
        let mut statements: Vec<String> = Vec::new();
        let mut lexemes: Vec<Option<String>> = vec![None; scope.symbols.len()];
        for at in (0..rust.len()).filter(|&at| rust.word(at) == "$" && rust.word_before(at) != "$").collect::<Vec<_>>()
        {
            let index = scope.symbol_at(&rust, at);
            let (end, text) = match (rust.word(at + 1), index, index.and_then(|index| scope.symbols[index].token_id)) {
                ("$", ..) => (at + 2, "$".to_owned()),
                ("span", ..) => self.span(&rust, at + 2, &scope.whole()),
                ("lexer", ..) => {
                    self.uses_lexer = true;
                    (at + 2, "lexer".to_owned())
                }
                (_, Some(index), Some(id)) if self.has_texts => {
                    self.uses_lexeme_type = true;
                    let name = lexemes[index].get_or_insert_with(|| {
                        let span = scope.span(index);
                        let name = scope.variables.named("lexeme");
                        let lexeme = format!("lrpar::Lexeme::new({id}, {span}.start, {span}.len())");
                        statements.push(format!(
                            "let {name}: Result<lrlex::DefaultLexeme, lrlex::DefaultLexeme> = Ok({lexeme});"
                        ));
                        name
                    });
                    (at + 2, name.clone())
                }
                (_, Some(index), _) => (at + 2, scope.value(index)),
                (word, None, _) => return Err(format!("${word}")),
            };
            rust.replace(at..end, text);
        }
        Ok(rust::with_statements(&rust.finish(), &statements))
    }
}

/// What is between the parentheses, if `$lexer.span_str(…)` comes at `at`.
fn text_argument(rust: &Rust<'_>, at: usize) -> Option<Range<usize>> {
    let start = rust.after(at, "$ lexer . span_str (")?;
    Some(start..rust.after_tree(start - 1) - 1).filter(|argument| !argument.is_empty())
}

/// The symbols whose values the action changes. In grmtools all are `mut`.
fn mutated(code: &str, scope: &Scope<'_>) -> Vec<usize> {
    let rust = Rust::new(code);
    let is_changed = |at: usize| {
        let mut end = at + 2;
        while rust.word(end) == "." && rust.word(end + 2) != "(" || rust.word(end) == "[" {
            end = if rust.word(end) == "[" { rust.after_tree(end) } else { end + 2 };
        }
        let method = if rust.word(end) == "." { rust.word(end + 1) } else { "" };
        let is_compound = matches!(rust.kind(end), Kind::Punct('+' | '-' | '*' | '/' | '%' | '|' | '&' | '^'));
        let equals = end + usize::from(is_compound);
        let is_assigned = rust.word(equals) == "=" && !matches!(rust.word(equals + 1), "=" | ">");
        // A call whose result is thrown away is there to change something.
        let is_statement = matches!(rust.word_before(at), "{" | ";") && rust.word(rust.after_tree(end + 2)) == ";";
        let is_mutating = method.ends_with("_mut") || MUTATING.contains(&method.split('_').next().unwrap_or_default());
        is_assigned || is_mutating || is_statement && !method.is_empty() || rust.word_before(at) == "mut"
    };
    (0..rust.len()).filter_map(|at| scope.symbol_at(&rust, at).filter(|_| is_changed(at))).collect()
}
