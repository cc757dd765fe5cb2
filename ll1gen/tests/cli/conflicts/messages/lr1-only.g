%class lalr1;
%token ID = r"[a-z]+";

pub item = "let" name "=" | "let" pattern ":" | "for" pattern "=" | "for" name ":";
name = ID;
pattern = ID;
