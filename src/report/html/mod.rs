//! The report as one web page that needs nothing else.
//!
//! The figures and tables are written here. The page's script gets the circuit, the faults, the
//! patterns and the good responses. It simulates whatever the user picks, so no values are stored
//! for any fault.

mod data;
mod gates;
mod layout;
mod tables;
mod views;

use askama::Template;

use super::{Report, Subject};

macro_rules! joined {
    ($($file:literal),+) => {
        concat!($(include_str!(concat!("../../../templates/report/", $file))),+)
    };
}

/// They share one scope, and each may use those before it as it loads.
const SCRIPT: &str = joined!(
    "dom.js",
    "data.js",
    "circuit.js",
    "digits.js",
    "names.js",
    "curve.js",
    "rows.js",
    "faults.js",
    "columns.js",
    "patterns.js",
    "observed.js",
    "symbols.js",
    "drawing.js",
    "schematic.js",
    "grid.js",
    "truth.js",
    "map.js",
    "detail.js",
    "main.js"
);

#[derive(Template)]
#[template(path = "report/page.html")]
struct Page<'a> {
    title: &'a str,
    heading: &'static str,
    size: String,
    figures: Vec<Figure>,
    findings: Vec<String>,
    /// Tables, whose first row holds the headings.
    candidates: Vec<Vec<String>>,
    kinds: Vec<Vec<String>>,
    instances: Vec<Vec<String>>,
    /// It is a diagnosis, and some response is wrong.
    has_failures: bool,
    data: String,
    version: &'static str,
    style: &'static str,
    script: &'static str,
}

struct Figure {
    label: &'static str,
    value: String,
}

impl Report<'_> {
    /// A self-contained web page under `title`, such as the name of the circuit's file.
    pub fn to_html(&self, title: &str) -> String {
        let page = Page {
            title,
            heading: match self.subject {
                Subject::Tests(_) => "test set",
                Subject::Compaction(_) => "compacted set",
                Subject::Grading(_) => "graded patterns",
                Subject::Diagnosis(_) => "diagnosis",
            },
            size: self.size(),
            figures: self.figures(),
            findings: self.findings().into_iter().chain(self.noted()).collect(),
            candidates: self.candidate_table(),
            kinds: self.coverage_table(),
            instances: self.instance_table(),
            has_failures: matches!(self.subject, Subject::Diagnosis(_))
                && self.wrong_responses() > 0,
            // Only `<` can end a script element, and in JSON it only occurs inside strings.
            data: data::of(self).replace('<', "\\u003c"),
            version: env!("CARGO_PKG_VERSION"),
            style: joined!("page.css", "tables.css", "detail.css"),
            script: SCRIPT,
        };
        page.render().expect("strings can be written to a string")
    }

    fn figures(&self) -> Vec<Figure> {
        let total = &self.breakdown.total;
        let count = |label, count: usize| Figure { label, value: count.to_string() };
        let (coverage, patterns) = (
            Figure { label: "fault coverage", value: total.fault_coverage() },
            count("patterns", self.patterns.len()),
        );
        let wrong = count("wrong responses", self.wrong_responses());
        match &self.subject {
            Subject::Tests(tests) => [
                coverage,
                Figure { label: "test coverage", value: total.test_coverage() },
                patterns,
                count("lower bound", tests.lower_bound),
                count("untestable", total.untestable),
                count("aborted", total.aborted),
            ]
            .into_iter()
            .chain((total.uncertain > 0).then(|| count("uncertain", total.uncertain)))
            .collect(),
            Subject::Compaction(tests) => vec![
                coverage,
                count("given", self.given.map_or(0, |given| given.patterns)),
                patterns,
                count("lower bound", tests.lower_bound),
            ],
            Subject::Grading(failures) => {
                [coverage, patterns, count("undetected", total.undetected)]
                    .into_iter()
                    .chain(failures.is_some().then_some(wrong))
                    .collect()
            }
            Subject::Diagnosis(diagnosis) => {
                let exact = diagnosis.candidates.first().filter(|first| first.is_exact());
                vec![
                    patterns,
                    wrong,
                    count("exact fits", exact.map_or(0, |first| first.faults.len())),
                ]
            }
        }
    }
}

#[cfg(test)]
mod tests;
