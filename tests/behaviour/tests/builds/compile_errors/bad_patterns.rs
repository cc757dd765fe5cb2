ll1gen_macros::grammar! {
    %skip r"\s*";
    %skip r"/\*(?s:.)*?\*/";
    %token CALL = r"[a-z]+(";
    %token IF = r"if\b";
    %token HEADING = r"^#";

    pub item = CALL | IF | HEADING;
}

fn main() {}
