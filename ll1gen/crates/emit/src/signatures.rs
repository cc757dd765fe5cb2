//! The items in the user's module: `parse_x` and its kin, and the kinds of node.

use crate::kinds;
use crate::text::GAP;
use crate::user::Rust;
use crate::user::imports::Imports;
use ll1gen_base::ids::RuleId;
use ll1gen_base::rust_tokens::is_identifier;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Name;

/// A type in the user's module, through which the public functions reach the rest. It can clash only
/// if the first of them does.
pub(crate) fn marker(grammar: &Grammar) -> String {
    format!("__ll1gen_{}", rule_name(grammar, grammar.entries[0]))
}

/// Other notations allow names that Rust does not, such as `E'`.
fn rule_name(grammar: &Grammar, rule: RuleId) -> String {
    let name = &grammar.rules[rule].name;
    match is_identifier(&format!("_{name}")) {
        true => name.clone(),
        false => name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Strict,
    Recovering,
    Tree,
    Prefix,
}

/// One of the functions that users call.
#[derive(Clone, Copy)]
pub(crate) struct Function {
    /// The index of `rule` among the entry points.
    pub entry: usize,
    pub rule: RuleId,
    pub mode: Mode,
}

pub(crate) fn functions(grammar: &Grammar) -> Vec<Function> {
    let settings = &grammar.settings;
    let modes = [
        Some(Mode::Strict),
        settings.recover.map(|_| Mode::Recovering),
        settings.tree.as_ref().map(|_| Mode::Tree),
        settings.prefix.map(|_| Mode::Prefix),
    ];
    let mut functions = Vec::new();
    for (entry, &rule) in grammar.entries.iter().enumerate() {
        functions.extend(modes.iter().flatten().map(|&mode| Function { entry, rule, mode }));
    }
    functions
}

impl Function {
    pub fn name(self, rust: &Rust<'_>) -> String {
        let suffix = ["", "_recovering", "_tree", "_prefix"][self.mode as usize];
        let text = format!("parse_{}{suffix}", rule_name(rust.grammar, self.rule));
        rust.name(&Name { text, span: rust.grammar.rules[self.rule].span })
    }

    /// The names of its parameters. In the user's module, `input` could be the name of a static.
    fn parameters(self, rust: &Rust<'_>, is_public: bool) -> Vec<String> {
        let settings = &rust.grammar.settings;
        let own = [("input", settings.no_text.is_none()), ("tokens", settings.lexer.is_some())];
        let prefix = if is_public { "__" } else { "" };
        let mut names: Vec<String> = own.iter().filter(|it| it.1).map(|(name, _)| format!("{prefix}{name}")).collect();
        for (index, (name, _)) in settings.contexts.iter().enumerate().filter(|_| self.mode != Mode::Tree) {
            names.push(if is_public && name.text != "_" { rust.name(name) } else { format!("{prefix}c{index}") });
        }
        names
    }

    /// Everything between its name and its body. With `imports`, it is the public one.
    pub fn signature(self, rust: &Rust<'_>, imports: Option<&Imports<'_>>) -> String {
        let settings = &rust.grammar.settings;
        let error = rust.error_type(imports);
        let location = rust.location_type(imports);
        let mut types = Vec::from_iter(settings.no_text.is_none().then(|| format!("&'input {}", rust.input_type())));
        let declared = settings.generics.map(|generics| generics.value).zip(imports);
        let mut generics = rust.generics.qualified_parameters(rust, imports);
        let mut predicates = match declared.and_then(|(declared, imports)| Some((declared.predicates?, imports))) {
            Some((predicates, imports)) => vec![rust.qualified(rust.without_last_comma(predicates), imports)],
            None => Vec::from_iter(Some(rust.generics.predicates.clone()).filter(|it| !it.is_empty())),
        };
        if let Some(token) = rust.token_type(imports) {
            let item = format!("(::core::result::Result<{token}, __LexerError>, ::core::ops::Range<{location}>)");
            types.push(format!("impl ::core::iter::IntoIterator<Item = {item}>"));
            generics += ", __LexerError";
            predicates.push(format!("{error}: ::core::convert::From<__LexerError>"));
        }
        for &(_, ty) in &settings.contexts {
            types.push(imports.map_or_else(|| rust.code(ty), |imports| rust.qualified(ty, imports)) + &rust.place(ty));
        }
        let names = self.parameters(rust, imports.is_some());
        let parameters: Vec<String> = names.iter().zip(types).map(|(name, ty)| format!("{name}: {ty}")).collect();
        let clause = if predicates.is_empty() { String::new() } else { format!(" where {}", predicates.join(", ")) };
        format!("<{generics}>({}) -> {}{clause}", parameters.join(", "), self.result(rust, imports))
    }

    fn result(self, rust: &Rust<'_>, imports: Option<&Imports<'_>>) -> String {
        let settings = &rust.grammar.settings;
        let runtime = imports.map_or("__rt", |imports| &imports.runtime);
        let rule = &rust.grammar.rules[self.rule];
        let value = rust.ty_in(&rule.ty, imports) + &rust.place(rule.span);
        let input = rust.input_type();
        let error = match settings.location {
            Some(_) => format!("{}, {}", rust.error_type(imports), rust.location_type(imports)),
            None => rust.error_type(imports),
        };
        let parse_error = match settings.error_type.or(settings.location) {
            Some(_) => format!("{runtime}::ParseError<{error}>"),
            None => format!("{runtime}::ParseError"),
        };
        match (self.mode, &settings.tree) {
            (Mode::Tree, Some(kind)) => {
                format!("{runtime}::Tree<'input, {}, {input}, {error}>", rust.name(&kind.value))
            }
            (Mode::Recovering, _) => format!("{runtime}::Recovered<{value}, {error}>"),
            (Mode::Prefix, _) => format!("::core::result::Result<({value}, &'input {input}), {parse_error}>"),
            _ => format!("::core::result::Result<{value}, {parse_error}>"),
        }
    }

    fn docs(self, rust: &Rust<'_>) -> String {
        let rule = &rust.grammar.rules[self.rule];
        let name = &rule.name;
        let summary = match self.mode {
            Mode::Strict if !rule.docs.is_empty() => return rule.docs.iter().map(|line| rust.doc(line)).collect(),
            Mode::Strict => format!(" Parses the whole input as `{name}`."),
            Mode::Recovering => format!(" Parses the whole input as `{name}`, going on after errors."),
            Mode::Tree => {
                format!(" Parses the whole input as `{name}`, to a tree that keeps every byte. It runs no actions.")
            }
            Mode::Prefix => format!(" Parses as much of the input as can be `{name}`, and also returns the rest."),
        };
        rust.doc(&summary)
    }

    fn public(self, rust: &Rust<'_>, imports: &Imports<'_>) -> String {
        let written =
            rust.grammar.rules[self.rule].visibility.filter(|&span| rust.source.slice(span).starts_with("pub"));
        let visibility = written.map_or("pub".to_owned(), |span| rust.code(span));
        let mut turbofish = rust.generics.turbofish();
        if rust.grammar.settings.lexer.is_some() && turbofish.pop().is_some() {
            turbofish += ", __LexerError>";
        }
        format!(
            "{GAP}{}\
             #[allow(dead_code, unreachable_pub, private_interfaces, non_snake_case, unused_qualifications)]\n\
             #[allow(unused_lifetimes, single_use_lifetimes, clippy::all, clippy::pedantic, clippy::nursery)]\n\
             #[inline]\n#[rustfmt::skip]\n\
             {visibility} fn {name}{} {{\n{}::{name}{turbofish}({})\n}}\n",
            self.docs(rust),
            self.signature(rust, Some(imports)),
            marker(rust.grammar),
            self.parameters(rust, true).join(", "),
            name = self.name(rust),
        )
    }
}

/// The items in the user's own module.
pub(crate) fn public(rust: &Rust<'_>) -> String {
    let marker = marker(rust.grammar);
    let imports = Imports::new(rust, format!("{marker}_runtime"));
    let mut code = format!("#[rustfmt::skip]\nuse ::ll1gen_runtime as {};{}\n", imports.runtime, renaming_advice(rust));
    for glob in &imports.globs {
        code += &format!("#[allow(unused_imports, clippy::wildcard_imports)]\n#[rustfmt::skip]\nuse {glob}::*;\n");
    }
    code.extend(functions(rust.grammar).into_iter().map(|function| function.public(rust, &imports)));
    if let Some(tree) = &rust.grammar.settings.tree {
        code += GAP;
        code += &kinds::emit(rust, &tree.value).0;
    }
    code + GAP + &format!("#[allow(dead_code, non_camel_case_types)]\n#[rustfmt::skip]\nenum {marker} {{}}\n")
}

/// rustc quotes it with its error, if the runtime is not there under its usual name.
fn renaming_advice(rust: &Rust<'_>) -> String {
    rust.text(
        " // If you have renamed it, write `extern crate its_name as ll1gen_runtime;` in your crate's root.".to_owned(),
    )
}
