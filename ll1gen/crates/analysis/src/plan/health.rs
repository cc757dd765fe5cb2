pub use crate::lints::check_rules;
