//! The functions that an expression can call.

pub fn call(name: &str, arguments: &[f64]) -> Result<f64, String> {
    match (name, arguments) {
        ("pi", []) => Ok(std::f64::consts::PI),
        ("abs", [x]) => Ok(x.abs()),
        ("sqrt", [x]) => Ok(x.sqrt()),
        ("min", [first, rest @ ..]) => Ok(rest.iter().copied().fold(*first, f64::min)),
        ("max", [first, rest @ ..]) => Ok(rest.iter().copied().fold(*first, f64::max)),
        _ => Err(format!("no function `{name}` takes these arguments: try pi(), abs(x), sqrt(x), min(…) or max(…)")),
    }
}
