//! Finding examples for the conflicts of real grammars.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use super::generator::ll1gen;
use crate::bench::{Bench, data};
use crate::process;
use crate::report::{Target, Unit};

const GRAMMARS: [&str; 3] = ["bc.y", "gawk.y", "cproto.y"];
const BISON_SECONDS: &str = "60";
/// The exit code of `timeout` when it stops its command.
const TIMED_OUT: i32 = 124;

#[derive(Default)]
struct Found {
    seconds: f64,
    examples: usize,
    ambiguous: usize,
    stopped: bool,
}

/// Each tool runs once, since Bison takes minutes.
pub fn run(bench: &mut Bench) -> Result<()> {
    let grammars = GRAMMARS.iter().map(|name| data("LL1GEN_CORPUS", &format!("yacc/{name}")));
    let grammars: Vec<PathBuf> = grammars.collect::<Result<_>>()?;
    let mut search = |name, tool: fn(&Path) -> Result<Found>| {
        let found = bench.wants(name).then(|| grammars.iter().map(|path| tool(path)).collect::<Result<Vec<_>>>())?;
        bench.attempt(name, found)
    };
    let (ours, bison) = (search("conflicts-ours", ours), search("conflicts-bison", bison));

    let mut rows = Vec::new();
    for (tool, results) in [("ll1gen", &ours), ("Bison", &bison)] {
        for (grammar, found) in GRAMMARS.iter().zip(results.iter().flatten()) {
            let time = Unit::Seconds.show(found.seconds) + if found.stopped { " (stopped)" } else { "" };
            rows.push(vec![
                format!("{tool}, {grammar}"),
                time,
                found.examples.to_string(),
                found.ambiguous.to_string(),
            ]);
        }
    }
    let title = "Conflicts that get an example (ll1gen shows one for all that have the same cause)";
    bench.report.table(title, &["Run", "Time", "Examples", "Proved ambiguous"], rows);

    let label = format!("`bison -Wcounterexamples`, stopped at {BISON_SECONDS} s a grammar");
    let mut add_row = |what, unit, figure: fn(&Found) -> f64, target| {
        let [ours, bison] = [&ours, &bison].map(|all| all.as_ref().map(|all| all.iter().map(figure).sum()));
        let work = format!("Conflicts of bc, gawk and cproto: {what}");
        bench.report.row(&work, unit, ours, bison.map(|total| (label.as_str(), total)), target);
    };
    add_row("time", Unit::Seconds, |found| found.seconds, Target::AtMost(0.1));
    add_row("proved ambiguous", Unit::Count, |found| found.ambiguous as f64, Target::AtLeast(1.0));
    Ok(())
}

fn ours(grammar: &Path) -> Result<Found> {
    let finished = process::run(Command::new(ll1gen("release")?).args(["check", "--json"]).arg(grammar))?;
    ensure!(matches!(finished.code, Some(0 | 1)), "ll1gen failed\n{}", finished.stderr);
    let mut found = Found { seconds: finished.usage.seconds, ..Found::default() };
    for line in finished.stdout.lines() {
        let conflict = &serde_json::from_str::<serde_json::Value>(line)?["conflict"];
        // One message stands for all the conflicts that have its cause.
        let count = |key: &str| conflict[key].as_u64().unwrap_or(0) as usize;
        found.examples += count("covers");
        found.ambiguous += count("proved_ambiguous");
    }
    Ok(found)
}

fn bison(grammar: &Path) -> Result<Found> {
    let mut command = Command::new("timeout");
    command.args([BISON_SECONDS, "bison", "-fsyntax-only", "-Wcounterexamples"]).arg(grammar);
    let finished = process::run(&command)?;
    ensure!(matches!(finished.code, Some(0 | TIMED_OUT)), "bison failed\n{}", finished.stderr);
    // One example with two derivations proves an ambiguity; a first and a second example do not.
    let count = |heading| finished.stderr.lines().filter(|line| line.trim_start().starts_with(heading)).count();
    let ambiguous = count("Example:");
    Ok(Found {
        seconds: finished.usage.seconds,
        examples: ambiguous + count("First example:"),
        ambiguous,
        stopped: finished.code == Some(TIMED_OUT),
    })
}
