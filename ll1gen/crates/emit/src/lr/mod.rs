//! The LR engines: the states as code, or the actions for the runtime's table engine.

pub(crate) mod code;
mod layout;
pub(crate) mod stacks;
pub(crate) mod table;
