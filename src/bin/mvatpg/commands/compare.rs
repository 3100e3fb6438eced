//! `mvatpg compare`.

use std::sync::Arc;
use std::time::{Duration, Instant};

use mvatpg::form::{Form, SynthOptions, synthesize};
use mvatpg::{Circuit, Effort, FaultList, FaultModel, Method, Options, Result, TestSet, generate};
use serde_json::{Value, json};

use crate::args::circuit::CircuitArgs;
use crate::args::search::seconds;
use crate::progress::Progress;
use crate::signals::Interrupt;
use crate::table::{aligned, plain};
use crate::{Global, Outcome, output};

/// Weigh area against test length: the circuit as given, and its function in each form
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

/// Unless the effort has one of its own. A form can be thousands of times as large as its source.
const DEFAULT_LIMIT: Duration = Duration::from_secs(30);

/// The name, the form, and whether it has the observing multiplier.
const DESIGNS: [(&str, Option<Form>, bool); 4] = [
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
    let results = Progress::of(|progress| {
        options.observer = progress.observer();
        let limit = options.limit().unwrap_or(DEFAULT_LIMIT);
        let mut run =
            Comparison { args, global, options, limit, interrupt, progress, steps_left: 0 };
        let mut steps_left: u32 = DESIGNS.iter().map(|&(_, form, _)| steps_of(form)).sum();
        DESIGNS.map(|(name, form, observe)| {
            run.steps_left = steps_left;
            steps_left -= steps_of(form);
            run.design(name, &source, form, observe)
        })
    });
    if let (Err(error), true) = (&results[0], results.iter().all(Result::is_err)) {
        return Err(error.clone());
    }
    let row = |(result, (name, ..)): (Result<Value>, (&str, _, _))| {
        result.unwrap_or_else(|error| json!({ "design": name, "note": error.message() }))
    };
    let rows: Vec<_> = results.into_iter().zip(DESIGNS).map(row).collect();
    if global.json {
        output::print_json(&json!({ "designs": rows }))?;
    } else {
        output::print(to_text(&rows))?;
    }
    let is_cut_short = rows.iter().any(|row| row["complete"] == false);
    Ok(if is_cut_short { Outcome::Shortfall } else { Outcome::Done })
}

/// A form is built, and then searched twice.
fn steps_of(form: Option<Form>) -> u32 {
    if form.is_some() { 3 } else { 1 }
}

struct Comparison<'a> {
    args: &'a Args,
    global: &'a Global,
    options: Options,
    limit: Duration,
    interrupt: Interrupt,
    progress: &'a Progress,
    steps_left: u32,
}

impl Comparison<'_> {
    fn design(
        &mut self,
        name: &str,
        source: &Circuit,
        form: Option<Form>,
        observe: bool,
    ) -> Result<Value> {
        let Some(form) = form else { return self.measure(name, source, None) };
        let unbuilt = |run: &Self| {
            let note = format!("{} came before it was built", run.interrupt.cause());
            Ok(json!({ "design": name, "complete": false, "note": note }))
        };
        let Some(share) = self.begin(name, "building") else { return unbuilt(self) };
        // Without the circuit its searches need no time, so it may take half of theirs.
        let (limit, began) = (share.saturating_mul(2), Instant::now());
        let mut options = SynthOptions::default();
        (options.observe, options.time_limit) = (observe, Some(limit));
        options.interrupt.clone_from(&self.options.interrupt);
        match synthesize(source, form, &options) {
            Err(_) if self.interrupt.is_raised() || began.elapsed() >= limit => unbuilt(self),
            made => self.measure(name, &made?.circuit, Some(form)),
        }
    }

    fn measure(&mut self, name: &str, circuit: &Circuit, form: Option<Form>) -> Result<Value> {
        let faults = FaultList::new(circuit, &self.args.faults.clone().unwrap_or_default())?;
        let tests = self.search(name, circuit, &faults, Method::Auto)?;
        let own_method =
            |form| if form == Form::AllenGivone { Method::Difference } else { Method::ReedMuller };
        let closed = form.map(|form| self.search(name, circuit, &faults, own_method(form)));
        let (closed, refusal) = match closed.transpose() {
            Ok(closed) => (closed, None),
            Err(error) => (None, Some(error)),
        };
        let searches = || closed.iter().chain([&tests]).map(Option::as_ref);
        let is_complete =
            searches().all(|tests| tests.is_some_and(|it| it.coverage.aborted() == 0));
        let cause = self.interrupt.cause();
        let shortfall = if is_complete {
            let is_cut_short = searches().flatten().any(|tests| tests.is_cut_short);
            is_cut_short
                .then(|| format!("{cause} ended a search; its set is complete, but may be large"))
        } else {
            Some(format!("{cause} left some faults open"))
        };
        Ok(json!({
            "design": name,
            "inputs": circuit.input_count(),
            "outputs": circuit.output_count(),
            "gates": circuit.gate_count(),
            "lines": circuit.line_count(),
            "faults": faults.len(),
            "untestable": tests.as_ref().map(|tests| tests.coverage.untestable()),
            "patterns": tests.as_ref().map(|tests| tests.patterns.len()),
            "closed_form": closed.flatten().map(|tests| tests.patterns.len()),
            "complete": is_complete,
            "note": refusal.as_ref().map(|error| error.message()).or(shortfall.as_deref()),
        }))
    }

    /// None if the time is up.
    fn search(
        &mut self,
        name: &str,
        circuit: &Circuit,
        faults: &FaultList,
        method: Method,
    ) -> Result<Option<TestSet>> {
        let doing = if method == Method::Auto { "searching" } else { "finding closed-form tests" };
        let Some(share) = self.begin(name, doing) else { return Ok(None) };
        let mut options = self.options.clone();
        (options.method, options.time_limit) = (method, Some(share));
        generate(circuit, faults, &options).map(Some)
    }

    /// Begins the next step, and returns its share of the time that is left, if any is.
    fn begin(&mut self, name: &str, doing: &str) -> Option<Duration> {
        let share = self.global.left_of(self.limit) / self.steps_left;
        self.steps_left -= 1;
        let has_time = !share.is_zero() && !self.interrupt.is_raised();
        has_time.then(|| self.progress.begin(format!("{name}: {doing}"))).map(|()| share)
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
