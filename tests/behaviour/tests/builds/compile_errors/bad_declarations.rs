ll1gen_macros::grammar! {
    %left "-";
    %right "-";
    %max_depth 0;

    pub e = e "-" e | "-" e %prec NEG | items | error;
    %inline items = "x" | "x" items;
}

fn main() {}
