//! What a JSON parser adds to a stripped release binary.

use std::{fs, process::Command};

use anyhow::Result;

use crate::bench::{Bench, scratch};
use crate::process;
use crate::report::{Target, Unit};

/// Bytes, with Rust 1.95 on x86-64 Linux.
const FIRST_RELEASE: f64 = 34_560.0;

pub fn run(bench: &mut Bench) -> Result<()> {
    let baseline = stripped_size("support", "size-baseline")?;
    let [ours, winnow] = [("ours-json", "size-ours"), ("peer-winnow", "size-winnow")].map(|(package, program)| {
        let size = bench.wants(program).then(|| stripped_size(package, program))?;
        Some(bench.attempt(program, size)? - baseline)
    });
    let work = "Size that a JSON parser adds to a stripped binary";
    bench.report.row(work, Unit::Bytes, ours, winnow.map(|size| ("winnow", size)), Target::AtMost(1.0));
    bench.report.row(work, Unit::Bytes, ours, Some(("the first release", FIRST_RELEASE)), Target::AtMost(1.0));
    Ok(())
}

fn stripped_size(package: &str, program: &str) -> Result<f64> {
    let stripped = scratch(program)?;
    let built = process::build(package, program)?;
    process::output(Command::new("strip").arg("-o").arg(&stripped).arg(built))?;
    Ok(fs::metadata(stripped)?.len() as f64)
}
