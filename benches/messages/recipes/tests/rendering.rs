//! Errors as other crates draw and measure them.

use miette::{GraphicalReportHandler, GraphicalTheme};
use unicode_width::UnicodeWidthStr;

/// Each with the place of its error. Two are at the very end, and one is after characters of several bytes.
const BROKEN: [(&str, &str); 3] = [("a = [\n1\n", "2:"), ("a = [1,\n2", "2:2"), ("a = [\n\"é漢\" 2\n", "2:6")];

#[test]
fn the_manual_has_the_recipes() {
    let manual = include_str!("../../../../docs/errors.md");
    assert!(manual.contains(include_str!("../src/with_miette.rs")));
    assert!(manual.contains(include_str!("../src/with_ariadne.rs")));
}

#[test]
fn miette_shows_both_places() {
    for (source, _) in BROKEN {
        let error = example_toml::parse(source).unwrap_err();
        let report = recipes::with_miette::report(&error, "a.toml", source);
        let handler = GraphicalReportHandler::new_themed(GraphicalTheme::none()).with_width(200);
        let mut shown = String::new();
        handler.render_report(&mut shown, report.as_ref()).unwrap();
        for wanted in [&error.message().to_string(), "a.toml:2:", "-- opened here", "-- here"] {
            assert!(shown.contains(wanted), "no {wanted} in\n{shown}");
        }
    }
}

#[test]
fn ariadne_shows_both_places() {
    for (source, place) in BROKEN {
        let error = example_toml::parse(source).unwrap_err();
        let mut shown = Vec::new();
        recipes::with_ariadne::write(&error, "a.toml", source, &mut shown).unwrap();
        let shown = String::from_utf8(shown).unwrap();
        for wanted in [&error.message().to_string(), &format!("a.toml:{place}"), "opened here"] {
            assert!(shown.contains(wanted), "no {wanted} in\n{shown}");
        }
        assert_eq!(shown.matches(" here").count(), 2, "{shown}");
    }
}

#[test]
fn the_caret_is_where_unicode_width_puts_it() {
    let emoji = ["⚠️", "⚠", "👍🏽", "☝🏽", "👨‍👩‍👧‍👦", "🏳️‍🌈", "❤️‍🔥", "👩🏽‍💻", "⛹️‍♀️", "1️⃣", "©️", "🇫🇷", "🏴󠁧󠁢󠁳󠁣󠁴󠁿"];
    let others = ["漢字", "e\u{301}", "한글", "a\u{200d}b", "a\u{fe0f}", "a🏽", "ｶﾅ"];
    for text in emoji.into_iter().chain(others) {
        let before = format!("a = '{text}{text}' ");
        let source = format!("{before}1");
        let rendered = example_toml::parse(&source).unwrap_err().render(&source);
        assert_eq!(rendered.lines().last().unwrap().find('^'), Some("1 | ".len() + before.width()), "{text}");
    }
}
