//! JSON: to a tree of values, to nothing, and to a lossless tree.

use std::fs;

use anyhow::{Result, ensure};

use crate::bench::{Bench, data, files_under, write_scratch};
use crate::contender::{self, Contender, Entry, REJECTED, Speeds, Workload};
use crate::report::{Target, Unit};

pub const DESCENT: &str = "ll1gen, recursive descent";
pub const LR: &str = "ll1gen, LR";

pub const TO_A_TREE: [Entry; 9] = [
    (DESCENT, "ours-json", "json-ours-descent"),
    (LR, "ours-json", "json-ours-lr"),
    ("winnow", "peer-winnow", "json-winnow"),
    ("peg", "peer-peg", "json-peg"),
    ("chumsky", "peer-chumsky", "json-chumsky"),
    ("pest", "peer-pest", "json-pest"),
    ("lelwel + logos", "peer-lelwel", "json-lelwel"),
    ("LALRPOP + logos, ascent", "peer-lalrpop-json", "json-lalrpop-ascent"),
    ("LALRPOP + logos, tables", "peer-lalrpop-json", "json-lalrpop-tables"),
];

pub fn as_given(bench: &mut Bench) -> Result<()> {
    let targets = [Target::AtLeast(2.5), Target::AtLeast(1.7)];
    bench.report.chart = to_a_tree(bench, "JSON to a tree", &corpus()?, targets)?.0;
    Ok(())
}

pub fn minified(bench: &mut Bench) -> Result<()> {
    let workloads = rewritten("minified", minify)?;
    to_a_tree(bench, "Minified JSON to a tree", &workloads, [Target::None; 2]).map(drop)
}

pub fn no_tree(bench: &mut Bench) -> Result<()> {
    let peer = ("serde_json to `IgnoredAny`", "peer-serde-json", "check-serde-json");
    duel(bench, "JSON checked, no tree", "check-ours", peer, 1.4)
}

pub fn lossless(bench: &mut Bench) -> Result<()> {
    let peer = ("pest's pairs", "peer-pest", "lossless-pest");
    duel(bench, "JSON to a lossless tree", "lossless-ours", peer, 8.0)
}

fn to_a_tree(bench: &mut Bench, title: &str, workloads: &[Workload], targets: [Target; 2]) -> Result<Speeds> {
    let speeds = race(bench, title, &TO_A_TREE, workloads)?;
    let fastest = speeds.fastest(|label| !label.starts_with("ll1gen"));
    let lalrpop = speeds.fastest(|label| label.starts_with("LALRPOP"));
    for (ours, engine, peer, target) in
        [(DESCENT, "recursive descent", fastest, targets[0]), (LR, "LR", lalrpop, targets[1])]
    {
        let ours = speeds.of(ours).map(|(_, speed)| speed);
        bench.report.row(&format!("{title}, {engine}"), Unit::Speed, ours, peer, target);
    }
    Ok(speeds)
}

fn duel(bench: &mut Bench, title: &str, program: &'static str, peer: Entry, target: f64) -> Result<()> {
    let speeds = race(bench, title, &[("ll1gen", "ours-json", program), peer], &corpus()?)?;
    let ours = speeds.of("ll1gen").map(|(_, speed)| speed);
    bench.report.row(title, Unit::Speed, ours, speeds.of(peer.0), Target::AtLeast(target));
    Ok(())
}

fn race(bench: &mut Bench, title: &str, entries: &[Entry], workloads: &[Workload]) -> Result<Speeds> {
    let contenders = contender::build(bench, entries);
    check_strict(&contenders)?;
    for workload in workloads {
        contender::check_equal(&contenders, &workload.files)?;
    }
    contender::race(bench, title, &contenders, workloads)
}

/// Holds every contender to JSONTestSuite, so that none gains speed by checking less.
fn check_strict(contenders: &[Contender]) -> Result<()> {
    let (mut valid, mut invalid) = (Vec::new(), Vec::new());
    for file in files_under(&data("LL1GEN_SHARED", "corpus/json-suite")?)? {
        // The two long files are nested deeply enough to overflow the stack of most peers.
        if fs::read_to_string(&file).is_ok_and(|text| text.len() < 10_000) {
            match file.file_name().unwrap_or_default().as_encoded_bytes() {
                [b'y', b'_', ..] => valid.push(file),
                [b'n', b'_', ..] => invalid.push(file),
                _ => {}
            }
        }
    }
    contender::check_equal(contenders, &valid)?;
    for contender in contenders {
        for (file, digest) in invalid.iter().zip(contender.digests(&invalid)?) {
            ensure!(digest == REJECTED, "{} accepts {}", contender.label, file.display());
        }
    }
    Ok(())
}

pub fn corpus() -> Result<Vec<Workload>> {
    let workload = |name| Ok(Workload::file(name, data("LL1GEN_SHARED", &format!("corpus/json/{name}.json"))?));
    ["canada", "citm_catalog", "twitter"].into_iter().map(workload).collect()
}

/// The corpus with `change` applied to each file.
pub fn rewritten(folder: &str, change: impl Fn(&str) -> String) -> Result<Vec<Workload>> {
    let rewrite = |Workload { name, files }| {
        let text = change(&fs::read_to_string(&files[0])?);
        let file = write_scratch(&format!("{folder}/{name}.json"), text)?;
        Ok(Workload::file(name, file))
    };
    corpus()?.into_iter().map(rewrite).collect()
}

/// Drops the white space between tokens, and changes no token.
fn minify(json: &str) -> String {
    let (mut in_string, mut escaped) = (false, false);
    let keep = |&c: &char| {
        in_string ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        in_string || !c.is_ascii_whitespace()
    };
    json.chars().filter(keep).collect()
}
