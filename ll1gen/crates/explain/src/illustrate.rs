//! Puts an example into a diagnostic, as text and as data.

use crate::search::{Parse, tokens};
use crate::tree::{self, DOUBT, Detail, Surroundings};
use crate::{Written, draw};
use ll1gen_base::diagnostic::{Derivation, Diagnostic, Example};
use ll1gen_grammar::cfg::Cfg;

/// A parse, and what it does at the point of doubt.
pub(crate) type Reading = (String, Parse);

/// Adds two different parses of one sentence.
pub(crate) fn ambiguity(written: &Written<'_>, cfg: &Cfg, readings: &[Reading; 2], diagnostic: &mut Diagnostic) {
    let trees_with = |detail| readings.each_ref().map(|(_, parse)| tree::derivation(written, cfg, parse, detail));
    let distinct = [Detail::Rules, Detail::Forms, Detail::Alternatives].into_iter().find_map(|detail| {
        let trees = trees_with(detail);
        Some((Some(draw::differences(trees.each_ref())?), trees))
    });
    let (drawings, trees) = distinct.unwrap_or_else(|| (None, trees_with(Detail::Rules)));
    diagnostic.notes.push(match tokens(&readings[0].1).next() {
        Some(_) => {
            let sentence = indented(&draw::sentence(&trees[0]));
            format!("this input has two parse trees, and the parser must choose at {DOUBT}\n{sentence}")
        }
        None => "the empty input has two parse trees".to_owned(),
    });
    for (((caption, _), drawing), which) in readings.iter().zip(drawings.iter().flatten()).zip(["one", "the other"]) {
        diagnostic.notes.push(format!("in {which}, {caption}:\n{}", indented(drawing)));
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
    for (index, ((caption, _), which)) in readings.iter().zip(["this input", "this one"]).enumerate() {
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
    text.lines().map(|line| format!("    {line}")).collect::<Vec<_>>().join("\n")
}
