//! A user's package, made afresh and built by the real cargo.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const BUILD_SCRIPT: &str = r#"fn main() -> ll1gen::Result<()> { ll1gen::compile("g.g") }"#;

pub struct Package {
    pub root: PathBuf,
}

pub struct Run {
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

impl Package {
    pub fn new(name: &str, edition: &str) -> Self {
        let package = Package { root: Path::new(env!("CARGO_TARGET_TMPDIR")).join("packages").join(name) };
        let _ = fs::remove_dir_all(&package.root);
        let dependency = |name: &str| format!("{name} = {{ path = {:?} }}", workspace().join(name));
        let [generator, macros, runtime] = ["ll1gen", "ll1gen-macros", "ll1gen-runtime"].map(dependency);
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = {edition:?}\n[workspace]\nresolver = \"2\"\n\
             [dependencies]\n{macros}\n{runtime}\n[build-dependencies]\n{generator}\n"
        );
        package.write("Cargo.toml", manifest).write("Cargo.lock", fs::read(workspace().join("Cargo.lock")).unwrap());
        package
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn cargo(&self, arguments: &str) -> Run {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["--offline", "--color=never"]).args(arguments.split(' ')).current_dir(&self.root);
        // trybuild's folder and settings, so that the generator is compiled once for all these tests.
        cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests").join("trybuild"));
        cargo.env("CARGO_INCREMENTAL", "0").env("RUST_BACKTRACE", "1").env_remove("RUSTFLAGS");
        let output = cargo.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { succeeded: output.status.success(), stdout, stderr }
    }
}

impl Run {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert!(self.succeeded, "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn fails(self) -> Self {
        assert!(!self.succeeded, "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "{text:?} is not in:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn never_says(self, text: &str) -> Self {
        assert!(!self.stderr.contains(text), "{text:?} is in:\n{}", self.stderr);
        self
    }
}
