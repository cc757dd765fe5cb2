//! The rounds of working out nullable, FIRST and FOLLOW, as text.

use super::text::INDENT;
use crate::classification::rounds::{self, Gain};
use crate::classification::set_text;
use crate::columns::write_aligned;
use ll1gen_analysis::plan::Ll;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::Cfg;
use std::io::{Result, Write};

pub(super) fn write(out: &mut impl Write, grammar: &Grammar, ll: &Ll) -> Result<()> {
    write_nullable(out, &ll.cfg)?;
    write_gains(out, grammar, &ll.cfg, "FIRST", rounds::first(ll))?;
    write_gains(out, grammar, &ll.cfg, "FOLLOW", rounds::follow(ll))
}

fn write_nullable(out: &mut impl Write, cfg: &Cfg) -> Result<()> {
    writeln!(out, "\nNullable, round by round")?;
    let rounds = rounds::nullable(cfg);
    for (index, found) in rounds.iter().enumerate() {
        let names: Vec<&str> = found.iter().map(|&rule| &*cfg.rules[rule].name).collect();
        writeln!(out, "{INDENT}round {}: {}", index + 1, names.join(", "))?;
    }
    writeln!(out, "{INDENT}round {}: no change", rounds.len() + 1)
}

fn write_gains(
    out: &mut impl Write,
    grammar: &Grammar,
    cfg: &Cfg,
    title: &str,
    rounds: impl Iterator<Item = Vec<Gain>>,
) -> Result<()> {
    writeln!(out, "\n{title}, round by round")?;
    let row = |gain: &Gain| {
        let gained = format!("gains {}", set_text(grammar, &gain.gained));
        let now = format!("now {}", set_text(grammar, &gain.now));
        [cfg.rules[gain.rule].name.clone(), gained, now]
    };
    let mut number = 1;
    for gains in rounds {
        writeln!(out, "{INDENT}round {number}:")?;
        write_aligned(out, &INDENT.repeat(2), &gains.iter().map(row).collect::<Vec<_>>())?;
        number += 1;
    }
    writeln!(out, "{INDENT}round {number}: no change")
}
