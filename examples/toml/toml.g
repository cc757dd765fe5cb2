// TOML 1.0. What a grammar cannot say, such as that a key is defined once, is checked by the actions.

use crate::table::Key;
use crate::{datetime, number, string};
use std::borrow::Cow;

// `true`, `1.2` and `[[` each mean one thing where a key is due, and another where a value is.
%contextual;
%context document: &mut Document<'input>;
%error Error;
%max_depth 128;
%recover;
%tree;

%skip r"[ \t]+";
%skip r"#[^\x00-\x08\x0A-\x1F\x7F]*";
%token NEWLINE "the end of the line" = r"\r?\n";

%token UNQUOTED_KEY "a key" = r"[A-Za-z0-9_-]+";

%fragment BASIC_CHAR = r#"[^"\\\x00-\x08\x0A-\x1F\x7F]|\\[\t -~]"#;
%fragment LITERAL_CHAR = r"[^'\x00-\x08\x0A-\x1F\x7F]";
%token BASIC_STRING "a string" = r#""(?&BASIC_CHAR)*""#;
%token LITERAL_STRING "a string" = r"'(?&LITERAL_CHAR)*'";
%token ML_BASIC_STRING "a string" = r#"(?x) """ ( "{0,2} ( (?&BASIC_CHAR) | \\? \r?\n ) )* "{0,2} """"#;
%token ML_LITERAL_STRING "a string" = r"(?x) ''' ( '{0,2} ( (?&LITERAL_CHAR) | \r?\n ) )* '{0,2} '''";

%fragment DECIMAL = r"[+-]?(0|[1-9](_?[0-9])*)";
%fragment DIGITS = r"[0-9](_?[0-9])*";
%fragment EXPONENT = r"[eE][+-]?(?&DIGITS)";
%token DEC_INT "a number" = r"(?&DECIMAL)";
%token HEX_INT "a number" = r"0x[[:xdigit:]](_?[[:xdigit:]])*";
%token OCT_INT "a number" = r"0o[0-7](_?[0-7])*";
%token BIN_INT "a number" = r"0b[01](_?[01])*";
%token FLOAT "a number" = r"(?x) (?&DECIMAL) ( (?&EXPONENT) | \. (?&DIGITS) (?&EXPONENT)? ) | [+-]? (inf | nan)";

%fragment DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
%fragment TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
%fragment OFFSET = r"[Zz]|[+-][0-9]{2}:[0-9]{2}";
%token DATE_TIME "a date" = r"(?&DATE)[Tt ](?&TIME)(?&OFFSET)?";
%token LOCAL_DATE "a date" = r"(?&DATE)";
%token LOCAL_TIME "a time" = r"(?&TIME)";

/// Parses a whole TOML text into `document`.
pub toml = sep1<expression?, NEWLINE>;

expression
    = pair:keyval           { document.insert(pair.0, pair.1)? }
    | "[" key:key "]"       { document.open_table(key)? }
    | "[[" key:key "]]"     { document.open_array_table(key)? }
    ;

keyval -> (Key<'input>, Value<'input>) = key:key "=" value:val;

key "a key" -> Key<'input>
    = name:simple_key               { Key::new(name) }
    | key:key "." name:simple_key   { key.dot(name)? }
    ;

simple_key "a key" -> Cow<'input, str>
    = text:UNQUOTED_KEY     { Cow::Borrowed(text) }
    | text:BASIC_STRING     { string::basic(text)? }
    | text:LITERAL_STRING   { string::literal(text) }
    ;

val "a value" -> Value<'input>
    = text:BASIC_STRING         { Value::String(string::basic(text)?) }
    | text:ML_BASIC_STRING      { Value::String(string::multi_line_basic(text)?) }
    | text:LITERAL_STRING       { Value::String(string::literal(text)) }
    | text:ML_LITERAL_STRING    { Value::String(string::multi_line_literal(text)) }
    | "true"                    { Value::Boolean(true) }
    | "false"                   { Value::Boolean(false) }
    | text:DEC_INT              { Value::Integer(number::integer(text, 10)?) }
    | text:HEX_INT              { Value::Integer(number::integer(&text[2..], 16)?) }
    | text:OCT_INT              { Value::Integer(number::integer(&text[2..], 8)?) }
    | text:BIN_INT              { Value::Integer(number::integer(&text[2..], 2)?) }
    | text:FLOAT                { Value::Float(number::float(text)?) }
    | text:DATE_TIME            { Value::Datetime(datetime::date_time(text)?) }
    | text:LOCAL_DATE           { Value::Datetime(datetime::local_date(text)?) }
    | text:LOCAL_TIME           { Value::Datetime(datetime::local_time(text)?) }
    | values:array              { Value::Array(values) }
    | table:inline_table        { Value::Table(table) }
    ;

array -> Vec<Value<'input>> = "[" NEWLINE* values:sep_trailing<(v:val NEWLINE*), ("," NEWLINE*)> "]";

inline_table -> Table<'input>
    = "{" "}"   { Table::inline() }
    | "{" table:inline_keyvals "}"
    ;

inline_keyvals -> Table<'input>
    = pair:keyval                           { Table::inline().with(pair.0, pair.1)? }
    | table:inline_keyvals "," pair:keyval  { table.with(pair.0, pair.1)? }
    ;
