//! Joins the tokens of `modes.g` to the rules of the TOML example.

use std::{env, fs, path::Path};

const EXAMPLE: &str = "../../../examples/toml/toml.g";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={EXAMPLE}");
    println!("cargo::rerun-if-changed=modes.g");
    let example = fs::read_to_string(EXAMPLE)?;
    let is_lexer = |line: &&str| ["%contextual", "%skip", "%token", "%fragment"].iter().any(|it| line.starts_with(it));
    let rules: Vec<&str> = example.lines().filter(|line| !is_lexer(line)).collect();
    let text = fs::read_to_string("modes.g")? + &rules.join("\n");
    let joined = Path::new(&env::var("OUT_DIR")?).join("toml.g");
    // Writing it again would make Cargo run this again.
    if fs::read_to_string(&joined).ok().as_ref() != Some(&text) {
        fs::write(&joined, text)?;
    }
    Ok(ll1gen::compile(joined)?)
}
