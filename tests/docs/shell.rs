//! Runs the steps of a page in one bash, in a fresh folder.

use std::fmt::Write;
use std::fs;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};

use crate::common::Folder;
use crate::page::Step;

/// The folder is no checkout, so `cargo run` is told where that is. It leaves out `--release`, to
/// use what `cargo test` has built.
const PRELUDE: &str = r#"
set -o pipefail
mkdir "$scratch/bin" "$scratch/work" && cd "$scratch/work" || exit
ln -s "$program" "$scratch/bin/mvatpg" && cp -R "$checkout/examples" . || exit
PATH=$scratch/bin:$PATH:$checkout/target/tools/bin
[ -z "$MVATPG_RATE" ] || ln -s "$MVATPG_RATE" "$scratch/bin/rate"
cargo() {
    local word words=()
    for word in "${@:2}"; do [ "$word" = --release ] || words+=("$word"); done
    command cargo "$1" --quiet --manifest-path "$checkout/Cargo.toml" "${words[@]}"
}
"#;

pub struct Outcome {
    /// None if the shell had ended before the command did.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Gives an outcome for each step.
pub fn run(steps: &[Step], variables: &[(&str, String)]) -> Vec<Outcome> {
    let (scratch, mut script) = (Folder::new(), PRELUDE.to_owned());
    for (index, step) in steps.iter().enumerate() {
        let file = format!("\"$scratch\"/{index}");
        let (action, text) = match step {
            Step::Save { name, text } => (format!("cp {file} '{name}'"), text),
            Step::Run(example) => (format!("source {file}"), &example.command),
        };
        scratch.write(&index.to_string(), text);
        writeln!(script, "{action} >{file}.out 2>{file}.err; echo $? >{file}.status").unwrap();
    }
    let built = || PathBuf::from(env!("CARGO_BIN_EXE_mvatpg"));
    let program = std::env::var_os("MVATPG_PROGRAM").map_or_else(built, PathBuf::from);
    assert!(program.is_file(), "{} is missing", program.display());
    Command::new("bash")
        .args(["-c", &script])
        .envs(variables.iter().cloned())
        .env("scratch", scratch.path(""))
        .env("program", path::absolute(program).unwrap())
        .env("checkout", checkout())
        .env("LC_ALL", "C.UTF-8")
        .stdin(Stdio::null())
        .status()
        .expect("bash is needed");
    let read = |index: usize, extension: &str| {
        let bytes = fs::read(scratch.path(&format!("{index}.{extension}"))).unwrap_or_default();
        String::from_utf8_lossy(&bytes).into_owned()
    };
    let outcome = |index| Outcome {
        status: read(index, "status").trim().parse().ok(),
        stdout: read(index, "out"),
        stderr: read(index, "err"),
    };
    (0..steps.len()).map(outcome).collect()
}

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}
