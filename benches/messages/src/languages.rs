//! Real texts, with their parsers. Tokens are found by patterns that share nothing with those parsers.

use anyhow::{Context, Result};
use example_toml::Document;
use ll1gen_runtime::{ErrorKind, ParseError};
use regex::Regex;
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, fs};

mod sql {
    ll1gen_runtime::include_parser!("sql");
}

pub struct Language {
    pub name: &'static str,
    pub samples: Vec<Sample>,
    pub is_one_statement: bool,
    pub closer: &'static str,
    /// The message of `parse_x`, if it finds a fault of syntax.
    pub strict: fn(&str) -> Option<String>,
    /// Those of `parse_x_recovering`.
    pub recover: fn(&str) -> Vec<String>,
    /// In lower case.
    keywords: BTreeSet<String>,
    token: Regex,
    comment: &'static str,
}

pub struct Sample {
    pub text: String,
    is_valid: OnceCell<bool>,
    tokens: OnceCell<Vec<Range<usize>>>,
}

impl Sample {
    pub fn is_valid(&self, language: &Language) -> bool {
        *self.is_valid.get_or_init(|| (language.recover)(&self.text).is_empty())
    }

    pub fn tokens(&self, language: &Language) -> Vec<Range<usize>> {
        let code = language.token.find_iter(&self.text).filter(|found| !found.as_str().starts_with(language.comment));
        self.tokens.get_or_init(|| code.map(|found| found.range()).collect()).clone()
    }
}

/// Each text once, in an order that does not depend on the file system.
fn samples(mut texts: Vec<String>) -> Vec<Sample> {
    texts.sort();
    texts.dedup();
    texts.into_iter().map(|text| Sample { text, is_valid: OnceCell::new(), tokens: OnceCell::new() }).collect()
}

impl Language {
    pub fn is_keyword(&self, word: &str) -> bool {
        self.keywords.contains(word) || self.is_one_statement && self.keywords.contains(&word.to_lowercase())
    }
}

pub fn sql() -> Result<Language> {
    let folder = corpus()?.join("postgresql");
    let list = fs::read_to_string(folder.join("kwlist.h"))?;
    let keywords = list.lines().filter_map(|line| line.strip_prefix("PG_KEYWORD(\"")?.split('"').next());
    let scripts = read_all(&folder.join("sql"), &|path| path.extension().is_some_and(|it| it == "sql"))?;
    Ok(Language {
        name: "SQL",
        samples: samples(scripts.iter().flat_map(|script| statements(script)).collect()),
        is_one_statement: true,
        closer: ")",
        strict: |text| syntax_error(sql::parse_parse_toplevel(text).err()),
        recover: |text| messages(&sql::parse_parse_toplevel_recovering(text).errors),
        keywords: keywords.map(str::to_owned).collect(),
        token: Regex::new(
            r#"(?s)--[^\n]*|/\*.*?\*/|\$\$.*?\$\$|[eE]'(\\.|[^'])*'|'[^']*'|"[^"]*"|\w+|::|[<>!]=|<>|\S"#,
        )?,
        comment: "--",
    })
}

/// Cuts a script after each line that ends in `;`, and leaves out comments and psql's own commands.
fn statements(script: &str) -> Vec<String> {
    let mut statements = Vec::new();
    let mut statement = String::new();
    for line in script.lines().filter(|line| !line.is_empty() && !line.starts_with('\\') && !line.starts_with("--")) {
        statement.extend([line, "\n"]);
        let code = line.split("--").next().unwrap_or(line);
        if code.trim_end().ends_with(';') && statement.matches("$$").count().is_multiple_of(2) {
            statements.push(std::mem::take(&mut statement));
        }
    }
    statements
}

pub fn lua() -> Result<Language> {
    let keywords = "and break do else elseif end false for function goto if in local nil not or repeat return then \
                    true until while";
    let long = r"\[\[.*?\]\]|\[=\[.*?\]=\]|\[==\[.*?\]==\]";
    let short = r#""(\\.|[^"])*"|'(\\.|[^'])*'"#;
    Ok(Language {
        name: "Lua",
        samples: samples(read_all(&corpus()?.join("lua"), &|_| true)?),
        is_one_statement: false,
        closer: ")",
        strict: |text| syntax_error(example_lua::parse_chunk(text.as_bytes()).err()),
        recover: |text| messages(&example_lua::parse_chunk_recovering(text.as_bytes()).errors),
        keywords: keywords.split(' ').map(str::to_owned).collect(),
        token: Regex::new(&format!(r"(?s)--({long}|[^\n]*)|{long}|{short}|[0-9][\w.]*|\w+|\.+|[=~<>]=|//|::|\S"))?,
        comment: "--",
    })
}

/// The manifests that Cargo has downloaded, as their authors wrote them.
pub fn toml() -> Result<Language> {
    let default_home = || Some(env::home_dir()?.join(".cargo"));
    let home = env::var_os("CARGO_HOME").map(PathBuf::from).or_else(default_home).context("no home of Cargo")?;
    Ok(Language {
        name: "TOML",
        samples: samples(read_all(&home.join("registry/src"), &|path| path.ends_with("Cargo.toml.orig"))?),
        is_one_statement: false,
        closer: "]",
        strict: |text| syntax_error(example_toml::parse(text).err()),
        recover: |text| messages(&example_toml::parse_toml_recovering(text, &mut Document::default()).errors),
        keywords: ["true", "false"].map(str::to_owned).into(),
        token: Regex::new(r#"(?s)#[^\n]*|""".*?"""|"(\\.|[^"])*"|'[^']*'|[\w-]+|\S"#)?,
        comment: "#",
    })
}

fn syntax_error<E: Display>(error: Option<ParseError<E>>) -> Option<String> {
    error.filter(|error| error.kind() != ErrorKind::Action).map(|error| error.to_string())
}

fn messages<E: Display>(errors: &[ParseError<E>]) -> Vec<String> {
    errors.iter().map(ToString::to_string).collect()
}

fn corpus() -> Result<PathBuf> {
    Ok(env::var_os("LL1GEN_CORPUS").context("LL1GEN_CORPUS is not set")?.into())
}

/// The wanted files under `folder` that are UTF-8.
fn read_all(folder: &Path, is_wanted: &dyn Fn(&Path) -> bool) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for entry in folder.read_dir().with_context(|| format!("cannot read {}", folder.display()))? {
        let path = entry?.path();
        if path.is_dir() {
            texts.extend(read_all(&path, is_wanted)?);
        } else if is_wanted(&path) {
            texts.extend(String::from_utf8(fs::read(path)?));
        }
    }
    Ok(texts)
}
