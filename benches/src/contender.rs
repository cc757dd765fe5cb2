//! Parsers that measure themselves, each in its own process: see `support`.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::bench::{Bench, total_bytes};
use crate::process;

/// The label, the package and the program.
pub type Entry = (&'static str, &'static str, &'static str);

pub const REJECTED: &str = "rejected";

pub struct Contender {
    pub label: &'static str,
    pub command: Vec<PathBuf>,
}

impl Contender {
    /// One of the parsers of a program that has several.
    pub fn choosing(&self, name: &str) -> Self {
        Contender { label: self.label, command: [&self.command[..], &[name.into()]].concat() }
    }

    fn ask(&self, mode: &str, files: &[PathBuf]) -> Result<Vec<String>> {
        let mut command = Command::new(&self.command[0]);
        let output = process::output(command.args(&self.command[1..]).arg(mode).args(files))?;
        let lines: Vec<_> = output.lines().map(str::to_owned).collect();
        ensure!(lines.len() == files.len(), "{} did not answer for every file", self.label);
        Ok(lines)
    }

    pub fn digests(&self, files: &[PathBuf]) -> Result<Vec<String>> {
        self.ask("digest", files)
    }

    /// The sum of a mode's answers: seconds for `time` and `cold`, bytes for `heap`.
    pub fn total(&self, mode: &str, files: &[PathBuf]) -> Result<f64> {
        self.ask(mode, files)?.iter().map(|line| line.parse::<f64>().context("not a number")).sum()
    }
}

/// Builds the entries that are wanted, leaving out any that fail.
pub fn build(bench: &mut Bench, entries: &[Entry]) -> Vec<Contender> {
    let mut contenders = Vec::new();
    for &(label, package, program) in entries {
        if bench.wants(program) {
            let built = bench.attempt(program, process::build(package, program));
            contenders.extend(built.map(|path| Contender { label, command: vec![path] }));
        }
    }
    contenders
}

/// Checks that all accept every file, with the same result.
pub fn check_equal(contenders: &[Contender], files: &[PathBuf]) -> Result<()> {
    let mut first = None;
    for contender in contenders {
        let digests = contender.digests(files)?;
        let expected = first.get_or_insert_with(|| digests.clone());
        for ((file, digest), expected) in files.iter().zip(&digests).zip(expected) {
            let (label, file) = (contender.label, file.display());
            ensure!(digest != REJECTED, "{label} rejects {file}");
            ensure!(digest == expected, "{label} and {} differ on {file}", contenders[0].label);
        }
    }
    Ok(())
}

/// The files that one process parses.
pub struct Workload {
    pub name: String,
    pub files: Vec<PathBuf>,
}

impl Workload {
    pub fn file(name: impl Into<String>, file: PathBuf) -> Self {
        Self { name: name.into(), files: vec![file] }
    }
}

/// The best MB/s of each contender on each workload, over interleaved rounds.
pub fn speeds(bench: &Bench, contenders: &[Contender], workloads: &[Workload]) -> Result<Vec<Vec<f64>>> {
    let mut best = vec![vec![0.0_f64; workloads.len()]; contenders.len()];
    for _ in 0..bench.rounds {
        for (column, workload) in workloads.iter().enumerate() {
            let megabytes = total_bytes(&workload.files)? / 1e6;
            for (contender, best) in contenders.iter().zip(&mut best) {
                best[column] = best[column].max(megabytes / contender.total("time", &workload.files)?);
            }
        }
    }
    Ok(best)
}

/// Each contender's MB/s, as a geometric mean over the workloads, the fastest first.
pub struct Speeds(pub Vec<(&'static str, f64)>);

impl Speeds {
    /// The fastest contender whose label passes `test`.
    pub fn fastest(&self, test: impl Fn(&str) -> bool) -> Option<(&'static str, f64)> {
        self.0.iter().copied().find(|(label, _)| test(label))
    }

    pub fn of(&self, label: &str) -> Option<(&'static str, f64)> {
        self.fastest(|other| other == label)
    }
}

/// Times the contenders and adds a table of their speeds to the report.
pub fn race(bench: &mut Bench, title: &str, contenders: &[Contender], workloads: &[Workload]) -> Result<Speeds> {
    let mut results = Vec::new();
    for (contender, speeds) in contenders.iter().zip(speeds(bench, contenders, workloads)?) {
        results.push((contender.label, geometric_mean(&speeds), speeds));
    }
    results.sort_by(|a, b| b.1.total_cmp(&a.1));

    let several = workloads.len() > 1;
    let mut header = vec!["Parser"];
    header.extend(workloads.iter().map(|work| work.name.as_str()));
    header.extend(several.then_some("geometric mean"));
    let rows = results.iter().map(|(label, mean, speeds)| {
        let cells = speeds.iter().chain(several.then_some(mean)).map(|speed| format!("{speed:.1}"));
        [label.to_string()].into_iter().chain(cells).collect()
    });
    bench.report.table(&format!("{title}, MB/s"), &header, rows.collect());
    Ok(Speeds(results.into_iter().map(|(label, mean, _)| (label, mean)).collect()))
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
