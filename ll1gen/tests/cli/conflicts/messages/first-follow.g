%class ll1;
%token ID = r"[a-z]+";

pub declaration = type ID ";";
type = ID | %empty;
