//! A whole rewrite: its result as text, the verdict on that, and what was lost on the way.

use super::print::{self, Printed};
use super::{Rewriter, Step, Transformation};
use crate::sentences::Language;
use crate::sentences::compare::{self, Verdict};
use crate::{convert, pipeline};
use ll1gen_analysis::plan::{Engine, Ll, Lr, Plan};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible, counted, listing, printable};
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::{self, Class};
use std::rc::Rc;

/// How many actions a warning points at.
const ACTIONS_SHOWN: usize = 8;

/// How far to look for a sentence that precedence or `%greedy` kept out: its length, and the steps.
const SEARCH: (u32, usize) = (12, 2_000_000);

pub struct Outcome {
    /// Empty unless they were asked for.
    pub steps: Vec<Rc<Step>>,
    pub result: Source,
    pub remarks: Vec<Remark>,
    pub reached: Reached,
}

pub enum Remark {
    /// It points into the grammar as it was.
    Located(Diagnostic),
    /// A line that starts with its level, such as `warning:`.
    General(String),
}

/// The verdict on the result, read as any other grammar is.
pub enum Reached {
    Ll1,
    /// Says what is not decided.
    Conflicts(String),
    /// These point into the result.
    Errors(Vec<Diagnostic>),
}

/// Applies just the transformations in `chosen`, or, if that is empty, whatever leads to LL(1).
pub fn rewrite(
    source: &Source,
    file: &ast::File,
    grammar: &Grammar,
    chosen: &[Transformation],
    records_steps: bool,
) -> Fallible<Outcome> {
    if ll1gen_notations::needs_conversion(source) {
        return rewrite_converted(source, chosen, records_steps);
    }
    let rewriter = Rewriter::new(grammar, records_steps)?;
    let rewritten = rewriter.run(chosen);
    let printed = print::print(source, file, &rewritten.rules);
    let result = Source::new("<result>", source.notation, &printed.text);
    let mut remarks = Vec::new();
    if let Some(transformation) = rewritten.abandoned {
        let title = transformation.title();
        remarks.push(Remark::General(format!("warning: gave up on {title}, which would make the grammar too large")));
    }
    let mut diagnostics = Vec::new();
    let reached = match pipeline::read(&result, &mut diagnostics) {
        None => Reached::Errors(diagnostics),
        Some((_, new)) => {
            if result.text != source.text {
                warn_of_actions(source, grammar, &printed, &mut remarks);
                warn_of_precedence([(source, grammar), (&result, &new)], &mut remarks);
            }
            match Ll::new(&new, true) {
                Ok(ll) if ll.passes() => Reached::Ll1,
                Ok(ll) => Reached::Conflicts(format!("the result is not LL(1){}", conflicts_text(&new, &ll))),
                Err(limit) => Reached::Errors(vec![*limit]),
            }
        }
    };
    Ok(Outcome { steps: rewritten.rules.steps, result, remarks, reached })
}

/// LALRPOP's and grmtools's notations are not written, so the result is a `.g`.
fn rewrite_converted(source: &Source, chosen: &[Transformation], records_steps: bool) -> Fallible<Outcome> {
    let mut diagnostics = Vec::new();
    let converted = convert::convert(source, &convert::Options::default(), &mut diagnostics).map(|it| it.grammar);
    let read = converted.as_ref().and_then(|native| pipeline::read(native, &mut Vec::new()));
    let Some((native, (file, grammar))) = converted.zip(read) else {
        let unread =
            || Diagnostic::error(Code::NotConverted, "`ll1gen convert` must succeed first").at(Span::default(), "");
        return diagnostics.into_iter().find(Diagnostic::is_error).unwrap_or_else(unread).into();
    };
    let mut outcome = rewrite(&native, &file, &grammar, chosen, records_steps)?;
    for remark in &mut outcome.remarks {
        if let Remark::Located(warning) = remark {
            *remark = Remark::General(format!("warning: {}", warning.message));
        }
    }
    outcome.remarks.push(Remark::General("note: the grammar was converted first, so the result is a `.g`".to_owned()));
    Ok(outcome)
}

impl Outcome {
    /// The steps as comments, and then the result.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for (index, step) in self.steps.iter().enumerate() {
            text += &format!("// {}. {}\n", index + 1, step.title);
            text.extend(step.rules.iter().map(|rule| format!("//      {}\n", printable(rule))));
        }
        if !self.steps.is_empty() {
            text.push('\n');
        }
        text + &self.result.text
    }
}

fn conflicts_text(grammar: &Grammar, ll: &Ll) -> String {
    let mut places: Vec<_> = ll.table.conflicts.iter().map(|conflict| (conflict.rule, conflict.tokens[0])).collect();
    places.dedup_by_key(|(rule, _)| *rule);
    let texts =
        places.iter().map(|&(rule, token)| format!("{} (on {})", ll.cfg.rules[rule].name, grammar.token_text(token)));
    match listing(&texts.collect::<Vec<_>>(), "and") {
        none if none.is_empty() => ": it is left-recursive".to_owned(),
        some => format!(
            ": one token does not decide {some}\n`ll1gen check --class ll1` on the result gives an example of each"
        ),
    }
}

fn warn_of_actions(source: &Source, grammar: &Grammar, printed: &Printed, remarks: &mut Vec<Remark>) {
    let warning = |actions: &[Span], message: String| {
        let first_lines = actions.iter().take(ACTIONS_SHOWN).map(|&span| Span {
            end: span.start + source.slice(span).lines().next().map_or(0, str::len) as u32,
            ..span
        });
        (!actions.is_empty())
            .then(|| first_lines.fold(Diagnostic::warning(Code::NotHonoured, message), |it, span| it.at(span, "")))
    };
    let dropped = warning(&printed.dropped, format!("the rewrite drops {}", counted(printed.dropped.len(), "action")))
        .map(|it| it.note("their alternatives are gone; the result keeps their text, for you to port"));
    let bypassed =
        warning(&printed.bypassed, format!("{} will not always run", counted(printed.bypassed.len(), "action")))
            .map(|it| it.note("their rules were also substituted into others, without actions"));
    let loses_values = dropped.is_some() || bypassed.is_some() || printed.needs_values;
    remarks.extend(dropped.into_iter().chain(bypassed).map(Remark::Located));
    if printed.needs_values {
        let warning = "warning: new alternatives of rules with a type have `todo!()` for their value";
        remarks.push(Remark::General(warning.to_owned()));
    }
    let descends = |plan: Plan| plan.passes && matches!(plan.engine, Engine::Descent(_));
    if loses_values && source.notation == Notation::Native && Plan::new(grammar, None).is_ok_and(descends) {
        let help = "help: with no `%class`, the grammar as it was already gets recursive descent, with all its actions";
        remarks.push(Remark::General(help.to_owned()));
    }
}

/// The transformations see only the rules, and not what settles their conflicts.
fn warn_of_precedence(grammars: [(&Source, &Grammar); 2], remarks: &mut Vec<Remark>) {
    let mut warn = |text: &str| remarks.push(Remark::General(format!("warning: {text}")));
    let (_, old) = grammars[0];
    let settles = |lr: Lr| lr.table.contests.iter().any(|contest| !contest.rulings.is_empty());
    if !old.ranked.is_empty() && Lr::new(old, Class::Lalr1).map_or(true, settles) {
        warn("precedence declarations shaped this grammar's trees; in the rules that changed, they no longer do");
    }
    let [Ok(old), Ok(new)] = grammars.map(|(source, grammar)| Language::new(source, grammar, 0)) else { return };
    if (old.is_narrowed() || new.is_narrowed())
        && let Verdict::Differ { side, sentence } = compare::compare([&old, &new], SEARCH.0, SEARCH.1)
    {
        let (language, verb) = [(&old, "no longer accepts"), (&new, "now accepts")][side];
        let example = language.names(&sentence);
        warn(&format!("the way conflicts are settled also shapes the language: the result {verb} `{example}`"));
    }
}
