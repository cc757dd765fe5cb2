//! How long users wait for a debug build.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{cell::Cell, fs};

use anyhow::{Context, Result};

use crate::bench::{Bench, benches, files_under, repository, scratch, write_scratch};
use crate::process::{self, Usage, cargo_build};
use crate::report::{Target, Unit};

pub fn clean(bench: &mut Bench) -> Result<()> {
    let build = |package| {
        fetch(benches())?;
        process::measure(cargo_build(benches(), &emptied("clean")?).args(["-p", package]))
    };
    let times =
        bench.best_of([("build-ours", &|| build("ours-calc")), ("build-lalrpop", &|| build("peer-lalrpop-calc"))]);
    add_row(bench, "Clean debug build of a small crate", times, 0.55);
    Ok(())
}

pub fn after_edit(bench: &mut Bench) -> Result<()> {
    let ours = LuaCrate {
        name: "rebuild-ours",
        source: repository().join("examples/lua"),
        grammar: "lua.g",
        dependencies: our_dependencies(),
        edits: Cell::new(0),
    };
    let lalrpop = LuaCrate {
        name: "rebuild-lalrpop",
        source: benches().join("peers/lalrpop-lua"),
        grammar: "src/lua.lalrpop",
        dependencies: format!(
            r#"[dependencies]
lalrpop-util = {{ version = "*", default-features = false }}
logos = "*"
support = {{ path = {:?} }}
[build-dependencies]
lalrpop = {{ version = "*", default-features = false }}
"#,
            benches().join("support")
        ),
        edits: Cell::new(0),
    };
    let times = bench.best_of([(ours.name, &|| ours.rebuild()), (lalrpop.name, &|| lalrpop.rebuild())]);
    add_row(bench, "Rebuild after an edit to the Lua grammar", times, 0.25);
    Ok(())
}

fn add_row(bench: &mut Bench, work: &str, [ours, lalrpop]: [Option<Usage>; 2], target: f64) {
    let lalrpop = lalrpop.map(|usage| ("LALRPOP", usage.seconds));
    bench.report.row(work, Unit::Seconds, ours.map(|usage| usage.seconds), lalrpop, Target::AtMost(target));
}

/// A library that parses Lua. It is edited and built in a copy.
struct LuaCrate {
    name: &'static str,
    source: PathBuf,
    grammar: &'static str,
    dependencies: String,
    edits: Cell<usize>,
}

impl LuaCrate {
    fn rebuild(&self) -> Result<Usage> {
        let folder = scratch(self.name)?;
        let mut build = cargo_build(&folder, &scratch("rebuild-target")?);
        build.arg("--lib");
        if self.edits.get() == 0 {
            emptied(self.name)?;
            for file in files_under(&self.source)? {
                let copy = format!("{}/{}", self.name, file.strip_prefix(&self.source)?.display());
                write_scratch(&copy, fs::read(&file)?)?;
            }
            write_manifest(self.name, &self.dependencies)?;
            process::output(&mut build)?;
        }
        self.edits.set(self.edits.get() + 1);
        let grammar = fs::read_to_string(self.source.join(self.grammar))?;
        fs::write(folder.join(self.grammar), add_statement(&grammar, self.edits.get())?)?;
        process::measure(&build)
    }
}

/// Adds a statement like `break`, spelt with `count` times `in` first, so that the tables change.
fn add_statement(grammar: &str, count: usize) -> Result<String> {
    let is_break = |line: &&str| line.contains("\"break\"") && line.contains("StatKind::Break");
    let line = grammar.lines().find(is_break).context("no line has both \"break\" and StatKind::Break")?;
    let added = line.replacen("\"break\"", &("\"in\" ".repeat(count) + "\"break\""), 1);
    // The first alternative of a rule has `=` where the others have `|`.
    let added = added.trim_start().strip_prefix('=').map_or(added.clone(), |rest| format!("|{rest}"));
    Ok(grammar.replacen(line, &format!("{line}\n{added}"), 1))
}

/// What a user of `ll1gen::compile` puts in a manifest.
pub fn our_dependencies() -> String {
    let [runtime, generator] = ["ll1gen-runtime", "ll1gen"].map(|name| repository().join(name));
    format!(
        "[dependencies]\nll1gen-runtime = {{ path = {runtime:?} }}\n[build-dependencies]\nll1gen = {{ path = {generator:?} }}\n"
    )
}

/// Makes a scratch folder a package, with this workspace's locked versions downloaded.
pub fn write_manifest(name: &str, dependencies: &str) -> Result<()> {
    let manifest = format!("[workspace]\n[package]\nname = {name:?}\nedition = \"2024\"\n{dependencies}");
    write_scratch(&format!("{name}/Cargo.toml"), manifest)?;
    write_scratch(&format!("{name}/Cargo.lock"), fs::read(benches().join("Cargo.lock"))?)?;
    fetch(&scratch(name)?)
}

/// Keeps downloads out of the timings.
fn fetch(folder: &Path) -> Result<()> {
    process::output(Command::new(env!("CARGO")).arg("fetch").current_dir(folder)).map(drop)
}

/// A scratch path with nothing at it.
pub fn emptied(name: &str) -> Result<PathBuf> {
    let path = scratch(name)?;
    if path.exists() {
        fs::remove_dir_all(&path)?;
    }
    Ok(path)
}
