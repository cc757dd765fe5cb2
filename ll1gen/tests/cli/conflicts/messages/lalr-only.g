%token ID = r"[a-z]+";
pub stmt = place "=" value | value;
place = "*" value | ID;
value = place;
