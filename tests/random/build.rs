//! Compiles the first random grammars that pass, for each engine.
//!
//! For a longer run, set `LL1GEN_RANDOM` to a scale and a first seed, such as `10,5000`.

mod model;

use model::{grammars, lexers::Lexer, operators};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs};

const PRELUDE: &str = "%recover; %tree; %context log: &mut crate::Log; %skip r\" +\";\n";

fn main() -> ll1gen::Result<()> {
    // Random grammars earn many warnings, so the work is done where Cargo does not hear them.
    if env::args().len() == 1 {
        println!("cargo:rerun-if-env-changed=LL1GEN_RANDOM");
        assert!(Command::new(env::current_exe()?).arg("quietly").stdout(Stdio::null()).status()?.success());
        return Ok(());
    }
    let setting = env::var("LL1GEN_RANDOM").unwrap_or("1,0".to_owned());
    let (scale, first) = setting.split_once(',').expect("a scale and a first seed");
    let (scale, first): (usize, u64) = (scale.parse()?, first.parse()?);
    let mut modules = Modules { folder: env::var("OUT_DIR")?.into(), text: String::new(), count: 0 };

    let plain = cases(first, 20 * scale, |seed| modules.case(seed, &grammars::text(seed, false), false));
    let settled = cases(first, 8 * scale, |seed| modules.case(seed, &grammars::text(seed, true), true));
    let operators = cases(first, 8 * scale, |seed| modules.case(seed, &operators::text(seed), true));
    let lexers = cases(first, 40 * scale, |seed| {
        let (module, _) = modules.compile(&Lexer::random(seed).text())?;
        Some(format!("({seed}, {module}::parse_all)"))
    });
    let text = modules.text
        + &format!("static PLAIN: &[Case] = &[{plain}];\nstatic SETTLED: &[Case] = &[{settled}];\n")
        + &format!("static OPERATORS: &[Case] = &[{operators}];\nstatic LEXERS: &[(u64, Lex)] = &[{lexers}];\n");
    Ok(fs::write(modules.folder.join("cases.rs"), text)?)
}

fn cases(first: u64, count: usize, case: impl FnMut(u64) -> Option<String>) -> String {
    (first..).filter_map(case).take(count).collect::<Vec<_>>().join(",\n")
}

struct Modules {
    folder: PathBuf,
    text: String,
    count: usize,
}

impl Modules {
    /// The module's name and its code, if the grammar passes.
    fn compile(&mut self, grammar: &str) -> Option<(String, String)> {
        let name = format!("parser_{}", self.count);
        let path = self.folder.join(format!("{name}.g"));
        fs::write(&path, grammar).unwrap();
        ll1gen::compile(&path).ok()?;
        self.count += 1;
        self.text += &format!("mod {name} {{ ll1gen_runtime::include_parser!({name:?}); }}\n");
        let code = fs::read_to_string(path.with_extension("rs")).unwrap();
        Some((name, code))
    }

    /// With precedence the classes may differ, and it is the default engine that must equal LR(1).
    fn case(&mut self, seed: u64, grammar: &str, has_precedence: bool) -> Option<String> {
        let (text, count) = (self.text.clone(), self.count);
        let mut parsers = Vec::new();
        // More rules make the parser a table: with its lexer as code, or in a debug build without.
        let rules = if seed.is_multiple_of(8) { 130 } else { 75 };
        let padding: String = (0..rules).map(|index| format!("pad{index} = \"pad\" pad{};\n", index + 1)).collect();
        let classes = [
            "%class lr1;".to_owned(),
            String::new(),
            match seed % 4 {
                0 => format!("%class lr1;\n{padding}pub pad = pad0; pad{rules} = \"pad\";"),
                _ if has_precedence => "%class ll1;".to_owned(),
                _ => ["%class ll1;", "%class slr1;", "%class lalr1;"][seed as usize % 3].to_owned(),
            },
        ];
        for (index, class) in classes.iter().enumerate() {
            let compiled = self.compile(&format!("{PRELUDE}{grammar}{class}\n"));
            let is_descent = compiled.as_ref().is_some_and(|(_, code)| code.contains("fn rule_"));
            let is_of_use = is_descent || compiled.is_some() && seed % 2 == 1;
            if index == 0 && compiled.is_none() || index == 1 && has_precedence && !is_of_use {
                (self.text, self.count) = (text, count);
                return None;
            }
            parsers.extend(compiled.map(|(module, _)| format!("parser!({module}, {is_descent})")));
        }
        Some(format!("Case {{ seed: {seed}, grammar: {grammar:?}, parsers: &[{}] }}", parsers.join(", ")))
    }
}
