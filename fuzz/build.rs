//! Builds each grammar as recursive descent, as LR code, and for the table driver alone.

use std::{env, fs, path::Path};

fn main() -> ll1gen::Result<()> {
    // With this many more states, a build with debug assertions runs both lexer and parser from tables.
    let padding: String = (0..80).map(|index| format!("pad{index} = \"\\0\" pad{};\n", index + 1)).collect();
    let by_table = format!("%class lr1; pub pad = pad0; pad80 = \"\\0\";\n{padding}");
    for name in ["json", "script"] {
        println!("cargo:rerun-if-changed=grammars/{name}.g");
        let grammar = fs::read_to_string(format!("grammars/{name}.g"))?;
        for (engine, more) in [("descent", ""), ("lr", "%class lr1;"), ("table", &by_table)] {
            let path = Path::new(&env::var("OUT_DIR")?).join(format!("{name}_{engine}.g"));
            let text = format!("{grammar}%recover; %tree; {more}");
            if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
                fs::write(&path, text)?;
            }
            ll1gen::compile(path)?;
        }
    }
    Ok(())
}
