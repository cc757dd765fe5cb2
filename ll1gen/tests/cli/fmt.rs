use crate::support::{ll1gen, run, stdout, tests_folder};
use fastrand::Rng;
use ll1gen_base::rust_tokens::{self, Kind};
use ll1gen_base::source::{Notation, Source};
use ll1gen_workbench::{format, pipeline};
use snapbox::file;
use std::path::{Path, PathBuf};

const MESSY: &str = include_str!("grammars/messy.txt");

#[test]
fn lays_out_every_kind_of_item() {
    run(&["fmt", "-"], MESSY).success().stderr_eq("").stdout_eq(file!["snapshots/fmt.g"].raw());
}

#[test]
fn check_changes_nothing_and_names_the_files() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("tidy.g"), "pub a = \"x\";\n").unwrap();
    std::fs::write(folder.path().join("messy.g"), "pub a=\"x\";").unwrap();
    let fmt = |arguments: &[&str]| ll1gen().current_dir(folder.path()).arg("fmt").args(arguments).assert();
    fmt(&["--check", "tidy.g", "messy.g"]).code(1).stdout_eq("messy.g is not formatted\n");
    assert_eq!(std::fs::read(folder.path().join("messy.g")).unwrap(), b"pub a=\"x\";");
    fmt(&["tidy.g", "messy.g"]).success().stdout_eq("");
    fmt(&["tidy.g", "messy.g", "--check"]).success().stdout_eq("");
}

#[test]
fn a_file_at_fault_is_left_alone_and_the_others_are_formatted() {
    let folder = tempfile::tempdir().unwrap();
    let files = [("broken.g", "pub a =  (\"x\";"), ("good.g", "pub a=b;"), ("other.bnf", "S ->  a")];
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let fmt = |arguments: &[&str]| ll1gen().current_dir(folder.path()).arg("fmt").args(arguments).assert();
    fmt(&["broken.g", "good.g"]).code(1).stderr_eq("error[G002]: unclosed `(`\n --> broken.g:1:10\n...");
    fmt(&["other.bnf"]).code(2).stderr_eq("error: other.bnf is not a .g grammar, which is what `fmt` formats\n");
    let texts = files.map(|(name, _)| std::fs::read_to_string(folder.path().join(name)).unwrap());
    assert_eq!(texts, [files[0].1, "pub a = b;\n", files[2].1]);
}

#[test]
fn keeps_the_encoding_and_the_line_ends() {
    let savers: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.g");
    for save in savers {
        std::fs::write(&path, save("// é😀\n\n\npub a=\n\"é\" ;")).unwrap();
        ll1gen().arg("fmt").arg(&path).assert().success();
        assert_eq!(std::fs::read(&path).unwrap(), save("// é😀\n\npub a = \"é\";\n"));
    }
}

/// The `.g` files under a folder of the project.
fn grammar_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_string_lossy();
        if path.is_dir() && !name.starts_with('.') && !["target", "node_modules", "corpus"].contains(&&*name) {
            files.extend(grammar_files(&path));
        } else if name.ends_with(".g") {
            files.push(path);
        }
    }
    files.sort();
    files
}

pub fn project_grammars() -> Vec<PathBuf> {
    grammar_files(tests_folder().ancestors().nth(2).unwrap())
}

#[test]
fn the_projects_own_grammars_are_formatted() {
    // The command's own tests need grammars in other layouts, and fixtures stay as they were released.
    let is_exempt = |path: &PathBuf| path.starts_with(tests_folder()) || path.iter().any(|part| part == "fixtures");
    let files: Vec<PathBuf> = project_grammars().into_iter().filter(|path| !is_exempt(path)).collect();
    assert!(files.len() > 5, "{files:?}");
    ll1gen().args(["fmt", "--check"]).args(files).assert().stdout_eq("").success();
}

fn tokens(text: &str) -> Vec<(Kind, &str)> {
    let mut at = 0;
    let next = || {
        let token = rust_tokens::next_token(text, at).unwrap()?;
        at = token.span.end as usize;
        Some((token.kind, &text[token.span.range()]))
    };
    std::iter::from_fn(next).collect()
}

fn comments(text: &str) -> Vec<&str> {
    let comments = tokens(text).into_iter().filter(|(kind, _)| matches!(kind, Kind::Comment | Kind::Doc));
    comments.map(|(_, comment)| comment.trim_end()).collect()
}

/// The text with some of its gaps filled anew. Rust's punctuation of several characters stays whole.
fn scrambled(text: &str, fillers: &[&str], rng: &mut Rng) -> String {
    let mut scrambled = String::new();
    let mut at = 0;
    let mut previous = Kind::End;
    while let Some(token) = rust_tokens::next_token(text, at).unwrap() {
        let gap = &text[at..token.span.start as usize];
        let is_joint = gap.is_empty() && matches!((previous, token.kind), (Kind::Punct(_), Kind::Punct(_)));
        if is_joint || matches!(previous, Kind::Comment | Kind::Doc) || rng.u8(..4) > 0 {
            scrambled += gap;
        } else {
            scrambled += fillers[rng.usize(..fillers.len())];
        }
        scrambled += &text[token.span.range()];
        at = token.span.end as usize;
        previous = token.kind;
    }
    scrambled
}

/// The tables, and the lines of each action without their indents.
fn meaning(text: &str) -> Option<(Vec<u8>, Vec<Vec<String>>)> {
    let source = Source::new("a.g", Notation::Native, text);
    let checked = pipeline::check(&source, None, &mut Vec::new())?;
    let tables = ll1gen_emit::tables::build(&checked.grammar, &checked.lexer, &checked.plan.lr, true);
    let actions = checked.grammar.actions.iter().filter_map(|action| action.code);
    let lines = |code| source.slice(code).lines().map(|line| line.trim_start().to_owned()).collect();
    Some((tables, actions.map(lines).collect()))
}

#[test]
fn is_idempotent_and_changes_no_table_action_or_comment() {
    const FILLERS: [&str; 12] = [
        " ",
        "   ",
        "\t",
        "\n",
        "\n\n\n",
        "\n\t  ",
        " // note\n",
        "\n   // above\n",
        "\n\n// apart  \n\n",
        " /* inside */ ",
        "\n/* first */ /* second */ ",
        " /* two\n   lines */\n",
    ];
    let mut rng = Rng::with_seed(7);
    let mut texts: Vec<String> = project_grammars().iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    texts.push(MESSY.to_owned());
    let mut compared = 0;
    for text in texts.iter().filter(|text| format::text(text).is_ok()) {
        for round in 0..20 {
            let messy = scrambled(text, &FILLERS, &mut rng);
            let once = format::text(&messy).unwrap_or_else(|errors| panic!("{errors:?}\n{messy}"));
            snapbox::assert_data_eq!(format::text(&once).unwrap(), snapbox::Data::text(&once).raw());
            assert_eq!(comments(&once), comments(&messy), "{messy}");
            if round == 0 {
                let before = meaning(&messy);
                compared += usize::from(before.is_some());
                assert!(meaning(&once) == before, "{messy}");
            }
        }
    }
    assert!(compared >= 10, "{compared}");
}

#[test]
fn the_layout_does_not_depend_on_the_spacing() {
    let text = r#"%left "+" "-"; %token N "a number" = r"[0-9]+" %priority 1; %mode m { %skip " " %pop; }
        pub e = e ("+" | "-") mut n:N at:@ | list<(e ";")?, ","> %prec "+" | ; list<A, B> = sep0<A, B>*;"#;
    let mut rng = Rng::with_seed(7);
    for _ in 0..50 {
        let messy = scrambled(text, &[" ", "\t\t", "\n", "\n      "], &mut rng);
        assert_eq!(format::text(&messy).unwrap(), format::text(text).unwrap(), "{messy}");
    }
}

#[test]
fn knows_every_form_of_the_language() {
    let own_lexer = "%lexer Token;\n%input ();\n%location (u32, u32);\n%token A -> u8 = Token::A(n @ 0..=9);\n";
    for text in [include_str!("grammars/layout.g"), own_lexer] {
        assert_eq!(format::text(text).unwrap(), text);
    }
}

#[test]
fn a_string_in_an_action_keeps_its_lines() {
    let formatted = stdout(&run(&["fmt", "-"], "pub a -> &str = \"x\" {\n\t\t\"one\n  two\"\n\t\t};").success());
    assert_eq!(formatted, "pub a -> &str = \"x\" {\n    \"one\n  two\"\n};\n");
}
