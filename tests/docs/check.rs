//! Judges one page.

use std::fmt::Write;

use crate::output::correct;
use crate::page::{Page, Step};
use crate::shell;

/// Each message starts with the number of its line.
pub struct Verdict {
    /// Commands that did not exit as the page says.
    pub failures: Vec<String>,
    /// Commands whose shown output is wrong.
    pub stale: Vec<String>,
    /// The page with those outputs put right.
    pub corrected: String,
}

pub fn check(page: &Page, variables: &[(&str, String)]) -> Verdict {
    let (mut failures, mut stale, mut lines) = (Vec::new(), Vec::new(), Vec::new());
    let mut copied = 0;
    for (step, outcome) in page.steps.iter().zip(shell::run(&page.steps, variables)) {
        let Step::Run(example) = step else { continue };
        let head = format!("{}: $ {}\n", example.line, example.command);
        if outcome.status != Some(example.status) {
            let status = outcome.status.map_or("none".to_owned(), |it| it.to_string());
            let (expected, out, error) = (example.status, outcome.stdout, outcome.stderr);
            failures.push(format!("{head}{out}{error}exit status {status}, not {expected}\n"));
            continue;
        }
        let shown: Vec<_> = example.shown.clone().map(|at| page.line(at, example.indent)).collect();
        if shown.is_empty() {
            continue;
        }
        let right = correct(&shown, &outcome.stdout, &outcome.stderr);
        if right != shown {
            stale.push(head + &difference(&shown, &right));
            lines.extend(page.lines[copied..example.shown.start].iter().map(|it| it.to_string()));
            let indent = " ".repeat(example.indent);
            lines.extend(right.iter().map(|it| format!("{indent}{it}").trim_end().to_owned()));
            copied = example.shown.end;
        }
    }
    lines.extend(page.lines[copied..].iter().map(|it| it.to_string()));
    Verdict { failures, stale, corrected: lines.join("\n") + "\n" }
}

/// Both texts, without the lines that they start and end with alike.
fn difference(mut shown: &[&str], mut right: &[&str]) -> String {
    while !shown.is_empty() && shown.first() == right.first() {
        (shown, right) = (&shown[1..], &right[1..]);
    }
    while !shown.is_empty() && shown.last() == right.last() {
        (shown, right) = (&shown[..shown.len() - 1], &right[..right.len() - 1]);
    }
    let mut text = String::new();
    shown.iter().for_each(|line| writeln!(text, "  shown: {line}").unwrap());
    right.iter().for_each(|line| writeln!(text, "printed: {line}").unwrap());
    text
}
