%class ll1;

pub stmt = "if" "c" "then" stmt ("else" stmt)? | "skip";
