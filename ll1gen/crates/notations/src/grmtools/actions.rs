//! Replaces `$1`, `$span` and `$lexer` in the actions of grmtools.
//!
//! There a token's value is a `Result` of a lexeme, and `$lexer` gives its text. Most actions want only that text,
//! which `.g` gives at once. Any other is handed the values that it had, in grmtools's own types.

use super::scope::{Scope, Symbol, text_argument};
use super::texts;
use crate::names::Variables;
use crate::rust::{self, Rust};
use ll1gen_base::rust_tokens::Kind;

const MUTATING: [&str; 14] = [
    "push", "insert", "extend", "append", "pop", "take", "remove", "sort", "reverse", "drain", "clear", "retain",
    "set", "entry",
];

/// What the actions of a whole grammar share.
#[derive(Default)]
pub(super) struct Actions {
    /// Whether ll1gen's lexer makes the tokens, so that their values are texts.
    pub has_texts: bool,
    /// Whether rules pass lexemes on, so that a `.span()` could be of any of them.
    pub passes_lexemes: bool,
    /// Names that a variable must not hide, with spaces between.
    pub reserved: String,
    /// The path by which the grammar knows grmtools's `Span`.
    pub span_type: &'static str,
    /// What the actions so far have needed.
    pub uses_lexer: bool,
    pub uses_source: bool,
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

impl Actions {
    /// Fails with the `$…` that means nothing.
    pub fn translate(&mut self, block: &str, symbols: &[Symbol<'_>]) -> Result<Translated, String> {
        let variables =
            Variables::unused_in(&format!("{} {}", block.replace("$span", "").replace(".span", ""), self.reserved));
        let mut scope = Scope::new(symbols, variables);
        let mut code = block.to_owned();
        if self.has_texts {
            code = texts::with_texts(&code, &mut scope, self.passes_lexemes);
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
                    let slicer = format!("(|span: {}| &source[span.start()..span.end()])", self.span_type);
                    rust.replace(at..argument.start - 1, slicer);
                }
            }
            if let Some((index, end)) = scope.token_span_at(&rust, at) {
                let (end, text) = self.span(&rust, end, &scope.span(index));
                rust.replace(at..end, text);
            }
        }
        rust.finish()
    }

    /// The code for the span `name`, which ends at `end`, and how far that code reaches.
    fn span(&self, rust: &Rust<'_>, end: usize, name: &str) -> (usize, String) {
        for (method, own) in [("start", "start"), ("end", "end"), ("len", "len()")] {
            if let Some(end) = rust.after(end, &format!(". {method} ( )")) {
                return (end, format!("{name}.{own}"));
            }
        }
        (end, format!("{}::new({name}.start, {name}.end)", self.span_type))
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
