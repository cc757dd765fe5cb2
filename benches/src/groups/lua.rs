//! Real Lua programs to their syntax trees.

use std::fs;

use anyhow::Result;

use crate::bench::{Bench, benches, data, files_under, write_scratch};
use crate::contender::{self, Contender, Workload};
use crate::report::{Target, Unit};

const LOAD: &str = "Lua 5.4's `load`";
const TABLES: &str = "ll1gen, table engine";
const LALRPOP: &str = "LALRPOP + logos";

pub fn run(bench: &mut Bench) -> Result<()> {
    let workload = corpus()?;
    let same_tree = [
        ("ll1gen", "ours-lua", "lua-ours"),
        (TABLES, "ours-lua-tables", "lua-tables-ours"),
        (LALRPOP, "peer-lalrpop-lua", "lua-lalrpop"),
    ];
    let mut contenders = contender::build(bench, &same_tree);
    contender::check_equal(&contenders, &workload.files)?;

    // These build something else, so each need only accept the files.
    let mut others = contender::build(bench, &[("full_moon", "peer-full-moon", "lua-full-moon")]);
    if bench.wants("lua-load") {
        let command = vec!["lua5.4".into(), benches().join("src/groups/load.lua")];
        others.push(Contender { label: LOAD, command });
    }
    for other in others.chunks(1) {
        contender::check_equal(other, &workload.files)?;
    }
    contenders.extend(others);

    let title = "Lua to its AST";
    let speeds = contender::race(bench, title, &contenders, &[workload])?;
    let ours = speeds.of("ll1gen").map(|(_, speed)| speed);
    bench.report.row(title, Unit::Speed, ours, speeds.of(LOAD), Target::AtLeast(2.0));
    for peer in ["full_moon", LALRPOP].into_iter().filter_map(|label| speeds.of(label)) {
        bench.report.row(title, Unit::Speed, ours, Some(peer), Target::None);
    }
    let by_tables = speeds.of(TABLES).map(|(_, speed)| speed);
    bench.report.row("The same, on the table engine", Unit::Speed, by_tables, speeds.of(LALRPOP), Target::AtLeast(1.5));
    Ok(())
}

fn corpus() -> Result<Workload> {
    let mut files = files_under(&data("LL1GEN_CORPUS", "lua")?)?;
    for (index, file) in files.iter_mut().enumerate() {
        let source = fs::read(&file)?;
        // A `#!` line is skipped by Lua's file loader, not by its parser.
        if source.starts_with(b"#") {
            *file = write_scratch(&format!("lua/{index}.lua"), [&b"--"[..], &source].concat())?;
        }
    }
    Ok(Workload { name: format!("{} files", files.len()), files })
}
