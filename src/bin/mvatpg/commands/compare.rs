//! `mvatpg compare`.

use std::sync::Arc;
use std::time::{Duration, Instant};

use mvatpg::form::{Form, SynthOptions, synthesize};
use mvatpg::{
    Circuit, Effort, Error, FaultList, FaultModel, Method, Options, Result, TestSet, generate,
};
use serde_json::{Value, json};

use crate::args::circuit::CircuitArgs;
use crate::args::faults::fit_cycles;
use crate::args::search::seconds;
use crate::progress::Progress;
use crate::signals::Interrupt;
use crate::table::{aligned, plain};
use crate::{Global, Outcome, output};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// How much work goes into making each set small
    #[arg(long, value_enum, default_value_t)]
    effort: Effort,
    /// End then; each step gets its share of the time [default: 30; 60 with --effort max]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    circuit: CircuitArgs,
    /// The faults on every line, as for generate [default: stuck]
    #[arg(long, value_name = "KINDS", help_heading = "Faults")]
    faults: Option<FaultModel>,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg compare adder.mvl
  mvatpg compare c17.bench --radix 3 --faults all

`patterns` is the size of the set from --method auto, and `closed form` that from the form's own
method. Exit status 1 means that the time limit or Ctrl-C left something open.";

/// The time limit, unless the effort has one of its own. A form can be thousands of times as large
/// as its source.
const DEFAULT_LIMIT: Duration = Duration::from_secs(30);

/// The name, the form, and whether it has the observing multiplier.
type Plan = (&'static str, Option<Form>, bool);

const DESIGNS: [Plan; 4] = [
    ("given", None, false),
    ("allen-givone", Some(Form::AllenGivone), false),
    ("reed-muller", Some(Form::ReedMuller), false),
    ("reed-muller --observe", Some(Form::ReedMuller), true),
];

const COLUMNS: [&str; 9] = [
    "design",
    "inputs",
    "outputs",
    "gates",
    "lines",
    "faults",
    "untestable",
    "patterns",
    "closed_form",
];

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let source = args.circuit.load()?;
    let interrupt = Interrupt::listen();
    let mut options = Options::default();
    (options.effort, options.seed, options.time_limit) =
        (args.effort, global.seed, args.time_limit);
    options.interrupt = Some(Arc::clone(&interrupt.flag));
    let limit = options.limit().unwrap_or(DEFAULT_LIMIT);
    let designs = Progress::of(|progress| {
        options.observer = progress.observer();
        let steps = Steps { global, options, limit, interrupt: &interrupt, progress };
        let model = args.faults.clone().unwrap_or_default();
        let mut designs = DESIGNS.map(|plan| steps.build(plan, &source, &model));
        steps.search(designs.iter_mut().flatten().flatten().collect());
        designs
    });
    let (cause, mut rows, mut refusals) = (interrupt.cause(), Vec::new(), Vec::new());
    for (design, (name, ..)) in designs.into_iter().zip(DESIGNS) {
        let unbuilt = || json!({ "design": name, "complete": false, "note": format!("{cause} came before it was built") });
        let row =
            design.and_then(|design| design.map_or_else(|| Ok(unbuilt()), |it| it.row(cause)));
        rows.push(row.unwrap_or_else(|error| {
            refusals.push(error.clone());
            json!({ "design": name, "note": error.message() })
        }));
    }
    if refusals.len() == rows.len() {
        return Err(refusals.swap_remove(0));
    }
    if global.json {
        output::print_json(&json!({ "designs": rows }))?;
    } else {
        output::print(to_text(&rows))?;
    }
    let is_cut_short = rows.iter().any(|row| row["complete"] == false);
    Ok(if is_cut_short { Outcome::Shortfall } else { Outcome::Done })
}

struct Design {
    name: &'static str,
    circuit: Circuit,
    faults: FaultList,
    /// `auto`, and then the form's own.
    methods: Vec<Method>,
    /// One for each method that there was time for.
    results: Vec<Result<TestSet>>,
}

impl Design {
    /// `cause` is to blame for a search that was cut short.
    fn row(&self, cause: &str) -> Result<Value> {
        let Self { name, circuit, faults, methods, results } = self;
        let tests = results.first().map(Result::as_ref).transpose().map_err(Error::clone)?;
        let sets = || results.iter().flatten();
        let is_complete =
            results.len() == methods.len() && sets().all(|set| set.coverage.aborted() == 0);
        let note = match results.get(1) {
            Some(Err(refusal)) => Some(refusal.message().to_owned()),
            _ if !is_complete => Some(format!("{cause} left some faults open")),
            _ => (sets().any(|set| set.is_cut_short))
                .then(|| format!("{cause} ended a search; its set is complete, but may be large")),
        };
        Ok(json!({
            "design": name,
            "inputs": circuit.input_count(),
            "outputs": circuit.output_count(),
            "gates": circuit.gate_count(),
            "lines": circuit.line_count(),
            "faults": faults.len(),
            "untestable": tests.map(|tests| tests.coverage.untestable()),
            "patterns": tests.map(|tests| tests.patterns.len()),
            "closed_form": sets().nth(1).map(|tests| tests.patterns.len()),
            "complete": is_complete,
            "note": note,
        }))
    }
}

/// Shares one time limit among the steps of a comparison.
struct Steps<'a> {
    global: &'a Global,
    options: Options,
    limit: Duration,
    interrupt: &'a Interrupt,
    progress: &'a Progress,
}

impl Steps<'_> {
    /// None if its time ends first.
    fn build(
        &self,
        (name, form, observe): Plan,
        source: &Circuit,
        model: &FaultModel,
    ) -> Result<Option<Design>> {
        let mut methods = vec![Method::Auto];
        let mut circuit = if let Some(form) = form {
            let Some(share) = self.begin(name, "building", DESIGNS.len()) else { return Ok(None) };
            let (mut options, began) = (SynthOptions::default(), Instant::now());
            (options.observe, options.time_limit) = (observe, Some(share));
            options.interrupt.clone_from(&self.options.interrupt);
            methods.push(if form == Form::AllenGivone {
                Method::Difference
            } else {
                Method::ReedMuller
            });
            match synthesize(source, form, &options) {
                Err(_) if self.interrupt.is_raised() || began.elapsed() >= share => {
                    return Ok(None);
                }
                made => made?.circuit,
            }
        } else {
            source.clone()
        };
        let faults = FaultList::new(&circuit, model)?;
        fit_cycles(&mut circuit, &faults)?;
        Ok(Some(Design { name, circuit, faults, methods, results: Vec::new() }))
    }

    /// The smallest design goes first, so that the larger ones get the time that it leaves.
    fn search(&self, mut designs: Vec<&mut Design>) {
        designs.sort_by_key(|design| design.faults.len());
        let mut left: usize = designs.iter().map(|design| design.methods.len()).sum();
        for Design { name, circuit, faults, methods, results } in designs {
            for &method in &*methods {
                let doing =
                    if method == Method::Auto { "searching" } else { "finding closed-form tests" };
                let Some(share) = self.begin(name, doing, left) else { return };
                let mut options = self.options.clone();
                (options.method, options.time_limit) = (method, Some(share));
                results.push(generate(circuit, faults, &options));
                left -= 1;
            }
        }
    }

    /// Begins a step, and returns the time that is left divided by `parts`. None if no time is
    /// left.
    fn begin(&self, name: &str, doing: &str, parts: usize) -> Option<Duration> {
        let share = self.global.left_of(self.limit) / parts as u32;
        if share.is_zero() || self.interrupt.is_raised() {
            return None;
        }
        self.progress.begin(format!("{name}: {doing}"));
        Some(share)
    }
}

fn to_text(rows: &[Value]) -> String {
    let cell = |value: &Value| match value {
        Value::Null => "-".to_owned(),
        Value::String(text) => text.clone(),
        figure => figure.to_string(),
    };
    let headings = COLUMNS.map(|column| column.replace('_', " ")).to_vec();
    let cells = rows.iter().map(|row| COLUMNS.map(|column| cell(&row[column])).to_vec());
    let note = |row: &Value| {
        Some(format!("Note: {}: {}\n", cell(&row["design"]), plain(row["note"].as_str()?)))
    };
    let table = aligned(std::iter::once(headings).chain(cells));
    std::iter::once(table).chain(rows.iter().filter_map(note)).collect()
}
