//! Gives the Lua example's grammar so many states that it gets the table engine.

use std::{env, fs, path::Path};

const GRAMMAR: &str = "../../../examples/lua/lua.g";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={GRAMMAR}");
    let padding = format!("pub padding = {}| {};\n", "\";\" ".repeat(250), "\",\" ".repeat(250));
    let padded = Path::new(&env::var("OUT_DIR")?).join("lua.g");
    let text = fs::read_to_string(GRAMMAR)? + &padding;
    // Writing it again would make Cargo run this again.
    if fs::read_to_string(&padded).ok().as_ref() != Some(&text) {
        fs::write(&padded, text)?;
    }
    Ok(ll1gen::compile(padded)?)
}
