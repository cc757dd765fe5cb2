//! What becomes of `lalrpop_util`'s `ParseError` and `ErrorRecovery`.
//!
//! Most grammars only wrap their own errors in them, or collect what `!` gives, and can do without the crate. One
//! whose actions build or take apart other values of these types keeps it, for the types alone.

use super::tree::{Grammar, ItemKind};
use crate::rust::{self, Rust};
use ll1gen_base::rust_tokens::Kind;

const CRATE: &str = "lalrpop_util";

pub(super) struct Errors {
    /// Whether a bare `ParseError` is LALRPOP's, and not one of the user's own.
    imports_parse_error: bool,
    /// The type of the user's errors.
    pub error: String,
    /// Whether `.g` must be told that type.
    pub is_declared: bool,
    /// What `%error` gives.
    pub report: String,
    /// Whether the actions go on using `lalrpop_util`.
    pub keeps_crate: bool,
}

impl Errors {
    pub fn new(text: &str, grammar: &Grammar) -> Self {
        let uses =
            grammar.items.iter().filter_map(|item| if let ItemKind::Use(span) = item.kind { Some(span) } else { None });
        let imports_parse_error = uses.into_iter().any(|span| imports(&text[span.range()]));
        let actions =
            || grammar.rules().flat_map(|rule| &rule.alternatives).filter_map(|alternative| alternative.action);
        let is_declared = grammar.error.is_some() || actions().any(|action| action.fallible);
        let error = grammar.error.map_or("&'static str", |span| &text[span.range()]).to_owned();
        let location = grammar.location.map(|span| &text[span.range()]).filter(|&location| location != "usize");
        let report = match location {
            Some(location) if is_declared => format!("ll1gen_runtime::ParseError<{error}, {location}>"),
            Some(location) => {
                format!("ll1gen_runtime::ParseError<Box<dyn std::error::Error + Send + Sync>, {location}>")
            }
            None if is_declared => format!("ll1gen_runtime::ParseError<{error}>"),
            None => "ll1gen_runtime::ParseError".to_owned(),
        };
        let mut errors = Errors { imports_parse_error, error, is_declared, report, keeps_crate: false };
        errors.keeps_crate = actions().any(|action| {
            let code = &text[action.code.range()];
            errors.needs_crate(&if action.fallible { errors.without_wrappers(code) } else { code.to_owned() })
        });
        errors.is_declared |= errors.keeps_crate;
        errors
    }

    fn needs_crate(&self, code: &str) -> bool {
        let rust = Rust::new(code);
        let names_parse_error = self.imports_parse_error && rust.has("ParseError");
        rust.has(CRATE) || rust.has("ErrorRecovery") || rust.has("dropped_tokens") || names_parse_error
    }

    /// Whether a `use` item is of no use any more.
    pub fn is_obsolete(&self, item: &str) -> bool {
        !self.keeps_crate && rust::words(item).nth(1) == Some(CRATE)
    }

    /// The place after a path to one of LALRPOP's types, if such a path starts here.
    fn after_path(&self, rust: &Rust<'_>, at: usize, name: &str, is_imported: bool) -> Option<usize> {
        let follows_path = at >= 2 && rust.after(at - 2, ": :").is_some();
        let start = rust.after(at, ": :").filter(|_| at == 0 || rust.kind(at - 1) != Kind::Identifier).unwrap_or(at);
        let qualified = rust.after(start, &format!("{CRATE} : : {name}"));
        qualified.or_else(|| rust.after(at, name).filter(|_| is_imported)).filter(|_| !follows_path)
    }

    /// A type, with ll1gen's error in place of LALRPOP's.
    pub fn in_type(&self, ty: &str) -> String {
        let mut rust = Rust::new(ty);
        let mut at = 0;
        while at < rust.len() && !self.keeps_crate {
            let recovery = self.after_path(&rust, at, "ErrorRecovery", true);
            let name_end = recovery.or_else(|| self.after_path(&rust, at, "ParseError", self.imports_parse_error));
            let end = name_end.and_then(|end| rust.after_angles(end));
            end.into_iter().for_each(|end| rust.replace(at..end, &*self.report));
            at = end.unwrap_or(at + 1);
        }
        rust.finish()
    }

    /// The code after `=>?`, with the user's errors no longer wrapped in `ParseError::User`.
    pub fn without_wrappers(&self, code: &str) -> String {
        let mut rust = Rust::new(code);
        let is_imported = self.imports_parse_error || rust.has(&format!("use {CRATE}"));
        // What is pushed onto a list of errors is not what the action returns.
        let mut kept_until = 0;
        for at in 0..rust.len() {
            if let Some(opener) = rust.after(at, "push (").or_else(|| rust.after(at, "ErrorRecovery {")) {
                kept_until = kept_until.max(rust.after_tree(opener - 1));
            }
            let Some(end) = self.after_path(&rust, at, "ParseError", is_imported).filter(|_| at >= kept_until) else {
                continue;
            };
            if rust.after(end, ": : from").is_some() {
                rust.replace(
                    at..end,
                    if self.error.contains(['<', '&', '(']) { format!("<{}>", self.error) } else { self.error.clone() },
                );
            }
            let Some(field) = rust.after(end, ": : User { error") else { continue };
            let after = rust.after_tree(field - 2);
            if !matches!(rust.word(after), "=" | "." | "|") {
                rust.unwrap(at..after, rust.after(field, ":").unwrap_or(field - 1)..after - 1);
            }
        }
        tidied(&rust.finish())
    }
}

fn imports(item: &str) -> bool {
    rust::mentions(item, CRATE) && (rust::mentions(item, "ParseError") || item.contains('*'))
}

/// Without `.map_err(|e| e)`, or a `use` of `ParseError` that nothing needs.
fn tidied(code: &str) -> String {
    let mut rust = Rust::new(code);
    let mentions = (0..rust.len()).filter(|&at| rust.word(at) == "ParseError").count();
    for at in 0..rust.len() {
        let name = rust.word(at + 4);
        if let Some(end) = rust.after(at, &format!(". map_err ( | {name} | {name} )")) {
            rust.replace(at..end, "");
        }
        if let Some(end) = rust.after(at, &format!("use {CRATE} : : ParseError ;")).filter(|_| mentions == 1) {
            rust.remove(at..end);
        }
    }
    rust.finish()
}

/// The code with `name` in place of `name.error`, since the value of `!` is now the error itself.
pub(super) fn without_field(code: &str, name: &str) -> String {
    let mut rust = Rust::new(code);
    for at in 0..rust.len() {
        if rust.after(at, &format!("{name} . error")).is_some() && rust.word_before(at) != "." {
            rust.replace(at + 1..at + 3, "");
        }
    }
    rust.finish()
}

/// The action that makes an `ErrorRecovery` of the `ParseError` named `e`.
pub(super) const BRIDGE: &str = "{
    let location = e.span().start;
    let at_end = e.kind() == ll1gen_runtime::ErrorKind::UnexpectedEnd;
    let expected = e.expected().map(Into::into).collect();
    let error = match e.into_cause() {
        Some(error) => lalrpop_util::ParseError::User { error },
        None if at_end => lalrpop_util::ParseError::UnrecognizedEof { location, expected },
        None => lalrpop_util::ParseError::InvalidToken { location },
    };
    lalrpop_util::ErrorRecovery { error, dropped_tokens: Vec::new() }
}";
