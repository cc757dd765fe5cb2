//! TOML to a borrowed tree, with a lexer that the parser steers and with one that has modes.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::bench::{Bench, benches, repository};
use crate::contender::{self, Workload};
use crate::process;
use crate::report::{Target, Unit};

const CONTEXTUAL: &str = "ll1gen, `%contextual`";
const MODES: &str = "ll1gen, modes";
const PEER: &str = "the `toml` crate's `DeTable`";

pub fn run(bench: &mut Bench) -> Result<()> {
    let entries = [
        (CONTEXTUAL, "ours-toml", "toml-ours-contextual"),
        (MODES, "ours-toml", "toml-ours-modes"),
        (PEER, "peer-toml", "toml-crate"),
    ];
    let contenders = contender::build(bench, &entries);
    let workloads = workloads()?;
    for workload in &workloads {
        contender::check_equal(&contenders, &workload.files)?;
    }
    let title = "TOML to a borrowed tree";
    let speeds = contender::race(bench, title, &contenders, &workloads)?;
    for label in [CONTEXTUAL, MODES] {
        let ours = speeds.of(label).map(|(_, speed)| speed);
        let work = label.replace("ll1gen", title);
        bench.report.row(&work, Unit::Speed, ours, speeds.of(PEER), Target::AtLeast(2.0));
    }
    Ok(())
}

/// The manifests of the crates that this workspace uses, as their authors wrote them and as Cargo did, and lock files.
fn workloads() -> Result<Vec<Workload>> {
    let mut command = Command::new(env!("CARGO"));
    let metadata = process::output(command.args(["metadata", "--format-version", "1"]).current_dir(benches()))?;
    let metadata: serde_json::Value = serde_json::from_str(&metadata)?;
    let packages = metadata["packages"].as_array().context("no packages")?;
    let downloaded = packages.iter().filter(|package| !package["source"].is_null());
    let published: Vec<PathBuf> = downloaded.filter_map(|it| it["manifest_path"].as_str()).map(PathBuf::from).collect();
    let beside = |name| published.iter().map(move |it| it.with_file_name(name)).filter(|file| file.exists());
    let workload = |name: &str, files: Vec<PathBuf>| Workload { name: format!("{} {name}", files.len()), files };
    Ok(vec![
        workload("written manifests", beside("Cargo.toml.orig").collect()),
        workload("published manifests", beside("Cargo.toml").collect()),
        workload("lock files", beside("Cargo.lock").chain([repository().join("Cargo.lock")]).collect()),
    ])
}
