%token ID = r"[a-z]+";

pub sum = sum "+" product | product;
product = product "*" atom | atom;
atom = ID | "fn" ID "=>" sum;
