//! What every stage of ll1gen shares: text and spans, diagnostics, limits and small collections.

pub mod bitset;
pub mod diagnostic;
pub mod graph;
pub mod ids;
pub mod limits;
mod notation;
pub mod ordered;
pub mod rust_tokens;
pub mod source;
pub mod spelling;
