//! Puts an example into a diagnostic, as text and as data.

use crate::search::{Parse, tokens};
use crate::tree::{self, DOUBT, Detail, Surroundings};
use crate::{Written, draw, each_side};
use ll1gen_base::diagnostic::{Derivation, Diagnostic, Example};
use ll1gen_grammar::cfg::Cfg;

/// A parse, and what it does at the point of doubt.
pub(crate) type Reading = (String, Parse);

/// Adds two different parses of one sentence.
pub(crate) fn ambiguity(written: &Written<'_>, cfg: &Cfg, readings: &[Reading; 2], diagnostic: &mut Diagnostic) {
    let trees_with = |detail| each_side(|side| tree::derivation(written, cfg, &readings[side].1, detail));
    let mut trees = trees_with(Detail::Rules);
    let mut drawings = None;
    for detail in [Detail::Rules, Detail::Forms, Detail::Alternatives] {
        let detailed = trees_with(detail);
        drawings = draw::differences([&detailed[0], &detailed[1]]);
        if drawings.is_some() {
            trees = detailed;
            break;
        }
    }
    diagnostic.notes.push(match tokens(&readings[0].1).next() {
        Some(_) => {
            let sentence = indented(&draw::sentence(&trees[0]));
            format!("this input has two parse trees, and the parser must choose at {DOUBT}\n{sentence}")
        }
        None => "the empty input has two parse trees".to_owned(),
    });
    if let Some([first, second]) = &drawings {
        diagnostic.notes.push(format!("in one, {}:\n{}", readings[0].0, indented(first)));
        diagnostic.notes.push(format!("in the other, {}:\n{}", readings[1].0, indented(second)));
    }
    diagnostic.example = Some(example(written, cfg, readings, trees.into(), true));
}

/// Adds one or two parses of different sentences, after `lead`.
pub(crate) fn readings(
    written: &Written<'_>,
    cfg: &Cfg,
    lead: String,
    readings: &[Reading],
    diagnostic: &mut Diagnostic,
) {
    diagnostic.notes.push(lead);
    let trees: Vec<Derivation> =
        readings.iter().map(|(_, parse)| tree::derivation(written, cfg, parse, Detail::Rules)).collect();
    for (index, (caption, _)) in readings.iter().enumerate() {
        let which = if index == 0 { "this input" } else { "this one" };
        let drawing = draw::reading(&trees[index], trees.get(1 - index));
        diagnostic.notes.push(format!("in {which}, {caption}:\n{}", indented(&drawing)));
    }
    diagnostic.example = (!readings.is_empty()).then(|| example(written, cfg, readings, trees, false));
}

fn example(written: &Written<'_>, cfg: &Cfg, readings: &[Reading], trees: Vec<Derivation>, ambiguous: bool) -> Example {
    let parse = &readings[0].1;
    Example {
        tokens: tokens(parse).map(|token| written.grammar.tokens[token].name.clone()).collect(),
        point: Surroundings::of(cfg, parse).point,
        ambiguous,
        readings: readings.iter().map(|(caption, _)| caption.clone()).zip(trees).collect(),
        covers: 1,
        proved: usize::from(ambiguous),
    }
}

fn indented(text: &str) -> String {
    format!("    {}", text.trim_end_matches('\n').replace('\n', "\n    "))
}
