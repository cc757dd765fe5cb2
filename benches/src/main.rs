//! Runs the benchmarks and prints them as Markdown.

mod bench;
mod chart;
mod contender;
mod groups;
mod process;
mod report;

use std::{fs, path::PathBuf, process::ExitCode};

use anyhow::{Context, Result, bail, ensure};

use bench::Bench;
use groups::GROUPS;

const USAGE: &str = "usage: harness [GROUP...] [--only NAME,...] [--rounds N] [--svg FILE]";

fn main() -> Result<ExitCode> {
    let mut args = pico_args::Arguments::from_env();
    if let Some(report) = args.opt_value_from_str::<_, PathBuf>(process::LAUNCH)? {
        return process::launch(&report, &args.finish());
    }
    let help = format!("{USAGE}\ngroups: {}", GROUPS.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" "));
    if args.contains(["-h", "--help"]) {
        println!("{help}");
        return Ok(ExitCode::SUCCESS);
    }
    let only: Option<String> = args.opt_value_from_str("--only")?;
    let rounds = args.opt_value_from_str("--rounds")?.unwrap_or(5);
    let svg: Option<PathBuf> = args.opt_value_from_str("--svg")?;
    let chosen = args.finish();
    let known = |word: &_| GROUPS.iter().any(|(name, _)| word == name);
    if let Some(unknown) = chosen.iter().find(|word| !known(*word)) {
        bail!("unknown argument {unknown:?}\n{help}");
    }
    let runs = |group: &str| chosen.is_empty() || chosen.iter().any(|word| word == group);
    ensure!(rounds > 0, "--rounds must be at least 1");
    ensure!(svg.is_none() || runs("json"), "--svg needs the json group");

    let mut bench = Bench::new(rounds, only.unwrap_or_default());
    for (name, group) in GROUPS.iter().filter(|(name, _)| runs(name)) {
        eprintln!("running {name}");
        let outcome = group(&mut bench);
        bench.attempt(name, outcome);
    }
    print!("{}", bench.report);
    if let Some(path) = svg {
        ensure!(!bench.report.chart.is_empty(), "nothing was measured for the chart");
        fs::write(&path, chart::svg(&bench.report.chart))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(ExitCode::from(u8::from(!bench.report.failures.is_empty())))
}
