//! Sorts statements into subcircuits, and follows `.include` and `.lib`.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::card::{Card, without_quotes};
use super::definitions::{Definitions, Entry, ModelCard, Role, Scope, ScopeId, TOP_LEVEL};
use super::signs::is_title;
use super::statement::{Statement, is_one_of, names_file, statements};
use crate::format::files::{Files, Text};
use crate::format::source::Source;
use crate::limits::{Budget, require_depth};
use crate::notes::Notes;
use crate::{Error, Result};

/// Analyses and their output.
const BENCH: &str = ".ac .biaschk .disto .dout .fft .four .graph .ic .lin .lprobe .lstb .meas \
    .measure .net .noise .nodeset .op .plot .power .print .probe .pss .pz .sample .save .sens .sp \
    .step .stim .tf .title .tran .vec .width .backanno .dcvolt .load";

/// What a simulator needs, though it connects nothing.
const SETTINGS: &str = ".csparam .func .hdl .opt .option .options .osdi .prot .protect .temp \
    .unprot .unprotect";

type Statements = Rc<[Rc<Statement>]>;

struct Loader<'a, 'b> {
    files: &'b mut Files<'a>,
    notes: &'b mut Notes,
    definitions: Definitions,
    /// Each included file is cut into statements once.
    known: FxHashMap<PathBuf, Statements>,
    /// The files and sections that are being read.
    open: Vec<(PathBuf, Option<String>)>,
    /// The subcircuits that await their `.ends`.
    scopes: Vec<ScopeId>,
    is_main_file: bool,
    statements: Budget,
    bytes: Budget,
}

/// Reads the `main` file, if there is one, and `libraries`. Each must be in `files`.
pub(super) fn load<'a>(
    main: Option<Text<'a>>,
    libraries: &[Text<'a>],
    files: &mut Files<'a>,
    notes: &mut Notes,
) -> Result<Definitions> {
    let definitions = Definitions {
        scopes: vec![Scope { name: "top".to_owned(), ..Scope::default() }],
        globals: FxHashSet::default(),
        swept: FxHashSet::default(),
        missing_files: Vec::new(),
        entries: Vec::new(),
    };
    let mut loader = Loader {
        files,
        notes,
        definitions,
        known: FxHashMap::default(),
        open: Vec::new(),
        scopes: Vec::new(),
        is_main_file: false,
        statements: Budget::STATEMENTS,
        bytes: Budget::NAMES,
    };
    let texts = libraries.iter().map(|&text| (text, false)).chain(main.map(|text| (text, true)));
    for (text, is_main_file) in texts {
        loader.is_main_file = is_main_file;
        let entry = loader.given_file(text)?;
        loader.definitions.entries.push(entry);
    }
    Ok(loader.definitions)
}

/// The file is one that a simulator can be given.
fn includable(path: &Path) -> Option<PathBuf> {
    let is_gzipped = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz"));
    path.canonicalize().ok().filter(|real| real.is_file() && !is_gzipped)
}

impl<'a> Loader<'a, '_> {
    fn given_file(&mut self, (text, before): Text<'a>) -> Result<Entry> {
        let mut all: Vec<_> = statements(text, before).into_iter().map(Rc::new).collect();
        let mut entries = Vec::new();
        if is_title(&all, text, before) {
            let title = all.remove(0);
            if Card::of(&title.text).words.len() >= 3 {
                self.notes.list("the first line is taken as a title", &title.text);
            }
            entries.push(Entry::Statement(title, Role::Bench));
        }
        let path = self.files.path_at(before + 1);
        self.files.search_path.extend(path.and_then(Path::parent).map(Path::to_owned));
        self.open.extend(path.and_then(|it| it.canonicalize().ok()).map(|real| (real, None)));
        entries.extend(self.file(&all)?);
        self.open.clear();
        if let Some(&scope) = self.scopes.last() {
            let Scope { name, line, .. } = &self.definitions.scopes[scope];
            let error = Error::new(format!("subcircuit `{name}` has no end"));
            return Err(error.with_help("end it with .ends").at_line(*line));
        }
        Ok(Entry::File { path: path.and_then(includable), section: None, entries })
    }

    fn file(&mut self, statements: &[Rc<Statement>]) -> Result<Vec<Entry>> {
        let (mut entries, mut rest) = (Vec::new(), statements);
        let last_section_end = statements.iter().rposition(|it| it.keyword() == ".endl");
        while let [statement, after @ ..] = rest {
            let at_line = |error: Error| error.at_line(statement.line);
            self.statements
                .spend(1)
                .and(self.bytes.spend(statement.text.len()))
                .map_err(at_line)?;
            let keyword = statement.keyword();
            let may_be_section = last_section_end > Some(statements.len() - rest.len());
            let block_end = match keyword.as_str() {
                ".control" => Some(".endc"),
                ".data" => Some(".enddata"),
                ".lib" if may_be_section && section_name(statement).is_some() => Some(".endl"),
                _ => None,
            };
            rest = after;
            let role = if let Some(end) = block_end {
                rest = &rest[block_length(rest, end).map_err(at_line)? + 1..];
                Role::Bench
            } else if names_file(&keyword) {
                entries.push(self.include(statement).map_err(at_line)?);
                continue;
            } else if keyword == ".end" || keyword == ".alter" {
                if let Some(next) = std::mem::take(&mut rest).first() {
                    let topic = format!("what follows {keyword} is not read, from line");
                    self.notes.list_line(&topic, next.line);
                }
                Role::Bench
            } else {
                self.statement(statement, &keyword).map_err(at_line)?
            };
            entries.push(Entry::Statement(statement.clone(), role));
        }
        Ok(entries)
    }

    fn scope_id(&self) -> ScopeId {
        self.scopes.last().copied().unwrap_or(TOP_LEVEL)
    }

    fn scope(&mut self) -> &mut Scope {
        let id = self.scope_id();
        &mut self.definitions.scopes[id]
    }

    fn statement(&mut self, statement: &Rc<Statement>, keyword: &str) -> Result<Role> {
        if !keyword.starts_with(['.', '*']) {
            self.scope().devices.push(statement.clone());
            return Ok(match statement.letter() {
                _ if self.scope_id() != TOP_LEVEL => Role::Definition,
                'v' => Role::Bench,
                _ => Role::Device,
            });
        }
        let card = Card::of(&statement.text);
        let names = card.words.iter().skip(1);
        match keyword {
            ".subckt" | ".macro" => self.begin(&card, statement.line)?,
            ".ends" | ".eom" => self.end()?,
            ".param" | ".params" | ".parameter" | ".parameters" => self.set_parameters(&card),
            ".model" => self.define_model(&card),
            // CDL may put `:P` or `:G` after a name.
            ".global" | "*.global" => self.definitions.globals.extend(
                names.map(|name| name.split(':').next().unwrap_or_default().to_lowercase()),
            ),
            "*.pininfo" => {
                let pins = names.filter_map(|word| word.rsplit_once(':'));
                let pins = pins.filter(|(_, direction)| is_one_of(direction, &["i", "o"]));
                let pin = |(pin, way): (&str, &str)| (pin.to_owned(), is_one_of(way, &["o"]));
                self.scope().directions.extend(pins.map(pin));
            }
            ".dc" => {
                self.definitions.swept.extend(names.map(|name| name.to_lowercase()));
                return Ok(Role::Bench);
            }
            _ if BENCH.split(' ').any(|own| own == keyword) => return Ok(Role::Bench),
            _ if SETTINGS.split(' ').any(|own| own == keyword) => {}
            _ => {
                let error = Error::new(format!("`{}` is not supported", card.word(0)))
                    .with_help("write the circuit out without it");
                self.scope().refusal.get_or_insert(error.at_line(statement.line));
            }
        }
        Ok(Role::Definition)
    }

    fn set_parameters(&mut self, card: &Card) {
        let parameters = card.parameters.iter();
        let parameters = parameters.map(|&(name, value)| (name.to_lowercase(), value.to_owned()));
        self.scope().parameters.extend(parameters);
    }

    fn define_model(&mut self, card: &Card) {
        // A model that is binned by size is `name.1`, `name.2` and so on.
        let name = card.word(1).to_lowercase();
        let bin = name.rsplit_once('.').filter(|(_, bin)| bin.parse::<u32>().is_ok());
        let name = bin.map_or(&*name, |(name, _)| name).to_owned();
        let kind = card.word(2).split('(').next().unwrap_or_default().to_lowercase();
        let threshold = ["vto", "vt0", "vth0", "vtho"].iter().find_map(|it| card.parameter(it));
        let model = ModelCard {
            kind,
            threshold: threshold.map(str::to_owned),
            has_other_thresholds: false,
        };
        let first = self.scope().models.entry(name).or_insert(model);
        first.has_other_thresholds |= first.threshold.as_deref() != threshold;
    }

    fn begin(&mut self, card: &Card, line: usize) -> Result<()> {
        require_depth(self.scopes.len())?;
        let [_, name, ports @ ..] = &card.words[..] else {
            return Err(
                Error::new("the subcircuit has no name").with_help("write .subckt NAME PORTS")
            );
        };
        let scope = Scope {
            name: (*name).to_owned(),
            line,
            parent: Some(self.scope_id()),
            is_in_main_file: self.is_main_file,
            ports: ports.iter().map(|&port| port.to_owned()).collect(),
            ..Scope::default()
        };
        self.scopes.push(self.definitions.scopes.len());
        self.definitions.scopes.push(scope);
        self.set_parameters(card);
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        let id = self.scopes.pop().ok_or_else(|| {
            Error::new("no subcircuit is open here").with_help("remove this line, or add .subckt")
        })?;
        let key = self.definitions.scopes[id].name.to_lowercase();
        let earlier_id = *self.scope().subcircuits.entry(key.clone()).or_insert(id);
        let Ok([earlier, later]) = self.definitions.scopes.get_disjoint_mut([earlier_id, id])
        else {
            return Ok(());
        };
        // Extractors write a cell whose inside they do not have as an empty subcircuit.
        if earlier.devices.is_empty() && !later.devices.is_empty() {
            self.scope().subcircuits.insert(key, id);
        } else if earlier.ports != later.ports
            || !later.devices.is_empty() && differ(earlier, later)
        {
            let error = Error::new(format!("subcircuit `{}` is defined twice", later.name))
                .with_help(format!("remove this one, or the one on line {}", earlier.line));
            earlier.refusal.get_or_insert(error.with_other_line(earlier.line).at_line(later.line));
        }
        Ok(())
    }

    fn include(&mut self, statement: &Statement) -> Result<Entry> {
        let card = Card::of(&statement.text);
        let name = without_quotes(card.word(1));
        if name.is_empty() {
            return Err(Error::new("no file is named").with_help("write .include \"FILE\""));
        }
        let section = Some(without_quotes(card.word(2)).to_owned());
        let section = section.filter(|it| !it.is_empty() && statement.keyword() == ".lib");
        let Some(path) = self.find(name, statement.line) else {
            self.notes.list("included files that are missing", name);
            self.definitions.missing_files.push(name.to_owned());
            let holder = self.files.path_at(statement.line).and_then(|it| it.canonicalize().ok());
            let beside = holder.filter(|_| !name.starts_with(['$', '~']));
            let path = beside.map_or(name.into(), |holder| holder.with_file_name(name));
            return Ok(Entry::File { path: Some(path), section, entries: Vec::new() });
        };
        let key = (path.canonicalize().unwrap_or(path.clone()), section.clone());
        if self.open.contains(&key) {
            return Err(
                Error::new(format!("`{name}` includes itself")).with_help("remove this line")
            );
        }
        require_depth(self.open.len())?;
        if !self.known.contains_key(&key.0) {
            let (text, before) = self.files.add(Source::read(&path)?);
            let all = statements(text, before).into_iter().map(Rc::new);
            self.known.insert(key.0.clone(), all.collect());
        }
        let all = self.known[&key.0].clone();
        self.statements.spend(all.len() / 16)?;
        let wanted = section.as_deref().map_or(Ok(&all[..]), |it| find_section(&all, it, name))?;
        self.open.push(key);
        let was_main_file = std::mem::replace(&mut self.is_main_file, false);
        let entries = self.file(wanted)?;
        self.is_main_file = was_main_file;
        self.open.pop();
        Ok(Entry::File { path: includable(&path), section, entries })
    }

    fn find(&self, name: &str, line: usize) -> Option<PathBuf> {
        let is_piped =
            self.files.path_at(line).is_none() && !self.files.file_and_line(line).0.is_empty();
        [name.to_owned(), name.replace('\\', "/")].into_iter().find_map(|name| match is_piped {
            true => Some(PathBuf::from(name)).filter(|path| path.is_file()),
            false => self.files.find(&name, line),
        })
    }
}

fn differ(first: &Scope, second: &Scope) -> bool {
    let [first_devices, second_devices] =
        [first, second].map(|scope| scope.devices.iter().map(|device| &device.text));
    first.parameters != second.parameters || first_devices.ne(second_devices)
}

/// `.lib NAME` starts a section, and `.lib FILE NAME` reads one.
fn section_name(statement: &Statement) -> Option<&str> {
    statement.text.get(..4).filter(|start| start.eq_ignore_ascii_case(".lib"))?;
    match Card::of(&statement.text).words[..] {
        [_, name] => Some(without_quotes(name)),
        _ => None,
    }
}

fn find_section<'s>(
    statements: &'s [Rc<Statement>],
    section: &str,
    file: &str,
) -> Result<&'s [Rc<Statement>]> {
    let is_start =
        |it: &Rc<Statement>| section_name(it).is_some_and(|it| is_one_of(it, &[section]));
    let start = statements.iter().position(is_start).ok_or_else(|| {
        let sections = statements.iter().filter_map(|it| section_name(it));
        Error::new(format!("`{file}` has no section `{section}`")).suggesting(
            section,
            sections,
            "name one that starts with .lib there",
        )
    })?;
    let rest = &statements[start + 1..];
    Ok(&rest[..block_length(rest, ".endl").map_err(|it| it.at_line(statements[start].line))?])
}

/// How many statements come before the keyword `end`.
fn block_length(statements: &[Rc<Statement>], end: &str) -> Result<usize> {
    statements
        .iter()
        .position(|statement| statement.keyword() == end)
        .ok_or_else(|| Error::new("this block has no end").with_help(format!("end it with {end}")))
}
