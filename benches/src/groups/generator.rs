//! The generator itself, on PostgreSQL's grammar.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{cell::Cell, fs};

use anyhow::Result;

use super::builds::{emptied, our_dependencies, write_manifest};
use super::yacc_copies::copies;
use crate::bench::{Bench, benches, data, repository, scratch, write_scratch};
use crate::process::{self, Usage, cargo_build, measure};
use crate::report::{LINEAR, Target, Unit};

pub fn run(bench: &mut Bench) -> Result<()> {
    let grammar = data("LL1GEN_CORPUS", "yacc/pg-sql.y")?;
    let [ours, bison] = bench.best_of([
        ("check-ours", &|| check(&grammar)),
        ("check-bison", &|| measure(Command::new("bison").arg("-fsyntax-only").arg(&grammar))),
    ]);
    let targets = [Target::AtMost(1.0 / 3.0), Target::AtMost(1.0)];
    time_and_memory(bench, "`check` on PostgreSQL's grammar", ours, ("`bison -fsyntax-only`", bison), targets);

    let text = String::from_utf8_lossy(&fs::read(&grammar)?).into_owned();
    let once = write_scratch("pg-once.y", copies(&text, 1)?)?;
    let tenfold = write_scratch("pg-tenfold.y", copies(&text, 10)?)?;
    let [once, tenfold] = bench.best_of([("once-ours", &|| check(&once)), ("tenfold-ours", &|| check(&tenfold))]);
    time_and_memory(bench, "`check` on ten copies of it", tenfold, ("one copy", once), [LINEAR; 2]);

    generate(bench, &grammar)
}

fn check(grammar: &Path) -> Result<Usage> {
    measure(Command::new(ll1gen("release")?).arg("check").arg(grammar))
}

fn generate(bench: &mut Bench, grammar: &Path) -> Result<()> {
    let [rust, c] = [scratch("pg.rs")?, scratch("pg.c")?];
    let ours = || {
        let converted = process::output(Command::new(ll1gen("release")?).arg("convert").arg(grammar))?;
        let converted = write_scratch("pg.g", converted)?;
        // An output that is already up to date might not be written again.
        fs::write(&rust, "")?;
        measure(Command::new(ll1gen("debug")?).arg("generate").arg(converted).arg("-o").arg(&rust))
    };
    let bison = || measure(Command::new("bison").arg(grammar).arg("-o").arg(&c));
    let [ours, bison] = bench.best_of([("generate-ours", &ours), ("generate-bison", &bison)]);
    let work = "Unoptimised `generate` on PostgreSQL's grammar";
    add_time(bench, work, ours, ("a full `bison` run", bison), Target::AtMost(1.0));

    let (mut parser, mut dependencies) = (None, None);
    if ours.is_some() {
        let first = Cell::new(Usage::WORST);
        [parser] = bench.best_of([("rustc-ours", &|| {
            let [dependencies, parser] = compile(&rust)?;
            first.set(first.get().min(dependencies));
            Ok(parser)
        })]);
        dependencies = parser.map(|_| first.get());
    }
    let work = "Debug build of that parser";
    add_time(bench, work, parser, ("its crate's dependencies", dependencies), Target::AtMost(1.0));
    Ok(())
}

/// Builds a crate from clean with nothing in it, then again with the parser.
fn compile(parser: &Path) -> Result<[Usage; 2]> {
    let build = cargo_build(&emptied("pg")?, &scratch("pg/target")?);
    write_scratch("pg/build.rs", "fn main() {}")?;
    write_scratch("pg/src/lib.rs", "")?;
    write_manifest("pg", &our_dependencies())?;
    let dependencies = measure(&build)?;
    write_scratch("pg/src/parser.rs", fs::read(parser)?)?;
    write_scratch("pg/src/lib.rs", "pub mod parser;")?;
    Ok([dependencies, measure(&build)?])
}

/// Builds the command line, as `release` or, with no optimisation, as `debug`.
pub fn ll1gen(profile: &str) -> Result<PathBuf> {
    let target = benches().join("target/cli");
    let mut build = cargo_build(repository(), &target);
    build.args(["-p", "ll1gen", "--features", "cli"]).args((profile == "release").then_some("--release"));
    process::output(build.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0"))?;
    Ok(target.join(profile).join("ll1gen"))
}

type Beside<'a> = (&'a str, Option<Usage>);

fn add_time(bench: &mut Bench, work: &str, ours: Option<Usage>, (label, other): Beside, target: Target) {
    let other = other.map(|usage| (label, usage.seconds));
    bench.report.row(work, Unit::Seconds, ours.map(|usage| usage.seconds), other, target);
}

fn time_and_memory(bench: &mut Bench, work: &str, ours: Option<Usage>, (label, other): Beside, targets: [Target; 2]) {
    add_time(bench, &format!("{work}: time"), ours, (label, other), targets[0]);
    let other = other.map(|usage| (label, usage.bytes));
    bench.report.row(&format!("{work}: peak RSS"), Unit::Bytes, ours.map(|usage| usage.bytes), other, targets[1]);
}
