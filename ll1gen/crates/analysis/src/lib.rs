//! Sets, tables and automata, as pure functions of a [`Cfg`](ll1gen_grammar::cfg::Cfg).

pub mod automaton;
pub mod lints;
pub mod ll1;
pub mod lookahead;
pub mod lr1;
pub mod plan;
pub mod sets;
pub mod shape;
pub mod table;

use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::limits;
use ll1gen_grammar::cfg::Cfg;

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
