// After two ifs, whose is the else?

%skip r"\s+";
%token NAME "a name" = r"[a-z]+";

pub statement = "if" NAME "then" statement ("else" statement)? | NAME;
