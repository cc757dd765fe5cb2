use crate::number::Number;

%token NUM = r"[0-9]+";

/// Adds numbers up.
pub sum -> Number
    = l:sum "+" r:number {
        // A comment stays.
        let total = l + r;
        total.min(Number::MAX)
    }
    | number
    ;

number -> Number = n:NUM { n.parse()? };
