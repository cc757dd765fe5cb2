//! Sets of patterns and literals.

use fastrand::Rng;

pub const CHARACTERS: [char; 10] = ['a', 'b', 'c', 'A', '0', '1', ' ', '"', 'é', '語'];

pub struct Lexer {
    /// Literals beat patterns, and earlier patterns beat later ones.
    pub rules: Vec<Rule>,
}

pub struct Rule {
    /// As the grammar has it, and as a regular expression.
    pub written: String,
    pub pattern: String,
    pub is_skipped: bool,
}

impl Lexer {
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut rules = Vec::new();
        for _ in 0..rng.usize(..4) {
            let letters = rng.usize(3..=CHARACTERS.len());
            let text: String = (0..rng.usize(1..4)).map(|_| CHARACTERS[rng.usize(..letters)]).collect();
            let (suffix, flag) = if rng.u8(..4) == 0 { ("i", "(?i)") } else { ("", "") };
            rules.push(Rule {
                written: format!("{text:?}{suffix} %priority 9"),
                pattern: format!("{flag}{text}"),
                is_skipped: false,
            });
        }
        rules.sort_by_key(|rule| rule.pattern.starts_with("(?i)"));
        for priority in (0..rng.usize(1..5)).rev() {
            let usual = [r" +", r"\s+", r" ", r"[a-cA]\w*", r"[abc]+", r#""[^"]*""#, r"[01]+(a[01]+)?", r"ab[^c]*cc"];
            let pattern = if rng.bool() {
                usual[rng.usize(..usual.len())].to_owned()
            } else {
                format!("{}{}", atom(&mut rng), pattern(&mut rng, 3))
            };
            let is_skipped = pattern.starts_with([' ', '\\']) || rng.u8(..8) == 0;
            rules.push(Rule { written: format!("r#\"{pattern}\"# %priority {priority}"), pattern, is_skipped });
        }
        Lexer { rules }
    }

    pub fn text(&self) -> String {
        let (mut text, mut alternatives) = (String::new(), Vec::new());
        for (index, rule) in self.rules.iter().enumerate() {
            text += &format!(
                "{} {};\n",
                if rule.is_skipped { "%skip".to_owned() } else { format!("%token T{index} =") },
                rule.written
            );
            alternatives.extend((!rule.is_skipped).then(|| format!("text:T{index} at:@ {{ ({index}, at, text) }}")));
        }
        text + &format!(
            "pub all -> Vec<crate::Lexeme<'input>> = one*;\none -> crate::Lexeme<'input> = {};\n",
            alternatives.join(" | ")
        )
    }
}

fn atom(rng: &mut Rng) -> String {
    let classes = ["[ab]", "[^a]", "[a-c0]", "[aé]", r"[\p{Han}1]", "[^é\" ]", "."];
    if rng.bool() {
        CHARACTERS[rng.usize(..CHARACTERS.len())].to_string()
    } else {
        classes[rng.usize(..classes.len())].to_owned()
    }
}

fn pattern(rng: &mut Rng, depth: usize) -> String {
    match if depth == 0 { 0 } else { rng.u8(..7) } {
        0 => atom(rng),
        1 | 2 => format!("{}{}", pattern(rng, depth - 1), pattern(rng, depth - 1)),
        3 => format!("({}|{})", pattern(rng, depth - 1), pattern(rng, depth - 1)),
        _ => format!("({}){}", pattern(rng, depth - 1), ["*", "+", "?", "{1,2}"][rng.usize(..4)]),
    }
}
