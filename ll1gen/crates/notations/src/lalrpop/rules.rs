//! Writes LALRPOP's rules in the terms of `.g`: bindings in place of `<…>`, and blocks in place of `=>`.

use super::errors::{self, Errors};
use super::places::{Condition, Place, Places};
use super::results;
use super::tokens::{self, Tokens};
use super::tree::{self, Choice, Kind, Symbol, selected};
use super::types::Types;
use crate::draft::{Alternative, Item, Rule, Term, TermKind};
use crate::names::Variables;
use crate::rust;
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_grammar::ast::Repeat;
use std::collections::HashSet;

/// The rule that gives `!` the type that it has in LALRPOP.
pub(super) const RECOVERED: &str = "!";

pub(super) struct Translator<'a> {
    pub text: &'a str,
    pub tokens: &'a Tokens,
    pub types: &'a Types<'a>,
    pub errors: &'a Errors,
    pub places: Places<'a>,
    pub rule_names: HashSet<&'a str>,
    /// The names of the grammar's parameters, with spaces between.
    pub contexts: String,
    /// Whether values matter. They do not for analysis.
    pub has_values: bool,
    pub uses_recovered: bool,
    pub corrects_places: bool,
    pub obstacles: Vec<Diagnostic>,
}

/// The alternative in hand.
struct Scope<'a> {
    rule: &'a tree::Rule,
    variables: Variables,
    /// By symbol: the variable that holds its value.
    values: Vec<Option<String>>,
    /// By symbol: the variable that holds its span or, for a place, the other place.
    extras: Vec<Option<String>>,
}

impl Scope<'_> {
    /// Code that says whether a symbol matched nothing.
    fn emptiness(&mut self, index: usize, symbol: &Symbol) -> String {
        let method = match symbol.kind {
            Kind::Repeat(_, Repeat::Optional) => "is_none",
            Kind::Repeat(..) | Kind::List(..) => "is_empty",
            _ => {
                let span = self.extras[index].get_or_insert_with(|| self.variables.named("at"));
                return format!("{span}.start == {span}.end");
            }
        };
        let value = self.values[index].get_or_insert_with(|| match &symbol.choice {
            Choice::Named { name, .. } if name != "_" => name.clone(),
            _ => self.variables.for_symbol(initial(symbol)),
        });
        format!("{value}.{method}()")
    }
}

impl Translator<'_> {
    pub fn rule(&mut self, rule: &tree::Rule) -> Rule {
        let ty = self.types.of_rule(rule).map(|ty| self.errors.in_type(ty));
        if ty.is_none() {
            let error =
                Diagnostic::error(Code::NotConverted, format!("the type of `{}` cannot be inferred", rule.name.text));
            self.obstacles.push(error.at(rule.name.span, "").help(format!("state it: `{}: Type = …`", rule.name.text)));
        }
        if rule.alternatives.is_empty() {
            let error = Diagnostic::error(Code::NotConverted, format!("`{}` has no alternatives", rule.name.text));
            let help = "a rule of `.g` needs one: remove this rule, and the alternatives that use it";
            self.obstacles.push(error.at(rule.name.span, "").help(help));
        }
        let ty = ty.filter(|ty| ty.split_whitespace().collect::<String>() != "()");
        Rule {
            name: rule.name.clone(),
            span: rule.span,
            visibility: rule.visibility.map(|span| self.text[span.range()].to_owned()),
            inline: rule.inline && rule.visibility.is_none(),
            parameters: rule.parameters.clone(),
            alternatives: rule.alternatives.iter().map(|it| self.alternative(rule, it, ty.as_deref())).collect(),
            ty,
        }
    }

    fn alternative(&mut self, rule: &tree::Rule, written: &tree::Alternative, ty: Option<&str>) -> Alternative {
        let symbols = &written.symbols;
        let mut scope = self.scope(rule, written);
        let mut action = written.action.map(|action| self.action(rule, action, symbols, &scope.values, ty));
        if action.is_some() || ty.is_none() {
            let is_used = |name: &String| action.as_ref().is_some_and(|block| rust::mentions(block, name));
            scope.values.iter_mut().for_each(|name| *name = name.take().filter(is_used));
        }
        let bound: Vec<&str> = scope.values.iter().flatten().map(String::as_str).collect();
        // `.g` gives the value of the bindings without being told to.
        let implied = rust::block(&tuple(&bound), "");
        let is_unit = |index: usize| self.types.of_symbol(rule, &symbols[index]).is_some_and(|ty| ty == "()");
        let can_be_implied =
            ty.is_none() || (0..symbols.len()).any(|index| scope.values[index].is_some() && !is_unit(index));
        let block = action.take().unwrap_or_else(|| implied.clone());
        let block = rust::with_statements(&block, &self.corrections(&mut scope, symbols));
        let is_needless = if ty.is_some() { block == implied && can_be_implied } else { rust::is_idle(&block) };
        let action = (!is_needless).then_some(block);
        Alternative {
            span: written.span,
            comments: written.comments.clone(),
            trailing_comments: written.trailing_comments.clone(),
            items: self.items(&mut scope, symbols, action.is_some()),
            prec: written.prec.as_ref().map(|mark| self.token(mark)),
            action,
        }
    }

    /// With a name for each value that the action could use.
    fn scope<'r>(&self, rule: &'r tree::Rule, written: &tree::Alternative) -> Scope<'r> {
        let symbols = &written.symbols;
        let code = written.action.map_or("", |action| &self.text[action.code.range()]);
        let given = symbols.iter().filter_map(|symbol| match &symbol.choice {
            Choice::Named { name, .. } | Choice::Pattern(name) => Some(&**name),
            _ => None,
        });
        let taken: Vec<&str> = given.chain([code, &self.contexts]).collect();
        let mut variables = Variables::unused_in(&taken.join(" "));
        let mut values = vec![None; symbols.len()];
        for index in selected(symbols) {
            values[index] = Some(match &symbols[index].choice {
                Choice::Named { name, .. } => name.clone(),
                Choice::Pattern(_) => variables.named("parts"),
                _ => variables.for_symbol(initial(&symbols[index])),
            });
        }
        Scope { rule, variables, values, extras: vec![None; symbols.len()] }
    }

    /// A statement for each place that LALRPOP moves when a symbol beside it is empty.
    fn corrections(&mut self, scope: &mut Scope<'_>, symbols: &[Symbol]) -> Vec<String> {
        let mut statements = Vec::new();
        for index in (0..symbols.len()).filter(|&index| symbols[index].is_place()) {
            let Some(name) = scope.values[index].clone().filter(|_| self.has_values) else { continue };
            let usual = self.places.usual(scope.rule, symbols, index, scope.rule.inline);
            let exception = self.places.exception(scope.rule, symbols, index);
            if exception == Condition::Never {
                continue;
            }
            let condition = exception.code(&mut |at| scope.emptiness(at, &symbols[at]));
            let other = scope.variables.named(if usual == Place::LastEnd { "next" } else { "last" });
            let mutability = if symbols[index].choice.is_mutable() { "mut " } else { "" };
            statements.push(format!("let {mutability}{name} = if {condition} {{ {other} }} else {{ {name} }};"));
            scope.extras[index] = Some(other);
            self.corrects_places = true;
        }
        statements
    }

    fn items(&mut self, scope: &mut Scope<'_>, symbols: &[Symbol], has_action: bool) -> Vec<Item> {
        // The value of the only symbol needs no binding.
        let is_implied = !has_action && symbols.len() == 1 && !symbols[0].is_place();
        if is_implied {
            scope.variables = Variables::unused_in("");
        }
        let mut items = Vec::new();
        for (index, symbol) in symbols.iter().enumerate() {
            let name = scope.values[index].take();
            let extra = scope.extras[index].take();
            let is_corrected = symbol.is_place() && extra.is_some();
            let mutability = if symbol.choice.is_mutable() && has_action && !is_corrected { "mut " } else { "" };
            let binding =
                name.as_ref().filter(|_| !is_implied).map_or(String::new(), |name| format!("{mutability}{name}:"));
            if !symbol.is_place() {
                let binding = extra.map_or(String::new(), |span| span + "@") + &binding;
                items.push(Item { binding, term: self.term(scope, symbol, name.is_some()) });
            } else if name.is_some() {
                let usual = self.places.usual(scope.rule, symbols, index, scope.rule.inline);
                items.push(Item { binding, term: place(symbol, usual) });
                items.extend(extra.map(|other| Item { binding: other + ":", term: place(symbol, usual.other()) }));
            }
        }
        items
    }

    /// A block.
    fn action(
        &self,
        rule: &tree::Rule,
        action: tree::Action,
        symbols: &[Symbol],
        names: &[Option<String>],
        ty: Option<&str>,
    ) -> String {
        let named = || symbols.iter().zip(names).filter_map(|(symbol, name)| Some((symbol, name.as_ref()?)));
        let values: Vec<String> = named()
            .map(|(symbol, name)| match &symbol.choice {
                Choice::Pattern(pattern) => pattern.replace("mut ", ""),
                _ => name.clone(),
            })
            .collect();
        let are_anonymous = named().all(|(symbol, _)| matches!(symbol.choice, Choice::No | Choice::Anonymous));
        let mut code = with_values(&self.text[action.code.range()], &values, are_anonymous);
        for (_, name) in named().filter(|(symbol, _)| matches!(symbol.kind, Kind::Error) && !self.errors.keeps_crate) {
            code = errors::without_field(&code, name);
        }
        let indent = rust::indent_at(self.text, action.code.start);
        let block = if action.fallible {
            results::unwrapped(&rust::block(&self.errors.without_wrappers(&code), indent), &self.errors.error)
        } else {
            // The parameters of a macro are types only in its head.
            rust::with_own_returns(&rust::block(&code, indent), ty.filter(|_| rule.parameters.is_empty()))
        };
        let patterns = named().filter_map(|(symbol, name)| match &symbol.choice {
            Choice::Pattern(pattern) => Some(format!("let {pattern} = {name};")),
            _ => None,
        });
        rust::compact(&rust::with_statements(&block, &patterns.collect::<Vec<_>>()))
    }

    /// A token that stands by itself, as in a line of precedence.
    pub fn token(&self, symbol: &Symbol) -> Term {
        let known = tokens::spelling(symbol).and_then(|spelling| self.tokens.term(&spelling));
        let name = || TermKind::Name(symbol.plain_name().unwrap_or_default().to_owned(), Vec::new());
        Term { span: symbol.span, kind: known.unwrap_or_else(name) }
    }

    fn term(&mut self, scope: &mut Scope<'_>, symbol: &Symbol, is_valued: bool) -> Term {
        let kind = match &symbol.kind {
            Kind::Name(name, arguments)
                if scope.rule.has_parameter(name) || self.rule_names.contains(&**name) || !arguments.is_empty() =>
            {
                TermKind::Name(
                    name.clone(),
                    arguments.iter().map(|argument| self.term(scope, argument, true)).collect(),
                )
            }
            Kind::Name(..) | Kind::Quoted(_) | Kind::Regex(_) => self.token(symbol).kind,
            Kind::List(form, parts) => TermKind::BuiltIn(
                form,
                vec![self.term(scope, &parts[0], is_valued), self.term(scope, &parts[1], false)],
            ),
            Kind::Repeat(inner, repeat) => TermKind::Repeat(Box::new(self.term(scope, inner, is_valued)), *repeat),
            Kind::Group(symbols) if symbols.len() == 1 => self.term(scope, &symbols[0], is_valued).kind,
            Kind::Group(symbols) => self.group(scope, symbols, is_valued),
            Kind::Lookahead | Kind::Lookbehind => self.group(scope, std::slice::from_ref(symbol), true),
            Kind::Error if !is_valued || !self.has_values => TermKind::BuiltIn("error", Vec::new()),
            Kind::Error if !self.errors.keeps_crate => TermKind::BuiltIn("%error", Vec::new()),
            Kind::Error => {
                self.uses_recovered = true;
                TermKind::Name(RECOVERED.to_owned(), Vec::new())
            }
        };
        Term { span: symbol.span, kind }
    }

    fn group(&mut self, scope: &mut Scope<'_>, symbols: &[Symbol], is_valued: bool) -> TermKind {
        let chosen = selected(symbols);
        let mut items = Vec::new();
        for (index, symbol) in symbols.iter().enumerate() {
            let is_bound = is_valued && chosen.binary_search(&index).is_ok();
            let binding = if is_bound { scope.variables.for_symbol(initial(symbol)) + ":" } else { String::new() };
            if !symbol.is_place() {
                items.push(Item { binding, term: self.term(scope, symbol, is_bound) });
            } else if is_bound {
                let usual = self.places.usual(scope.rule, symbols, index, true);
                items.push(Item { binding, term: place(symbol, usual) });
            }
        }
        TermKind::Group(items)
    }
}

/// A word whose first letter can name the symbol's value.
fn initial(symbol: &Symbol) -> &str {
    match &symbol.kind {
        Kind::Name(name, _) => name,
        Kind::List(..) => "values",
        Kind::Quoted(text) => text,
        Kind::Regex(_) => "text",
        Kind::Group(symbols) => selected(symbols).first().map_or("unit", |&index| initial(&symbols[index])),
        Kind::Repeat(inner, _) => initial(inner),
        Kind::Lookahead => "left",
        Kind::Lookbehind => "right",
        Kind::Error => "error",
    }
}

fn tuple(names: &[&str]) -> String {
    if let [only] = names { (*only).to_owned() } else { format!("({})", names.join(", ")) }
}

fn place(symbol: &Symbol, place: Place) -> Term {
    Term { span: symbol.span, kind: TermKind::Place(place.mark()) }
}

/// `<>` is all the values. Where there is one for each anonymous value, each is the next.
fn with_values(code: &str, values: &[String], are_anonymous: bool) -> String {
    let count = code.matches("<>").count();
    if count < 2 || count != values.len() || !are_anonymous {
        return code.replace("<>", &values.join(", "));
    }
    code.split("<>").zip(values.iter().map(String::as_str).chain([""])).flat_map(<[&str; 2]>::from).collect()
}
