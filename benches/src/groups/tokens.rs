//! A dozen ordinary token sets on real text, beside logos.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use crate::bench::{Bench, data, files_under, write_scratch};
use crate::contender::{self, Contender, Workload, geometric_mean};
use crate::report::{Target, Unit};

const SETS: [&str; 12] =
    ["c", "css", "csv", "html", "javascript", "json", "lua", "prose", "python", "rust", "scheme", "sql"];

/// The speeds on one set, in MB/s.
struct Outcome {
    set: &'static str,
    ours: f64,
    logos: f64,
}

impl Outcome {
    fn ratio(&self) -> f64 {
        self.ours / self.logos
    }
}

pub fn run(bench: &mut Bench) -> Result<()> {
    let entries = [("ll1gen", "ours-tokens", "tokens-ours"), ("logos", "peer-logos", "tokens-logos")];
    let programs = contender::build(bench, &entries);
    let mut outcomes = Vec::new();
    for set in SETS {
        let contenders: Vec<Contender> = programs.iter().map(|program| program.choosing(set)).collect();
        let workload = Workload::file(set, text(set)?);
        if bench.attempt(set, contender::check_equal(&contenders, &workload.files)).is_none() {
            continue;
        }
        if let [ours, logos] = &contender::speeds(bench, &contenders, &[workload])?[..] {
            outcomes.push(Outcome { set, ours: ours[0], logos: logos[0] });
        }
    }
    report(bench, &outcomes);
    Ok(())
}

fn report(bench: &mut Bench, outcomes: &[Outcome]) {
    let Some(worst) = outcomes.iter().min_by(|a, b| a.ratio().total_cmp(&b.ratio())) else { return };
    let mean = |speed: fn(&Outcome) -> f64| geometric_mean(&outcomes.iter().map(speed).collect::<Vec<_>>());
    let work = format!("{} token sets: the geometric mean", outcomes.len());
    let logos = Some(("logos", mean(|outcome| outcome.logos)));
    bench.report.row(&work, Unit::Speed, Some(mean(|outcome| outcome.ours)), logos, Target::AtLeast(1.5));
    let work = format!("The worst of them, {}", worst.set);
    bench.report.row(&work, Unit::Speed, Some(worst.ours), Some(("logos", worst.logos)), Target::AtLeast(1.0));

    let row = |outcome: &Outcome| {
        let Outcome { set, ours, logos } = outcome;
        vec![set.to_string(), format!("{ours:.0}"), format!("{logos:.0}"), format!("{:.2}×", outcome.ratio())]
    };
    bench.report.table("Token sets, MB/s", &["Set", "ll1gen", "logos", "Ratio"], outcomes.iter().map(row).collect());
}

pub fn text(set: &str) -> Result<PathBuf> {
    match set {
        "json" => data("LL1GEN_SHARED", "corpus/json/twitter.json"),
        "lua" => {
            let mut joined = Vec::new();
            for file in files_under(&data("LL1GEN_CORPUS", "lua")?)? {
                joined.extend(fs::read(file)?);
            }
            write_scratch("text/lua.txt", joined)
        }
        _ => data("LL1GEN_CORPUS", &format!("text/{set}.txt")),
    }
}
