//! Real programs, whole and with one token changed, beside `luac5.4 -p`.

use example_lua::{parse_chunk, parse_chunk_recovering};
use fastrand::Rng;
use regex::bytes::Regex;
use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const KEYWORDS: &str =
    "and break do else elseif end false for function goto if in local nil not or repeat return then true until while";

struct Program {
    path: PathBuf,
    source: Vec<u8>,
    tokens: Vec<Range<usize>>,
}

fn programs() -> Vec<Program> {
    // Close enough to find the tokens of valid programs, and it shares nothing with the parser.
    let long = r"\[\[.*?\]\]|\[=\[.*?\]=\]|\[==\[.*?\]==\]";
    let token = format!(
        r#"(?s-u)\A#[^\n]*|--(?:{long}|[^\n]*)|{long}|"(?:\\.|[^"])*"|'(?:\\.|[^'])*'|[0-9][\w.]*|\w+|\.+|[=~<>]=|<<|>>|//|::|\S"#
    );
    let token = Regex::new(&token).unwrap();
    let mut folders = vec![PathBuf::from(std::env::var_os("LL1GEN_CORPUS").expect("LL1GEN_CORPUS")).join("lua")];
    let mut programs = Vec::new();
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
                continue;
            }
            let source = std::fs::read(&path).unwrap();
            let is_code = |found: &regex::bytes::Match<'_>| {
                !found.as_bytes().starts_with(b"--") && !found.as_bytes().starts_with(b"#!")
            };
            let tokens = token.find_iter(&source).filter(is_code).map(|found| found.range()).collect();
            programs.push(Program { path, source, tokens });
        }
    }
    programs.sort_by(|a, b| a.path.cmp(&b.path));
    assert!(programs.len() > 300);
    programs
}

impl Program {
    fn with(&self, token: &Range<usize>, text: &[u8]) -> Vec<u8> {
        [&self.source[..token.start], b" ", text, b" ", &self.source[token.end..]].concat()
    }

    fn place(&self, token: &Range<usize>) -> String {
        let line = 1 + self.source[..token.start].iter().filter(|&&byte| byte == b'\n').count();
        format!("{}:{line}: `{}`", self.path.display(), self.source[token.clone()].escape_ascii())
    }
}

/// Whether the syntax is valid, unless `luac` stops at a fault of another kind.
fn luac_accepts(source: &[u8]) -> Option<bool> {
    let mut luac = Command::new("luac5.4")
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("luac5.4");
    // It stops reading at an error.
    let _ = luac.stdin.take().unwrap().write_all(source);
    let output = luac.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    let others = [
        "no visible label",
        "already defined",
        "jumps into",
        "break outside",
        "outside a vararg",
        "const variable",
        "unknown attribute",
    ];
    (!others.iter().any(|other| message.contains(other))).then_some(output.status.success())
}

#[test]
#[ignore = "needs the corpus"]
fn accepts_real_programs() {
    for program in programs() {
        assert_eq!(
            parse_chunk(&program.source).err().map(|error| error.to_string()),
            None,
            "{}",
            program.path.display()
        );
    }
}

#[test]
#[ignore = "needs the corpus and luac5.4"]
fn agrees_with_luac_when_one_token_changes() {
    let others = "( ) [ ] { } , ; = == . .. ... : :: - ~ # < > ^ // x 1 'a' [[a]] @";
    let spellings: Vec<&str> = KEYWORDS.split(' ').chain(others.split(' ')).collect();
    let (mut rng, mut verdicts) = (Rng::with_seed(1), [0, 0]);
    for program in programs().iter().filter(|program| !program.tokens.is_empty()) {
        for _ in 0..10 {
            let (token, other) = (rng.choice(&program.tokens).unwrap(), rng.choice(&spellings).unwrap().as_bytes());
            let own = &program.source[token.clone()];
            let text =
                [vec![], other.to_vec(), [other, b" ", own].concat(), [own, other].concat()][rng.usize(..4)].clone();
            let changed = program.with(token, &text);
            if let Some(accepts) = luac_accepts(&changed) {
                assert_eq!(
                    parse_chunk(&changed).is_ok(),
                    accepts,
                    "{} as `{}`",
                    program.place(token),
                    text.escape_ascii()
                );
                verdicts[usize::from(accepts)] += 1;
            }
        }
    }
    println!("agreed on {} invalid and {} valid changes", verdicts[0], verdicts[1]);
    assert!(verdicts[0] > 1_000 && verdicts[1] > 100);
}

#[test]
#[ignore = "needs the corpus"]
fn a_deleted_token_is_one_error() {
    let deletable =
        |text: &[u8]| KEYWORDS.split(' ').chain("( ) [ ] { } , =".split(' ')).any(|other| other.as_bytes() == text);
    let (mut rng, mut broken, mut single, mut searched, mut with_value) = (Rng::with_seed(2), 0, 0, 0, 0);
    for program in programs() {
        let candidates: Vec<&Range<usize>> =
            program.tokens.iter().filter(|&token| deletable(&program.source[token.clone()])).collect();
        for token in (0..8).filter_map(|_| rng.choice(&candidates)) {
            let changed = program.with(token, b"");
            let ll1gen_runtime::Recovered { value, errors, .. } = parse_chunk_recovering(&changed);
            with_value += usize::from(!errors.is_empty() && value.is_some());
            broken += usize::from(!errors.is_empty());
            single += usize::from(errors.len() == 1);
            searched +=
                usize::from(!errors.is_empty() && errors.iter().all(|error| !error.to_string().contains("; skipped")));
        }
    }
    println!(
        "{broken} broken files; one error: {single}; repaired without skipping: {searched}; with a value: {with_value}"
    );
    assert!(broken > 2_000 && 100 * single >= 99 * broken);
}
