//! Makes a module of each model that the root uses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Line;
use super::entry::Domain;
use super::parse::{self, Model, NO_INITIAL_VALUES, Statement, Table};
use super::table::{self, Columns};
use crate::circuit::clocking::{Clocking, Trigger};
use crate::design::{Design, Instance, Label, Language, Module, ModuleId, Wire, unknown_top};
use crate::library::{Direction, Pin};
use crate::limits::Budget;
use crate::logic::Gate;
use crate::{ApiName, Circuit, Error, Result};

const LATCH_TYPES: [&str; 5] = ["fe", "re", "ah", "al", "as"];

static BINARY: Domain = Domain::BINARY;

type Domains<'a> = FxHashMap<&'a str, Domain<'a>>;

struct Reader<'a, 'd> {
    design: Design<'d>,
    models: FxHashMap<&'a str, &'a Model<'a>>,
    done: FxHashMap<&'a str, (ModuleId, Domains<'a>)>,
    is_multi_valued: bool,
    table_budget: Budget,
}

/// The model being read.
struct Scope<'a> {
    module: Module,
    wires: FxHashMap<&'a str, Wire>,
    domains: Domains<'a>,
}

/// The text to read, and what is known of where it comes from.
pub(in crate::format) struct Input<'a> {
    pub(in crate::format) text: &'a str,
    /// In one file, the first model is the top one. The files of a folder have no such order.
    pub(in crate::format) is_one_file: bool,
    /// Decides a text that is valid both as BLIF and as BLIF-MV.
    pub(in crate::format) is_presumed_multi_valued: bool,
}

pub(in crate::format) fn read(input: Input, design: Design, top: Option<&str>) -> Result<Circuit> {
    let Input { text, is_one_file, is_presumed_multi_valued } = input;
    let models = parse::models(text, design.notes)?;
    let mut reader = Reader {
        design,
        models: FxHashMap::default(),
        done: FxHashMap::default(),
        is_multi_valued: parse::is_multi_valued(&models, is_presumed_multi_valued),
        table_budget: Budget::TABLES,
    };
    for model in &models {
        if reader.models.insert(model.name, model).is_some() {
            return Err(Error::new(format!("model `{}` is defined twice", model.name))
                .with_help("rename or remove one of the two")
                .at_line(model.line));
        }
    }
    let names = models.iter().map(|model| model.name);
    let root = match top {
        Some(name) => Some(*reader.models.get(name).ok_or_else(|| unknown_top(name, names))?),
        None => super::top::find(&models, is_one_file)?,
    };
    let empty = Model::default();
    let root = root.unwrap_or(&empty);
    let top = reader.scope(root)?.module;
    for model in &models {
        if model.name != root.name && !model.is_black_box && !reader.done.contains_key(model.name) {
            let topic = format!("models that are not used (see {})", ApiName::Top);
            reader.design.notes.list(&topic, model.name);
        }
    }
    reader.design.finish(top, Language::Other)
}

impl<'a> Reader<'a, '_> {
    /// The model with only its ports.
    fn interface(&self, model: &'a Model<'a>) -> Result<Scope<'a>> {
        let module = Module::new(model.name, model.line);
        let mut scope = Scope { module, wires: FxHashMap::default(), domains: Domains::default() };
        model.domains.iter().try_for_each(|line| line.locate(scope.declare(line)))?;
        scope.ports(&model.inputs, Direction::Input);
        scope.ports(&model.outputs, Direction::Output);
        Ok(scope)
    }

    fn scope(&mut self, model: &'a Model<'a>) -> Result<Scope<'a>> {
        self.design.open(model.name)?;
        let mut scope = self.interface(model)?;
        for statement in &model.statements {
            let (Statement::Table(Table { header: line, .. })
            | Statement::Latch(line)
            | Statement::Clocks(line)
            | Statement::Instance(line)
            | Statement::Connection(line)) = statement;
            scope.module.line = line.number;
            line.locate(match statement {
                Statement::Table(table) if self.is_multi_valued => self.table(table, &mut scope),
                Statement::Table(table) => scope.cover(table),
                Statement::Latch(_) => self.latch(line.arguments(), &mut scope),
                Statement::Instance(_) => self.instance(line, &mut scope),
                Statement::Clocks(_) => {
                    scope.controls(line.arguments());
                    Ok(())
                }
                Statement::Connection(_) => scope.connect(line.arguments()),
            })?;
        }
        scope.module.line = model.line;
        if model.inputs.is_empty() {
            self.design.infer_ports(&mut scope.module, Direction::Input);
        }
        // With flip-flops, the next states are the outputs, and none need be inferred.
        if model.outputs.is_empty() && scope.module.flip_flops.is_empty() {
            self.design.infer_ports(&mut scope.module, Direction::Output);
        }
        self.design.close();
        Ok(self.with_radices(scope))
    }

    fn with_radices(&self, mut scope: Scope<'a>) -> Scope<'a> {
        if self.is_multi_valued {
            for (name, &wire) in &scope.wires {
                scope.module.set_radix(wire, scope.domains.get(name).unwrap_or(&BINARY).radix);
            }
        }
        scope
    }

    fn table(&mut self, table: &Table<'a>, scope: &mut Scope<'a>) -> Result<()> {
        let (names, input_count) = table::header(table, self.design.notes)?;
        let wires: Vec<_> = names.iter().map(|name| scope.wire(name)).collect();
        let domains = names.iter().map(|name| scope.domains.get(name).unwrap_or(&BINARY)).collect();
        let columns = Columns { names, domains, input_count };
        let (inputs, outputs) = wires.split_at(input_count);
        for (&output, rows) in outputs.iter().zip(columns.functions(table, &mut self.table_budget)?)
        {
            let gate =
                if inputs.is_empty() { Gate::Const(rows[0]) } else { Gate::Table(rows.into()) };
            scope.module.gate(output, gate, inputs).is_optional = false;
        }
        Ok(())
    }

    fn latch(&mut self, words: &[&'a str], scope: &mut Scope<'a>) -> Result<()> {
        let is_type = |word: &str| LATCH_TYPES.iter().any(|known| known.eq_ignore_ascii_case(word));
        let (data, state, clock, initial) = match *words {
            [data, state, kind, clock, ref rest @ ..] if is_type(kind) && rest.len() < 2 => {
                (data, state, Some((kind, clock)), rest.first())
            }
            [data, state, ref rest @ ..] if matches!(rest, [] | ["0" | "1" | "2" | "3"]) => {
                (data, state, None, rest.first())
            }
            _ => {
                return Err(Error::new("the latch is malformed")
                    .with_help("write `.latch INPUT OUTPUT [TYPE CLOCK] [INITIAL]`"));
            }
        };
        if matches!(initial, Some(&("0" | "1"))) {
            self.design.notes.say(NO_INITIAL_VALUES);
        }
        let (state, data) = (scope.wire(state), scope.wire(data));
        let trigger = clock.map_or(Trigger::Implied, |(kind, clock)| {
            scope.controls(&[clock]);
            match (kind.to_ascii_lowercase().as_str(), scope.wire(clock)) {
                (edge @ ("re" | "fe"), clock) => Trigger::Edge(clock, edge == "re"),
                (level @ ("ah" | "al"), clock) => Trigger::Level(clock, level == "ah"),
                _ => Trigger::Unknown,
            }
        });
        scope.module.flip_flop(state, data).clocking = Clocking::of(trigger);
        Ok(())
    }

    /// `.subckt MODEL [INSTANCE] FORMAL=ACTUAL ...`, `.gate` and `.mlatch`.
    fn instance(&mut self, line: &Line<'a>, scope: &mut Scope<'a>) -> Result<()> {
        let malformed = || {
            Error::new("the instance is malformed").with_help("write `.subckt MODEL port=net ...`")
        };
        let (&name, words) = line.arguments().split_first().ok_or_else(malformed)?;
        let (pairs, loose) = connections(words).ok_or_else(malformed)?;
        let label = match (line.keyword().as_deref(), &loose[..]) {
            (Some("mlatch"), [clock] | [clock, _]) => {
                scope.controls(&[clock]);
                None
            }
            (_, [] | [_]) => loose.first(),
            _ => return Err(malformed()),
        };
        let module = match self.models.get(name).copied() {
            Some(model) if self.is_usable(model) => self.definition(model)?,
            _ => {
                let pins: Vec<_> = pairs.iter().map(|&(formal, _)| Pin::named(formal)).collect();
                self.design.cell(name, &pins, &[])?
            }
        };
        let mut connected = FxHashSet::default();
        let mut connections = Vec::new();
        for (formal, actual) in pairs {
            let port = &self.design.module(module).ports[self.design.port_id(module, formal)?];
            let inside = self.done.get(name).and_then(|(_, domains)| domains.get(formal));
            if inside.zip(scope.domains.get(actual)).is_some_and(|(a, b)| !a.agrees_with(b)) {
                return Err(Error::new(format!("`{formal}` and `{actual}` have different values"))
                    .with_help("declare them alike with .mv in both models"));
            }
            if !connected.insert(formal) {
                return Err(Error::new(format!("port `{formal}` is connected twice")));
            }
            connections.push((port.wires[0], scope.wire(actual)));
        }
        let numbered = || format!("{name}_{}", scope.module.instances.len() + 1);
        let name = label.map_or_else(numbered, |&label| label.to_owned());
        let label = if label.is_some() { Label::Given } else { Label::Numbered };
        scope.module.instances.push(Instance {
            name,
            label,
            module,
            connections,
            line: line.number,
        });
        Ok(())
    }

    /// Whether an instance is to be taken from the model, and not from a library.
    fn is_usable(&self, model: &Model) -> bool {
        let library = self.design.library;
        let has_ports = !model.inputs.is_empty() || !model.outputs.is_empty();
        !library.defines(model.name)
            && if library.is_black_box(model.name) { has_ports } else { !model.is_black_box }
    }

    fn definition(&mut self, model: &'a Model<'a>) -> Result<ModuleId> {
        if let Some(&(id, _)) = self.done.get(model.name) {
            return Ok(id);
        }
        let Scope { module, domains, .. } = match self.design.library.is_black_box(model.name) {
            true => self.interface(model).map(|scope| self.with_radices(scope))?,
            false => self.scope(model)?,
        };
        let id = self.design.add(module)?;
        self.done.insert(model.name, (id, domains));
        Ok(id)
    }
}

type Pairs<'a> = Vec<(&'a str, &'a str)>;

/// The pairs `formal=actual`, with or without blanks around the sign, and the other words.
fn connections<'a>(words: &[&'a str]) -> Option<(Pairs<'a>, Vec<&'a str>)> {
    let (mut pairs, mut loose) = (Vec::new(), Vec::new());
    let mut words = words.iter().copied();
    while let Some(word) = words.next() {
        let Some((formal, actual)) = word.split_once('=') else {
            loose.push(word);
            continue;
        };
        let formal = if formal.is_empty() { loose.pop()? } else { formal };
        pairs.push((formal, if actual.is_empty() { words.next()? } else { actual }));
    }
    Some((pairs, loose))
}

impl<'a> Scope<'a> {
    fn wire(&mut self, name: &'a str) -> Wire {
        *self.wires.entry(name).or_insert_with(|| self.module.wire(name))
    }

    fn declare(&mut self, line: &Line<'a>) -> Result<()> {
        let (variables, domain) = Domain::declared(line)?;
        for name in variables {
            if self.domains.insert(name, domain.clone()).is_some_and(|earlier| earlier != domain) {
                return Err(Error::new(format!(
                    "`{name}` is declared twice, with different values"
                ))
                .with_help("keep one of the two"));
            }
        }
        Ok(())
    }

    fn ports(&mut self, lines: &[Line<'a>], direction: Direction) {
        for line in lines {
            self.module.line = line.number;
            for name in line.arguments() {
                let wire = self.wire(name);
                self.module.port(name, direction, vec![wire]);
            }
        }
    }

    fn controls(&mut self, names: &[&'a str]) {
        for name in names {
            let wire = self.wire(name);
            self.module.controls.push(wire);
        }
    }

    fn connect(&mut self, names: &[&'a str]) -> Result<()> {
        let &[from, to] = names else {
            return Err(Error::new("a connection joins two nets").with_help("name both of them"));
        };
        let (from, to) = (self.wire(from), self.wire(to));
        self.module.join(from, to);
        Ok(())
    }

    /// A table of BLIF: the cubes where the output is 1, or else those where it is 0.
    fn cover(&mut self, table: &Table<'a>) -> Result<()> {
        let wires: Vec<_> = table.header.arguments().iter().map(|name| self.wire(name)).collect();
        let (&output, inputs) = wires.split_last().ok_or_else(|| {
            Error::new("`.names` has no output").with_help("list the inputs, then the output")
        })?;
        self.module.name_helpers_after(output);
        let (mut cubes, mut level) = (Vec::new(), None);
        for row in &table.rows {
            if let [_, .., outputs] = row.words[..]
                && outputs.len() > 1
            {
                return Err(Error::new(format!(
                    "`.names` has one output, but the row gives {}",
                    outputs.len()
                ))
                .with_help("write a `.names` for each output, or give the table as a PLA")
                .at_line(row.number));
            }
            let (cube, value) = row.locate(cube(&row.words.concat(), inputs))?;
            if *level.get_or_insert(value) != value {
                return Err(Error::new("the cover has rows for both 0 and 1")
                    .with_help("list only the rows of one value; for BLIF-MV, write .table")
                    .at_line(row.number));
            }
            cubes.push(cube);
        }
        // An inverter is a gate of its own, not the one that covers share.
        if let [cube] = &mut cubes[..]
            && let [(_, value @ false)] = &mut cube[..]
        {
            (*value, level) = (true, level.map(|level| !level));
        }
        let products: Vec<_> = cubes.iter().map(|cube| self.module.product(cube)).collect();
        self.module.sum(output, &products, level == Some(false));
        Ok(())
    }
}

/// The literals of a row, and the output's value.
fn cube(row: &str, inputs: &[Wire]) -> Result<(Vec<(Wire, bool)>, bool)> {
    match row.as_bytes() {
        [cube @ .., value @ (b'0' | b'1')]
            if cube.len() == inputs.len() && cube.iter().all(|symbol| b"01-".contains(symbol)) =>
        {
            let literals = inputs.iter().zip(cube).filter(|&(_, &symbol)| symbol != b'-');
            Ok((literals.map(|(&wire, &symbol)| (wire, symbol == b'1')).collect(), *value == b'1'))
        }
        _ => Err(Error::new(format!("the row does not fit a cover of {} inputs", inputs.len()))
            .with_help("give 0, 1 or - for each input, a space, and then 0 or 1")),
    }
}
