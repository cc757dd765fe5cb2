//! The rewrite to LL(1), step by step.

use super::html::{Page, escaped, prose};
use crate::rewrite::{Outcome, Reached, Remark};

const STEPS_AT_A_TIME: usize = 100;

/// A longer result is not shown, since the editor shows it better.
const LONGEST_SHOWN: usize = 20_000;

pub(super) fn write(page: &mut Page, outcome: &Outcome, is_changed: bool) {
    page.section("rewrite", "Rewrite to LL(1)");
    page.add(match &outcome.reached {
        Reached::Ll1 if !is_changed => r#"<p class="yes"><strong>It is LL(1) already.</strong></p>"#.to_owned(),
        Reached::Ll1 => r#"<p class="yes"><strong>These steps reach LL(1).</strong> The language stays the same, but its trees change.</p>"#.to_owned(),
        Reached::Conflicts(text) => {
            let reason = text.lines().next().unwrap_or_default().trim_start_matches("the result is not LL(1): ");
            format!(r#"<p class="no"><strong>The result is not LL(1):</strong> {}.</p>"#, prose(reason))
        }
        Reached::Errors(errors) => {
            let reason = errors.first().map_or(String::new(), |error| prose(&error.message));
            format!(r#"<p class="no"><strong>The result cannot be used:</strong> {reason}.</p>"#)
        }
    });
    for remark in &outcome.remarks {
        page.note(&match remark {
            Remark::Located(warning) => format!("warning: {}", prose(&warning.message)),
            Remark::General(line) => prose(line),
        });
    }
    for index in page.rows(outcome.steps.len(), STEPS_AT_A_TIME) {
        let step = &outcome.steps[index];
        let rules = escaped(&step.rules.join("\n"));
        page.add(format!(
            r#"<article><h3>{}. {}</h3><pre tabindex="0">{rules}</pre></article>"#,
            index + 1,
            escaped(&step.title)
        ));
    }
    if is_changed && outcome.result.text.len() <= LONGEST_SHOWN {
        page.add(format!(r#"<h3>Result</h3><pre tabindex="0">{}</pre>"#, escaped(&outcome.result.text)));
    }
}
