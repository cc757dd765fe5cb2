//! Turns the fenced samples of the README and `docs/` into modules.
//!
//! | Fence | Must |
//! |---|---|
//! | `ll1gen` | pass, and compile with the `rust` fences under the same heading |
//! | `ll1gen-conflict` | fail with a conflict, and with the text of a `text` fence after it that starts with `error[` |
//! | `rust` | compile, and pass any `#[test]` in it; `main` is run unless it is a build script's |
//!
//! A grammar whose first line is a comment such as `// expr.g` gets that name, for `include_parser!`.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> ll1gen::Result<()> {
    println!("cargo:rerun-if-changed=../../docs");
    println!("cargo:rerun-if-changed=../../README.md");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut pages: Vec<PathBuf> =
        fs::read_dir("../../docs")?.map(|entry| Ok(entry?.path())).collect::<ll1gen::Result<_>>()?;
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.sort();
    let (mut modules, mut grammars) = (String::new(), 0);
    for page in pages.iter().map(PathBuf::as_path).chain([Path::new("../../README.md")]) {
        let stem = page.file_stem().unwrap().to_string_lossy().to_lowercase().replace('-', "_");
        for (number, fences) in sections(&fs::read_to_string(page)?).iter().enumerate() {
            let mut items = String::new();
            for (index, (language, text)) in fences.iter().enumerate() {
                let named = text.lines().next().and_then(|line| line.strip_prefix("// ")?.strip_suffix(".g"));
                let name = named.map_or(format!("{stem}_{number}_{index}"), str::to_owned);
                let path = out.join(format!("{name}.g"));
                if language.starts_with("ll1gen") && fs::read_to_string(&path).ok().as_ref() != Some(text) {
                    fs::write(&path, text)?;
                }
                match language.as_str() {
                    "ll1gen" => {
                        ll1gen::compile(&path)?;
                        grammars += 1;
                        items.extend(named.is_none().then(|| format!("mod g{index} {{ use super::*; ll1gen_runtime::include_parser!({name:?}); }} use g{index}::*;\n")));
                    }
                    "ll1gen-conflict" => {
                        let error = ll1gen::compile(&path).expect_err(&name).to_string();
                        let shown = fences
                            .get(index + 1)
                            .map(|(_, text)| text.trim_end())
                            .filter(|text| text.starts_with("error["));
                        assert!(
                            error.contains("error[G40") && shown.is_none_or(|shown| error.contains(shown)),
                            "{name}:\n{error}"
                        );
                    }
                    "rust" if text.contains("fn main") && !text.starts_with("// build.rs") => {
                        items += &format!("mod r{index} {{ {text} #[test] fn runs() {{ main() }} }}\n");
                    }
                    "rust" if text.contains("fn main") => items += &format!("mod r{index} {{ {text} }}\n"),
                    "rust" => items += text,
                    _ => {}
                }
            }
            modules += &format!("mod {stem}_{number} {{\n{items}}}\n");
        }
    }
    assert!(grammars > 20, "the fences were not found");
    Ok(fs::write(out.join("samples.rs"), modules)?)
}

/// Under each heading, the language and the text of each fence.
fn sections(page: &str) -> Vec<Vec<(String, String)>> {
    let (mut sections, mut open) = (vec![Vec::new()], None);
    for line in page.lines() {
        match (line.strip_prefix("```"), &mut open) {
            (Some(language), None) => open = Some((language.to_owned(), String::new())),
            (Some(_), Some(_)) => sections.last_mut().unwrap().extend(open.take()),
            (None, Some((_, text))) => text.extend([line, "\n"]),
            (None, None) => sections.extend(line.starts_with('#').then(Vec::new)),
        }
    }
    sections
}
