// Recursive descent that steers its lexer.
%recover;
%tree;
%prefix;
%skip r"[ \t]+";
%skip "/*" .. "*/";
%token NAME = r"[a-z]+";
%token NUM = r"-?[0-9]+(\.(?!\.))?";
%token REGEX = r"/[^/*]+/";
%token TEXT = r#""([^"\\]|\\.)*"|(a(b(c|d)*e|f)*g)+!"#;
%soft NUM REGEX "from";
%indent NEWLINE INDENT DEDENT %outside "(" ")";
%left "-" "/" "..";

/// How many lines it has.
pub lines -> usize = all:line*  { all.iter().sum() };

line -> usize
    = sum NEWLINE                           { 1 }
    | "from" NEWLINE INDENT n:lines DEDENT  { n + 1 }
    ;

sum = sum ("-" | "/" | "..") sum | "(" sum ")" | NAME | NUM | REGEX | TEXT;
