%token NUM = r"[0-9]+";

pub program = sum*;
sum = sum "-" product | product;
product = product "*" atom | atom;
atom = "-" atom | NUM;
