//! Right recursion without the call stack.
//!
//! Rules that end in one another share a function. Its first loop reads one production after another,
//! saving what each has read so far. Its second completes them, innermost first, as an LR parser would.
//! A production that only hands on the value of its last symbol saves nothing.

use super::Emitter;
use super::paths::Ending;
use crate::job::{mark, operand};
use crate::lr::stacks::Types;
use crate::names::camel_case;
use crate::text::{GAP, arm};
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::cfg::{Production, Symbol};

struct Group<'a> {
    emitter: &'a Emitter<'a>,
    members: &'a [RuleId],
    /// The distinct types of the members. The enum of steps has a variant for each.
    types: Types<'a>,
    /// The names of the function, of its enum of steps, and of its enum of members.
    function: String,
    step: String,
    member: String,
    /// For each saved production, the arm that completes it.
    completions: Vec<String>,
}

impl<'a> Group<'a> {
    fn new(emitter: &'a Emitter<'a>, group: usize) -> Self {
        let members = &emitter.nesting.tail_groups[group];
        let name = &emitter.names[members[0]];
        Group {
            emitter,
            members,
            types: Types::new(members.iter().map(|&rule| emitter.job.ty(rule))),
            function: format!("chain_of_{name}"),
            step: format!("__{}Step{group}", camel_case(name)),
            member: format!("__{}Chain{group}", camel_case(name)),
            completions: Vec::new(),
        }
    }

    /// The variant that holds a value of `rule`.
    fn done(&self, rule: RuleId) -> String {
        format!("{}::Done{}", self.step, self.types.index(self.emitter.job.ty(rule)).unwrap_or(0))
    }

    fn variant(&self, rule: RuleId) -> String {
        format!("Rule_{}", self.emitter.names[rule])
    }

    fn go_on_with(&self, rule: RuleId) -> String {
        format!("Ok({}::Next({}::{}))", self.step, self.member, self.variant(rule))
    }

    /// The arm that reads one production of `rule`.
    fn read(&mut self, rule: RuleId) -> Option<String> {
        let emitter = self.emitter;
        let mut body = emitter.node(&emitter.descent.rules[rule].as_ref()?.start, self);
        if let Some((branch, first)) = emitter.called_first(rule) {
            let mark = if emitter.needs_first_mark(rule) {
                format!("let m0 = {};\n", emitter.job.here())
            } else {
                String::new()
            };
            let (deeper, call) = emitter.descend(branch, first);
            body = format!("{mark}{deeper}let first = {call};\n(|| -> Parsed<_> {{\n{body}\n}})()");
        }
        Some(emitter.heading(rule) + &arm(&format!("{}::{}", self.member, self.variant(rule)), &body))
    }

    /// The statements that complete what was saved, and give the value.
    fn unwinding(&self, ty: &str) -> String {
        format!(
            "return (|| -> {ty} {{\nlet mut value = step?;\nwhile let Some(frame) = pending.pop() {{\n\
             value = match (frame, value) {{\n{}_ => return Err(Stop),\n}};\n}}\nOk(value)\n}})();\n",
            self.completions.concat()
        )
    }
}

impl Ending for Group<'_> {
    fn complete(&mut self, production: &Production) -> String {
        let job = self.emitter.job;
        format!("{}Ok({}({}))", job.steps(production), self.done(production.lhs), job.value(production))
    }

    fn last_call(&mut self, production: &Production) -> Option<String> {
        let job = self.emitter.job;
        let last = production.rhs.len() - 1;
        let Symbol::Rule(next) = production.rhs[last] else { return None };
        if job.ty(next) == job.ty(production.lhs)
            && job.only_passes(production, Some(last).filter(|_| !job.ty(next).is_unit()))
        {
            return Some(self.go_on_with(next));
        }
        let marks = job.marks(production);
        let operands = (0..last).filter(|&index| job.uses(production, index)).map(operand);
        let earlier_marks = marks.iter().filter(|&&position| position <= last).map(|&position| mark(position));
        let saved: Vec<String> = operands.chain(earlier_marks).collect();
        let saved = if saved.len() == 1 { saved.concat() } else { format!("({})", saved.join(", ")) };
        let frame = format!("__Frame::Saved{}({saved})", self.completions.len());
        let end = if marks.contains(&(last + 1)) {
            format!("let {} = {};\n", mark(last + 1), job.here())
        } else {
            String::new()
        };
        let inner = if job.uses(production, last) { operand(last) } else { "_".to_owned() };
        let complete =
            format!("{end}{}{}({})", job.steps(production), self.done(production.lhs), job.value(production));
        self.completions
            .push(job.shown(production, None) + &arm(&format!("({frame}, {}({inner}))", self.done(next)), &complete));
        Some(format!("pending.push({frame});\n{}", self.go_on_with(next)))
    }
}

/// The body of the function for one rule of a group.
pub(super) fn member(emitter: &Emitter<'_>, group: usize, rule: RuleId) -> String {
    let group = Group::new(emitter, group);
    format!(
        "match {}{}(p, {}::{}{}) {{\nOk({}(value)) => Ok(value),\n_ => Err(Stop),\n}}",
        group.function,
        emitter.job.turbofish,
        group.member,
        group.variant(rule),
        emitter.same_arguments(rule),
        group.done(rule),
    )
}

pub(super) fn group(emitter: &Emitter<'_>, index: usize) -> String {
    let job = emitter.job;
    let mut group = Group::new(emitter, index);
    let arms: String = group.members.iter().filter_map(|&rule| group.read(rule)).collect();
    let Group { step, member, .. } = &group;
    let numbered =
        |prefix: &str, count: usize| (0..count).map(|index| format!("{prefix}{index}")).collect::<Vec<String>>();
    let with_fields =
        |names: &[String]| names.iter().map(|name| format!("{name}({name})")).collect::<Vec<_>>().join(", ");
    let done = numbered("Done", group.types.list.len());
    let saved = numbered("Saved", group.completions.len());
    let types: Vec<String> = group.types.list.iter().map(|ty| job.rust.ty(ty)).collect();
    let result = format!("{step}<{}>", types.join(", "));
    let ty = format!("Parsed<{result}>");
    let variants: Vec<String> = group.members.iter().map(|&rule| group.variant(rule)).collect();
    let (pending, finish) = match saved.is_empty() {
        true => (String::new(), "return step;\n".to_owned()),
        false => {
            let frame = format!("enum __Frame<{}> {{ {} }}\n", saved.join(", "), with_fields(&saved));
            let holes = vec!["_"; saved.len()].join(", ");
            (
                format!(
                    "{frame}let mut pending = <__rt::Pending<__Frame<{holes}>> as ::core::default::Default>::default();\n"
                ),
                group.unwinding(&ty),
            )
        }
    };
    format!(
        "{GAP}#[derive(Clone, Copy)]\nenum {member} {{ {} }}\nenum {step}<{}> {{ Next({member}), {} }}\n\
         {GAP}// These rules end in one another, so a loop reads them. Its closures keep a debug build's frames small.\n\
         {} {{\n{pending}loop {{\nlet step = (|| -> {ty} {{\nmatch rule {{\n{arms}}}\n}})();\n\
         if let Ok({step}::Next(next)) = step {{\nrule = next;\ncontinue;\n}}\n{finish}}}\n}}\n",
        variants.join(", "),
        done.join(", "),
        with_fields(&done),
        job.head(&group.function, &format!(", mut rule: {member}{}", emitter.parameters(group.members[0])), &result),
    )
}
