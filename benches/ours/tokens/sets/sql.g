// SQL, with keywords in any case and doubled quotes.

%context tally: &mut Tally;

%skip r"\s+";
%skip r"--[^\n]*";
%skip r"/\*([^*]|\*+[^*/])*\*+/";

%token NAME = r"[a-zA-Z_][a-zA-Z0-9_]*";
%token QUOTED_NAME = r#"("[^"]*")+"#;
%token NUMBER = r"[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?";
%token STRING = r"'([^']|'')*'";
%token OTHER = r"." %priority -2;

pub text = token*;

token
    = t:keyword                 { tally.add(Keyword, t) }
    | t:(NAME | QUOTED_NAME)    { tally.add(Name, t) }
    | t:NUMBER                  { tally.add(Number, t) }
    | t:STRING                  { tally.add(Quoted, t) }
    | t:punctuation             { tally.add(Punctuation, t) }
    | t:OTHER                   { tally.add(Other, t) }
    ;

keyword -> &str
    = "add"i
    | "all"i
    | "alter"i
    | "and"i
    | "as"i
    | "asc"i
    | "begin"i
    | "between"i
    | "by"i
    | "case"i
    | "cast"i
    | "check"i
    | "column"i
    | "commit"i
    | "constraint"i
    | "create"i
    | "cross"i
    | "default"i
    | "delete"i
    | "desc"i
    | "distinct"i
    | "drop"i
    | "else"i
    | "end"i
    | "except"i
    | "exists"i
    | "explain"i
    | "false"i
    | "foreign"i
    | "from"i
    | "full"i
    | "function"i
    | "group"i
    | "having"i
    | "in"i
    | "index"i
    | "inner"i
    | "insert"i
    | "intersect"i
    | "into"i
    | "is"i
    | "join"i
    | "key"i
    | "left"i
    | "like"i
    | "limit"i
    | "not"i
    | "null"i
    | "offset"i
    | "on"i
    | "or"i
    | "order"i
    | "outer"i
    | "over"i
    | "partition"i
    | "primary"i
    | "references"i
    | "returning"i
    | "right"i
    | "rollback"i
    | "select"i
    | "set"i
    | "table"i
    | "then"i
    | "trigger"i
    | "true"i
    | "union"i
    | "unique"i
    | "update"i
    | "using"i
    | "values"i
    | "view"i
    | "when"i
    | "where"i
    | "with"i
    ;

punctuation -> &str
    = "("
    | ")"
    | "["
    | "]"
    | ","
    | ";"
    | "."
    | "*"
    | "+"
    | "-"
    | "/"
    | "%"
    | "="
    | "<"
    | ">"
    | "<="
    | ">="
    | "<>"
    | "!="
    | "||"
    | "::"
    ;
