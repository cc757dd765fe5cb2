use std::{env, error::Error, fs, path::PathBuf};

/// Generates the one grammar in both of LALRPOP's modes.
fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=src/json.lalrpop");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let grammar = fs::read_to_string("src/json.lalrpop")?;
    let ascent = grammar.replace("#[table_driven]", "#[recursive_ascent]");
    fs::write(out.join("tables.lalrpop"), grammar)?;
    fs::write(out.join("ascent.lalrpop"), ascent)?;
    lalrpop::Configuration::new().set_out_dir(&out).process_dir(&out)
}
