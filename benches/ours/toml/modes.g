// The TOML example's tokens, with modes in place of `%contextual`.

%fragment BASIC_CHAR = r#"[^"\\\x00-\x08\x0A-\x1F\x7F]|\\[\t -~]"#;
%fragment LITERAL_CHAR = r"[^'\x00-\x08\x0A-\x1F\x7F]";
%fragment DECIMAL = r"[+-]?(0|[1-9](_?[0-9])*)";
%fragment DIGITS = r"[0-9](_?[0-9])*";
%fragment EXPONENT = r"[eE][+-]?(?&DIGITS)";
%fragment DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
%fragment TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
%fragment OFFSET = r"[Zz]|[+-][0-9]{2}:[0-9]{2}";

// Keys and headers.
%skip r"[ \t]+";
%skip r"#[^\x00-\x08\x0A-\x1F\x7F]*";
%token NEWLINE "the end of the line" = r"\r?\n";
%token UNQUOTED_KEY "a key" = r"[A-Za-z0-9_-]+";
%token BASIC_STRING "a string" = r#""(?&BASIC_CHAR)*""#;
%token LITERAL_STRING "a string" = r"'(?&LITERAL_CHAR)*'";
%token "=" %push value;
%token "." "[" "]" "[[" "]]";

%mode inline: main {
    %token ",";
    %token "}" %pop;
}

%mode array {
    %skip r"[ \t]+";
    %skip r"#[^\x00-\x08\x0A-\x1F\x7F]*";
    %token NEWLINE;
    %token BASIC_STRING;
    %token LITERAL_STRING;
    %token ML_BASIC_STRING "a string" = r#"(?x) """ ( "{0,2} ( (?&BASIC_CHAR) | \\? \r?\n ) )* "{0,2} """"#;
    %token ML_LITERAL_STRING "a string" = r"(?x) ''' ( '{0,2} ( (?&LITERAL_CHAR) | \r?\n ) )* '{0,2} '''";
    %token DEC_INT "a number" = r"(?&DECIMAL)";
    %token HEX_INT "a number" = r"0x[[:xdigit:]](_?[[:xdigit:]])*";
    %token OCT_INT "a number" = r"0o[0-7](_?[0-7])*";
    %token BIN_INT "a number" = r"0b[01](_?[01])*";
    %token FLOAT "a number" = r"(?x) (?&DECIMAL) ( (?&EXPONENT) | \. (?&DIGITS) (?&EXPONENT)? ) | [+-]? (inf | nan)";
    %token DATE_TIME "a date" = r"(?&DATE)[Tt ](?&TIME)(?&OFFSET)?";
    %token LOCAL_DATE "a date" = r"(?&DATE)";
    %token LOCAL_TIME "a time" = r"(?&TIME)";
    %token "true" "false" ",";
    %token "[" %push array;
    %token "{" %push inline;
    %token "]" %pop;
}

// The one value after `=`.
%mode value: array {
    %token BASIC_STRING %pop;
    %token LITERAL_STRING %pop;
    %token ML_BASIC_STRING %pop;
    %token ML_LITERAL_STRING %pop;
    %token DEC_INT %pop;
    %token HEX_INT %pop;
    %token OCT_INT %pop;
    %token BIN_INT %pop;
    %token FLOAT %pop;
    %token DATE_TIME %pop;
    %token LOCAL_DATE %pop;
    %token LOCAL_TIME %pop;
    %token "true" %pop;
    %token "false" %pop;
    %token "[" %switch array;
    %token "{" %switch inline;
}
