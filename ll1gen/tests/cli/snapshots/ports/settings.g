// Settings with sums in them. It has most of what LALRPOP's own lexer goes with.

use super::{Setting, Value};

%context scale: i64;
%context errors: &'err mut Vec<ll1gen_runtime::ParseError<&'static str>>;
%error &'static str;
%recover;
%report_all;

// Comments run to the end of the line.
%skip r"\s+";
%skip r"#[^\n]*";
%token TRUE = r"(?i)true";
%token EQ "=" = r"≔|=";
%token NAME "name" = r"[A-Za-z]+" %priority -1;
%token NUMBER = r"[0-9]+";

/// All the settings of a file.
pub setting_list -> Vec<Option<Setting<'input>>> = (s:setting ";")*;

setting -> Option<Setting<'input>>
    = start:@< name:NAME end:@> EQ value:value_any  { Some(Setting { start, name, end, value }) }
    | e:%error                                      { errors.push(e); None }  // up to the `;`
    ;

value_any -> Value
    = s:sum                                     { Value::Number(s) }
    | TRUE                                      { Value::Flag }
    // Lists do not nest.
    | "[" v:sep_trailing<value_item, ","> "]"   { Value::List(v) }
    | "<" parts:pair ">" {
        let (low, high) = parts;
        if low > high {
            return Err("the range is empty");
        }
        Value::List((low..=high).map(Value::Number).collect())
    }
    // #[cfg(feature = "null")]
    // "null" => Value::List(Vec::new()),
    ;

value_item -> Value
    = s:sum     { Value::Number(s) }
    | TRUE      { Value::Flag }
    ;

pair -> (i64, i64) = s:sum ".." s2:sum;

%left "+" "-";
%right "^";
%precedence PREFIX;

sum -> i64
    = term
    | "-" s:sum %prec PREFIX    { -s }
    | l:sum "^" r:sum           { l.pow(r as u32) }
    | s:sum "+" s2:sum          { s + s2 }
    | l:sum "-" r:sum           { l - r }
    ;

term -> i64 = number | "(" c:choice ")";

choice -> i64
    = c:choice1 "?" a:choice1 ":" b:choice  { if c != 0 { a } else { b } }
    | choice1
    ;

choice1 -> i64 = sum;

%inline number -> i64 = t:NUMBER  { t.parse().map(|n: i64| n * scale).map_err(|_| "too large")? };

// To finish the move, make these changes, and then delete this note.
//
// In Cargo.toml (with `path` or `git`, if that is how you get ll1gen):
//     [dependencies]
//   - lalrpop-util = …
//   + ll1gen-runtime = "0.1.0"
//     [build-dependencies]
//   - lalrpop = …
//   + ll1gen = "0.1.0"
// In build.rs:
//     fn main() -> ll1gen::Result<()> { ll1gen::compile("cli/grammars/ports/settings.g") }
// In place of `lalrpop_mod!`:
//     mod settings {
//         ll1gen_runtime::include_parser!("settings");
//     }
// In the call:
//   - SettingListParser::new().parse(scale, errors, input)
//   + parse_setting_list_recovering(input, scale, errors)
//
// A call fails with `ll1gen_runtime::ParseError`, which has `span()`, `expected()` and `kind()`.
// What was in `ParseError::User` is now its `cause()`. A function that an action calls with `?`
// returns that alone.
// A `_recovering` call gives a `value`, if there is one, and all `errors`, also those that no `error`
// alternative took.
// What `!` gave is now an `ll1gen_runtime::ParseError<&'static str>`: change any alias of
// `ErrorRecovery` to that.
