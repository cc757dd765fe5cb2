ll1gen_macros::grammar! {
    %expect 2;

    pub stat = "if" stat | "if" stat "else" stat | "go";
}

fn main() {}
