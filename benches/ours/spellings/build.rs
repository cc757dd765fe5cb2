//! Compiles each grammar in `base/`, and each spelling of it in `spellings.txt`.

use std::error::Error;
use std::{env, fs, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=base");
    println!("cargo::rerun-if-changed=spellings.txt");
    // On one line, so that what is replaced does not depend on the layout.
    let one_line = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let base = |name: &str| fs::read_to_string(format!("base/{name}.g")).map(one_line);
    let mut grammars = vec![("json", base("json")?), ("code", base("code")?)];
    let spellings = fs::read_to_string("spellings.txt")?;
    for line in spellings.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let [name, old, new] = line.split('¦').map(str::trim).collect::<Vec<_>>()[..] else { Err(line)? };
        let text = base(name.split('_').next().unwrap_or(name))?;
        assert!(text.contains(old), "{name} changes nothing");
        grammars.push((name, text.replace(old, new)));
    }

    let folder = PathBuf::from(env::var("OUT_DIR")?);
    let mut modules = String::new();
    let mut choices = String::new();
    for (name, text) in grammars {
        let path = folder.join(format!("{name}.g"));
        // Writing it again would make Cargo run this again.
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(&path, text)?;
        }
        ll1gen::compile(path)?;
        modules += &format!("mod {name} {{ ll1gen_runtime::include_parser!({name:?}); }}\n");
        choices += &format!("({name:?}, |input| {name}::parse_text(input).ok()),\n");
    }
    Ok(fs::write(folder.join("all.rs"), format!("{modules}const ALL: &[support::Choice<()>] = &[\n{choices}];\n"))?)
}
