//! Peak heap, and how time and memory grow at ten times the input.

use anyhow::Result;
use fastrand::Rng;

use super::json::{self, DESCENT, LR, TO_A_TREE};
use crate::bench::{Bench, write_scratch};
use crate::contender::{self, Contender, Workload, geometric_mean};
use crate::report::{LINEAR, Target, Unit};

pub fn memory(bench: &mut Bench) -> Result<()> {
    let contenders = contender::build(bench, &TO_A_TREE);
    let corpus = json::corpus()?;
    let mut rows = Vec::new();
    let mut means = Vec::new();
    for contender in &contenders {
        let peaks = peaks(contender, &corpus)?;
        let cells = peaks.iter().map(|&bytes| Unit::Bytes.show(bytes));
        rows.push([contender.label.to_owned()].into_iter().chain(cells).collect());
        means.push((contender.label, geometric_mean(&peaks)));
    }
    let mut header = vec!["Parser"];
    header.extend(corpus.iter().map(|work| work.name.as_str()));
    bench.report.table("JSON to a tree, peak heap", &header, rows);

    let is_ours = |label: &str| [DESCENT, LR].contains(&label);
    let leanest = means.iter().copied().filter(|(label, _)| !is_ours(label)).min_by(|a, b| a.1.total_cmp(&b.1));
    let tenfold = json::rewritten("tenfold", |text| format!("[{}]", [text; 10].join(",")))?;
    for (contender, &(label, mean)) in contenders.iter().zip(&means) {
        if let Some(engine) = label.strip_prefix("ll1gen, ") {
            let work = format!("JSON to a tree, {engine}");
            bench.report.row(&format!("{work}: peak heap"), Unit::Bytes, Some(mean), leanest, Target::None);
            growth(bench, &format!("{work}, ten times the input"), contender, &corpus, &tenfold)?;
        }
    }
    Ok(())
}

pub fn recovery(bench: &mut Bench) -> Result<()> {
    let Some(ours) = contender::build(bench, &[("ll1gen", "ours-json", "recover-ours")]).pop() else {
        return Ok(());
    };
    let inputs = [("10 MB of junk", junk(10_000_000)), ("a million unclosed brackets", "[".repeat(1_000_000))];
    for (name, text) in inputs {
        let small = Workload::file(name, write_scratch("broken/small", &text[..text.len() / 10])?);
        let large = Workload::file(name, write_scratch("broken/large", text)?);
        growth(bench, &format!("Recovery on {name}"), &ours, &[small], &[large])?;
    }
    Ok(())
}

/// JSON's tokens in no order, among characters that are in no token.
fn junk(length: usize) -> String {
    let pieces: Vec<_> = r#"{ } [ ] , : "key" 12.5 true null " \ @ tru -"#.split(' ').collect();
    let mut rng = Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < length {
        text += pieces[rng.u32(..pieces.len() as u32) as usize];
        text += ["", "", " ", "\n"][usize::from(rng.u8(..4))];
    }
    text.truncate(length);
    text
}

fn peaks(contender: &Contender, workloads: &[Workload]) -> Result<Vec<f64>> {
    workloads.iter().map(|work| contender.total("heap", &work.files)).collect()
}

/// Adds rows for time and heap on `large` beside `small`, which is a tenth of its size.
pub fn growth(
    bench: &mut Bench,
    work: &str,
    contender: &Contender,
    small: &[Workload],
    large: &[Workload],
) -> Result<()> {
    let mut best = [f64::INFINITY; 2];
    for _ in 0..bench.rounds {
        for (best, workloads) in best.iter_mut().zip([small, large]) {
            let times = workloads.iter().map(|work| contender.total("cold", &work.files));
            *best = best.min(geometric_mean(&times.collect::<Result<Vec<_>>>()?));
        }
    }
    let heap = [geometric_mean(&peaks(contender, small)?), geometric_mean(&peaks(contender, large)?)];
    for (what, unit, [small, large]) in [("time", Unit::Seconds, best), ("peak heap", Unit::Bytes, heap)] {
        bench.report.row(&format!("{work}: {what}"), unit, Some(large), Some(("a tenth of it", small)), LINEAR);
    }
    Ok(())
}
