//! `mvatpg certify`.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use mvatpg::certify::{CertifyOptions, CheckedClaim, Claims, Verdict, certify};
use mvatpg::{Circuit, Result};
use serde_json::{Value, json};

use crate::args::circuit::CircuitArgs;
use crate::args::constraints::ConstraintArgs;
use crate::args::faults::{DefectArgs, fit_cycles};
use crate::args::search::seconds;
use crate::progress::Progress;
use crate::signals::Interrupt;
use crate::{Global, Outcome, output, verbose};

/// The summary shows so many false claims. The folder and the JSON have all.
const MOST_SHOWN: usize = 20;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    /// The file that `generate --status` wrote; may be left out with --witness
    #[arg(value_name = "STATUS", required_unless_present = "witness", help_heading = None)]
    status: Option<PathBuf>,
    /// The folder for the certificates and their index; they replace those of an earlier run
    #[arg(short, long, value_name = "FOLDER", help_heading = None)]
    output: PathBuf,
    /// Certify that no two faults share a test, of the file that `generate --witness` wrote
    #[arg(long, value_name = "FILE", help_heading = None)]
    witness: Option<PathBuf>,
    /// Give each pair of the witness its own certificate [default: one for all pairs]
    #[arg(long, requires = "witness", help_heading = None)]
    each_pair: bool,
    /// Stop then, and write the certificates found so far [default: none]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = None)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    constraints: ConstraintArgs,
    #[command(flatten)]
    defects: DefectArgs,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg generate c432.bench --radix 3 -o c432.pat --status faults.txt --witness witness.txt
  mvatpg certify c432.bench faults.txt --radix 3 -o proofs
  mvatpg certify c432.bench faults.txt --radix 3 --witness witness.txt -o proofs

Give the same circuit options, constraints and --defects as to `generate`. Formulas are in DIMACS
and proofs in DRAT. Exit status 1 means that a claim is false, or that the time limit, Ctrl-C or
SIGTERM left some undecided.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let mut circuit = args.constraints.apply(args.circuit.load()?)?;
    args.defects.apply(&mut circuit)?;
    let mut claims = Claims::read(&circuit, args.status.as_deref(), args.witness.as_deref())?;
    let mut lists = claims.untestable.iter().chain(&claims.witness);
    lists.try_for_each(|faults| fit_cycles(&mut circuit, faults))?;
    let (circuit, inputs) =
        (&circuit, args.circuit.files().into_iter().chain(args.defects.paths()));
    claims.input_files.extend(inputs.map(Path::to_owned));
    let interrupt = Interrupt::listen();
    let mut options = CertifyOptions::default();
    options.each_pair = args.each_pair;
    options.time_limit = args.time_limit.map(|limit| global.left_of(limit));
    options.interrupt = Some(Arc::clone(&interrupt.flag));
    let result = Progress::of(|progress| {
        if args.each_pair {
            progress.begin(format!("writing two files for each of {} pairs", claims.pairs()));
        }
        options.observer = progress.observer();
        certify(circuit, &claims, &args.output, &options)
    })?;
    verbose::end_phase("proving", &[("claims", &result.claims.len())]);
    let is_complete = result.claims.iter().all(|claim| claim.verdict == Verdict::Proved);
    result.commit_after(|checked| {
        let summary = Summary { circuit, claims: &claims, checked, folder: &args.output };
        let notes = summary.notes(interrupt.cause());
        if global.json {
            output::print_json(&summary.to_json(&notes))
        } else {
            output::print(summary.to_text(&notes))
        }
    })?;
    Ok(if is_complete { Outcome::Done } else { Outcome::Shortfall })
}

struct Summary<'a> {
    circuit: &'a Circuit,
    claims: &'a Claims,
    checked: &'a [CheckedClaim],
    folder: &'a Path,
}

impl Summary<'_> {
    fn count(&self, verdict: &Verdict) -> usize {
        self.checked.iter().filter(|claim| claim.verdict == *verdict).count()
    }

    /// The faults and the digits of the test, for each false claim.
    fn counterexamples(&self) -> impl Iterator<Item = (&[String], String)> {
        (self.checked.iter())
            .filter_map(|it| Some((&it.faults[..], self.circuit.pattern_text(it.test()?))))
    }

    /// How many faults are proved untestable, and how many pairs to share no test.
    fn proved(&self) -> (usize, usize) {
        let proved = self.checked.iter().filter(|claim| claim.verdict == Verdict::Proved);
        let sizes = proved.map(|claim| claim.faults.len());
        (sizes.clone().filter(|&size| size == 1).count(), sizes.map(|n| n * (n - 1) / 2).sum())
    }

    fn notes(&self, cause: &str) -> Vec<String> {
        let mut notes = self.claims.notes.clone();
        if self.counterexamples().next().is_some() {
            notes.push(format!(
                "`grade` and `simulate` read the tests from {}. Check that --radix, --basis, --set \
                 and --mask are as they were for `generate`",
                self.folder.join("counterexamples.pat").display()
            ));
        }
        if let left @ 1.. = self.count(&Verdict::Undecided) {
            notes.push(format!("{cause} ended the run with {left} of the claims undecided"));
        }
        if self.checked.is_empty() && self.claims.witness.is_none() {
            notes.push("nothing was certified; a witness file goes after --witness".to_owned());
        } else if self.count(&Verdict::Proved) == 0 {
            notes.push("nothing was certified".to_owned());
        }
        notes
    }

    fn to_text(&self, notes: &[String]) -> String {
        let mut text = String::new();
        for (faults, test) in self.counterexamples().take(MOST_SHOWN) {
            let names =
                Vec::from_iter(faults.iter().map(|name| name.replace(char::is_control, "?")));
            _ = writeln!(text, "false         the test {test} detects {}", names.join(" and "));
        }
        if let more @ 1.. = self.counterexamples().count().saturating_sub(MOST_SHOWN) {
            _ = writeln!(text, "false         {more} more");
        }
        let (faults, pairs) = self.proved();
        if let Some(list) = &self.claims.untestable {
            _ = writeln!(text, "untestable    {faults} of {} proved", list.len());
        }
        if let Some(list) = &self.claims.witness {
            let (all, size) = (self.claims.pairs(), list.len());
            _ = writeln!(text, "witness       {pairs} of {all} pairs proved, among {size} faults");
        }
        let (written, index) = (self.count(&Verdict::Proved), self.folder.join("index.tsv"));
        _ = writeln!(text, "certificates  {written}, listed in {}", index.display());
        notes.iter().for_each(|note| _ = writeln!(text, "note: {note}"));
        text
    }

    fn to_json(&self, notes: &[String]) -> Value {
        let (faults, pairs) = self.proved();
        let tests = self.counterexamples();
        let tests = Vec::from_iter(tests.map(|it| json!({ "faults": it.0, "test": it.1 })));
        json!({
            "claims": self.checked.len(),
            "proved": self.count(&Verdict::Proved),
            "false": tests.len(),
            "undecided": self.count(&Verdict::Undecided),
            "untestable": self.claims.untestable.as_ref().map_or(0, |list| list.len()),
            "untestable_proved": faults,
            "pairs": self.claims.pairs(),
            "pairs_proved": pairs,
            "inputs": Vec::from_iter(self.circuit.column_names()),
            "counterexamples": tests,
            "notes": notes,
        })
    }
}
