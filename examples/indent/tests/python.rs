//! Python's tokens, written as a grammar, beside Python's own `tokenize` on its standard library.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

ll1gen_macros::grammar! {
    %skip r"[ \t\f]+|#[^\r\n]*|\\\r?\n";
    %indent NEWLINE INDENT DEDENT %outside "(" ")" "[" "]" "{" "}";

    %token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";

    %fragment DIGITS = r"[0-9](_?[0-9])*";
    %token NUMBER = r"(?xi)
          0x (_?[0-9a-f])+ | 0o (_?[0-7])+ | 0b (_?[01])+
        | ( (?&DIGITS) (\. (?&DIGITS)?)? | \. (?&DIGITS) ) (e [+-]? (?&DIGITS))? j?";

    %fragment ESCAPE = r"\\((?s:.)|\r\n)";
    %token STRING = r#"(?x) (?i: [rubf] | [bf]r | r[bf] )? (
          ' ( [^'\\\r\n] | (?&ESCAPE) )* ' | ''' ( '{0,2} ( [^'\\] | (?&ESCAPE) ) )* '''
        | " ( [^"\\\r\n] | (?&ESCAPE) )* " | """ ( "{0,2} ( [^"\\] | (?&ESCAPE) ) )* """ )"#;

    %token OP = r"(\*\*|//|<<|>>|[-+*/%@&|^<>=:])=?|!=|->|\.\.\.|[~,.;]";

    pub(crate) tokens -> Vec<(&'static str, &'input str)> = token*;

    token -> (&'static str, &'input str)
        = text:NAME                                         { ("NAME", text) }
        | text:NUMBER                                       { ("NUMBER", text) }
        | text:STRING                                       { ("STRING", text) }
        | text:(OP | "(" | ")" | "[" | "]" | "{" | "}")     { ("OP", text) }
        | NEWLINE                                           { ("NEWLINE", "") }
        | INDENT                                            { ("INDENT", "") }
        | DEDENT                                            { ("DEDENT", "") }
        ;
}

/// As `python_tokens.py` writes them.
fn summary(text: &str) -> Result<Vec<String>, String> {
    let tokens = parse_tokens(text).map_err(|error| error.to_string())?;
    Ok(tokens.iter().map(|(kind, text)| format!("{kind}:{}", text.len())).collect())
}

#[test]
fn brackets_and_backslashes_join_lines() {
    let expected = "NAME:2 OP:1 NAME:1 OP:1 OP:1 NEWLINE:0 INDENT:0 NAME:1 OP:3 NUMBER:2 NEWLINE:0 DEDENT:0";
    assert_eq!(summary("if (\nx):  # why\n\n\ty **= \\\n1.").unwrap().join(" "), expected);
}

#[test]
#[ignore = "needs python3"]
fn agrees_with_tokenize_on_the_standard_library() {
    let mut command = Command::new("python3");
    let python = command.args(["-c", include_str!("python_tokens.py")]).stdout(Stdio::piped()).spawn();
    let mut python = python.expect("python3 is needed");
    let mut files = 0;
    let mut wrong = Vec::new();
    for line in BufReader::new(python.stdout.take().unwrap()).lines().map(Result::unwrap) {
        let (path, expected) = line.split_once('\t').unwrap();
        let expected: Vec<&str> = expected.split_whitespace().collect();
        files += 1;
        match summary(&std::fs::read_to_string(path).unwrap()) {
            Ok(tokens) if tokens == expected => {}
            Ok(tokens) => {
                let agreed = tokens.iter().zip(&expected).take_while(|(ours, theirs)| ours == theirs).count();
                wrong.push(format!(
                    "{path}: token {agreed} is {:?}, not {:?}",
                    tokens.get(agreed),
                    expected.get(agreed)
                ));
            }
            Err(error) => wrong.push(format!("{path}:{error}")),
        }
    }
    assert!(python.wait().unwrap().success());
    println!("{files} files");
    assert!(files > 400);
    assert_eq!(wrong, [""; 0]);
}
