// An LR parser that steers its lexer.
%class lalr1;
%contextual;
%recover;
%skip " ";
%token KEY = r"[a-z]+";
%token REST = r"[^\n]+";

/// The keys.
pub keys -> alloc::vec::Vec<&str> = sep1<pair, "\n">;

pair -> &str
    = "export"? key:KEY ":" REST
    | e:%error  { if e.is_incomplete() { "" } else { "?" } }
    ;
