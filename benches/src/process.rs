//! Running other programs, and measuring them from outside.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Instant;
use std::{env, fs, mem};

use anyhow::{Context, Result, ensure};

use crate::bench::{benches, scratch};

/// The option that makes this program a launcher.
pub const LAUNCH: &str = "--launch";

#[derive(Clone, Copy)]
pub struct Usage {
    pub seconds: f64,
    pub bytes: f64,
}

impl Usage {
    pub const WORST: Self = Self { seconds: f64::INFINITY, bytes: f64::INFINITY };

    pub fn min(self, other: Self) -> Self {
        Self { seconds: self.seconds.min(other.seconds), bytes: self.bytes.min(other.bytes) }
    }
}

pub struct Finished {
    pub usage: Usage,
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// What a command prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_owned();
    let output = command.output().with_context(|| format!("cannot run {program:?}"))?;
    let stderr = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{program:?} failed ({})\n{stderr}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// The time and peak resident memory of a command that must succeed.
pub fn measure(command: &Command) -> Result<Usage> {
    let finished = run(command)?;
    ensure!(finished.code == Some(0), "{command:?} failed\n{}", finished.stderr);
    Ok(finished.usage)
}

/// A child inherits its parent's peak memory, so a fresh, small copy of this program starts it.
pub fn run(command: &Command) -> Result<Finished> {
    let report = scratch("usage.txt")?;
    let mut launcher = Command::new(env::current_exe()?);
    launcher.arg(LAUNCH).arg(&report).arg(command.get_program()).args(command.get_args());
    // In English, because Bison's examples are counted by their headings.
    let output = launcher.env("LC_ALL", "C").output()?;
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    ensure!(output.status.success(), "{stderr}");
    let (seconds, bytes, code) = serde_json::from_slice(&fs::read(report)?)?;
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    Ok(Finished { usage: Usage { seconds, bytes }, code, stdout, stderr })
}

/// The launcher's side of [`run`].
pub fn launch(report: &Path, words: &[OsString]) -> Result<ExitCode> {
    let (program, args) = words.split_first().context("nothing to launch")?;
    let start = Instant::now();
    let status = Command::new(program).args(args).status().with_context(|| format!("cannot run {program:?}"))?;
    let seconds = start.elapsed().as_secs_f64();
    // SAFETY: `rusage` is plain integers, and the pointer to it is valid.
    let peak = unsafe {
        let mut usage: libc::rusage = mem::zeroed();
        ensure!(libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage) == 0, "getrusage failed");
        usage.ru_maxrss
    };
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    fs::write(report, serde_json::to_string(&(seconds, peak * unit, status.code()))?)?;
    Ok(ExitCode::SUCCESS)
}

/// `cargo build` for the package or workspace in `folder`.
pub fn cargo_build(folder: &Path, target: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(["build", "--quiet", "--manifest-path"]).arg(folder.join("Cargo.toml"));
    command.arg("--target-dir").arg(target);
    command
}

/// Builds one program of this workspace in release mode.
pub fn build(package: &str, program: &str) -> Result<PathBuf> {
    let target = benches().join("target");
    output(cargo_build(benches(), &target).args(["--release", "-p", package, "--bin", program]))?;
    Ok(target.join("release").join(program))
}
