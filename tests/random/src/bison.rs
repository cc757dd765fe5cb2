//! Recovery with the `error` token, beside parsers that Bison made.

use crate::model::error_token::{self, TOKENS};
use crate::{ERROR_TOKENS, Log};
use fastrand::Rng;
use random_grammars::{Grammar, Symbol};
use std::fs;
use std::process::Command;

/// It parses each of its arguments, and prints a line of the actions that ran and then `yyparse`'s result.
const PROGRAM: &str = r#"
static const char *next;
int yylex(void) { return *next ? *next++ : 0; }
void yyerror(const char *message) {}
int main(int count, char **inputs) {
    for (int index = 1; index < count; index++) {
        next = inputs[index];
        printf("%d\n", yyparse());
    }
}
"#;

fn yacc(grammar: &Grammar) -> String {
    let mut text = "%{\n#include <stdio.h>\nint yylex(void);\nvoid yyerror(const char *);\n%}\n%%\n".to_owned();
    for (rule, alternatives) in grammar.plain().rules.iter().enumerate() {
        for (number, symbols) in alternatives.iter().enumerate() {
            let name = |&symbol: &Symbol| match symbol {
                Symbol::Rule(rule) => format!("r{rule}"),
                Symbol::Token(token) if TOKENS[token] == "error" => "error".to_owned(),
                Symbol::Token(token) => format!("'{}'", TOKENS[token]),
            };
            let symbols: Vec<String> = symbols.iter().map(name).collect();
            text += &format!("r{rule}: {} {{ printf(\"r{rule}.{number} \"); }};\n", symbols.join(" "));
        }
    }
    text + "%%" + PROGRAM
}

/// For each input that Bison's parser gets to the end of, the actions that it ran.
fn run_bison(grammar: &Grammar, inputs: &[String]) -> Vec<Option<Vec<String>>> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("parser.y"), yacc(grammar)).unwrap();
    let run = |command: &mut Command| {
        let output = command.current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    run(Command::new("bison").args(["-Wnone", "-o", "parser.c", "parser.y"]));
    run(Command::new("cc").args(["-o", "parser", "parser.c"]));
    let lines = run(Command::new(folder.path().join("parser")).args(inputs));
    let actions = |line: &str| Some(line.strip_suffix('0')?.split_whitespace().map(str::to_owned).collect());
    lines.lines().map(actions).collect()
}

/// The actions of alternatives that have no `error`, and are not those of the list of statements. Bison may
/// repeat the others for each token that it drops.
fn of_statements(grammar: &Grammar, actions: &[String]) -> Vec<String> {
    let plain = grammar.plain();
    let error = Symbol::Token(TOKENS.len() - 1);
    let is_of_statement = |action: &&String| {
        let (rule, number) = action[1..].split_once('.').unwrap();
        let rule: usize = rule.parse().unwrap();
        rule != 0 && !plain.rules[rule][number.parse::<usize>().unwrap()].contains(&error)
    };
    actions.iter().filter(is_of_statement).cloned().collect()
}

fn is_subsequence(part: &[String], whole: &[String]) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|item| rest.any(|other| other == item))
}

#[test]
#[ignore = "needs bison and a C compiler"]
fn no_action_runs_that_bison_would_not_run() {
    let mut recoveries = 0;
    let mut alike = 0;
    for case in ERROR_TOKENS {
        let grammar = error_token::random(case.seed);
        let mut rng = Rng::with_seed(case.seed);
        let mut input = || (0..rng.usize(1..10)).map(|_| TOKENS[rng.usize(..TOKENS.len() - 1)]).collect::<String>();
        let inputs: Vec<String> = (0..400).map(|_| input() + "e").collect();
        for (input, theirs) in inputs.iter().zip(run_bison(&grammar, &inputs)) {
            let Some(theirs) = theirs else { continue };
            let spaced: String = input.chars().flat_map(|token| [token, ' ']).collect();
            let mut log = Log::default();
            let recovered = (case.parsers[0].recover)(&spaced, &mut log);
            let ours: Vec<String> = log.values.iter().map(|value| value.replace("@0..0[]", "")).collect();
            let context = format!("on {input:?}\nours   {ours:?}\ntheirs {theirs:?}\n{}", case.grammar);
            assert!(recovered.value.is_some() && is_subsequence(&ours, &theirs), "{context}");
            recoveries += usize::from(!recovered.errors.is_empty());
            let is_alike = of_statements(&grammar, &ours) == of_statements(&grammar, &theirs);
            alike += usize::from(!recovered.errors.is_empty() && is_alike);
        }
    }
    println!("{alike} of {recoveries} recoveries ran the same actions for statements");
    assert!(recoveries > 50 * ERROR_TOKENS.len() && alike * 10 > recoveries * 8, "{alike} of {recoveries}");
}
