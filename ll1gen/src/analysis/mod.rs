//! Sets, tables and automata, as pure functions of a [`Cfg`](crate::cfg::Cfg).

pub(crate) mod automaton;
pub(crate) mod ll1;
pub(crate) mod lookahead;
pub(crate) mod lr1;
pub(crate) mod sets;
pub(crate) mod shape;
pub(crate) mod table;
#[cfg(test)]
mod tests;

use crate::cfg::Cfg;
use crate::diagnostic::{Code, Diagnostic, Fallible};
use crate::limits;

/// Refuses to make `count` sets of tokens if they would not fit in memory.
fn check_set_memory(cfg: &Cfg, count: usize) -> Fallible<()> {
    if (count as u64) * (cfg.token_count() as u64) <= limits::SET_BITS {
        return Ok(());
    }
    too_large(cfg, format!("the grammar's token sets would take more than {} GiB", limits::SET_BITS >> 33)).into()
}

fn too_large(cfg: &Cfg, message: String) -> Diagnostic {
    let span = cfg.entries.first().map(|&entry| cfg.rules[entry].span);
    Diagnostic::error(Code::Limit, message).at(span.unwrap_or_default(), "starting from this rule")
}
