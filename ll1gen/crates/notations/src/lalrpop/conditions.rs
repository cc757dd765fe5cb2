//! Removes conditions from macros. `.g` has none, so a macro gets a copy for each text that it is asked about.

use super::tree::{Condition, Grammar, Item, ItemKind, Kind, Rule, Symbol};
use crate::rust::Rust;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::limits;
use ll1gen_base::source::Span;
use std::collections::{HashMap, HashSet};

/// A macro's name, and the index of one of its parameters.
type Parameter = (String, usize);

pub(super) fn remove(text: &str, grammar: &mut Grammar) -> Fallible<()> {
    let tested = tested_parameters(grammar)?;
    let is_conditional =
        |rule: &Rule| (0..rule.parameters.len()).any(|at| tested.contains(&(rule.name.text.clone(), at)));
    let macros = grammar.rules().filter(|rule| is_conditional(rule)).map(|rule| (rule.name.text.clone(), rule.clone()));
    let mut copier =
        Copier { text, macros: macros.collect(), tested: &tested, asked: Vec::new(), names: HashSet::new(), bytes: 0 };
    for rule in grammar.rules_mut().filter(|rule| !is_conditional(rule)) {
        copier.redirect(rule)?;
    }
    let mut copies: HashMap<String, Vec<Rule>> = HashMap::new();
    let mut next = 0;
    while let Some(request) = copier.asked.get(next).cloned() {
        let mut copy = copier.copy(&request)?;
        copier.redirect(&mut copy)?;
        copies.entry(request.macro_name).or_default().push(copy);
        next += 1;
    }
    for Item { mut comments, kind } in std::mem::take(&mut grammar.items) {
        let kinds = match kind {
            ItemKind::Rule(rule) if is_conditional(&rule) => match copies.remove(&rule.name.text) {
                Some(copies) => copies.into_iter().map(ItemKind::Rule).collect(),
                None => {
                    comments.push("// No rule uses this macro:".to_owned());
                    comments
                        .extend(text[rule.span.range()].lines().map(crate::cursor::commented).chain([String::new()]));
                    vec![ItemKind::Comments]
                }
            },
            kind => vec![kind],
        };
        grammar.items.extend(kinds.into_iter().map(|kind| Item { comments: std::mem::take(&mut comments), kind }));
    }
    Ok(())
}

/// Those that a condition tests, or that are passed on to such a parameter.
fn tested_parameters(grammar: &Grammar) -> Fallible<HashSet<Parameter>> {
    let mut pending: Vec<Parameter> = Vec::new();
    let mut passed_from: HashMap<Parameter, Vec<Parameter>> = HashMap::new();
    for rule in grammar.rules() {
        let own = |name: &str| Some((rule.name.text.clone(), rule.parameters.iter().position(|it| it.text == name)?));
        for Condition { parameter, .. } in rule.alternatives.iter().filter_map(|it| it.condition.as_ref()) {
            let Some(tested) = own(&parameter.text) else {
                let message = format!("`{}` is not a parameter of this macro", parameter.text);
                return Diagnostic::error(Code::UndefinedName, message).at(parameter.span, "").into();
            };
            pending.push(tested);
        }
        rule.walk(&mut |symbol| {
            let Kind::Name(callee, arguments) = &symbol.kind else { return };
            for (index, argument) in arguments.iter().enumerate() {
                passed_from.entry((callee.clone(), index)).or_default().extend(argument.plain_name().and_then(own));
            }
        });
    }
    let mut tested = HashSet::new();
    while let Some(parameter) = pending.pop() {
        pending.extend(passed_from.remove(&parameter).into_iter().flatten());
        tested.insert(parameter);
    }
    Ok(tested)
}

#[derive(Clone)]
struct Request {
    macro_name: String,
    /// Such as `Test<"all">`.
    copy_name: String,
    /// By parameter: its text, if it is tested.
    texts: Vec<Option<(String, Span)>>,
}

struct Copier<'a> {
    text: &'a str,
    macros: HashMap<String, Rule>,
    tested: &'a HashSet<Parameter>,
    asked: Vec<Request>,
    names: HashSet<String>,
    /// Of all copies so far.
    bytes: usize,
}

impl Copier<'_> {
    /// Points the rule's uses of conditional macros at their copies.
    fn redirect(&mut self, rule: &mut Rule) -> Fallible<()> {
        let mut outcome = Ok(());
        rule.change(&mut |symbol| {
            if outcome.is_ok() {
                outcome = self.redirect_symbol(symbol);
            }
        });
        outcome
    }

    fn redirect_symbol(&mut self, symbol: &mut Symbol) -> Fallible<()> {
        let Kind::Name(name, arguments) = &mut symbol.kind else { return Ok(()) };
        let Some(wanted) = self.macros.get(name).map(|rule| rule.parameters.len()) else { return Ok(()) };
        if wanted != arguments.len() {
            let message = format!("`{name}` takes {}", ll1gen_base::diagnostic::counted(wanted, "argument"));
            return Diagnostic::error(Code::Arguments, message).at(symbol.span, "").into();
        }
        let mut texts = Vec::new();
        for (index, argument) in std::mem::take(arguments).into_iter().enumerate() {
            match argument.kind {
                _ if !self.tested.contains(&(name.clone(), index)) => {
                    arguments.push(argument);
                    texts.push(None);
                }
                Kind::Quoted(text) => texts.push(Some((text, argument.span))),
                _ => {
                    let message = format!("a condition in `{name}` tests this argument, so it must be a string");
                    return Diagnostic::error(Code::Arguments, message).at(argument.span, "").into();
                }
            }
        }
        let quoted: Vec<String> = texts.iter().flatten().map(|(text, _)| format!("{text:?}")).collect();
        let copy_name = format!("{name}<{}>", quoted.join(", "));
        let macro_name = std::mem::replace(name, copy_name.clone());
        if self.names.insert(copy_name.clone()) {
            self.asked.push(Request { macro_name, copy_name, texts });
        }
        Ok(())
    }

    fn copy(&mut self, request: &Request) -> Fallible<Rule> {
        let mut rule = self.macros[&request.macro_name].clone();
        self.bytes += rule.span.range().len();
        if self.asked.len() > limits::INSTANCES || self.bytes > limits::SOURCE_BYTES {
            let message = format!("conditional macros expand to more than {} rules or 16 MiB", limits::INSTANCES);
            return Diagnostic::error(Code::Limit, message).at(rule.name.span, "the limit is reached here").into();
        }
        rule.name.text.clone_from(&request.copy_name);
        let given = rule.parameters.iter().zip(&request.texts);
        let texts: HashMap<String, &(String, Span)> =
            given.filter_map(|(it, text)| Some((it.text.clone(), text.as_ref()?))).collect();
        rule.parameters.retain(|parameter| !texts.contains_key(&parameter.text));
        for alternative in std::mem::take(&mut rule.alternatives) {
            let condition = alternative.condition.as_ref();
            if condition.map_or(Ok(true), |condition| holds(condition, &texts[&condition.parameter.text].0))? {
                rule.alternatives.push(alternative);
            }
        }
        if let Some(ty) = &mut rule.ty {
            // In a type, a parameter stands for the type of its argument.
            let rust = Rust::new(&self.text[ty.span.range()]);
            for at in (0..rust.len()).filter(|&at| texts.contains_key(rust.word(at)) && rust.word_before(at) != "#") {
                let inner = rust.span(at..at + 1);
                let span = Span { start: ty.span.start + inner.start, end: ty.span.start + inner.end };
                ty.symbols.push((span, Symbol::new(span, Kind::Name(rust.word(at).to_owned(), Vec::new()))));
            }
            ty.symbols.sort_by_key(|(span, _)| *span);
        }
        rule.change(&mut |symbol| {
            if let Some((text, span)) = symbol.plain_name().and_then(|name| texts.get(name)) {
                symbol.kind = Kind::Quoted(text.clone());
                symbol.span = *span;
            }
        });
        Ok(rule)
    }
}

fn holds(condition: &Condition, text: &str) -> Fallible<bool> {
    let operand = &condition.operand;
    if !condition.is_regex {
        return Ok((text == operand.text) != condition.is_negated);
    }
    match regex_lite::Regex::new(&operand.text) {
        Ok(regex) => Ok(regex.is_match(text) != condition.is_negated),
        Err(error) => {
            Diagnostic::error(Code::BadPattern, format!("invalid pattern: {error}")).at(operand.span, "").into()
        }
    }
}
