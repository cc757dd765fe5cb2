//! `ll1gen::compile` and its builder.

use crate::files;
use anyhow::{Context, Result, bail};
use ll1gen_base::diagnostic::{self, Diagnostic, Severity};
use ll1gen_base::limits::MESSAGES_OF_A_KIND;
use ll1gen_base::source::{Notation, Source};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

/// Generates a parser from the grammar at `path`, which is relative to the package's root.
///
/// Call it from `build.rs`. For `expr.g` it writes `$OUT_DIR/expr.rs`, which
/// `ll1gen_runtime::include_parser!("expr")` brings in.
///
/// ```no_run
/// fn main() -> ll1gen::Result<()> {
///     ll1gen::compile("expr.g")
/// }
/// ```
///
/// # Errors
///
/// If the grammar cannot be read or has a fault, such as a conflict. The output then holds the same
/// error, so the build fails even if the result is ignored.
pub fn compile(path: impl AsRef<Path>) -> Result<()> {
    Builder::new(path).compile()
}

/// [`compile`], with a choice of the output's name.
///
/// ```no_run
/// fn main() -> ll1gen::Result<()> {
///     ll1gen::Builder::new("sql/expr.g").name("sql_expr").compile()
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    path: PathBuf,
    name: Option<String>,
}

/// The outputs that this build script has written, each with its grammar.
static WRITTEN: Mutex<Vec<(PathBuf, PathBuf)>> = Mutex::new(Vec::new());

impl Builder {
    /// For the grammar at `path`, which is relative to the package's root.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Builder { path: path.as_ref().to_owned(), name: None }
    }

    /// The name to give `include_parser!`, in place of the file's stem.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Generates the parser.
    ///
    /// # Errors
    ///
    /// As for [`compile`].
    pub fn compile(self) -> Result<()> {
        let out_dir = env::var_os("OUT_DIR").context("OUT_DIR is not set: call `ll1gen::compile` from build.rs")?;
        let stem = self.path.file_stem().map(|stem| stem.to_string_lossy().into_owned());
        let name = self.name.clone().or(stem).filter(|name| !name.is_empty() && !name.contains(['/', '\\']));
        let name = name
            .with_context(|| format!("the output for {} needs a plain name, with no folders", self.path.display()))?;
        let output = Path::new(&out_dir).join(format!("{name}.rs"));
        let root = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
        // The single colon works whatever `rust-version` the user's package declares.
        println!("cargo:rerun-if-changed={}", watchable(&self.path).display());

        let generated = self.claim(&output, &root).and_then(|()| self.generate(&root));
        let text = match &generated {
            Ok(text) => text.clone(),
            Err(error) => failing_code(format!("{error:#}").trim_end()),
        };
        files::write_if_changed(&output, text.as_bytes())
            .with_context(|| format!("cannot write {}", output.display()))?;
        generated.map(drop)
    }

    fn claim(&self, output: &Path, root: &Path) -> Result<()> {
        let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
        let same = |a: &Path, b: &Path| {
            a == b || fs::canonicalize(root.join(a)).is_ok_and(|a| fs::canonicalize(root.join(b)).is_ok_and(|b| a == b))
        };
        if let Some((_, other)) = written.iter().find(|(taken, other)| taken == output && !same(other, &self.path)) {
            bail!(
                "{} and {} would both be written to {}\nhelp: name one output: `ll1gen::Builder::new({:?}).name(\"other\").compile()`",
                other.display(),
                self.path.display(),
                output.file_name().unwrap_or_default().display(),
                self.path,
            );
        }
        written.push((output.to_owned(), self.path.clone()));
        Ok(())
    }

    fn generate(&self, root: &Path) -> Result<String> {
        // No name of this machine's folders may reach the output.
        let relative = self.path.strip_prefix(root).ok().filter(|path| path.is_relative());
        let name = relative
            .or(self.path.is_relative().then_some(&self.path))
            .or(self.path.file_name().map(Path::new))
            .unwrap_or(&self.path);
        let name = name.to_string_lossy().replace('\\', "/").replace(char::is_control, " ");
        let bytes = fs::read(root.join(&self.path)).with_context(|| {
            format!("cannot read the grammar {} (paths start at the package's root)", self.path.display())
        })?;
        let (source, fault) = Source::decode(&name, Notation::of_path(&self.path), &bytes);
        let mut diagnostics = Vec::from_iter(fault);
        if diagnostics.is_empty() && source.notation != Notation::Native {
            bail!(
                "a build reads only the `.g` notation, and {name} is not in it\nhelp: `ll1gen convert` turns it into a `.g` file"
            );
        }
        let checked = diagnostics
            .is_empty()
            .then(|| ll1gen_pipeline::check_for_build(ll1gen_pipeline::native, &source, None, &mut diagnostics))
            .flatten();
        let Some(checked) = checked else {
            let errors = match diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count() {
                count @ ..=MESSAGES_OF_A_KIND => diagnostic::counted(count, "error"),
                _ => format!("more than {MESSAGES_OF_A_KIND} errors"),
            };
            let rendered: Vec<String> = diagnostics
                .iter()
                .map(|diagnostic| ll1gen_pipeline::render::render(diagnostic, &source, false))
                .collect();
            bail!("{name} has {errors}\n\n{}\n", rendered.join("\n\n"));
        };
        diagnostics.iter().for_each(|diagnostic| warn(diagnostic, &source));
        Ok(checked.parts(&source).file(&name))
    }
}

/// Cargo reads a line at a time, so for a path with a line break in it, this is the nearest folder that has none.
fn watchable(path: &Path) -> &Path {
    let is_one_line = |path: &&Path| !path.to_string_lossy().contains(['\n', '\r']);
    path.ancestors().find(is_one_line).filter(|path| !path.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// rustc quotes the line that raises the error, so the escaped message stands on another.
fn failing_code(message: &str) -> String {
    format!(
        "const _: () = {{\n    macro_rules! the_error_above {{ () => {{ {message:?} }} }}\n    \
         ::core::compile_error! {{ the_error_above!() }}\n}};\n"
    )
}

/// Cargo shows nothing else from a build script that succeeds, and takes one line at a time.
fn warn(diagnostic: &Diagnostic, source: &Source) {
    if diagnostic.severity == Severity::Warning {
        let at = diagnostic.span().start;
        let message = diagnostic.message.replace(char::is_control, " ");
        println!(
            "cargo:warning={}:{}:{}: {message} [{}]",
            source.name,
            source.line(at),
            source.column(at),
            diagnostic.code.id()
        );
    }
}
