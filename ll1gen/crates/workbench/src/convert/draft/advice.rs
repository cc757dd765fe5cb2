//! The lines to change in the crate around a converted grammar.

use crate::convert::Options;
use crate::convert::class::Fit;
use ll1gen_base::diagnostic::{counted, printable};
use ll1gen_base::source::Source;
use ll1gen_notations::draft::Draft;
use ll1gen_notations::names::snake_case;
use std::path::Path;

const WIDTH: usize = 100;

pub(super) fn steps(source: &Source, options: &Options<'_>, draft: &Draft, fit: Fit) -> String {
    let port = &draft.port;
    let beside_original =
        Path::new(if source.name == "<stdin>" { "grammar" } else { &source.name }).with_extension("g");
    let path = options.output.map_or(&*beside_original, Path::new);
    let stem = printable(&path.file_stem().unwrap_or_default().to_string_lossy());
    let version = env!("CARGO_PKG_VERSION");

    let mut lines = vec!["In Cargo.toml (with `path` or `git`, if that is how you get ll1gen):".to_owned()];
    for (table, removed, added) in
        [("dependencies", &port.unneeded, "ll1gen-runtime"), ("build-dependencies", &port.unneeded_for_build, "ll1gen")]
    {
        lines.push(format!("    [{table}]"));
        lines.extend(removed.iter().map(|name| format!("  - {name} = …")));
        lines.push(format!("  + {added} = \"{version}\""));
    }
    lines.push("In build.rs:".to_owned());
    lines.push(format!("    fn main() -> ll1gen::Result<()> {{ ll1gen::compile({:?}) }}", from_package_root(path)));
    lines.push(format!("In place of {}:", port.old_module));
    lines.push(format!("    mod {} {{", snake_case(&stem)));
    lines.extend(port.module_items.iter().flat_map(|item| item.lines()).map(|line| format!("        {line}")));
    lines.push(format!("        ll1gen_runtime::include_parser!({stem:?});"));
    lines.push("    }".to_owned());
    lines.push("In the call:".to_owned());
    lines.extend(port.preparations.iter().flat_map(|code| code.lines()).map(|line| format!("  + {line}")));
    lines.extend(port.calls.iter().flat_map(|(old, new)| [format!("  - {old}"), format!("  + {new}")]));
    lines.push(String::new());
    lines.extend(port.remarks.iter().flat_map(|remark| wrapped(remark)));
    let conflicts = fit.shift_reduce + fit.reduce_reduce;
    if conflicts > 0 {
        let conflicts = counted(conflicts, "conflict");
        lines.extend(wrapped(&format!(
            "The grammar expects {conflicts}. Without `%expect`, `ll1gen check` shows each."
        )));
    }
    lines.join("\n")
}

/// A build script's paths start at the package's root, which is most likely the folder that holds `src`.
fn from_package_root(path: &Path) -> String {
    let parts: Vec<String> = path.iter().map(|part| part.to_string_lossy().into_owned()).collect();
    let outside = if path.is_absolute() || path.starts_with("..") { parts.len() - 1 } else { 0 };
    let start = parts.iter().rposition(|part| part == "src").unwrap_or(outside);
    parts[start..].join("/")
}

fn wrapped(paragraph: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split_whitespace() {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}
