//! Names that have no rule: Oberon's bare keywords, what a book takes for granted, or a slip.

use super::classes;
use super::tree::{Form, Kind, Rules};
use ll1gen_base::diagnostic::{Code, Diagnostic, Severity, listing};
use ll1gen_base::source::Span;
use ll1gen_base::spelling;
use std::collections::HashSet;

const EMPTY: [&str; 6] = ["ε", "ϵ", "λ", "empty", "epsilon", "eps"];
const END_MARKERS: [&str; 2] = ["$", "eof"];
const CUSTOMARY_CLASSES: [(&str, &str); 3] = [("letter", "[A-Za-z]"), ("digit", "[0-9]"), ("character", r#"[^"\n]"#)];

/// Looking for a near spelling costs a pass over all rules, so only so many names get one.
const SUGGESTIONS: usize = 50;

/// Gives each a meaning, and says which it got.
pub(super) fn settle(rules: &mut Rules, diagnostics: &mut Vec<Diagnostic>) {
    let used: HashSet<u32> = rules.uses().into_iter().flatten().collect();
    let defined: HashSet<String> = rules.all.iter().map(|rule| rule.name.text.clone()).collect();
    let quotes_words = quotes_words(rules);
    let mut seen = HashSet::new();
    let mut tokens: Vec<(String, Span)> = Vec::new();
    let mut settle_name = |form: &mut Form| {
        let Some(name) = form.name().filter(|name| !defined.contains(*name)).map(str::to_owned) else { return };
        let is_new = seen.insert(name.clone());
        let plain = name.trim_matches(['<', '>', '⟨', '⟩', '〈', '〉']).to_lowercase();
        let customary = CUSTOMARY_CLASSES.iter().find(|(known, _)| *known == plain);
        if EMPTY.contains(&&*plain) && name != "EMPTY" || END_MARKERS.contains(&&*plain) {
            *form = Form::empty(form.span);
        } else if let Some((pattern, class)) =
            customary.and_then(|&(_, text)| Some(text).zip(classes::of_pattern(text)))
        {
            let message = format!("`{name}` has no rule, so it is read as `{pattern}`");
            let note = Diagnostic::new(Severity::Note, Code::DoubtfulReading, message).at(form.span, "");
            diagnostics.extend(is_new.then_some(note));
            form.kind = Kind::Class(class);
        } else {
            tokens.extend(is_new.then(|| (name.clone(), form.span)));
            form.kind = Kind::Text(name);
        }
    };
    rules.all.iter_mut().flat_map(|rule| &mut rule.alternatives).for_each(|form| form.change(&mut settle_name));

    let unused = || (1..rules.all.len()).filter(|&at| !used.contains(&(at as u32))).map(|at| &*rules.all[at].name.text);
    let mut others = Vec::new();
    for (index, (name, span)) in tokens.into_iter().enumerate() {
        let is_keyword = !name.contains(char::is_lowercase) && !name.ends_with(['>', '⟩', '〉']);
        let near = (index < SUGGESTIONS).then(|| spelling::nearest(&name, unused())).flatten();
        match near {
            _ if is_keyword && !quotes_words => {}
            Some(near) => diagnostics.push(forgotten(&name, span).help(format!("did you mean `{near}`?"))),
            None => others.push((name, span)),
        }
    }
    diagnostics.extend(all_forgotten(&others, quotes_words));
}

/// Whether keywords have quotes here, so that a bare word is not one.
fn quotes_words(rules: &Rules) -> bool {
    let is_word = |text: &str| text.len() > 1 && text.chars().all(char::is_alphabetic);
    let mut found = false;
    rules.all.iter().for_each(|rule| rule.walk(&mut |form| found |= form.text().is_some_and(is_word)));
    found
}

fn forgotten(name: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(
        Code::ForgottenRule,
        format!("`{name}` has no rule, so it is a token that matches its own name"),
    )
    .at(span, "")
}

fn all_forgotten(tokens: &[(String, Span)], quotes_words: bool) -> Option<Diagnostic> {
    let (first, span) = tokens.first()?;
    let mut remark = forgotten(first, *span);
    if tokens.len() > 1 {
        let names: Vec<String> = tokens.iter().map(|(name, _)| format!("`{name}`")).collect();
        remark.message =
            format!("{} have no rules, so each is a token that matches its own name", listing(&names, "and"));
    }
    let has_brackets = tokens.iter().any(|(name, _)| name.ends_with(['>', '⟩', '〉']));
    if !quotes_words && !has_brackets {
        remark.severity = Severity::Note;
    }
    Some(
        remark.help(
            "for a token with many spellings, add a rule of classes, such as `[a-z]+`; for a keyword, add quotes",
        ),
    )
}
