//! The sections at the top of the page: verdicts, conflicts, and an input.

use super::html::{Page, escaped, prose};
use super::{rails, trees};
use crate::classification::Classification;
use crate::interpreter::driver::{self, Driver, Form};
use crate::interpreter::trace::{self, Move};
use ll1gen_base::diagnostic::{Diagnostic, counted};
use ll1gen_base::source::Source;
use ll1gen_pipeline::render;

const MOST_DIAGNOSTICS: usize = 200;
const MOST_DIAGNOSTICS_IN_A_FRAGMENT: usize = 20;
const MOST_MOVES: usize = 2_000;

/// `summary` says which engine the grammar gets, if it passes its check.
pub(super) fn verdicts(page: &mut Page, classification: &Classification, summary: Option<String>) {
    page.section("verdicts", "Verdicts");
    page.add(r#"<ul class="verdicts">"#);
    for verdict in classification.verdicts() {
        let answer = verdict.fits.map_or("unknown", |fits| if fits { "yes" } else { "no" });
        let (title, detail) = (verdict.method.title(), escaped(&verdict.detail).replace(", ", "<br>"));
        page.add(format!(r#"<li class="{answer}"><b>{title}</b> <strong>{answer}</strong> <span>{detail}</span>"#));
    }
    page.add("</ul>");
    page.add(match summary {
        Some(summary) => format!("<p>It passes its check. {}.</p>", escaped(&summary)),
        None => r##"<p>It does not pass its check: see <a href="#conflicts">why</a>.</p>"##.to_owned(),
    });
    oddities(page, classification);
}

pub(super) fn oddities(page: &mut Page, classification: &Classification) {
    let cfg = &classification.ll.cfg;
    for (title, rules) in classification.oddities.titled().into_iter().filter(|(_, rules)| !rules.is_empty()) {
        let links = rules.iter().map(|&rule| rails::link(cfg, rule)).collect::<Vec<_>>().join(" ");
        page.add(format!(r#"<p>Rules that are {title}: <span class="symbols">{links}</span></p>"#));
    }
}

pub(super) fn diagnostics(page: &mut Page, source: &Source, diagnostics: &[Diagnostic]) {
    let mut sorted: Vec<(usize, &Diagnostic)> = diagnostics.iter().enumerate().collect();
    sorted.sort_by_key(|(_, diagnostic)| (diagnostic.example.is_none(), diagnostic.severity));
    let Some((_, first)) = sorted.first() else { return };
    page.section("conflicts", if first.example.is_some() { "Conflicts" } else { "Diagnostics" });
    let most = if page.is_fragment() { MOST_DIAGNOSTICS_IN_A_FRAGMENT } else { MOST_DIAGNOSTICS };
    for &(index, diagnostic) in sorted.iter().take(most) {
        let class = if diagnostic.is_error() { "no" } else { "unknown" };
        let title = prose(&diagnostic.message);
        let mut place = format!("line {}", source.line(diagnostic.span().start));
        if page.is_fragment() {
            place = format!(r#"<button class="link" data-diagnostic="{index}">{place}</button>"#);
        }
        let code = diagnostic.code.id();
        page.add(format!(r#"<article class="diagnostic {class}"><h3>{title} <small>{code}, {place}</small></h3>"#));
        let drawn = diagnostic.example.as_ref().filter(|example| !example.readings.is_empty());
        if let Some(example) = drawn {
            page.note(match example.ambiguous {
                true => "One input, two trees. The parser must choose at •. Where the trees differ is in colour.",
                false => "At •, one token of lookahead does not tell the readings apart.",
            });
            page.add(trees::side_by_side(&example.readings));
        }
        let is_summed_up = page.is_fragment() && drawn.is_some() && !diagnostic.fixes.is_empty();
        if page.is_fragment() {
            fix_buttons(page, source, diagnostic, index);
        }
        let open = if !is_summed_up && (diagnostic.is_error() || diagnostics.len() == 1) { " open" } else { "" };
        let text = escaped(&render::render(diagnostic, source, false));
        page.add(format!(
            r#"<details{open}><summary>The whole message</summary><pre tabindex="0">{text}</pre></details></article>"#
        ));
    }
    if sorted.len() > most {
        page.note(&format!("<code>ll1gen check</code> lists {} more.", sorted.len() - most));
    }
}

/// The page that holds the fragment makes them work. `index` is the diagnostic's own.
fn fix_buttons(page: &mut Page, source: &Source, diagnostic: &Diagnostic, index: usize) {
    for (number, fix) in diagnostic.fixes.iter().enumerate() {
        let button =
            format!(r#"<button class="primary" data-diagnostic="{index}" data-fix="{number}">Apply this fix</button>"#);
        let rendered = render::render_fix(fix, source);
        let lines = rendered.lines().skip(fix.title.lines().count());
        let is_quoted = |line: &&str| !line.trim_start().starts_with("-->") && line.trim() != "|";
        let change = escaped(&lines.filter(is_quoted).collect::<Vec<_>>().join("\n"));
        page.add(format!(
            r#"<div class="fix"><p>{button} <span>{}</span></p><pre tabindex="0">{change}</pre></div>"#,
            prose(&fix.title.replace('\n', "; "))
        ));
    }
}

pub(super) fn input(page: &mut Page, driver: Option<&Driver<'_>>, text: &str, form: Form) {
    page.section("input", "Input");
    page.add(format!("<pre tabindex=\"0\">\n{}</pre>", escaped(text)));
    let Some(driver) = driver else {
        return page.note("The grammar has no parser, so this cannot be parsed.");
    };
    let mut seen = Vec::new();
    let verdict = match driver.grammar.settings.reads_bytes() {
        true => driver.parse(text.as_bytes(), form, |token| seen.push(token)),
        false => driver.parse(text, form, |token| seen.push(token)),
    };
    page.add(match &verdict {
        Ok(()) => r#"<p class="yes"><strong>Accepted.</strong></p>"#.to_owned(),
        Err(error) => format!(
            r#"<p class="no"><strong>Rejected.</strong></p><pre tabindex="0">{}</pre>"#,
            escaped(&error.render(text))
        ),
    });
    if driver::is_too_deep(&verdict) {
        return;
    }
    let outline = match driver.grammar.settings.reads_bytes() {
        true => driver.outline(text.as_bytes(), form, |_| {}),
        false => driver.outline(text, form, |_| {}),
    };
    page.add(if verdict.is_ok() { "<h3>Tree</h3>" } else { "<h3>Tree, after recovery</h3>" });
    page.add(trees::of_input(&outline, text));
    page.add(format!("<h3>{} trace</h3>", driver.class().title()));
    let row = |Move { stack, input, action, .. }| {
        let class = if action.starts_with("error") { r#" class="conflict""# } else { "" };
        format!("<tr><td>{}<td>{}<td{class}>{}", escaped(&stack), escaped(&input), escaped(&action))
    };
    let mut moves = trace::moves(driver, &seen);
    page.table("Trace", &["Stack", "Input", "Action"].map(str::to_owned), moves.by_ref().take(MOST_MOVES).map(row));
    if let more @ 1.. = moves.count() {
        page.note(&format!("<code>ll1gen parse --trace</code> shows {} after these.", counted(more, "move")));
    }
}
