ll1gen_macros::grammar! {
    answer = "yes" | "no";
}

fn main() {}
