//! How much the generator writes: code, and errors.

fn expand(grammar: &str) -> String {
    ll1gen::__macro::expand(grammar.parse().unwrap(), "", |_| (1, 1)).to_string()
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
    let errors = expand(&levels(15, 1).replace("\"+7\" r:e8", "\"+7\" r:e7").replace("\"-7\" r:e8", "\"-7\" r:e7"));
    let conflicts = errors.matches("[G404]").count() - errors.matches("(continued)").count();
    assert_eq!(conflicts, 1, "{errors}");
}

#[test]
fn recovery_and_trees_add_code_only_when_asked_for() {
    for (declaration, function) in [("%recover;", "replay"), ("%tree;", "TreeBuilder")] {
        assert!(expand(&format!("{declaration} {}", levels(2, 1))).contains(function));
        assert!(!expand(&levels(2, 1)).contains(function));
    }
}
