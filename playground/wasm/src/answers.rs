//! The answer to each kind of question.

use crate::session::{NAME, Read, Session};
use ll1gen_base::diagnostic::{Diagnostic, Edit, Fix};
use ll1gen_base::source::{Notation, Source};
use ll1gen_workbench::convert;
use ll1gen_workbench::ide::{Analysis, Highlight};
use ll1gen_workbench::interpreter::driver::Form;
use ll1gen_workbench::parse::Complaint;
use ll1gen_workbench::pipeline::{self, Checked};
use ll1gen_workbench::report::{self, Direction, Fragment, StackEntry, Step, Study, View};
use ll1gen_workbench::sample::{Options, Sampler};
use serde_json::{Value, json};

/// How many random sentences are made to choose one from. The first ones are as short as can be.
const SAMPLES: usize = 12;

/// The error is a sentence for the page to show in place of the answer.
type Answer = Result<Value, String>;

pub fn answer(session: &Session, question: &Value) -> Value {
    let answer = match question["kind"].as_str().unwrap_or_default() {
        "highlights" => Ok(highlights(session)),
        "check" => Ok(check(session)),
        "rust" => rust(session),
        kind => match session.studied() {
            Some(studied) => studied.with_dependent(|read, study| about_rules(read, study, kind, question)),
            None => Err("The grammar has errors.".to_owned()),
        },
    };
    answer.unwrap_or_else(|reason| json!({"refusal": reason}))
}

fn about_rules(read: &Read, study: &Study<'_>, kind: &str, question: &Value) -> Answer {
    let input = question["input"].as_str().unwrap_or_default();
    let around = question["around"].as_u64().unwrap_or(0) as usize;
    let view = |view: View| study.view(view, around).map(fragment).map_err(|fault| in_words(&fault));
    match kind {
        "verdicts" => verdicts(study),
        "parse" => parse(study, input),
        "ll-steps" => steps(study, input, Direction::TopDown),
        "lr-steps" => steps(study, input, Direction::BottomUp),
        "sets" => view(View::Sets),
        "ll-table" => view(View::LlTable),
        "lr-table" => view(View::LrTable),
        "automaton" => view(View::Automaton),
        "diagrams" => view(View::Diagrams),
        "rewrite" => rewrite(study, around),
        "sample" => sample(read, study, question["seed"].as_u64().unwrap_or(0)),
        _ => Err(format!("There is no question `{kind}`.")),
    }
}

fn in_words(fault: &Diagnostic) -> String {
    let lines: Vec<&str> = [&fault.message].into_iter().chain(&fault.notes).map(String::as_str).collect();
    format!("Error {}: {}.", fault.code.id(), lines.join("; "))
}

fn highlights(session: &Session) -> Value {
    let class = |highlight: Highlight| match highlight {
        Highlight::Symbol { kind, is_definition: true } => format!("{kind:?} definition"),
        Highlight::Symbol { kind, .. } => format!("{kind:?}"),
        other => format!("{other:?}"),
    };
    let all = Analysis::new(session.source.clone()).highlights().into_iter();
    let spans: Value =
        all.map(|(span, highlight)| json!([span.start, span.end, class(highlight).to_lowercase()])).collect();
    let notations: Vec<&str> = Notation::ALL.iter().map(|notation| notation.names()[0]).collect();
    json!({"notation": session.source.notation.names()[0], "notations": notations, "spans": spans})
}

fn check(session: &Session) -> Value {
    let (checked, diagnostics) = session.checked();
    let edit = |edit: &Edit| json!({"start": edit.span.start, "end": edit.span.end, "text": edit.text});
    let fix = |fix: &Fix| json!({"title": fix.title, "edits": fix.edits.iter().map(edit).collect::<Value>()});
    let problem = |diagnostic: &Diagnostic| {
        json!({
            "start": diagnostic.span().start,
            "end": diagnostic.span().end,
            "severity": format!("{:?}", diagnostic.severity).to_lowercase(),
            "message": diagnostic.message,
            "fixes": diagnostic.fixes.iter().map(fix).collect::<Value>(),
        })
    };
    json!({
        "summary": checked.as_ref().map(|checked| checked.plan.summary()),
        "problems": diagnostics.iter().map(problem).collect::<Value>(),
        "html": report::diagnostics(&session.source, diagnostics),
    })
}

fn rust(session: &Session) -> Answer {
    let has_errors = || "The grammar has errors.".to_owned();
    let code = |source: &Source, checked: &Checked| json!({"code": checked.parts(source).file(NAME)});
    if ll1gen_notations::needs_conversion(&session.source) {
        let converted =
            convert::convert(&session.source, &Default::default(), &mut Vec::new()).ok_or_else(has_errors)?;
        let checked = pipeline::check(&converted.grammar, None, &mut Vec::new()).ok_or_else(has_errors)?;
        return Ok(code(&converted.grammar, &checked));
    }
    if session.source.notation == Notation::Yacc {
        return Err(
            "A yacc grammar has no lexer, and its actions are not Rust. `ll1gen convert` makes a .g of it.".into()
        );
    }
    Ok(code(&session.source, session.checked().0.as_ref().ok_or_else(has_errors)?))
}

fn verdicts(study: &Study<'_>) -> Answer {
    let verdicts = study.classification().map_err(|fault| in_words(&fault))?.verdicts().into_iter();
    let all = verdicts
        .map(|verdict| json!({"class": verdict.method.keyword(), "fits": verdict.fits, "detail": verdict.detail}));
    Ok(json!({"verdicts": all.collect::<Value>()}))
}

fn parse(study: &Study<'_>, input: &str) -> Answer {
    let (complaints, tree) = study.parse(input).ok_or("The grammar has no parser yet.")?;
    let problem = |complaint: &Complaint| json!({"start": complaint.span.start, "end": complaint.span.end, "severity": "error", "message": complaint.message, "fixes": []});
    let problems: Value = complaints.iter().map(problem).collect();
    Ok(json!({"problems": problems, "tree": tree, "takesTokenNames": study.form() == Form::TokenNames}))
}

fn steps(study: &Study<'_>, input: &str, direction: Direction) -> Answer {
    let walkthrough = study.walkthrough(input, direction)?;
    let entries = |entries: &[StackEntry]| -> Value {
        entries
            .iter()
            .map(|entry| json!({"symbol": entry.symbol, "isToken": entry.is_token, "state": entry.state}))
            .collect()
    };
    let step = |step: &Step| {
        json!({
            "action": step.action,
            "explanation": step.explanation,
            "cells": step.cells,
            "lookahead": step.lookahead,
            "popped": step.popped,
            "pushed": entries(&step.pushed),
        })
    };
    let tokens = walkthrough.tokens.iter().map(|(symbol, place)| json!({"symbol": symbol, "place": place}));
    Ok(json!({
        "class": walkthrough.class,
        "tokens": tokens.collect::<Value>(),
        "stack": entries(&walkthrough.stack),
        "steps": walkthrough.steps.iter().map(step).collect::<Value>(),
        "isCutShort": walkthrough.is_cut_short,
        "table": walkthrough.table,
        "tree": walkthrough.tree,
        "items": walkthrough.items,
    }))
}

fn fragment(Fragment { html, part }: Fragment) -> Value {
    let part = part.map(|part| json!({"start": part.rows.start, "end": part.rows.end, "total": part.total}));
    json!({"html": html, "part": part})
}

fn rewrite(study: &Study<'_>, around: usize) -> Answer {
    let (steps, grammar) = study.rewrite(around).map_err(|fault| in_words(&fault))?;
    let mut answer = fragment(steps);
    answer["grammar"] = json!(grammar);
    Ok(answer)
}

fn sample(read: &Read, study: &Study<'_>, seed: u64) -> Answer {
    let token_names = study.form() == Form::TokenNames;
    let options = Options { count: Some(SAMPLES), seed: Some(seed), max_length: None, token_names };
    let mut diagnostics = Vec::new();
    let sampler = Sampler::new(&read.source, &read.grammar, 0, options, &mut diagnostics);
    let sampler = sampler.ok_or_else(|| diagnostics.first().map_or(String::new(), in_words))?;
    let mut texts = Vec::new();
    _ = sampler.run(|sentence| {
        texts.extend(String::from_utf8(sentence.text.to_vec()));
        Ok::<(), ()>(())
    });
    Ok(json!({"text": texts.pop().ok_or("No sentence of the grammar was found.")?}))
}
