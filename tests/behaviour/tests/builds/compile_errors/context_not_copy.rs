ll1gen_macros::grammar! {
    %context names: Vec<String>;

    pub known -> bool = a:name b:name { a && b };
    name -> bool = x:"x" { names.iter().any(|name| name == x) };
}

fn main() {}
