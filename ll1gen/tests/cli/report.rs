use crate::support::{run, stdout};
use regex::Regex;
use snapbox::file;
use std::collections::HashSet;
use std::path::Path;
use std::process::Command;

/// It has a conflict, so that its text reaches every section.
const HOSTILE: &str = r#"
/// </p><script>document.title = "doc"</script>
pub e = e "</text></svg><img src=x onerror='document.title=1'>" e | "\"><script>alert(1)</script>" | "&lt;<!--" | "]]>\0";
%expect 1;
"#;

fn report(flags: &[&str], grammar: &str) -> String {
    stdout(&run(&[&["report", "-"], flags].concat(), grammar).success())
}

fn hostile_pages() -> [String; 2] {
    let input = r#""><script>alert(1)</script></pre><img src=y>"#;
    [report(&["--text", input], HOSTILE), report(&[], &HOSTILE.replace("%expect 1;", ""))]
}

fn captures(pattern: &str, page: &str) -> HashSet<String> {
    Regex::new(pattern).unwrap().captures_iter(page).map(|found| found[1].to_owned()).collect()
}

fn assert_links_lead_somewhere(page: &str) {
    let (anchors, links) =
        (captures(r#" id="([^"]+)""#, page), captures(r#"href="([^"]+)""#, &page.replace("&#x23;", "#")));
    let broken: Vec<_> =
        links.iter().filter(|link| !link.strip_prefix('#').is_some_and(|id| anchors.contains(id))).collect();
    assert!(broken.is_empty() && links.len() > 5, "{broken:?}");
}

fn assert_text_stays_text(page: &str) {
    let own = "html head meta title style body nav main section article h1 h2 h3 p a b i small strong span br code pre ul li \
               div details summary figure figcaption table thead tbody tr th td svg g path rect text circle";
    let own: HashSet<String> = own.split_whitespace().map(str::to_owned).collect();
    assert_eq!(captures(r"<([a-zA-Z][a-zA-Z0-9]*)", page).difference(&own).collect::<Vec<_>>(), [] as [&String; 0]);
    assert!(
        page.contains("&lt;script&gt;alert(1)&lt;/script&gt;")
            && page.contains("&amp;lt;&lt;!--")
            && !page.contains('\0')
    );
}

#[test]
fn shows_a_grammar_and_an_input() {
    let page = report(&["--text", "n + n"], "E -> E + n | n");
    assert_links_lead_somewhere(&page);
    let body = &page[page.find("<nav").unwrap()..];
    let words = Regex::new(r"(?s)<svg.*?</svg>|<[^>]*>").unwrap().replace_all(body, " ");
    let lines = words.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n");
    snapbox::assert_data_eq!(
        lines.filter(|line| line != "\n").collect::<String>(),
        file!["snapshots/report.txt"].raw()
    );
}

#[test]
fn draws_both_trees_of_a_conflict_and_marks_its_cells() {
    let page = report(&[], "E -> E + E | n");
    assert_eq!(page.matches(r#"<svg class="tree""#).count(), 2);
    assert_eq!(page.matches(r#"<g class="differs">"#).count(), 2);
    assert_eq!(page.matches(r#"<td class="conflict">"#).count(), 2);
}

#[test]
fn large_trees_are_cut_down_to_the_conflict() {
    let page = report(&[], "S -> ( ( ( ( ( E ) ) ) ) )\nE -> E + E | N\nN -> n n n");
    // Each keeps its two operators, and its operands as leaves.
    assert_eq!(page.matches(r#"<g class="token">"#).count(), 4);
    assert_eq!(page.matches(r#"<g class="differs">"#).count(), 2);
}

#[test]
fn writes_a_file_but_never_over_the_grammar() {
    let folder = tempfile::tempdir().unwrap();
    let [grammar, page] = ["a.bnf", "a.html"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    std::fs::write(&grammar, "S -> a").unwrap();
    run(&["report", &grammar, "-o", &grammar], "").code(2);
    run(&["report", &grammar, "-o", &page], "").success().stdout_eq("");
    assert_links_lead_somewhere(&std::fs::read_to_string(page).unwrap());
}

#[test]
fn long_lists_are_given_once() {
    let keywords: String = (0..60).map(|index| format!(" | keyword{index}")).collect();
    let page = report(&[], &format!("S -> K K | ( S )\nK -> k{keywords}"));
    assert_links_lead_somewhere(&page);
    assert!(page.contains("</a> <i>without</i> (") && page.matches("keyword59").count() < 20);
}

#[test]
fn text_from_the_grammar_stays_text() {
    for page in hostile_pages() {
        assert_text_stays_text(&page);
        assert_links_lead_somewhere(&page);
    }
}

/// The document as Chromium has it once the page has loaded.
fn in_chromium(page: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.html");
    std::fs::write(&path, page).unwrap();
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    let output = Command::new("chromium")
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"])
        .args(["--disable-component-update", "--disable-sync", "--dump-dom"])
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(format!("file://{}", path.display()))
        .output()
        .expect("chromium is on PATH");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn in_a_browser_text_stays_text() {
    for page in hostile_pages() {
        // With its policy gone, only the escaping keeps a script from running.
        let document = in_chromium(&page.replace("Content-Security-Policy", "none"));
        assert!(document.contains("<title>&lt;stdin&gt; · ll1gen</title>"));
        assert_text_stays_text(&document);
        assert_links_lead_somewhere(&document);
    }
}

#[test]
#[ignore = "needs Chromium and the corpus"]
fn in_a_browser_a_large_grammar_loads_whole() {
    let corpus = std::env::var_os("LL1GEN_CORPUS").expect("LL1GEN_CORPUS names the corpus");
    let grammar = Path::new(&corpus).join("yacc/pg-sql.y");
    let page = stdout(&run(&["report", grammar.to_str().unwrap()], "").success());
    assert!(page.len() < 16 << 20, "{} bytes", page.len());
    let document = in_chromium(&page);
    assert_eq!(document.matches("<h3>State ").count(), 6091);
    assert_links_lead_somewhere(&document);
}
