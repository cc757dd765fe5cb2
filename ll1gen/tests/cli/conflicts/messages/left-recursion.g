%class ll1;
%token NUM = r"[0-9]+";

pub sum = sum "+" NUM | NUM;
