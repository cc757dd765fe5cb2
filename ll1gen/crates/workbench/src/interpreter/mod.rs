//! Runs a grammar on input without compiling it, and shows what the parser did.

pub mod driver;
pub mod outline;
pub mod setup;
pub mod spell;
pub mod token_names;
pub mod trace;
