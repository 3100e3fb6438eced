//! Runs the command in a scratch folder, as a user would.

#![allow(dead_code, reason = "each test program uses a part of this")]

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

/// A file of the benchmark corpus, which lies at `MVATPG_CORPUS` or else beside the checkout.
pub fn corpus(path: &str) -> String {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/circuits");
    let folder = std::env::var_os("MVATPG_CORPUS").map_or_else(beside, PathBuf::from);
    let file = std::path::absolute(folder.join(path)).unwrap();
    assert!(file.exists(), "{} is missing; set MVATPG_CORPUS to the corpus", file.display());
    file.to_str().unwrap().to_owned()
}

/// A file of the real designs, which lie at `MVATPG_CHIPS` or else in `chips` beside the corpus.
pub fn chip(path: &str) -> String {
    match std::env::var_os("MVATPG_CHIPS") {
        Some(folder) => corpus(std::path::absolute(folder).unwrap().join(path).to_str().unwrap()),
        None => corpus(&format!("../chips/{path}")),
    }
}

/// The arguments of a command in which none has a blank.
pub fn words(command: &str) -> Vec<&str> {
    command.split(' ').collect()
}

/// A file of this repository's `examples`.
pub fn example(name: &str) -> String {
    format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// A number in the object that `--json` printed.
pub fn count(object: &Value, key: &str) -> u64 {
    object[key].as_u64().unwrap_or_else(|| panic!("no `{key}` in {object}"))
}

/// The lines of a pattern or fault file, without its header and comments.
pub fn rows(file: &str) -> Vec<&str> {
    file.lines().filter(|line| !line.contains(':') && !line.starts_with('#')).collect()
}

pub struct Folder(TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mvatpg"));
        command.current_dir(self.0.path()).args(args);
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        let output = self.command(args).output().unwrap();
        Run {
            status: output.status.code().expect("the command was killed"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// The standard output of a command that must succeed.
    pub fn succeed(&self, args: &[&str]) -> String {
        let run = self.run(args);
        assert_eq!(run.status, 0, "{args:?}\n{}{}", run.stdout, run.stderr);
        run.stdout
    }

    /// The object that a command, which must succeed, prints with `--json`.
    pub fn json(&self, args: &[&str]) -> Value {
        serde_json::from_str(&self.succeed(&[args, &["--json"]].concat())).unwrap()
    }

    /// The message of a command that must be refused as bad input.
    pub fn refuse(&self, args: &[&str]) -> String {
        let run = self.run(args);
        assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{args:?}\n{}", run.stderr);
        run.stderr
    }
}

pub fn assert_refused(folder: &Folder, command: &str, reason: &str) {
    let message = folder.refuse(&words(command));
    assert!(message.contains(reason), "{command}\n{message}");
}

/// A file of `tests/samples`.
pub fn sample(path: &str) -> String {
    format!("{}/tests/samples/{path}", env!("CARGO_MANIFEST_DIR"))
}
