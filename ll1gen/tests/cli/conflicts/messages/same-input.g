%token ID = r"[a-z]+";

pub stmt = call ";" | declaration ";";
call = ID "(" ID ")";
declaration = ID declarator;
declarator = ID | "(" declarator ")";
