//! The options, the folders and the results of one run.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::process::Usage;
use crate::report::Report;

pub struct Bench {
    pub rounds: usize,
    only: String,
    pub report: Report,
}

/// A named command that is measured as a whole.
pub type Job<'a> = (&'a str, &'a dyn Fn() -> Result<Usage>);

impl Bench {
    pub fn new(rounds: usize, only: String) -> Self {
        Self { rounds, only, report: Report::default() }
    }

    /// Whether `--only` lets this contender run.
    pub fn wants(&self, name: &str) -> bool {
        self.only.split(',').any(|part| name.contains(part))
    }

    /// Notes a failure, so that the other rows can still be measured.
    pub fn attempt<T>(&mut self, what: &str, outcome: Result<T>) -> Option<T> {
        outcome
            .inspect_err(|error| {
                eprintln!("error: {what}: {error:#}");
                self.report.failures.insert(what.to_owned());
            })
            .ok()
    }

    /// The least time and memory of each job. They are slow, so they get half the rounds.
    pub fn best_of<const N: usize>(&mut self, jobs: [Job; N]) -> [Option<Usage>; N] {
        let mut best = jobs.map(|(name, _)| self.wants(name).then_some(Usage::WORST));
        for _ in 0..self.rounds.div_ceil(2) {
            for ((name, job), best) in jobs.iter().zip(&mut best) {
                *best = best.and_then(|best| Some(best.min(self.attempt(name, job())?)));
            }
        }
        best
    }
}

pub fn benches() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn repository() -> &'static Path {
    benches().parent().expect("benches/ is in the repository")
}

/// A path for something that the harness makes.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let path = benches().join("target/scratch").join(name);
    fs::create_dir_all(path.parent().expect("it is under target/"))?;
    Ok(path)
}

pub fn write_scratch(name: &str, contents: impl AsRef<[u8]>) -> Result<PathBuf> {
    let path = scratch(name)?;
    fs::write(&path, contents)?;
    Ok(path)
}

/// A file or folder of test data, under the folder that an environment variable names.
pub fn data(variable: &str, name: &str) -> Result<PathBuf> {
    let folder = env::var_os(variable).with_context(|| format!("set {variable}: see benches/README.md"))?;
    let path = Path::new(&folder).join(name);
    path.canonicalize().with_context(|| format!("cannot find {}", path.display()))
}

/// Every file at any depth under `folder`, in order.
pub fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let (mut files, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).with_context(|| format!("cannot read {}", folder.display()))? {
            let path = entry?.path();
            if path.is_dir() { &mut folders } else { &mut files }.push(path);
        }
    }
    ensure!(!files.is_empty(), "{} has no files", folder.display());
    files.sort();
    Ok(files)
}

pub fn total_bytes(files: &[PathBuf]) -> Result<f64> {
    files.iter().map(|file| Ok(fs::metadata(file)?.len() as f64)).sum()
}
