use super::client::Client;
use crate::fmt::project_grammars;
use crate::support::{tests_folder, textbook};
use fastrand::Rng;
use ll1gen_base::source::{Notation, Source};
use ll1gen_workbench::ide::Analysis;

#[test]
fn what_follows_a_half_typed_line_is_still_found() {
    let halves = [
        "a = (b",
        "a = b \"x",
        "a = x:b { foo(",
        "a = b |",
        "a -> Vec<",
        "a",
        "%token",
        "%",
        "%token X = r\"[",
        "a = b<",
        "a = b )",
        "a = l:@",
        "%generics<T",
        "%code { fn f(",
    ];
    for half in halves {
        let mut client =
            Client::open("a.g", &format!("pub top = last \"t\";\n{half}\nlast = \"y\" top;\n%token Z = \"z\";\n"));
        assert!(!client.diagnostics().is_empty());
        let forwards = client.result("definition", "= ‸last");
        let backwards = client.result("definition", "\"y\" ‸top");
        assert_eq!([client.places(&forwards), client.places(&backwards)], [["3:last"], ["1:top"]], "{half}");
        assert!(client.result("completion", "= la‸st").as_array().unwrap().iter().any(|item| item["label"] == "Z"));
    }
}

#[test]
fn hover_keeps_the_last_sets_that_it_knew() {
    let mut client = Client::open("a.g", "pub a = b \"x\";\nb = \"y\";\n");
    client.diagnostics();
    client.change("pub a = b \"x\" (\nb = \"y\";\n");
    let hover = client.result("hover", "= ‸b")["contents"]["value"].to_string();
    assert!(hover.contains(r#"FOLLOW   \"x\""#) && hover.contains("before the grammar's current errors"), "{hover}");
}

#[test]
fn a_broken_yacc_file_can_still_be_navigated() {
    let mut client = Client::open("a.y", "%%\ntop: item { unclosed(;\nitem: 'x' top ;\n");
    let found = client.result("definition", "top: ‸item");
    assert_eq!(client.places(&found), ["3:item"]);
}

fn damaged(text: &str, rng: &mut Rng) -> String {
    const JUNK: [&str; 16] = ["\"", "r#\"", "/*", "{", "}", "(", "<", "%", ":", "@", "'", "😀", "\n", ";", "->", "#["];
    let mut letters: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=letters.len());
        let end = if rng.u8(..8) == 0 { letters.len() } else { letters.len().min(start + rng.usize(..12)) };
        letters.splice(start..end, JUNK[rng.usize(..JUNK.len())].chars());
    }
    letters.into_iter().collect()
}

#[test]
fn any_damage_gives_answers_within_the_text() {
    let read = |path| std::fs::read_to_string(path).unwrap();
    let mut texts: Vec<(Notation, String)> =
        project_grammars().into_iter().map(|path| (Notation::Native, read(path))).collect();
    texts.push((Notation::Yacc, read(tests_folder().join("cli/grammars/everything.y"))));
    texts.extend(textbook().into_iter().take(8).map(|(_, text, _)| (Notation::Bnf, text)));
    let mut rng = Rng::with_seed(3);
    for (notation, text) in texts.iter().cycle().take(10 * texts.len()) {
        let analysis = Analysis::new(Source::new("a", *notation, &damaged(text, &mut rng)));
        let text = &analysis.source.text;
        let highlights = analysis.highlights();
        assert!(highlights.is_sorted_by(|(first, _), (next, _)| first.end <= next.start), "{text}");
        let mut spans: Vec<_> = highlights.into_iter().map(|(span, _)| span).collect();
        spans.extend(analysis.outline().iter().map(|definition| definition.span));
        for offset in (0..20).map(|_| rng.usize(..=text.len())).filter(|&offset| text.is_char_boundary(offset)) {
            let offset = offset as u32;
            spans.extend(analysis.references(offset, true));
            spans.extend(analysis.hover(offset, None).map(|hover| hover.span));
            spans.push(analysis.completions(offset).span);
            spans.extend(analysis.rename(offset, "fresh").into_iter().flatten().map(|edit| edit.span));
        }
        assert!(spans.iter().all(|span| text.get(span.range()).is_some()), "{text}");
    }
}
