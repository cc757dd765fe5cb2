//! How much the generator writes: code, and errors.

use ll1gen_base::diagnostic::Diagnostic;
use ll1gen_base::source::{Notation, Source};

fn generate(grammar: &str) -> Result<String, Vec<Diagnostic>> {
    let source = Source::new("g.g", Notation::Native, grammar);
    let mut diagnostics = Vec::new();
    let checked = ll1gen_pipeline::check_for_build(ll1gen_pipeline::native, &source, None, &mut diagnostics);
    checked.map(|checked| checked.parts(&source).file("g.g")).ok_or(diagnostics)
}

pub fn expand(grammar: &str) -> String {
    generate(grammar).expect("the grammar passes")
}

/// Each level is a loop over two operators, around the next.
fn levels(count: usize, public: usize) -> String {
    let level = |n: usize| {
        let (visibility, next) = (if n < public { "pub" } else { "" }, n + 1);
        format!(
            "{visibility} e{n} -> i64 = l:e{n} \"+{n}\" r:e{next} {{ l + r }} | l:e{n} \"-{n}\" r:e{next} {{ l - r }} | e{next};"
        )
    };
    (0..count).map(level).collect::<String>() + &format!("e{count} -> i64 = \"(\" e:e0 \")\" | \"x\" {{ 1 }};")
}

#[test]
fn twenty_entry_points_cost_little_more_than_one() {
    for class in ["", "%class slr1;"] {
        let [one, twenty] = [1, 20].map(|public| expand(&format!("{class} {}", levels(20, public))));
        assert!(twenty.contains("fn parse_e19"));
        assert!(twenty.len() < 2 * one.len(), "{class} {} bytes for one, {} for twenty", one.len(), twenty.len());
    }
}

#[test]
fn one_ambiguity_among_fifteen_levels_is_reported_once() {
    let grammar = levels(15, 1).replace("\"+7\" r:e8", "\"+7\" r:e7").replace("\"-7\" r:e8", "\"-7\" r:e7");
    assert_eq!(generate(&grammar).unwrap_err().len(), 1);
}

#[test]
fn of_very_many_faults_a_hundred_are_shown() {
    let alternatives: Vec<String> = (0..20_000).map(|index| format!("undefined{index}")).collect();
    let errors = generate(&format!("pub a = {};", alternatives.join(" | "))).unwrap_err();
    assert!((100..=101).contains(&errors.len()));
    assert!(format!("{:?}", errors.last()).contains("19900"), "{:?}", errors.last());
}

#[test]
fn a_real_language_takes_under_500_kb() {
    assert!(expand(include_str!("../../../../examples/lua/lua.g")).len() < 500_000);
}

#[test]
fn recovery_and_trees_add_code_only_when_asked_for() {
    for (declaration, function) in [("%recover;", "Reducer"), ("%tree;", "TreeBuilder")] {
        assert!(expand(&format!("{declaration} {}", levels(2, 1))).contains(function));
        assert!(!expand(&levels(2, 1)).contains(function));
    }
}
