//! Compiles the first random grammars that pass, in each form of each engine.
//!
//! For a longer run, set `LL1GEN_RANDOM` to a scale and a first seed, such as `10,5000`.

mod model;

use model::{error_token, grammars, lexers::Lexer, operators, steered::Steered};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs};

const PRELUDE: &str = "%recover; %tree; %context log: &mut crate::Log;\n";
const SPACES: &str = "%skip r\" +\";\n";

fn main() -> ll1gen::Result<()> {
    // Random grammars earn many warnings, so the work is done where Cargo does not hear them.
    if env::args().len() == 1 {
        println!("cargo:rerun-if-env-changed=LL1GEN_RANDOM");
        assert!(Command::new(env::current_exe()?).arg("quietly").stdout(Stdio::null()).status()?.success());
        return Ok(());
    }
    let setting = env::var("LL1GEN_RANDOM").unwrap_or("1,0".to_owned());
    let (scale, first_seed) = setting.split_once(',').expect("a scale and a first seed");
    let mut modules = Modules {
        folder: env::var("OUT_DIR")?.into(),
        scale: scale.parse()?,
        first_seed: first_seed.parse()?,
        text: String::new(),
        count: 0,
    };

    modules.list("PLAIN: &[Case]", 16, |modules, seed| modules.words(seed, false));
    modules.list("SETTLED: &[Case]", 6, |modules, seed| modules.words(seed, true));
    modules.list("OPERATORS: &[Case]", 8, |modules, seed| {
        let steering = if seed.is_multiple_of(2) { "%contextual;\n" } else { "" };
        modules.case(seed, &format!("{SPACES}{steering}{}", operators::text(seed)), true, None)
    });
    modules.list("STEERED: &[Case]", 12, |modules, seed| {
        modules.case(seed, &Steered::random(seed, false).text(), false, None)
    });
    modules.list("STEERED_AND_SETTLED: &[Case]", 4, |modules, seed| {
        modules.case(seed, &Steered::random(seed, true).text(), true, None)
    });
    modules.list("ERROR_TOKENS: &[Case]", 12, Modules::error_token);
    modules.list("LEXERS: &[(u64, Lex)]", 40, |modules, seed| {
        let module = modules.compile(&Lexer::random(seed).text())?;
        Some(format!("({seed}, {}::parse_all)", module.name))
    });
    Ok(fs::write(modules.folder.join("cases.rs"), modules.text)?)
}

struct Modules {
    folder: PathBuf,
    scale: usize,
    first_seed: u64,
    text: String,
    count: usize,
}

struct Module {
    name: String,
    is_descent: bool,
    has_prefix: bool,
}

impl Module {
    fn parser(&self) -> String {
        let name = &self.name;
        let prefix = if self.has_prefix { format!("Some({name}::parse_r0_prefix)") } else { "None".to_owned() };
        format!("parser!({name}, {}, {prefix})", self.is_descent)
    }
}

/// More rules make the parser a table: with its lexer as code, or in a debug build without.
fn table_engine(lexer_is_code: bool) -> String {
    let rules = if lexer_is_code { 130 } else { 75 };
    let padding: String = (0..rules).map(|index| format!("pad{index} = \"pad\" pad{};\n", index + 1)).collect();
    format!("%class lr1;\n{padding}pub pad = pad0; pad{rules} = \"pad\";")
}

fn case_text(seed: u64, grammar: &str, parsers: &[String]) -> String {
    format!("Case {{ seed: {seed}, grammar: {grammar:?}, parsers: &[{}] }}", parsers.join(", "))
}

impl Modules {
    /// Declares a static with the first `count` cases.
    fn list(&mut self, declaration: &str, count: usize, case: impl Fn(&mut Self, u64) -> Option<String>) {
        let wanted = count * self.scale;
        let cases: Vec<String> = (self.first_seed..).filter_map(|seed| case(self, seed)).take(wanted).collect();
        self.text += &format!("static {declaration} = &[{}];\n", cases.join(",\n"));
    }

    fn compile(&mut self, grammar: &str) -> Option<Module> {
        let name = format!("parser_{}", self.count);
        let path = self.folder.join(format!("{name}.g"));
        fs::write(&path, grammar).unwrap();
        ll1gen::compile(&path).ok()?;
        self.count += 1;
        self.text += &format!("mod {name} {{ ll1gen_runtime::include_parser!({name:?}); }}\n");
        let code = fs::read_to_string(path.with_extension("rs")).unwrap();
        Some(Module { name, is_descent: code.contains("fn rule_"), has_prefix: code.contains("fn parse_r0_prefix") })
    }

    /// A grammar over [`grammars::TOKENS`]. Half of them also get a parser with a lexer of the user's own.
    fn words(&mut self, seed: u64, has_precedence: bool) -> Option<String> {
        let rules = grammars::text(seed, has_precedence);
        let own_lexer = self.count.is_multiple_of(2).then(|| {
            let words = grammars::TOKENS.iter().chain(&["pad"]);
            let tokens: String = words.map(|word| format!("%token {word:?} = {word:?};\n")).collect();
            format!("%lexer &'input str;\n{tokens}{rules}")
        });
        self.case(seed, &format!("{SPACES}{rules}"), has_precedence, own_lexer)
    }

    /// With precedence the classes may differ, and it is the default engine that must equal LR(1).
    fn case(&mut self, seed: u64, grammar: &str, has_precedence: bool, own_lexer: Option<String>) -> Option<String> {
        let text_length = self.text.len();
        let reference = self.compile(&format!("{PRELUDE}{grammar}%class lr1;\n"))?;
        let by_default = self.compile(&format!("{PRELUDE}{grammar}"));
        let is_of_use = by_default.as_ref().is_some_and(|module| module.is_descent || seed % 2 == 1);
        if has_precedence && !is_of_use {
            self.text.truncate(text_length);
            return None;
        }
        let class = match seed % 3 {
            0 => table_engine(seed.is_multiple_of(2)),
            _ if has_precedence => "%class ll1;".to_owned(),
            _ => ["%class ll1;", "%class slr1;", "%class lalr1;"][(seed / 3 % 3) as usize].to_owned(),
        };
        let third = self.compile(&format!("{PRELUDE}{grammar}{class}\n"));
        let mut parsers: Vec<String> =
            [Some(reference), by_default, third].iter().flatten().map(Module::parser).collect();

        let own_class = ["", "%class lr1;", "", &class][(seed / 2 % 4) as usize];
        let own = own_lexer.and_then(|grammar| self.compile(&format!("{PRELUDE}{grammar}{own_class}\n")));
        parsers.extend(own.map(|module| format!("parser_with_own_lexer!({}, {})", module.name, module.is_descent)));
        Some(case_text(seed, grammar, &parsers))
    }

    fn error_token(&mut self, seed: u64) -> Option<String> {
        let grammar = format!("{SPACES}{}", error_token::text(seed));
        let module = self.compile(&format!("{PRELUDE}{grammar}%class lalr1;\n"))?;
        Some(case_text(seed, &grammar, &[module.parser()]))
    }
}
