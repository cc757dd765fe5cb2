//! A guard: other spellings of the same tokens must cost about the same.
//!
//! It counts instructions, which are the same in each run, so a miss here is a failure.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::tokens::text;
use crate::bench::{Bench, scratch};
use crate::process;
use crate::report::{Target, Unit};

/// A catch-all comes near this: beside it, a string is no longer known by its first byte.
const MOST: f64 = 1.6;

pub fn run(bench: &mut Bench) -> Result<()> {
    let program = process::build("ours-spellings", "spellings-ours")?;
    let names = process::output(&mut Command::new(&program))?;
    let mut rows = Vec::new();
    for (base, file) in [("json", text("json")?), ("code", text("lua")?)] {
        let plain = instructions(&program, base, &file)?;
        let mut dearest = (0.0, "");
        for name in names.lines().filter(|name| name.starts_with(base) && *name != base) {
            let count = instructions(&program, name, &file)?;
            rows.push(vec![format!("`{name}`"), count.to_string(), format!("{:.2}×", count / plain)]);
            if count > dearest.0 {
                dearest = (count, name);
            }
            bench.attempt(name, check(count / plain));
        }
        let work = format!("Instructions for the dearest spelling, `{}`", dearest.1);
        bench.report.row(&work, Unit::Count, Some(dearest.0), Some((base, plain)), Target::AtMost(MOST));
    }
    bench.report.table("Spellings", &["Spelling", "Instructions", "Beside the plain one"], rows);
    Ok(())
}

fn check(ratio: f64) -> Result<()> {
    ensure!(ratio <= MOST, "it takes {ratio:.2} times the instructions of the plain spelling");
    Ok(())
}

/// Those of the parse alone: the difference between parsing the file and only reading it.
fn instructions(program: &Path, name: &str, file: &Path) -> Result<f64> {
    let count = |mode: &str| -> Result<f64> {
        let report = scratch("callgrind.out")?;
        let mut command = Command::new("valgrind");
        command.arg("--tool=callgrind").arg(format!("--callgrind-out-file={}", report.display()));
        process::output(command.arg(program).args([name, mode]).arg(file))?;
        let report = std::fs::read_to_string(report)?;
        Ok(report.lines().find_map(|line| line.strip_prefix("summary: ")).context("no summary")?.parse()?)
    };
    Ok(count("cold")? - count("read")?)
}
