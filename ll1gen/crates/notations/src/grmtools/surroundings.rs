//! What stands around the rules of a converted grmtools grammar: its declarations, its code, and how it is called.

use super::actions::Actions;
use super::code;
use super::parser::Grammar;
use crate::draft::{Draft, Entry, EntryKind, Port};
use ll1gen_base::diagnostic::listing;
use ll1gen_base::source::Span;

/// What a grammar with a lexer of its own needs, besides `token_map`.
const LEXED: &str = "/// A token's value. It is an `Err` only where grmtools's recovery made the token up.
pub type Lexed = Result<lrlex::DefaultLexeme<StorageT>, lrlex::DefaultLexeme<StorageT>>;";

const OWN_TOKENS: &str = "let tokens = lexer.iter().map(|item| match item {
    Ok(lexeme) => (Ok((lexeme.tok_id(), Ok(lexeme))), lexeme.span().start()..lexeme.span().end()),
    Err(error) => (Err(error.to_string()), error.span().start()..error.span().end()),
});";

pub(super) struct Surroundings<'a> {
    pub text: &'a str,
    pub grammar: &'a Grammar,
    pub actions: &'a Actions,
    /// The module of token numbers, if the lexer is the user's own.
    pub token_map: Option<String>,
}

impl Surroundings<'_> {
    fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    fn header(&self) -> &str {
        self.grammar.header.map_or("", |span| self.slice(span))
    }

    /// grmtools recovers unless it is told not to, but a build script can tell it, so only a sign in the file counts.
    fn recovers(&self) -> bool {
        self.header().contains("CPCTPlus") || !self.grammar.avoid_insert.is_empty() && !self.header().contains("None")
    }

    fn builds_tree(&self) -> bool {
        self.header().contains("GenericParseTree")
    }

    /// The name, the type and the argument of each `%context`.
    fn contexts(&self) -> Vec<[String; 3]> {
        let mut contexts = Vec::from_iter(self.grammar.parameter.map(|(name, ty)| {
            let lending = if code::is_cloned(self.slice(ty)) { "&" } else { "" };
            let name = self.slice(name);
            [name.to_owned(), format!("{lending}{}", self.slice(ty)), format!("{lending}{name}")]
        }));
        let lexer = match self.token_map {
            Some(_) => "&dyn lrpar::NonStreamingLexer<'input, lrlex::DefaultLexerTypes<StorageT>>",
            None => "&dyn lrpar::NonStreamingLexer<'input, lrlex::DefaultLexerTypes>",
        };
        contexts.extend(self.actions.uses_lexer.then(|| ["lexer", lexer, "&lexer"].map(str::to_owned)));
        contexts.extend(self.actions.uses_source.then(|| ["source", "&'input str", "input"].map(str::to_owned)));
        contexts
    }

    fn declarations(&self) -> Vec<String> {
        let mut lines = Vec::from_iter(self.grammar.generics.map(|span| format!("%generics<{}>;", self.slice(span))));
        lines.extend(self.contexts().iter().map(|[name, ty, _]| format!("%context {name}: {ty};")));
        lines.extend(self.token_map.is_some().then(|| "%lexer (StorageT, Lexed);".to_owned()));
        lines.extend(self.recovers().then(|| "%recover;".to_owned()));
        lines.extend(self.builds_tree().then(|| "%tree;".to_owned()));
        lines
    }

    /// Gives the draft its entries, of which `body` is the middle, and its port.
    pub fn complete(&self, draft: &mut Draft, body: Vec<Entry>, start: &str) {
        let declarations = self.declarations();
        let rules =
            body.iter().filter_map(|entry| if let EntryKind::Rule(rule) = &entry.kind { Some(rule) } else { None });
        let rust = rules
            .flat_map(|rule| rule.alternatives.iter().filter_map(|it| it.action.as_deref()).chain(rule.ty.as_deref()));
        let rust = rust
            .chain(declarations.iter().map(String::as_str).filter(|line| !line.starts_with("%lexer")))
            .collect::<Vec<_>>()
            .join(" ");
        let mut code = code::without_idle_imports(self.slice(self.grammar.code), &rust);
        // grmtools brought this trait in itself.
        let has_lexemes = self.actions.uses_lexeme_type || self.token_map.is_some();
        let calls_lexemes =
            [".span()", ".tok_id()", ".faulty()"].iter().any(|call| rust.contains(call) || code.contains(call));
        if has_lexemes && calls_lexemes && !code::imports_name(&code, "Lexeme") {
            code = format!("use lrpar::Lexeme as _;\n{code}");
        }
        if let Some(token_map) = &self.token_map {
            code = format!("{code}\n\n{LEXED}\n\n{token_map}").trim_start().to_owned();
        }
        let mut kept = code::crates_in(&format!("{code} {rust}"));
        kept.extend(self.actions.uses_lexer.then_some("cfgrammar"));
        kept.extend(self.token_map.iter().flat_map(|_| ["lrpar", "cfgrammar"]));
        kept.sort_unstable();
        kept.dedup();

        draft.entries.push(Entry { comments: self.grammar.opening_comments.clone(), kind: EntryKind::Comments });
        let imports = code::imports(&code);
        let is_all_imports = imports.is_some();
        draft.entries.extend(imports.into_iter().flatten());
        draft.entries.push(EntryKind::Settings(declarations).into());
        draft.entries.push(Entry { comments: self.grammar.declaration_comments.clone(), kind: EntryKind::Comments });
        draft.entries.extend(body);
        draft.entries.extend((!is_all_imports).then(|| EntryKind::Code(code).into()));
        draft.port = self.port(&draft.names[start], &kept);
    }

    /// `kept` are the crates of grmtools that the result still names.
    fn port(&self, start: &str, kept: &[&str]) -> Port {
        let crates = ["cfgrammar", "lrlex", "lrpar"];
        let mut port = Port {
            unneeded_for_build: crates.into(),
            unneeded: crates.into_iter().filter(|name| !kept.contains(name)).collect(),
            old_module: "`lrlex_mod!` and `lrpar_mod!`",
            ..Port::default()
        };
        let mut arguments = vec!["input"];
        if self.token_map.is_some() {
            port.module_items.push("pub type StorageT = u32; // the type in your `DefaultLexerTypes<…>`".to_owned());
            port.preparations.push(format!("use lrpar::{{LexError, Lexeme, Lexer}};\n{OWN_TOKENS}"));
            port.remarks.push("The tokens come from your own lexer, and `token_map` has their numbers. If an lrlex file made them, convert again with `--lexer FILE.l`.".to_owned());
            arguments.push("tokens");
        } else if self.actions.uses_lexer {
            let lexer = "let lexer = lrlex::LRNonStreamingLexer::new(input, Vec::new(), input.parse::<cfgrammar::NewlineCache>().unwrap());";
            port.preparations.push(lexer.to_owned());
        }
        let contexts = self.contexts();
        arguments.extend(contexts.iter().map(|[_, _, argument]| &**argument));
        let suffix = match () {
            _ if self.builds_tree() => "_tree",
            _ if self.recovers() => "_recovering",
            _ => "",
        };
        let parameter = self.grammar.parameter.map_or(String::new(), |(name, _)| format!(", {}", self.slice(name)));
        port.calls
            .push((format!("parse(&lexer{parameter})"), format!("parse_{start}{suffix}({})", arguments.join(", "))));
        port.remarks.push(match suffix {
            "" => "The call stops at the first syntax error. To go on, as grmtools does by default, add `%recover;` and call the `_recovering` function.",
            "_tree" => "The tree is an `ll1gen_runtime::Tree`, which has the errors too.",
            _ => "The call gives a `value` and `errors`. No action is handed a token that recovery made up: there is then no value, so `%avoid_insert` is not needed.",
        }.to_owned());
        if self.token_map.is_none() && !kept.is_empty() {
            port.remarks.push(format!(
                "The actions use the types of grmtools, so {} must stay.",
                listing(&kept.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>(), "and")
            ));
        }
        port
    }
}
