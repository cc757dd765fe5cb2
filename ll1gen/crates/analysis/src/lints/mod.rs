//! Finds what is wrong with a grammar apart from its conflicts.

mod dead;
mod precedence;
mod rules;

pub use dead::{check_dead_alternatives, reduced_productions};
pub use precedence::check_precedence;
pub use rules::check_rules;
