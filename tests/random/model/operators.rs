//! Tables of infix, prefix, postfix and ternary operators, with every associativity.

use fastrand::Rng;

pub const TOKENS: [&str; 11] = ["n", "(", ")", "+", "-", "*", "**", "!", "~", "?", ":"];

pub fn text(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut ranked =
        vec!["\"+\"", "\"-\"", "\"*\"", "\"**\"", "\"!\"", "\"~\"", "\"?\"", "\":\"", "NEG", "\"n\" \"(\""];
    rng.shuffle(&mut ranked);
    let mut text = String::new();
    while !ranked.is_empty() {
        let level = ranked.split_off(ranked.len().saturating_sub(rng.usize(1..=3)));
        text += &format!("%{} {};\n", ["left", "right", "nonassoc"][rng.usize(..3)], level.join(" "));
    }
    let optional = [
        r#"a:r0 "-" b:r0"#,
        r#"a:r0 ("*" | "**") b:r0"#,
        r#"a:"-" b:r0 %prec NEG"#,
        r#"a:"~" b:r0"#,
        r#"a:r0 b:"!""#,
        r#"a:r0 "?" b:r0 ":" r0"#,
        r#"a:r0 "(" b:sep0<r0, "~"> ")""#,
        r#""!" a:r0 ":" b:r0"#,
    ];
    let chosen = optional.into_iter().filter(|_| rng.u8(..3) > 0);
    let alternatives = [r#"a:"n" b:@"#, r#""(" a:r0 b:")""#, r#"a:r0 "+" b:r0"#].into_iter().chain(chosen).enumerate();
    let alternatives: Vec<String> = alternatives
        .map(|(number, symbols)| format!("{symbols} at:@ {{ crate::node(log, 0, {number}, at, &[&a, &b]) }}"))
        .collect();
    text + &format!("pub r0 -> String\n  = {};\n", alternatives.join("\n  | "))
}
