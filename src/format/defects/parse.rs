//! The text of defect tables, before it meets a circuit.

use std::borrow::Cow;

use crate::format::words;
use crate::logic::{DONT_CARE, Gate, Radix, parse_digit};
use crate::{Error, Result};

/// The newest version of the format. A file that states none is of version 1.
const VERSION: u32 = 1;

const KEYS: [&str; 7] = ["version", "cell", "gate", "inputs", "outputs", "radix", "defect"];

/// The defects of one kind of cell or gate.
pub(super) struct Section {
    pub(super) line: usize,
    pub(super) subject: Subject,
    pub(super) defects: Vec<Defect>,
}

pub(super) enum Subject {
    Cell { name: String, inputs: Vec<String>, outputs: Vec<String> },
    Gate { gate: Gate, radix: Option<Radix> },
}

pub(super) struct Defect {
    pub(super) line: usize,
    pub(super) name: String,
    /// At least one, and all of as many cycles.
    pub(super) rows: Vec<Row>,
}

pub(super) struct Row {
    pub(super) line: usize,
    /// For each cycle, a value or [`DONT_CARE`] for each input.
    pub(super) cycles: Vec<Vec<u8>>,
    pub(super) response: Vec<u8>,
}

impl Section {
    /// The number of inputs. A gate has as many as its first row.
    pub(super) fn input_count(&self) -> usize {
        match &self.subject {
            Subject::Cell { inputs, .. } => inputs.len(),
            Subject::Gate { .. } => self.defects[0].rows[0].cycles[0].len(),
        }
    }

    fn output_count(&self) -> usize {
        match &self.subject {
            Subject::Cell { outputs, .. } => outputs.len(),
            Subject::Gate { .. } => 1,
        }
    }
}

pub(super) fn sections(text: &str) -> Result<Vec<Section>> {
    let mut sections = Vec::new();
    for (at, line) in (1..).zip(text.lines()) {
        read_line(&mut sections, at, line).map_err(|error| error.at_line(at))?;
    }
    if sections.is_empty() {
        return Err(Error::new("the file has no defect tables")
            .with_help("start one with `cell: NAME` or `gate: KEYWORD`"));
    }
    sections.iter().try_for_each(require_complete).map(|()| sections)
}

fn read_line(sections: &mut Vec<Section>, at: usize, line: &str) -> Result<()> {
    let keyed = line.split_once(':').filter(|(key, _)| !key.contains(['#', '"']));
    let Some((key, rest)) = keyed else {
        let words = words::split(line)?;
        return if words.is_empty() { Ok(()) } else { add_row(sections, row(at, &words)?) };
    };
    let (key, words) = (key.trim().to_ascii_lowercase(), words::split(rest)?);
    let mut begin = |subject| sections.push(Section { line: at, subject, defects: Vec::new() });
    match &*key {
        "version" => require_version(only(&key, &words)?)?,
        "cell" => {
            let name = only(&key, &words)?.to_owned();
            begin(Subject::Cell { name, inputs: Vec::new(), outputs: Vec::new() });
        }
        "gate" => begin(Subject::Gate { gate: gate(&words.join(" "))?, radix: None }),
        "defect" => add_defect(current(sections)?, at, only(&key, &words)?)?,
        "inputs" | "outputs" | "radix" => describe(current(sections)?, &key, &words)?,
        _ => {
            let help = format!("the keys are {}", KEYS.join(", "));
            return Err(Error::new(format!("unknown key `{key}`")).suggesting(&key, KEYS, help));
        }
    }
    Ok(())
}

fn only<'w>(key: &str, words: &'w [Cow<str>]) -> Result<&'w str> {
    match words {
        [word] => Ok(word),
        _ => Err(Error::new(format!("`{key}:` takes one word, not {}", words.len()))
            .with_help("put a name with spaces in double quotes")),
    }
}

fn require_version(word: &str) -> Result<()> {
    match word.parse() {
        Ok(1..=VERSION) => Ok(()),
        _ => Err(Error::new(format!(
            "the file is of version {word}, and this release reads {VERSION}"
        ))
        .with_help("use a later release of mvatpg")),
    }
}

fn gate(text: &str) -> Result<Gate> {
    Gate::parse(text).unwrap_or_else(|| {
        Err(Error::new(format!("unknown gate `{text}`")).with_help(
            "write it as in a netlist, such as MIN or CYCLE[1]; a library cell takes `cell:`",
        ))
    })
}

fn current(sections: &mut [Section]) -> Result<&mut Section> {
    sections.last_mut().ok_or_else(|| {
        Error::new("no table has begun").with_help("first write `cell: NAME` or `gate: KEYWORD`")
    })
}

fn describe(section: &mut Section, key: &str, words: &[Cow<str>]) -> Result<()> {
    let is_early = section.defects.is_empty();
    let pins = match (&mut section.subject, key) {
        (Subject::Cell { inputs, .. }, "inputs") if is_early && inputs.is_empty() => inputs,
        (Subject::Cell { outputs, .. }, "outputs") if is_early && outputs.is_empty() => outputs,
        (Subject::Gate { radix: radix @ None, .. }, "radix") if is_early => {
            *radix = Some(Radix::new(only(key, words)?.parse().map_err(|_| {
                Error::new("the radix is not a number").with_help("write it as in `radix: 3`")
            })?)?);
            return Ok(());
        }
        _ => {
            return Err(Error::new(format!("`{key}:` does not belong here")).with_help(
                "before its defects, a cell has `inputs:` and `outputs:` once, and a gate may have `radix:`",
            ));
        }
    };
    for word in words {
        if pins.iter().any(|pin| pin == word) {
            return Err(Error::new(format!("pin `{word}` is listed twice")).with_help("keep one"));
        }
        pins.push(word.to_string());
    }
    Ok(())
}

fn add_defect(section: &mut Section, line: usize, name: &str) -> Result<()> {
    if let Some(earlier) = section.defects.iter().find(|defect| defect.name == name) {
        return Err(Error::new(format!("defect `{name}` is listed twice"))
            .with_help(format!("it is on line {} too; rename one", earlier.line)));
    }
    section.defects.push(Defect { line, name: name.to_owned(), rows: Vec::new() });
    Ok(())
}

fn row(line: usize, words: &[Cow<str>]) -> Result<Row> {
    let help = "write the inputs and then the wrong response, as in `01 1`; for two cycles, the \
                inputs of each, as in `11 01 0`";
    let (2..=3, Some((response, cycles))) = (words.len(), words.split_last()) else {
        return Err(Error::new(format!("`{}` is not a row", words.join(" "))).with_help(help));
    };
    let values = |word: &Cow<str>| {
        let value = |digit| match digit {
            'x' | 'X' => Ok(DONT_CARE),
            _ => parse_digit(digit).ok_or_else(|| {
                Error::new(format!("`{digit}` in `{word}` is no digit")).with_help(help)
            }),
        };
        word.chars().map(value).collect::<Result<Vec<_>>>()
    };
    let row = Row {
        line,
        cycles: cycles.iter().map(values).collect::<Result<_>>()?,
        response: values(response)?,
    };
    if row.response.contains(&DONT_CARE) {
        return Err(Error::new("a response cannot be x")
            .with_help("leave out a row in which the defect gives no sure value"));
    }
    Ok(row)
}

fn add_row(sections: &mut [Section], row: Row) -> Result<()> {
    let defect = current(sections)?.defects.last_mut().ok_or_else(|| {
        Error::new("this row belongs to no defect").with_help("first write `defect: NAME`")
    })?;
    if defect.rows.first().is_some_and(|first| first.cycles.len() != row.cycles.len()) {
        return Err(Error::new(format!(
            "defect `{}` has rows of one cycle and of two",
            defect.name
        ))
        .with_help("list each sort under a name of its own, since they take different patterns"));
    }
    defect.rows.push(row);
    Ok(())
}

fn require_complete(section: &Section) -> Result<()> {
    let refuse =
        |line, message: String, help: &str| Err(Error::new(message).with_help(help).at_line(line));
    if let Some(empty) = section.defects.iter().find(|defect| defect.rows.is_empty()) {
        let message = format!("defect `{}` has no rows", empty.name);
        return refuse(
            empty.line,
            message,
            "list its wrong rows, or leave out a defect that has none",
        );
    }
    if section.defects.is_empty() {
        return refuse(
            section.line,
            "this table has no defects".into(),
            "add `defect: NAME` and its rows",
        );
    }
    let (inputs, outputs) = (section.input_count(), section.output_count());
    if inputs == 0 || outputs == 0 {
        let help = "list the pins in the order of the digits, as in `inputs: A B` and `outputs: Y`";
        return refuse(section.line, "this table lacks its inputs or its outputs".into(), help);
    }
    let fits = |row: &&Row| {
        row.response.len() == outputs && row.cycles.iter().all(|it| it.len() == inputs)
    };
    match section.defects.iter().flat_map(|defect| &defect.rows).find(|row| !fits(row)) {
        None => Ok(()),
        Some(row) => {
            let help = format!(
                "give {inputs} for the inputs of each cycle, and {outputs} for the response"
            );
            refuse(row.line, "this row has the wrong number of digits".into(), &help)
        }
    }
}
