//! Makes a grammar's `use` items count in the public signatures, which lie outside their scope.
//!
//! Repeating the items in the user's module would clash with its own, or with a second grammar's.
//! So each imported name is replaced by its path.

use super::Rust;
use ll1gen_base::rust_tokens::{Kind, Token, tokens_of};
use ll1gen_base::source::Span;

const PRIMITIVES: &str = "str char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

pub(crate) struct Imports<'a> {
    /// What the user's module calls the runtime.
    pub runtime: String,
    names: Vec<(&'a str, String)>,
    /// A glob cannot be resolved here, but neither can it clash. So it is repeated.
    pub globs: Vec<String>,
}

/// The start of a path, as code, and its last word.
#[derive(Clone, Default)]
struct Path<'a> {
    code: String,
    last: &'a str,
}

impl<'a> Imports<'a> {
    pub fn new(rust: &Rust<'a>, runtime: String) -> Self {
        let mut imports = Imports { runtime, names: Vec::new(), globs: Vec::new() };
        for &item in &rust.grammar.uses {
            let mut tokens = tokens_of(rust.source.slice(item));
            for token in &mut tokens {
                token.span = Span { start: item.start + token.span.start, end: item.start + token.span.end };
            }
            imports.add(rust, &Path::default(), &tokens[1..]);
        }
        imports
    }

    /// Adds the trees in `tokens`, which commas part. Recursion is as deep as their braces, which is limited.
    fn add(&mut self, rust: &Rust<'a>, prefix: &Path<'a>, tokens: &[Token]) {
        let mut path = prefix.clone();
        let mut name: Option<&'a str> = None;
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            let word = rust.source.slice(token.span);
            match token.kind {
                Kind::Open(_, length) => {
                    self.add(rust, &path, &tokens[index + 1..index + length as usize]);
                    index += length as usize;
                }
                // An enum's variants are not types.
                Kind::Punct('*') if !path.last.starts_with(char::is_uppercase) => self.globs.push(path.code.clone()),
                Kind::Punct(':') => name = None,
                Kind::Identifier if word == "as" => {
                    index += 1;
                    name = tokens.get(index).map(|token| rust.source.slice(token.span));
                }
                Kind::Identifier if word == "self" && !path.last.is_empty() => name = Some(path.last),
                Kind::Identifier => {
                    let follows_colons =
                        !path.code.is_empty() || index > 0 && tokens[index - 1].kind == Kind::Punct(':');
                    path.code += &match follows_colons {
                        true => format!("::{}", rust.code(token.span)),
                        false => self.path_of(word, true).unwrap_or_else(|| rust.code(token.span)),
                    };
                    path.last = word;
                    name = Some(word);
                }
                _ => {}
            }
            index += 1;
            if matches!(token.kind, Kind::Punct(',')) || index >= tokens.len() {
                self.names.extend(name.take().filter(|&name| name != "_").map(|name| (name, path.code.clone())));
                path = prefix.clone();
            }
        }
    }

    pub fn path_of(&self, word: &str, starts_path: bool) -> Option<String> {
        // `use std::str;` leaves the type `str` as it is.
        let is_primitive = !starts_path && PRIMITIVES.split(' ').any(|name| name == word);
        self.names.iter().find(|(name, _)| *name == word && !is_primitive).map(|(_, path)| path.clone())
    }
}
