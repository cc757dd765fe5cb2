//! The values of an LR parser that the runtime drives: for large grammars, for prefixes, and for recovery.

use super::stacks::Stacks;
use crate::job::{Job, Pass, mark, operand};
use crate::text::{GAP, arm, comment, wrapped};
use crate::{entries, external};
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_base::ordered::Map;
use ll1gen_grammar::cfg::{Cfg, Production, Symbol, Value};

/// With more arms than this, each is a closure, or an unoptimised frame would hold the variables of all.
const MOST_PLAIN_ARMS: usize = 300;

/// The entry points of a whole parse, or of one that stops where the input cannot go on.
pub(crate) fn engine(job: &Job<'_>, is_prefix: bool) -> String {
    let stacks = Stacks::new(job, &[]);
    let has_values = job.pass == Pass::Values;
    let (turbofish, arguments) = (&job.turbofish, &job.arguments);
    let name = if is_prefix { "run_to_a_stop" } else { "run" };
    let is_steered = is_prefix || job.tokens.is_steered();
    let run = format!("{}.run_lr::<{is_steered}, {is_prefix}, _, _, _, _>", job.tokens.machine());
    let (stacks_parameter, stacks_argument, reduce) = match has_values {
        true => (
            format!(", stacks: &mut {}", stacks.ty(job)),
            ", stacks",
            format!("|p, production, operands| reduce{turbofish}(p, stacks, production, operands{arguments})"),
        ),
        false => (String::new(), "", "|_, _, _| Ok(())".to_owned()),
    };
    let mut code = String::new();
    for (entry, &rule) in job.cfg.entries.iter().enumerate() {
        let fresh = if has_values { format!("let stacks = &mut {};\n", stacks.fresh(job)) } else { String::new() };
        let body =
            format!("{fresh}{name}{turbofish}(p, {entry}{stacks_argument}{arguments})?;\n{}", stacks.pop(job.ty(rule)));
        code += &job.entry_function(
            &if is_prefix { entries::prefix_entry(entry) } else { job.pass.entry(entry) },
            entry,
            &body,
        );
    }
    let (advance, before) = job.tokens.advance_for_tables();
    let head = job.head(name, &format!(", entry: u32{stacks_parameter}{}", job.parameters), "()");
    code + &format!("{GAP}{head} {{\n{before}{run}(\nentry,\np,\n{advance},\n{reduce},\n)\n}}\n")
}

/// The function `reduce`, and with recovery `serve`.
pub(crate) fn reduce(job: &Job<'_>) -> String {
    let stacks = Stacks::new(job, &[]);
    let mut bodies: Vec<(Vec<usize>, String)> = Vec::new();
    let mut known: Map<String, usize> = Map::new();
    for (index, production) in job.cfg.productions.iter().enumerate() {
        let Some(body) = body(job, &stacks, production) else { continue };
        // Only those with no action can be alike.
        match production.recipe.steps.is_empty().then(|| *known.entry(body.clone()).or_insert(bodies.len())) {
            Some(earlier) if earlier < bodies.len() => bodies[earlier].0.push(index),
            _ => bodies.push((vec![index], body)),
        }
    }
    let mut arms = String::new();
    for (productions, body) in &bodies {
        arms += &job.shown(&job.cfg.productions[productions[0]], None);
        arms.extend((productions.len() > 1).then(|| comment(&format!("and {} like it", productions.len() - 1))));
        let pattern = wrapped(&productions.iter().map(usize::to_string).collect::<Vec<_>>(), " | ");
        arms += &match bodies.len() > MOST_PLAIN_ARMS {
            true => format!("{pattern} => (|| {{\n{body}Ok(())\n}})(),\n"),
            false => arm(&pattern, &format!("{body}Ok(())")),
        };
    }
    let head = head(job, &stacks, "reduce", "production: u32, operands: &__rt::Operands<'_>");
    let mut code = stacks.definition(job);
    code += &format!(
        "{GAP}// What each production does to the values.\n{head} {{\nmatch production {{\n{arms}_ => Ok(()),\n}}\n}}\n"
    );
    code.extend(job.rust.grammar.settings.recover.map(|_| serve(job, &stacks)));
    code
}

fn head(job: &Job<'_>, stacks: &Stacks<'_>, name: &str, more: &str) -> String {
    let generics = &job.rust.generics;
    format!(
        "fn {name}<{}>(p: &mut {}, stacks: &mut {}, {more}{}) -> Parsed<()>{}",
        generics.parameters,
        job.tokens.cursor_type(Pass::Values, "'_"),
        stacks.ty(job),
        job.parameters,
        generics.clause,
    )
}

fn serve(job: &Job<'_>, stacks: &Stacks<'_>) -> String {
    let mut rules_by_stack: Map<String, Vec<String>> = Map::new();
    for rule in job.cfg.rule_ids().filter(|&rule| !job.cfg.rules[rule].productions.is_empty()) {
        stacks
            .of(job.ty(rule))
            .into_iter()
            .for_each(|stack| rules_by_stack.entry(stack).or_default().push(rule.0.to_string()));
    }
    let discard = |(stack, rules): (&String, &Vec<String>)| {
        format!("__rt::Reducer::Discard({}) => __rt::pop(&mut {stack}).map(|_| ()),\n", wrapped(rules, " | "))
    };
    format!(
        "{GAP}// What recovery asks for: a reduction, or to drop the value of a rule.\n{} {{\nmatch request {{\n\
         __rt::Reducer::Reduce(production, operands) => reduce{}(p, stacks, production, operands{}),\n\
         {}__rt::Reducer::Discard(_) => Ok(()),\n}}\n}}\n",
        head(job, stacks, "serve", "request: __rt::Reducer<'_>"),
        job.turbofish,
        job.arguments,
        rules_by_stack.iter().map(discard).collect::<String>(),
    )
}

/// The symbols that have values on the stacks, with their places.
fn stacked(cfg: &Cfg, production: &Production) -> Vec<(usize, RuleId)> {
    let with_values = production.rhs.iter().enumerate().filter_map(|(index, symbol)| match *symbol {
        Symbol::Rule(rule) if !cfg.rules[rule].ty.is_unit() => Some((index, rule)),
        _ => None,
    });
    with_values.collect()
}

/// Whether reducing `production` leaves the stacks of values as they are.
pub(crate) fn is_idle(cfg: &Cfg, production: &Production) -> bool {
    production.recipe.steps.is_empty()
        && match (&production.recipe.value, &stacked(cfg, production)[..]) {
            (Value::Unit, []) => true,
            (Value::Operand(passed), [(index, only)]) => {
                passed == index && cfg.rules[*only].ty == cfg.rules[production.lhs].ty
            }
            _ => false,
        }
}

/// `None` if the stacks are already as they should be. All operands are off the stacks before anything can fail,
/// except a list that is grown in place.
fn body(job: &Job<'_>, stacks: &Stacks<'_>, production: &Production) -> Option<String> {
    if is_idle(job.cfg, production) {
        return None;
    }
    let ty = job.ty(production.lhs);
    let stacked = stacked(job.cfg, production);
    let element = job.element(production);
    let stays = usize::from(element.is_some() && production.is_left_recursive());
    let mut code = String::new();
    for &(index, rule) in stacked.iter().skip(stays).rev() {
        code += &stacks.take(job, rule, job.uses(production, index).then(|| operand(index)).as_deref());
    }
    for (index, symbol) in production.rhs.iter().enumerate() {
        if let (Symbol::Token(token), true) = (symbol, job.uses(production, index)) {
            code += &format!("let {} = {};\n", operand(index), token_value(job, *token, index));
        }
    }
    for position in job.marks(production) {
        code += &format!("let {} = operands.mark({position});\n", mark(position));
    }
    code += &job.steps(production);
    code += &match element {
        Some(element) => stacks.add(job, production, &element),
        None => stacks.push(ty, &job.value(production)),
    };
    Some(code)
}

/// A literal that recovery made up has its true text. For any other such token, there is no value.
fn token_value(job: &Job<'_>, token: TokenId, index: usize) -> String {
    let grammar = job.rust.grammar;
    if grammar.tokens[token].rust_pattern.is_some() {
        return external::value(job.rust, token, &format!("p.lexing.take(operands.token({index})?)?"));
    }
    let text = grammar.tokens[token].literal.as_ref().map(|literal| match grammar.settings.reads_bytes() {
        true => job.rust.byte_string(literal.text.as_bytes()),
        false => job.rust.text(format!("{:?}", literal.text)),
    });
    match text {
        Some(text) => format!("operands.text(p.input, {index}).unwrap_or({text})"),
        None => format!("operands.text(p.input, {index})?"),
    }
}
