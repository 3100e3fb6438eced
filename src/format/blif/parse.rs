//! Sorts the lines of a file into models and their statements.

use std::iter::Peekable;

use super::Line;
use crate::notes::Notes;
use crate::{Error, Result};

/// What has no bearing on the logic: timing, attributes, and the encoding of a state machine.
const ANNOTATIONS: &str = "area delay wire wire_load_slope input_arrival output_arrival \
    input_required output_required input_drive output_load max_input_load and_gate_delay \
    default_input_arrival default_output_required default_input_drive default_output_load \
    default_max_input_load cycle clock_event attr attrib param cname spec no_merge latch_order code";

pub(super) const NO_INITIAL_VALUES: &str = "initial values are not used: full scan sets each latch";

const KEYWORDS: [&str; 12] = [
    ".model", ".inputs", ".outputs", ".names", ".table", ".mv", ".default", ".latch", ".reset",
    ".subckt", ".gate", ".end",
];

#[derive(Default)]
pub(super) struct Model<'a> {
    pub(super) name: &'a str,
    pub(super) line: usize,
    pub(super) is_root: bool,
    pub(super) is_black_box: bool,
    pub(super) inputs: Vec<Line<'a>>,
    pub(super) outputs: Vec<Line<'a>>,
    pub(super) domains: Vec<Line<'a>>,
    pub(super) statements: Vec<Statement<'a>>,
}

pub(super) enum Statement<'a> {
    Table(Table<'a>),
    Latch(Line<'a>),
    Clocks(Line<'a>),
    Instance(Line<'a>),
    Connection(Line<'a>),
}

pub(super) struct Table<'a> {
    pub(super) header: Line<'a>,
    pub(super) default: Option<Line<'a>>,
    pub(super) rows: Vec<Line<'a>>,
}

pub(super) fn models<'a>(text: &'a str, notes: &mut Notes) -> Result<Vec<Model<'a>>> {
    let mut lines = Line::all(text).peekable();
    let mut models = Vec::new();
    while let Some(first) = lines.peek() {
        let mut model = Model { line: first.number, ..Model::default() };
        if let Some(header) = lines.next_if(|line| is(line, &["model"])) {
            model.name = header.arguments().first().copied().unwrap_or_default();
        } else if !models.is_empty() {
            return Err(Error::new("there is a statement after `.end`")
                .with_help("start the next model with .model")
                .at_line(model.line));
        }
        while let Some(line) = lines.next_if(|line| !is(line, &["model", "end"])) {
            let number = line.number;
            model.read(line, &mut lines, notes).map_err(|error| error.at_line(number))?;
        }
        while let Some(line) = lines.next_if(|line| is(line, &["end"]) || line.keyword().is_none())
        {
            if !is(&line, &["end"]) {
                notes.list_line("text after `.end` is not used, on lines", line.number);
            }
        }
        models.push(model);
    }
    Ok(models)
}

fn is(line: &Line, keywords: &[&str]) -> bool {
    let word = line.words[0].strip_prefix('.').unwrap_or_default();
    keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

impl<'a> Model<'a> {
    fn read(
        &mut self,
        line: Line<'a>,
        lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
        notes: &mut Notes,
    ) -> Result<()> {
        let Some(keyword) = line.keyword() else {
            return Err(Error::new(format!("`{}` stands outside any table", line.words[0]))
                .with_help("rows follow .names or .table; end a line with \\ to continue it"));
        };
        let mut skip_until = |ends: &[&str]| while lines.next_if(|l| !is(l, ends)).is_some() {};
        match keyword.as_str() {
            "inputs" | "input" => self.inputs.push(line),
            "outputs" | "output" => self.outputs.push(line),
            "mv" => self.domains.push(line),
            "root" => self.is_root = true,
            "blackbox" => self.is_black_box = true,
            "names" | "table" => self.statements.push(Statement::Table(table(line, lines)?)),
            "latch" => self.statements.push(Statement::Latch(line)),
            "clock" => self.statements.push(Statement::Clocks(line)),
            "subckt" | "gate" | "mlatch" => self.statements.push(Statement::Instance(line)),
            "conn" | "barbuf" | "short" => self.statements.push(Statement::Connection(line)),
            "reset" | "r" => {
                table(line, lines)?;
                notes.say(NO_INITIAL_VALUES);
            }
            "exdc" => {
                skip_until(&["model", "end"]);
                notes.say("the don't-cares of .exdc are not used: the network is tested as built");
            }
            "start_kiss" => {
                skip_until(&["end_kiss"]);
                lines.next();
                notes.say("the state table of .start_kiss is not used: only the logic is read");
            }
            "search" | "include" => {
                return Err(Error::new(format!("`.{keyword}` is not supported"))
                    .with_help("append the other file to this one, and remove this line"));
            }
            _ if ANNOTATIONS.split(' ').any(|known| known == keyword) => {
                notes.list("annotations are not used", &format!(".{keyword}"));
            }
            _ => {
                let word = line.words[0];
                return Err(Error::new(format!("`{word}` is unknown or out of place")).suggesting(
                    word,
                    KEYWORDS,
                    "remove the line",
                ));
            }
        }
        Ok(())
    }

    pub(super) fn tables(&self) -> impl Iterator<Item = &Table<'a>> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::Table(table) => Some(table),
            _ => None,
        })
    }
}

fn table<'a>(
    header: Line<'a>,
    lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
) -> Result<Table<'a>> {
    let mut table = Table { header, default: None, rows: Vec::new() };
    let is_default = |line: &Line| is(line, &["default", "def"]);
    while let Some(line) = lines.next_if(|l| !l.words[0].starts_with('.') || is_default(l)) {
        let number = line.number;
        if !is_default(&line) {
            table.rows.push(line);
        } else if table.default.replace(line).is_some() {
            return Err(Error::new("the table has two defaults")
                .with_help("remove one of them")
                .at_line(number));
        }
    }
    Ok(table)
}

/// Whether the tables are those of BLIF-MV. A few small files are valid as either, and `presumed`
/// decides those.
pub(super) fn is_multi_valued(models: &[Model], presumed: bool) -> bool {
    let tables = || models.iter().flat_map(Model::tables);
    let has_own_syntax = |table: &Table| {
        table.default.is_some()
            || is(&table.header, &["table"])
            || table.header.words.contains(&"->")
    };
    if models.iter().any(|model| !model.domains.is_empty()) || tables().any(has_own_syntax) {
        return true;
    }
    let rows = || tables().flat_map(|table| table.rows.iter().map(move |row| (table, row)));
    if rows().any(|(table, row)| row.words.len() < table.header.arguments().len()) {
        return false;
    }
    presumed || rows().any(|(_, row)| row.words.iter().any(|word| word.starts_with('=')))
}
