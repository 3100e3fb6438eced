//! Espresso's PLA: one MIN for each cube, which the MAX of each output shares.

use rustc_hash::FxHashMap;

use super::blif::Line;
use crate::design::{Bit, Design, Language, Module, Wire};
use crate::library::Direction;
use crate::limits::{Budget, require_width};
use crate::logic::{Gate, Radix, ValueSet};
use crate::notes::Notes;
use crate::{Circuit, Error, Result};

const TYPES: [&str; 6] = ["f", "fd", "fr", "fdr", "r", "dr"];
const KEYWORDS: [&str; 8] = [".i", ".o", ".p", ".ilb", ".ob", ".type", ".mv", ".end"];

#[derive(Default)]
struct Pla<'a> {
    title: &'a str,
    /// `None` for a binary input, which takes one symbol; any other takes one for each value.
    inputs: Option<Vec<Option<Radix>>>,
    output_count: Option<usize>,
    input_names: Option<Line<'a>>,
    output_names: Option<Line<'a>>,
    /// Which of the on-set (f), the don't-cares (d) and the off-set (r) are given.
    sets: Option<&'static str>,
    declared_cubes: Option<usize>,
    has_ended: bool,
    last_keyword: String,
    cubes: Vec<Cube>,
    /// The symbols of a cube that goes on in the next line.
    pending: Vec<u8>,
}

struct Cube {
    inputs: Vec<ValueSet>,
    /// `1`, `0`, `-` or `~`.
    outputs: Vec<u8>,
    line: usize,
}

pub(super) fn read(text: &str, mut design: Design) -> Result<Circuit> {
    let mut pla = Pla::default();
    let mut last_line = 0;
    for line in Line::all(text) {
        last_line = line.number;
        pla.read(line, design.notes).map_err(|error| error.at_line(last_line))?;
    }
    pla.check_complete(design.notes).map_err(|error| error.at_line(last_line))?;
    let module = pla.module(design.notes)?;
    design.finish(module, Language::Other)
}

impl<'a> Pla<'a> {
    fn read(&mut self, line: Line<'a>, notes: &mut Notes) -> Result<()> {
        let keyword = line.keyword();
        if self.has_ended && matches!(keyword.as_deref(), Some("i" | "o" | "mv")) {
            return Err(Error::new("a second PLA follows `.e`").with_help("keep one in a file"));
        }
        let is_title = keyword.is_none() && self.inputs.is_none() && !is_cube(&line);
        if self.has_ended || is_title {
            let topic = "text before `.i` or after `.e` is not used, on lines";
            notes.list_line(topic, line.number);
            return Ok(());
        }
        let Some(keyword) = keyword else {
            return match self.open_list(&line) {
                Some(names) => {
                    names.words.extend(line.words);
                    Ok(())
                }
                None => self.symbols(&line),
            };
        };
        self.last_keyword.clone_from(&keyword);
        let numbers: Option<Vec<usize>> = line.arguments().iter().map(|n| n.parse().ok()).collect();
        let is_open = self.cubes.is_empty() && self.pending.is_empty();
        match (keyword.as_str(), numbers.as_deref()) {
            ("i", Some(&[count])) if is_open => {
                self.inputs = Some(vec![None; require_width(count)?])
            }
            ("o", Some(&[count @ (1..)])) if is_open => {
                self.output_count = Some(require_width(count)?)
            }
            ("mv", Some(&[all, binary, ref sizes @ .., outputs @ (1..)]))
                if is_open && all.checked_sub(binary) == Some(sizes.len() + 1) =>
            {
                let others = sizes.iter().map(|&size| Radix::new(size).map(Some));
                let inputs = (0..require_width(binary)?).map(|_| Ok(None)).chain(others);
                self.inputs = Some(inputs.collect::<Result<_>>()?);
                self.output_count = Some(require_width(outputs)?);
            }
            ("p", Some(&[count])) => self.declared_cubes = Some(count),
            ("ilb", _) => self.input_names = Some(line),
            ("ob", _) => self.output_names = Some(line),
            ("model" | "name", _) => self.title = line.arguments().first().unwrap_or(&""),
            ("e" | "end", _) => self.has_ended = true,
            ("type", _) => {
                let sets = line.arguments().concat().to_ascii_lowercase();
                self.sets =
                    Some(TYPES.into_iter().find(|&known| known == sets).ok_or_else(|| {
                        Error::new(format!("the type `{sets}` is not supported"))
                            .with_help(format!("use one of {}", TYPES.join(", ")))
                    })?);
            }
            ("phase" | "pair" | "label", _) => {
                notes.list("annotations are not used", &format!(".{keyword}"));
            }
            _ => {
                let word = line.words[0];
                let others = KEYWORDS.into_iter().filter(|&known| known != word);
                return Err(Error::new(format!(
                    "`{word}` is unsupported, malformed or out of place"
                ))
                .suggesting(
                    word,
                    others,
                    "give `.i 4` and `.o 2`, then the cubes",
                ));
            }
        }
        Ok(())
    }

    /// The `.ilb` or `.ob` that `line` goes on with, as it may while names are missing.
    fn open_list(&mut self, line: &Line) -> Option<&mut Line<'a>> {
        let inputs = self.inputs.as_ref()?;
        let (list, wanted) = match self.last_keyword.as_str() {
            "ilb" => (&mut self.input_names, inputs.iter().filter(|it| it.is_none()).count()),
            "ob" => (&mut self.output_names, self.output_count?),
            _ => return None,
        };
        let symbols: usize = line.words.iter().map(|word| word.len()).sum();
        let is_whole_cube = is_cube(line) && symbols >= inputs.len() + self.output_count?;
        list.as_mut().filter(|list| list.arguments().len() < wanted && !is_whole_cube)
    }

    /// Adds the symbols of a line. A cube may span lines, but the next one starts its own.
    fn symbols(&mut self, line: &Line) -> Result<()> {
        let (Some(inputs), Some(output_count)) = (&self.inputs, self.output_count) else {
            return Err(Error::new("a cube stands before `.i` and `.o`")
                .with_help("give the numbers of inputs and outputs first"));
        };
        let symbols = line.words.iter().flat_map(|word| word.bytes());
        self.pending.extend(symbols.filter(|&symbol| symbol != b'|'));
        let width_of = |input: &Option<Radix>| input.map_or(1, Radix::count);
        let input_width: usize = inputs.iter().map(width_of).sum();
        if self.pending.len() < input_width + output_count {
            return Ok(());
        }
        let misfit = || {
            Error::new(format!(
                "the cube does not fit {input_width} input and {output_count} output columns"
            ))
            .with_help("give 0, 1 or - for each input, and 0, 1, - or ~ for each output")
        };
        let mut rest = &self.pending[..];
        let input = |input: &Option<Radix>| {
            let field;
            (field, rest) = rest.split_at(width_of(input));
            match field {
                b"0" | b"1" => Some(ValueSet::only(field[0] - b'0')),
                b"-" | b"2" | b"x" | b"X" => Some(ValueSet::all(Radix::BINARY)),
                _ if field.iter().any(|symbol| !b"01".contains(symbol)) => None,
                _ => Some((0..).zip(field).filter(|(_, s)| **s == b'1').map(|(v, _)| v).collect()),
            }
        };
        let inputs = inputs.iter().map(input).collect::<Option<_>>().ok_or_else(misfit)?;
        let output = |symbol: &u8| match symbol {
            b'1' | b'4' => Some(b'1'),
            b'-' | b'2' => Some(b'-'),
            b'~' | b'3' => Some(b'~'),
            _ => (*symbol == b'0').then_some(b'0'),
        };
        let outputs: Option<Vec<_>> = rest.iter().map(output).collect();
        let outputs = outputs.filter(|outputs| outputs.len() == output_count).ok_or_else(misfit)?;
        self.cubes.push(Cube { inputs, outputs, line: line.number });
        self.pending.clear();
        Ok(())
    }

    fn check_complete(&self, notes: &mut Notes) -> Result<()> {
        let is_short = self.declared_cubes.is_some_and(|count| count > self.cubes.len());
        if !self.pending.is_empty() || (is_short && !self.has_ended) {
            return Err(Error::new("the PLA ends before its last cube does")
                .with_help("check that the file is whole"));
        }
        if let Some(count) = self.declared_cubes.filter(|&count| count != self.cubes.len()) {
            notes.say(&format!("`.p` says {count} cubes, and {} were read", self.cubes.len()));
        }
        Ok(())
    }

    fn module(&self, notes: &mut Notes) -> Result<Module> {
        let mut module = Module::new(self.title, 0);
        let radices = self.inputs.iter().flatten().map(|radix| radix.unwrap_or(Radix::BINARY));
        let radices: Vec<_> = radices.collect();
        let binary_count = self.inputs.iter().flatten().filter(|radix| radix.is_none()).count();
        let inputs = names(self.input_names.as_ref(), 'x', binary_count..=radices.len())?;
        let output_count = self.output_count.unwrap_or(0);
        let outputs = names(self.output_names.as_ref(), 'z', output_count..=output_count)?;
        let mut ports = |names: &[String], direction| -> Vec<Wire> {
            let wires: Vec<_> = names.iter().map(|name| module.wire(name)).collect();
            names
                .iter()
                .zip(&wires)
                .for_each(|(name, &wire)| module.port(name, direction, vec![wire]));
            wires
        };
        let (inputs, outputs) =
            (ports(&inputs, Direction::Input), ports(&outputs, Direction::Output));
        inputs.iter().zip(&radices).for_each(|(&wire, &radix)| module.set_radix(wire, radix));

        let sets = self.sets.unwrap_or("fd");
        let (has_on_set, has_off_set) = (sets.contains('f'), sets.contains('r'));
        let has_dont_cares = self.cubes.iter().any(|cube| cube.outputs.contains(&b'-'));
        if (sets.contains('d') && has_dont_cares) || (has_on_set && has_off_set) {
            let value = u8::from(!has_on_set);
            notes.say(&format!("an output is built as {value} where it is a don't-care"));
        }
        let listed = if has_on_set { b'1' } else { b'0' };
        let mut products = vec![None; self.cubes.len()];
        let (mut literals, mut budget) = (FxHashMap::default(), Budget::TABLES);
        for (column, &output) in outputs.iter().enumerate() {
            let with =
                |symbol| self.cubes.iter().filter(move |cube| cube.outputs[column] == symbol);
            if has_on_set && has_off_set {
                let (on, off) = (with(b'1').collect(), with(b'0').collect());
                require_disjoint(on, off, module.name_of(output), &mut budget)?;
            }
            module.name_helpers_after(output);
            let mut terms = Vec::new();
            for (cube, product) in self.cubes.iter().zip(&mut products) {
                if cube.outputs[column] == listed {
                    module.line = cube.line;
                    let build = || cube.product(&mut module, &inputs, &radices, &mut literals);
                    terms.push(*product.get_or_insert_with(build));
                }
            }
            module.sum(output, &terms, !has_on_set);
        }
        Ok(module)
    }
}

fn is_cube(line: &Line) -> bool {
    line.words.iter().flat_map(|word| word.bytes()).all(|symbol| b"01234-~|".contains(&symbol))
}

/// The names that `line` gives, and numbered ones for the rest.
fn names(
    line: Option<&Line>,
    prefix: char,
    counts: std::ops::RangeInclusive<usize>,
) -> Result<Vec<String>> {
    let given = line.map_or(&[][..], Line::arguments);
    let mut seen = rustc_hash::FxHashSet::default();
    let is_wrong = !counts.contains(&given.len()) || !given.iter().all(|name| seen.insert(name));
    if let Some(line) = line.filter(|_| is_wrong) {
        return Err(Error::new(format!(
            "`{}` needs {} different names",
            line.words[0],
            counts.start()
        ))
        .with_help("give one for each column")
        .at_line(line.number));
    }
    let name = |at: usize| given.get(at).map_or(format!("{prefix}{at}"), |&name| name.to_owned());
    Ok((0..*counts.end()).map(name).collect())
}

impl Cube {
    fn product(
        &self,
        module: &mut Module,
        inputs: &[Wire],
        radices: &[Radix],
        known: &mut FxHashMap<(Wire, ValueSet), Wire>,
    ) -> Bit {
        let mut literals = Vec::new();
        for ((&values, &wire), &radix) in self.inputs.iter().zip(inputs).zip(radices) {
            match values.single() {
                _ if values == ValueSet::all(radix) => {}
                Some(value) if radix == Radix::BINARY => literals.push((wire, value == 1)),
                _ => {
                    let rows = radix.values().map(|value| u8::from(values.contains(value)));
                    let literal = || module.helper_gate(Gate::Table(rows.collect()), &[wire]);
                    literals.push((*known.entry((wire, values)).or_insert_with(literal), true));
                }
            }
        }
        module.product(&literals)
    }
}

/// Refuses an output whose on-set meets its off-set. The cubes are split by one input after
/// another for as long as that leaves fewer pairs to compare.
fn require_disjoint(
    on: Vec<&Cube>,
    off: Vec<&Cube>,
    name: &str,
    budget: &mut Budget,
) -> Result<()> {
    let mut groups = vec![(on, off, 0)];
    while let Some((on, off, input)) = groups.pop() {
        let pairs = on.len() * off.len();
        if pairs > on.len() + off.len() && input < on[0].inputs.len() {
            budget.spend(on.len() + off.len())?;
            let used = on.iter().fold(ValueSet::EMPTY, |used, cube| used | cube.inputs[input]);
            let part = |value| {
                let [on, off]: [Vec<_>; 2] = [&on, &off].map(|cubes| {
                    cubes
                        .iter()
                        .copied()
                        .filter(|cube| cube.inputs[input].contains(value))
                        .collect()
                });
                (on, off, input + 1)
            };
            let parts: Vec<_> = used.iter().map(part).collect();
            if parts.iter().map(|(on, off, _)| on.len() * off.len()).sum::<usize>() < pairs {
                groups.extend(parts);
            } else {
                groups.push((on, off, input + 1));
            }
            continue;
        }
        budget.spend(pairs)?;
        let meet =
            |a: &Cube, b: &Cube| a.inputs.iter().zip(&b.inputs).all(|(&a, &b)| !(a & b).is_empty());
        for a in &on {
            if let Some(b) = off.iter().find(|b| meet(a, b)) {
                let (on, off) = (a.line, b.line);
                return Err(Error::new(format!(
                    "output `{name}` is 1 on line {on} and 0 on line {off} for the same inputs"
                ))
                .with_help("make the two cubes disjoint, or declare `.type fd`")
                .at_line(on.max(off)));
            }
        }
    }
    Ok(())
}
