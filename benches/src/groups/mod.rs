//! The groups of rows that can be asked for by name.

mod builds;
mod conflicts;
mod expr;
mod generator;
mod json;
mod lua;
mod postgresql;
mod scaling;
mod size;
mod spellings;
mod tokens;
mod toml;
mod yacc_copies;

use anyhow::Result;

use crate::bench::Bench;

type Group = fn(&mut Bench) -> Result<()>;

pub const GROUPS: &[(&str, Group)] = &[
    ("json", json::as_given),
    ("minified", json::minified),
    ("check", json::no_tree),
    ("lossless", json::lossless),
    ("lua", lua::run),
    ("expr", expr::run),
    ("tokens", tokens::run),
    ("spellings", spellings::run),
    ("toml", toml::run),
    ("postgresql", postgresql::run),
    ("memory", scaling::memory),
    ("recovery", scaling::recovery),
    ("build", builds::clean),
    ("rebuild", builds::after_edit),
    ("postgresql-rebuild", postgresql::rebuild),
    ("size", size::run),
    ("generator", generator::run),
    ("conflicts", conflicts::run),
];
