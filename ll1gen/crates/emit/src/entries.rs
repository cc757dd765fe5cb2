//! The bodies of the functions that users call.

use crate::job::{Job, Pass};
use crate::lr::stacks::Stacks;
use crate::signatures::{self, Function, Mode};
use crate::text::{GAP, wrapped};
use crate::{kinds, tables};
use ll1gen_base::limits;
use ll1gen_grammar::Grammar;

/// Recovery runs the actions again, on the repaired input. That must be their first time if they can change a
/// context. With the user's own lexer, it is the only pass.
pub(crate) fn checks_first(grammar: &Grammar) -> bool {
    let settings = &grammar.settings;
    settings.recover.is_some() && !settings.contexts.is_empty() && settings.lexer.is_none()
}

/// The function that runs an entry point until its input cannot go on.
pub(crate) fn prefix_entry(entry: usize) -> String {
    format!("prefix_{entry}")
}

pub(crate) struct Entries<'a> {
    /// For the values, by the LR table's productions.
    pub job: &'a Job<'a>,
    /// Whether an engine builds the tree of valid input. If not, recovery builds every tree.
    pub tree_is_generated: bool,
}

impl Entries<'_> {
    /// What the public functions call.
    pub fn bodies(&self) -> String {
        let rust = self.job.rust;
        let mut code = String::new();
        if let Some(tree) = &rust.grammar.settings.tree {
            let name = rust.name(&tree.value);
            let variants: Vec<String> =
                kinds::emit(rust, &tree.value).1.iter().map(|it| format!("{name}::{it}")).collect();
            let lines: Vec<String> = variants.chunks(4).map(|line| wrapped(line, ", ")).collect();
            code += &format!("{GAP}static __KINDS: &[{name}] = &[\n{}\n];\n", lines.join(",\n"));
        }
        let functions: String = signatures::functions(rust.grammar).into_iter().map(|it| self.function(it)).collect();
        code + &format!("{GAP}impl {} {{\n{functions}}}\n", signatures::marker(rust.grammar))
    }

    fn function(&self, function: Function) -> String {
        let rust = self.job.rust;
        let body = match function.mode {
            Mode::Strict | Mode::Prefix => self.strict(function),
            Mode::Recovering => self.recovering(function),
            Mode::Tree => self.tree(function),
        };
        format!("{GAP}fn {}{} {{\n{body}\n}}\n", function.name(rust), function.signature(rust, None))
    }

    fn cursor(&self, pass: Pass) -> String {
        let (rust, tokens) = (self.job.rust, self.job.tokens);
        let settings = &rust.grammar.settings;
        let extra_levels = tables::max_depth(rust.grammar).saturating_sub(limits::DEFAULT_MAX_DEPTH);
        let stack = match (settings.max_stack, u64::from(extra_levels) * limits::STACK_BYTES_PER_EXTRA_LEVEL) {
            (Some(declared), _) => declared.value.to_string(),
            (None, 0) => "__rt::DEFAULT_STACK".to_owned(),
            (None, extra) => format!("__rt::DEFAULT_STACK.saturating_add({})", extra.min(u32::MAX.into())),
        };
        let input = if settings.no_text.is_some() { "\"\"" } else { "input" };
        let building = match tokens.building_type(pass) {
            "()" => "()".to_owned(),
            ty => format!("<{ty} as ::core::default::Default>::default()"),
        };
        format!(
            "__rt::Cursor::<_, {}, _, _>::new({input}, {}, {building}, {stack})",
            rust.error_type(None),
            tokens.new_lexing()
        )
    }

    fn is_external(&self) -> bool {
        self.job.rust.grammar.settings.lexer.is_some()
    }

    /// `result`, with the user's own locations in it.
    fn located(&self, method: &str, result: &str) -> String {
        match self.job.rust.grammar.settings.location {
            Some(_) => format!("p.lexing.places.{method}({result})"),
            None => result.to_owned(),
        }
    }

    fn call(&self, name: &str) -> String {
        format!("Self::{name}{}(p{})", self.job.turbofish, self.job.arguments)
    }

    fn strict(&self, Function { entry, mode, .. }: Function) -> String {
        let (run, value, explain) = match (mode, self.is_external()) {
            (Mode::Prefix, true) => (prefix_entry(entry), "(value, p.rest())", "explain_prefix_tokens"),
            (Mode::Prefix, false) => (prefix_entry(entry), "(value, p.rest())", "explain_prefix"),
            (_, true) => (Pass::Values.entry(entry), "value", "explain_tokens"),
            _ if self.job.tokens.is_rich() => (Pass::Values.entry(entry), "value", "explain::<true>"),
            _ => (Pass::Values.entry(entry), "value", "explain::<false>"),
        };
        format!(
            "let p = &mut {};\nif let Ok(value) = {} {{\nreturn Ok({value});\n}}\n\
             let error = p.{explain}(&__TABLES, {entry});\nErr({})",
            self.cursor(Pass::Values),
            self.call(&run),
            self.located("error", "error"),
        )
    }

    fn recovering(&self, Function { entry, rule, .. }: Function) -> String {
        let job = self.job;
        let cursor = self.cursor(Pass::Values);
        let mut code = format!("let p = &mut {cursor};\n");
        let mut strict = format!(
            "if let Ok(value) = {} {{\nreturn __rt::Recovered::__clean(value);\n}}\n",
            self.call(&Pass::Values.entry(entry))
        );
        if checks_first(job.rust.grammar) {
            strict = format!(
                "if Self::{}{}(p).is_ok() {{\n*p = {cursor};\n{strict}}}\n",
                Pass::Check.entry(entry),
                job.turbofish
            );
        }
        let stacks = Stacks::new(job, &[]);
        let reducer = format!("|p, request| serve{}(p, stacks, request{})", job.turbofish, job.arguments);
        let recover = match self.is_external() {
            true => format!("p.recover_tokens({}, &__TABLES, {entry}, {reducer})", job.tokens.machine()),
            false => {
                code += &strict;
                format!("__rt::Lexed::from_text(&__TABLES, input).recover(&__TABLES, {entry}, p, {reducer})")
            }
        };
        code += &format!("let stacks = &mut {};\nlet recovered = {recover};\n", stacks.fresh(job));
        code + &self.located("recovered", &format!("recovered.__with(|| {})", stacks.pop(job.ty(rule))))
    }

    fn tree(&self, Function { entry, rule, .. }: Function) -> String {
        let root = tables::RuleKinds::new(self.job.rust.grammar).by_rule[rule];
        let mut code = String::new();
        if self.tree_is_generated || self.is_external() {
            code += &format!("let mut p = {};\n", self.cursor(Pass::Tree));
        }
        if self.tree_is_generated {
            code += &format!(
                "if input.len() <= __rt::TreeBuilder::LONGEST_INPUT && Self::{}{}(&mut p).is_ok() {{\n\
                 return p.building.finish(input, __KINDS, None, __rt::Vec::new());\n}}\n\
                 p.building = __rt::TreeBuilder::new();\n",
                Pass::Tree.entry(entry),
                self.job.turbofish,
            );
        }
        let lexed = if self.is_external() { "p.lex_tokens()" } else { "__rt::Lexed::from_text(&__TABLES, input)" };
        code + &format!("{lexed}.tree(&__TABLES, {entry}, input, __KINDS, {root})")
    }
}
