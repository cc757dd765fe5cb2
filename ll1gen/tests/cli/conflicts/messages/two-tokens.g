%token ID = r"[a-z]+";
pub item = label ":" "goto" | field ":" "int";
label = ID;
field = ID;
