//! The names that generated code gives to tokens and states. Each is defined if it is used.

use super::Tokens;
use crate::names::{self, Names};
use crate::scanner::{keywords, wide};
use crate::text::{GAP, byte_literal, comment, wrapped};
use crate::user::Rust;
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::Map;
use ll1gen_grammar::Outcome;
use ll1gen_lexer::Answer;

/// What a name stands for. Definitions come in this order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Key {
    Token(TokenId),
    Skip,
    Invalid,
    LeftToTable,
    /// The number of an answer that needs more work once the scan is over.
    Unfinished(usize),
    Bit(TokenId),
    Bits(Vec<TokenId>),
    /// An LR state, or a label that comes after those.
    State(usize),
    /// Their owner, and whether they are the soft ones.
    Keywords(usize, bool),
    Lookahead(usize),
    /// The mode, and whether it is for building a tree.
    FirstBytes(usize, bool),
    WideClasses,
    Shape,
}

pub(super) struct Definitions {
    names: Names,
    known: Map<Key, String>,
    code: Map<Key, String>,
}

impl Definitions {
    pub fn new(rust: &Rust<'_>) -> Self {
        Definitions { names: rust.scope(), known: Map::new(), code: Map::new() }
    }
}

impl Tokens<'_> {
    /// The name for `key`. The first time, it is made from `wanted`, and `define` gives the item for it.
    pub fn named(&self, key: Key, wanted: &dyn Fn() -> String, define: &dyn Fn(&str) -> String) -> String {
        if let Some(name) = self.definitions.borrow().known.get(&key) {
            return name.clone();
        }
        let wanted = wanted();
        let name = self.definitions.borrow_mut().names.fresh(&wanted);
        let code = define(&name);
        let mut definitions = self.definitions.borrow_mut();
        definitions.known.insert(key.clone(), name.clone());
        definitions.code.insert(key, code);
        name
    }

    /// All that has been named. Ask for it last.
    pub fn definitions(&self) -> String {
        let allows = self.allows_function();
        let mut code =
            String::from("// The values of `p.look`. A token whose first byte gives it away is known by that byte.\n");
        let mut last_kind = None;
        for (key, item) in self.definitions.borrow().code.iter() {
            let kind = std::mem::discriminant(key);
            code += if last_kind.replace(kind).is_some_and(|last| last != kind) && *key > Key::LeftToTable {
                GAP
            } else {
                ""
            };
            code += item;
        }
        code + &allows + &self.classes.items()
    }

    pub(super) fn token_name(&self, token: TokenId) -> String {
        names::of_token(self.rust.grammar, token)
    }

    pub(super) fn take_name(&self, token: TokenId) -> String {
        format!("take_{}", self.look(token).trim_end_matches("!()").to_ascii_lowercase())
    }

    /// A pattern for the values of `p.look` that stand for `token`. Unless that is fused, it is a value too.
    pub fn look(&self, token: TokenId) -> String {
        let ranges = self.fused.get(&token).map(|fused| fused.bytes.ranges());
        let is_macro = self.fused.get(&token).is_some_and(|fused| fused.bytes.len() > 1);
        let define = |name: &str| {
            let text = comment(&self.rust.grammar.token_text(token));
            let Some(ranges) = &ranges else { return format!("const {name}: u32 = __rt::look({}); {text}", token.0) };
            if !is_macro {
                return format!("const {name}: u32 = {} as u32; {text}", byte_literal(ranges[0].0));
            }
            let range = |&(low, high): &(u8, u8)| {
                if low == high { format!("{low:#x}") } else { format!("{low:#x}..={high:#x}") }
            };
            let ranges: Vec<String> = ranges.iter().map(range).collect();
            let bytes = comment(&self.fused[&token].bytes.pattern());
            format!("macro_rules! {name} {{ () => {{ {} }} }} {bytes}", ranges.join(" | "))
        };
        let name = self.named(Key::Token(token), &|| self.token_name(token).to_ascii_uppercase(), &define);
        if is_macro { name + "!()" } else { name }
    }

    /// Matches `p.look` for any of `tokens` that input can hold, if there are some.
    pub fn pattern(&self, tokens: &[TokenId]) -> Option<String> {
        let real = tokens.iter().filter(|&&token| Some(token) != self.rust.grammar.error_token);
        let looks: Vec<String> = real.map(|&token| self.look(token)).collect();
        (!looks.is_empty()).then(|| wrapped(&looks, " | "))
    }

    pub fn skip(&self) -> String {
        self.named(Key::Skip, &|| "SKIPPED".to_owned(), &|name| {
            format!("const {name}: u32 = __rt::look(__rt::format::SKIP);\n")
        })
    }

    pub fn invalid(&self) -> String {
        let define = |name: &str| format!("const {name}: u32 = __rt::look(__rt::format::INVALID);\n");
        self.named(Key::Invalid, &|| "NO_TOKEN".to_owned(), &define)
    }

    /// What a scan gives when the table must find the token instead.
    pub fn left_to_table(&self) -> String {
        let define = |name: &str| format!("const {name}: u32 = u32::MAX;\n");
        self.named(Key::LeftToTable, &|| "LEFT_TO_TABLE".to_owned(), &define)
    }

    pub(super) fn leaves_to_table(&self) -> bool {
        self.definitions.borrow().known.contains_key(&Key::LeftToTable)
    }

    pub fn wide_classes(&self) -> String {
        self.named(Key::WideClasses, &|| "WIDE_CLASSES".to_owned(), &|name| wide::table(self, name))
    }

    /// An expression for the LR table.
    pub fn machine(&self) -> String {
        let define = |name: &str| {
            format!(
                "{GAP}// Tells the optimiser where each part of the tables lies.\nstruct {name};\nimpl __rt::Shape for {name} {{\n\
                 const HEADER: __rt::Option<&'static __rt::Header> = Some(&__TABLES.header());\n}}\n"
            )
        };
        format!("__rt::Machine::<{}>::new(&__TABLES)", self.named(Key::Shape, &|| "__Shape".to_owned(), &define))
    }

    /// The lookahead for a finished match of `rule`.
    pub(super) fn outcome(&self, rule: usize) -> String {
        match self.rules[rule].outcome {
            Outcome::Token(token) => self.look(token),
            Outcome::Skip => self.skip(),
            Outcome::Invalid(_) => self.invalid(),
        }
    }

    /// What a scan gives for an answer that is a match for certain.
    pub(super) fn found(&self, answer: usize) -> String {
        let suffix = match self.lexer.answer(answer) {
            Answer::Rule(rule) if self.has_keywords(rule, false) => "_or_keyword",
            Answer::Rule(rule) if self.rules[rule].finish.is_some() => "_opener",
            Answer::Rule(rule) if self.has_effects(rule) => "_with_effect",
            Answer::Rule(rule) => return self.outcome(rule),
            _ => "_or_other",
        };
        let wanted = || (self.answer_name(answer) + suffix).to_ascii_uppercase();
        self.named(Key::Unfinished(answer), &wanted, &|name| {
            format!("const {name}: u32 = __rt::unfinished({answer});\n")
        })
    }

    pub fn found_in(&self, state: u32) -> String {
        self.found(self.lexer.dfa.accepts[state as usize].unwrap_or_default())
    }

    /// The answers that scans have been written to give unfinished.
    pub(super) fn unfinished(&self) -> Vec<usize> {
        let definitions = self.definitions.borrow();
        definitions
            .known
            .keys()
            .filter_map(|key| if let Key::Unfinished(answer) = key { Some(*answer) } else { None })
            .collect()
    }

    fn answer_name(&self, answer: usize) -> String {
        let rule = self.lexer.outcomes(Some(answer)).into_iter().flatten().min().and_then(|rule| self.rules.get(rule));
        match rule.map(|rule| &rule.outcome) {
            Some(Outcome::Token(token)) => self.token_name(*token),
            Some(Outcome::Skip) => "skipped".to_owned(),
            _ => "invalid".to_owned(),
        }
    }

    /// A state of the DFA is named after the nearest token.
    pub fn state_name(&self, state: u32) -> String {
        self.answer_name(self.nearest[state as usize].unwrap_or_default())
    }

    pub(super) fn has_keywords(&self, owner: usize, soft: bool) -> bool {
        self.lexer.keywords.iter().any(|keyword| keyword.owner == owner && keyword.soft == soft)
    }

    /// An expression for the lookahead of the keyword that ends at `end`, or else `otherwise`.
    pub(super) fn keyword(&self, owner: usize, soft: bool, end: &str, otherwise: &str) -> String {
        format!("{}.look(__rt::Word::at(bytes, start, {end}), {otherwise})", self.keyword_table(owner, soft))
    }

    pub(super) fn keyword_table(&self, owner: usize, soft: bool) -> String {
        let wanted =
            || format!("{}{}_KEYWORDS", self.answer_name(owner).to_ascii_uppercase(), if soft { "_SOFT" } else { "" });
        let define = |name: &str| {
            let own = self.lexer.keywords.iter().filter(|keyword| keyword.owner == owner && keyword.soft == soft);
            keywords::table(self, name, &own.collect::<Vec<_>>())
        };
        self.named(Key::Keywords(owner, soft), &wanted, &define)
    }
}
