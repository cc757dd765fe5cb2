//! What an engine does when it completes a production. One emitter serves each kind of entry point.

use crate::tables::RuleKinds;
use crate::text::comment;
use crate::tokens::Tokens;
use crate::user::Rust;
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::Type;
use ll1gen_grammar::cfg::{Cfg, Production, Symbol, Value};
use std::ops::Range;

/// What a pass over the input makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pass {
    /// It runs the actions.
    Values,
    Tree,
    /// It only says whether the input is valid.
    Check,
}

impl Pass {
    /// The function that runs an entry point on a fresh cursor.
    pub fn entry(self, entry: usize) -> String {
        format!("{}_{entry}", ["values", "tree", "check"][self as usize])
    }
}

/// The variable for the value of the symbol at `index`.
pub(crate) fn operand(index: usize) -> String {
    format!("v{index}")
}

/// The variable for the place before the symbol at `index`.
pub(crate) fn mark(index: usize) -> String {
    format!("m{index}")
}

/// The writing of one pass of one engine.
pub(crate) struct Job<'a> {
    pub rust: &'a Rust<'a>,
    pub tokens: &'a Tokens<'a>,
    pub cfg: &'a Cfg,
    pub pass: Pass,
    /// `, c0: Type, …` and `, c0, …`, or nothing where no action runs.
    pub parameters: String,
    pub arguments: String,
    pub turbofish: String,
    action_names: &'a [String],
    node_kinds: Vec<u32>,
}

impl<'a> Job<'a> {
    pub fn new(tokens: &'a Tokens<'a>, cfg: &'a Cfg, pass: Pass, action_names: &'a [String]) -> Self {
        let rust = tokens.rust;
        let has_actions = pass == Pass::Values;
        Job {
            rust,
            tokens,
            cfg,
            pass,
            parameters: if has_actions { rust.context_parameters() } else { String::new() },
            arguments: if has_actions { rust.context_arguments() } else { String::new() },
            turbofish: rust.generics.turbofish(),
            action_names,
            node_kinds: if pass == Pass::Tree { RuleKinds::new(rust.grammar).by_rule } else { Vec::new() },
        }
    }

    pub fn ty(&self, rule: RuleId) -> &'a Type {
        if self.pass == Pass::Values { &self.cfg.rules[rule].ty } else { &Type::Unit }
    }

    /// The head of a function whose first parameter is the cursor. `more` starts with a comma.
    pub fn head(&self, name: &str, more: &str, result: &str) -> String {
        let generics = &self.rust.generics;
        let cursor = self.tokens.cursor(self.pass);
        format!("fn {name}<{}>(p: &mut {cursor}{more}) -> Parsed<{result}>{}", generics.parameters, generics.clause)
    }

    fn node_kind(&self, production: &Production) -> Option<u32> {
        self.node_kinds.get(production.lhs.index()).copied()
    }

    pub fn uses(&self, production: &Production, operand: usize) -> bool {
        self.pass == Pass::Values && production.recipe.uses(operand)
    }

    pub fn marks(&self, production: &Production) -> Vec<usize> {
        match self.pass {
            Pass::Values => production.recipe.marks(),
            _ => self.node_kind(production).map(|_| 0).into_iter().collect(),
        }
    }

    /// The mark for the place where the parser is.
    pub fn here(&self) -> &'static str {
        if self.pass == Pass::Tree { "p.building.mark()" } else { "p.mark()" }
    }

    pub fn mark_type(&self) -> &'static str {
        if self.pass == Pass::Tree { "u32" } else { "__rt::Mark" }
    }

    /// A comment with `production`, and with a dot in it unless that is `None`.
    pub fn shown(&self, production: &Production, dot: Option<usize>) -> String {
        let text = |symbol: &Symbol| self.cfg.symbol_text(self.rust.grammar, *symbol);
        let mut words: Vec<String> = production.rhs.iter().map(text).collect();
        match dot {
            Some(dot) => words.insert(dot, "•".to_owned()),
            None if words.is_empty() => words.push("ε".to_owned()),
            None => {}
        }
        comment(&format!("{} -> {}", self.cfg.rules[production.lhs].name, words.join(" ")))
    }

    /// Whether completing `production` does nothing but hand on the value at `operand`, or no value.
    pub fn only_passes(&self, production: &Production, operand: Option<usize>) -> bool {
        let recipe = &production.recipe;
        match self.pass {
            Pass::Values => recipe.steps.is_empty() && recipe.value == operand.map_or(Value::Unit, Value::Operand),
            _ => self.node_kind(production).is_none(),
        }
    }

    /// The statements to run, which may return an error. They need the operands and marks in scope.
    pub fn steps(&self, production: &Production) -> String {
        if self.pass != Pass::Values {
            let name = comment(&self.cfg.rules[production.lhs].name);
            return self
                .node_kind(production)
                .map(|kind| format!("p.building.node({kind}, m0); {name}"))
                .unwrap_or_default();
        }
        let mut code = String::new();
        for (index, step) in production.recipe.steps.iter().enumerate() {
            let arguments: Vec<String> = step.arguments.iter().map(|argument| self.expression(argument)).collect();
            let arguments = arguments.join(", ") + &self.arguments;
            let name = &self.action_names[step.action.index()];
            let call = format!("__Actions::{name}{}({})", self.turbofish, arguments.trim_start_matches(", "));
            let is_used = production.recipe.uses_step(index);
            code += &match (step.blame.as_ref().map(span), is_used) {
                (None, true) => format!("let s{index} = {call};\n"),
                (None, false) => format!("{call};\n"),
                (Some(span), true) => format!(
                    "let s{index} = match {call} {{\nOk(value) => value,\nErr(cause) => return Err(p.fail(cause, {span})),\n}};\n"
                ),
                (Some(span), false) => {
                    format!("if let Err(cause) = {call} {{\nreturn Err(p.fail(cause, {span}));\n}}\n")
                }
            };
        }
        code
    }

    /// The value of `production`, once its steps have run.
    pub fn value(&self, production: &Production) -> String {
        self.expression(&production.recipe.value)
    }

    /// [`Job::steps`] and [`Job::value`], where a last action that gives the value needs no variable.
    pub fn steps_and_value(&self, production: &Production) -> (String, String) {
        let steps = self.steps(production);
        let value = self.value(production);
        let last_line = steps.trim_end().rfind('\n').map_or(0, |at| at + 1);
        match steps[last_line..].strip_prefix(&format!("let {value} = ")) {
            Some(call) => (steps[..last_line].to_owned(), call.trim_end_matches([';', '\n']).to_owned()),
            None => (steps, value),
        }
    }

    /// If the production adds to a list, the element.
    pub fn element(&self, production: &Production) -> Option<String> {
        match &production.recipe.value {
            Value::Push(_, element) if self.pass == Pass::Values => Some(self.expression(element)),
            _ => None,
        }
    }

    fn expression(&self, value: &Value) -> String {
        let located = |method: &str, plain: String| match self.rust.grammar.settings.location {
            Some(_) => format!("p.lexing.places.{method}({plain})"),
            None => plain,
        };
        match value {
            _ if self.pass != Pass::Values => "()".to_owned(),
            Value::Unit => "()".to_owned(),
            Value::Operand(index) => operand(*index),
            Value::Step(index) => format!("s{index}"),
            Value::Span(range) => located("span", span(range)),
            Value::NextStart(place) => located("at", format!("m{place}.next")),
            Value::LastEnd(place) => located("at", format!("m{place}.last")),
            Value::Error(index) => located("error", format!("operands.error({index})?")),
            Value::Tuple(members) => {
                format!("({})", members.iter().map(|member| self.expression(member)).collect::<Vec<_>>().join(", "))
            }
            Value::Some(inner) => format!("Some({})", self.expression(inner)),
            Value::None => "None".to_owned(),
            Value::EmptyList => "__rt::Vec::new()".to_owned(),
            Value::Push(list, element) => {
                format!("__rt::pushed({}, {})", self.expression(list), self.expression(element))
            }
        }
    }

    /// The function for entry point `entry`, around a `body` that parses its rule.
    pub fn entry_function(&self, name: &str, entry: usize, body: &str) -> String {
        let rule = self.cfg.entries[entry];
        let head = self.head(name, &self.parameters, &self.rust.ty(self.ty(rule)));
        let marker = crate::signatures::marker(self.rust.grammar);
        format!("{}impl {marker} {{\n#[inline]\n{head} {{\n{body}\n}}\n}}\n", crate::text::GAP)
    }
}

fn span(symbols: &Range<usize>) -> String {
    format!("__rt::span(m{}, m{})", symbols.start, symbols.end)
}
