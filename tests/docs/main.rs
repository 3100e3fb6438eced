//! Runs the examples of the README and the docs, and compares the output that they show.
//!
//! `docs/architecture.md` says how to write an example, and lists the variables that are read here.

#[path = "../common/mod.rs"]
mod common;

mod check;
mod output;
mod page;
mod runner_tests;
mod shell;

use std::time::Instant;
use std::{env, fs};

use page::Page;
use rayon::prelude::*;
use shell::checkout;

/// The commands that are shown and not run here: the page, how the line starts, and why.
const EXEMPT: &[(&str, &str, &str)] = &[
    ("README.md", "cargo run --release -- generate", "it builds; the next block has its output"),
    ("docs/architecture.md", "MVATPG_READER=verilog cargo fuzz", "it needs cargo-fuzz"),
    ("docs/chips.md", "echo 'module sky130_ef_sc_hd__decap_12", "it needs the foundry's models"),
    ("docs/generation.md", "cargo bench", "a benchmark, whose result depends on the clock"),
    ("docs/genetic.md", "MVATPG_CONTEST=", "a benchmark inside the library's tests"),
    ("docs/performance.md", "measure()", "benchmarks against other tools"),
    ("docs/python.md", "pip install", "it installs; .ci/python builds the same wheel"),
];

/// The path and the text of each page, or of the one that `MVATPG_PAGE` names.
fn pages() -> Vec<(String, String)> {
    let files = fs::read_dir(checkout().join("docs")).unwrap();
    let paths = files.map(|file| format!("docs/{}", file.unwrap().file_name().display()));
    let mut paths: Vec<_> = paths.filter(|path| path.ends_with(".md")).collect();
    paths.push("README.md".to_owned());
    paths.sort();
    if let Ok(wanted) = env::var("MVATPG_PAGE") {
        paths.retain(|path| *path == wanted || *path == format!("docs/{wanted}"));
        assert!(!paths.is_empty(), "there is no page {wanted}");
    }
    let read = |path: String| (path.clone(), fs::read_to_string(checkout().join(path)).unwrap());
    paths.into_iter().map(read).collect()
}

fn parse<'a>(path: &str, text: &'a str) -> Page<'a> {
    Page::parse(text).unwrap_or_else(|error| panic!("{path}:{error}"))
}

#[test]
fn each_example_prints_what_its_page_shows() {
    let folder = |path: String| path.trim_end_matches('/').to_owned();
    let variables = [("corpus", folder(common::corpus(""))), ("chips", folder(common::chip("")))];
    let may_rewrite = env::var_os("MVATPG_REWRITE").is_some_and(|it| it == "1");
    let errors_of = |(path, text): (String, String)| {
        let started = Instant::now();
        let mut verdict = check::check(&parse(&path, &text), &variables);
        println!("{path}: {:.1} s", started.elapsed().as_secs_f64());
        // After a failure, later commands may have printed nonsense.
        if may_rewrite && verdict.failures.is_empty() && !verdict.stale.is_empty() {
            fs::write(checkout().join(&path), verdict.corrected).unwrap();
            verdict.stale.drain(..).for_each(|it| println!("rewrote {path}:{it}"));
        }
        let errors = verdict.failures.into_iter().chain(verdict.stale);
        errors.map(move |error| format!("{path}:{error}"))
    };
    let errors: Vec<_> = pages().into_iter().par_bridge().flat_map_iter(errors_of).collect();
    assert!(errors.is_empty(), "\n{}\nMVATPG_REWRITE=1 updates shown output", errors.join("\n"));
}

/// The commands of a page that are neither run nor exempt, and the exemptions that it does not need.
fn unchecked(path: &str, page: &Page, exempt: &[(&str, &str, &str)]) -> Vec<String> {
    let starts: Vec<_> = exempt.iter().filter(|it| it.0 == path).map(|it| it.1).collect();
    let commands = page.not_run.iter().filter(|it| !starts.iter().any(|at| it.1.starts_with(at)));
    let needless = starts.iter().filter(|&at| !page.not_run.iter().any(|it| it.1.starts_with(at)));
    commands
        .map(|(line, command)| format!("{path}:{line}: not in a console block: {command}"))
        .chain(needless.map(|start| format!("{path}: nothing needs the exemption `{start}`")))
        .collect()
}

#[test]
fn no_page_shows_a_command_that_is_not_run() {
    let errors_of = |(path, text): &(String, String)| unchecked(path, &parse(path, text), EXEMPT);
    let errors: Vec<_> = pages().iter().flat_map(errors_of).collect();
    assert!(errors.is_empty(), "\n{}", errors.join("\n"));
}
