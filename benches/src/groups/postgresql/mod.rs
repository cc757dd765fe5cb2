//! PostgreSQL's grammar with a lexer, recognising its regression statements.

mod grammars;

use std::cell::Cell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use super::builds::{our_dependencies, write_manifest};
use super::generator::ll1gen;
use super::scaling::growth;
use crate::bench::{Bench, benches, data, files_under, scratch, write_scratch};
use crate::contender::{self, Contender, REJECTED, Workload};
use crate::process::{self, cargo_build};
use crate::report::{Target, Unit};

const BISON: &str = "Bison + `flex -Cf`";
const OURS: &str = "ll1gen";
const SOFT: &str = "ll1gen, soft keywords";

pub fn run(bench: &mut Bench) -> Result<()> {
    let source = data("LL1GEN_CORPUS", "postgresql")?;
    let keyword_list = fs::read_to_string(source.join("kwlist.h"))?;
    let keywords = grammars::keywords(&keyword_list);
    let bison = build_bison(&fs::read_to_string(source.join("gram.y"))?, &grammars::flex(&keywords))?;
    let statements = Statements::sorted_by(&bison)?;

    let grammar = grammar()?;
    let with_soft = grammar.clone() + &grammars::soft(&keywords);
    let mut contenders = vec![bison];
    for (label, name, grammar) in [(OURS, "postgresql-ours", &grammar), (SOFT, "postgresql-soft-ours", &with_soft)] {
        if bench.wants(name) {
            let program = bench.attempt(name, build_ours(name, grammar));
            contenders.extend(program.map(|program| Contender { label, command: vec![program] }));
        }
    }
    for contender in &contenders {
        contender::check_equal(std::slice::from_ref(contender), &statements.valid.files)?;
    }
    // A soft keyword lets more through.
    if let Some(ours) = contenders.iter().find(|contender| contender.label == OURS) {
        for (file, digest) in statements.invalid.iter().zip(ours.digests(&statements.invalid)?) {
            ensure!(digest == REJECTED, "only ll1gen accepts {}", file.display());
        }
        let tenfold = write_scratch("postgresql/tenfold.sql", fs::read(&statements.valid.files[0])?.repeat(10))?;
        let tenfold = Workload::file("tenfold", tenfold);
        let work = "PostgreSQL's statements, ten times the input";
        growth(bench, work, ours, std::slice::from_ref(&statements.valid), &[tenfold])?;
    }

    let title = "PostgreSQL's statements, recognised";
    let speeds = contender::race(bench, title, &contenders, &[statements.valid])?;
    let speed = |label| speeds.of(label).map(|(_, speed)| speed);
    bench.report.row(title, Unit::Speed, speed(OURS), speeds.of(BISON), Target::AtLeast(1.5));
    bench.report.row("The same, with soft keywords", Unit::Speed, speed(SOFT), speeds.of(BISON), Target::None);
    Ok(())
}

/// How long a user waits after an edit to that grammar, with its lexer.
pub fn rebuild(bench: &mut Bench) -> Result<()> {
    const NAME: &str = "postgresql-rebuild";
    let grammar = grammar()?;
    write_package(NAME, &grammar)?;
    let edits = Cell::new(0);
    let after_an_edit = |target: &Path, option: &str| {
        let mut build = cargo_build(&scratch(NAME)?, target);
        process::output(build.arg(option))?;
        edits.set(edits.get() + 1);
        let statement = format!("pub added = {};\n", "IDENT ".repeat(edits.get()));
        write_scratch(&format!("{NAME}/sql.g"), grammar.clone() + &statement)?;
        process::measure(&build)
    };
    let [debug, release] = bench.best_of([
        ("rebuild-debug-ours", &|| after_an_edit(&scratch("postgresql-debug")?, "--config=profile.dev.debug=2")),
        ("rebuild-release-ours", &|| after_an_edit(&benches().join("target"), "--release")),
    ]);
    let work = "Debug rebuild after an edit to PostgreSQL's grammar";
    bench.report.row(work, Unit::Seconds, debug.map(|it| it.seconds), Some(("a second", 1.0)), Target::AtMost(1.0));
    bench.report.row("The same, in release", Unit::Seconds, release.map(|it| it.seconds), None, Target::None);
    Ok(())
}

/// The grammar with its lexer, for ll1gen.
pub fn grammar() -> Result<String> {
    let source = data("LL1GEN_CORPUS", "postgresql")?;
    let keyword_list = fs::read_to_string(source.join("kwlist.h"))?;
    let converted = process::output(Command::new(ll1gen("debug")?).arg("convert").arg(source.join("gram.y")))?;
    Ok(grammars::ours(&converted, &grammars::keywords(&keyword_list)))
}

/// Every statement of the regression tests, some of which are wrong on purpose.
pub fn statements() -> Result<Vec<String>> {
    let mut statements = Vec::new();
    for file in files_under(&data("LL1GEN_CORPUS", "postgresql/sql")?)? {
        statements.extend(split(&String::from_utf8_lossy(&fs::read(file)?)));
    }
    Ok(statements)
}

fn build_bison(grammar: &str, lexer: &str) -> Result<Contender> {
    write_scratch("postgresql/parser.y", grammars::bison(grammar)?)?;
    write_scratch("postgresql/lexer.l", lexer)?;
    write_scratch("postgresql/main.c", include_str!("main.c"))?;
    let folder = scratch("postgresql")?;
    for line in
        ["bison -d -o parser.c parser.y", "flex -Cf -o lexer.c lexer.l", "cc -O2 -o bison parser.c lexer.c main.c"]
    {
        let words: Vec<&str> = line.split(' ').collect();
        process::output(Command::new(words[0]).args(&words[1..]).current_dir(&folder))?;
    }
    Ok(Contender { label: BISON, command: vec![folder.join("bison")] })
}

fn build_ours(name: &str, grammar: &str) -> Result<PathBuf> {
    write_package(name, grammar)?;
    let target = benches().join("target");
    process::output(cargo_build(&scratch(name)?, &target).arg("--release"))?;
    Ok(target.join("release").join(name))
}

/// The grammar is not ours to keep, so its package is made here.
fn write_package(name: &str, grammar: &str) -> Result<()> {
    let main = "include!(concat!(env!(\"OUT_DIR\"), \"/sql.rs\"));\n\
                support::contender!(|input| parse_parse_toplevel(input).ok());\n";
    write_scratch(&format!("{name}/sql.g"), grammar)?;
    write_scratch(&format!("{name}/build.rs"), "fn main() -> ll1gen::Result<()> { ll1gen::compile(\"sql.g\") }")?;
    write_scratch(&format!("{name}/src/main.rs"), main)?;
    let support = format!("[dependencies.support]\npath = {:?}\n", benches().join("support"));
    write_manifest(name, &(our_dependencies() + &support))
}

struct Statements {
    /// All that Bison's parser accepts, as one text.
    valid: Workload,
    /// A file for each of the rest.
    invalid: Vec<PathBuf>,
}

impl Statements {
    fn sorted_by(bison: &Contender) -> Result<Self> {
        let statements = statements()?;
        let all = write_scratch("postgresql/all.bin", statements.join("\0\0") + "\0\0")?;
        let verdicts = process::output(Command::new(&bison.command[0]).arg("each").arg(all))?;
        let mut valid = String::new();
        let mut count = 0;
        let mut invalid = Vec::new();
        for (statement, verdict) in statements.iter().zip(verdicts.lines()) {
            if verdict == "1" {
                valid += statement;
                count += 1;
            } else {
                invalid.push(write_scratch(&format!("postgresql/invalid/{}.sql", invalid.len()), statement)?);
            }
        }
        let valid = Workload::file(format!("{count} statements"), write_scratch("postgresql/valid.sql", valid)?);
        Ok(Statements { valid, invalid })
    }
}

/// Cuts a script after each line that ends in `;` outside `$$`, and leaves out psql's own commands.
fn split(script: &str) -> Vec<String> {
    let mut statements = Vec::new();
    let mut statement = String::new();
    for line in script.lines().filter(|line| !line.starts_with('\\')) {
        statement += line;
        statement.push('\n');
        let code = line.split("--").next().unwrap_or(line);
        if code.trim_end().ends_with(';') && statement.matches("$$").count().is_multiple_of(2) {
            statements.push(std::mem::take(&mut statement));
        }
    }
    statements
}
