// The first line of a parser from a later ll1gen.
ll1gen_runtime::__require_format! { 3 }

fn main() {}
