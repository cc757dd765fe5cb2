//! The samples of the README and the manual. `build.rs` says how they are found.

#![cfg(test)]
// A sample defines more than it uses.
#![allow(dead_code, unused_imports)]

include!(concat!(env!("OUT_DIR"), "/samples.rs"));
