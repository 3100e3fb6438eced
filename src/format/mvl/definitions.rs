//! The modules of a file and of those that it includes.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scanner::Scanner;
use super::statement::{Argument, Call, Keyword, Name, Statement, is_gate, radix_named};
use crate::design::unknown_top;
use crate::format::files::Files;
use crate::format::source::Source;
use crate::limits::require_depth;
use crate::logic::{Digits, Radix};
use crate::notes::Notes;
use crate::{ApiName, Error, Result};

/// What `RADIX(m)` and `DIGITS` have declared. Each holds for its module or its file.
#[derive(Clone, Copy, Default)]
pub(in crate::format) struct Defaults {
    pub(in crate::format) radix: Option<Radix>,
    pub(in crate::format) digits: Option<Digits>,
}

/// A module, or the statements of a file that stand outside any.
#[derive(Default)]
pub(super) struct Definition<'a> {
    pub(super) name: Name<'a>,
    pub(super) line: usize,
    pub(super) defaults: Defaults,
    /// Each with its line.
    pub(super) statements: Vec<(usize, Statement<'a>)>,
    pub(super) is_included: bool,
}

#[derive(Default)]
pub(super) struct Definitions<'a> {
    pub(super) modules: Vec<Definition<'a>>,
    indices: FxHashMap<Name<'a>, usize>,
    /// Of the first file.
    pub(super) outside: Definition<'a>,
    pub(super) is_flat: bool,
    /// Each with its normal value.
    pub(super) test_inputs: Vec<(String, u8)>,
}

impl Defaults {
    /// `keyword` is `RADIX` or `DIGITS`.
    pub(in crate::format) fn declare(&mut self, keyword: &str, word: &str) -> Result<()> {
        fn once<T: PartialEq + Copy>(slot: &mut Option<T>, value: T, noun: &str) -> Result<()> {
            match *slot.get_or_insert(value) == value {
                true => Ok(()),
                false => Err(Error::new(format!("the {noun} given twice, and differently"))
                    .with_help("keep one; RADIX(m, net, ...) names the nets of another radix")),
            }
        }
        match (keyword, &*word.to_ascii_lowercase()) {
            ("RADIX", _) => once(&mut self.radix, radix_named(word)?, "radix is"),
            (_, "balanced") => once(&mut self.digits, Digits::Balanced, "digits are"),
            (_, "plain") => once(&mut self.digits, Digits::Plain, "digits are"),
            _ => Err(Error::new(format!("unknown digits `{word}`"))
                .with_help("write DIGITS(balanced) or DIGITS(plain)")),
        }
    }

    fn or(self, outer: Self) -> Self {
        Self { radix: self.radix.or(outer.radix), digits: self.digits.or(outer.digits) }
    }
}

impl<'a> Definitions<'a> {
    /// Without `files`, nothing can be included.
    pub(super) fn read(
        scanner: Scanner<'a>,
        defaults: Defaults,
        files: Option<&mut Files<'a>>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut all = Self { is_flat: defaults.digits.is_none(), ..Self::default() };
        all.outside = all.read_file(scanner, defaults, &mut Includes { files, notes, depth: 0 })?;
        Ok(all)
    }

    pub(super) fn index(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// Returns what stands outside its modules.
    fn read_file(
        &mut self,
        mut scanner: Scanner<'a>,
        defaults: Defaults,
        includes: &mut Includes<'a, '_>,
    ) -> Result<Definition<'a>> {
        let is_included = includes.depth > 0;
        let mut outside = Definition { defaults, ..Definition::default() };
        let (mut own, mut is_open) = (Vec::<Definition>::new(), false);
        while let Some((line, statement)) = scanner.statement()? {
            self.is_flat &= statement.is_flat();
            let current = own.last_mut().filter(|_| is_open).unwrap_or(&mut outside);
            let read = match statement {
                Statement::Declaration(Keyword::Module, _) if is_open => Err(unclosed(current)),
                Statement::Declaration(Keyword::Module, names) => module_name(names).map(|name| {
                    own.push(Definition { name, line, is_included, ..Definition::default() });
                    is_open = true;
                }),
                Statement::End if std::mem::take(&mut is_open) => Ok(()),
                Statement::End => Err(Error::new("END closes no module")
                    .with_help("start one with MODULE(name), or remove it")),
                Statement::Declaration(Keyword::Include, names) => {
                    names.iter().try_for_each(|name| self.include(name, line, includes))
                }
                Statement::Declaration(Keyword::Digits, words) => {
                    current.defaults.declare("DIGITS", &words.join(", "))
                }
                Statement::Declaration(Keyword::Radix, names) if names.len() == 1 => {
                    current.defaults.declare("RADIX", &names[0])
                }
                statement => {
                    current.statements.push((line, statement));
                    Ok(())
                }
            };
            read.map_err(|error| error.at_line(line))?;
        }
        if let Some(last) = own.last().filter(|_| is_open) {
            return Err(unclosed(last).at_line(last.line));
        }
        if !is_included {
            self.test_inputs.extend(scanner.test_inputs.into_iter().map(|it| (it.1, it.2)));
        }
        for module in own {
            self.add(Definition { defaults: module.defaults.or(outside.defaults), ..module })?;
        }
        Ok(outside)
    }

    fn add(&mut self, module: Definition<'a>) -> Result<()> {
        if let Some(earlier) = self.indices.insert(module.name.clone(), self.modules.len()) {
            let earlier = self.modules[earlier].line;
            return Err(Error::new(format!("module `{}` is defined twice", module.name))
                .with_help(format!("it is defined on line {earlier} too; rename one of the two"))
                .with_other_line(earlier)
                .at_line(module.line));
        }
        self.modules.push(module);
        Ok(())
    }

    /// A file is read once, however often it is included.
    fn include(&mut self, name: &str, line: usize, includes: &mut Includes<'a, '_>) -> Result<()> {
        let Includes { files: Some(files), depth, .. } = includes else {
            return Err(Error::new("a cell includes no file").with_help("define it in full"));
        };
        require_depth(*depth)?;
        let from_here = || Some(PathBuf::from(name)).filter(|path| path.is_file());
        let path = if files.path_at(line).is_some() { files.find(name, line) } else { from_here() };
        let path = path.ok_or_else(|| {
            Error::new(format!("the included file `{name}` is not found"))
                .with_help("give its path from the folder of the file that includes it")
        })?;
        if files.has(&path) {
            return Ok(());
        }
        let (text, before) = files.add(Source::read(&path)?);
        includes.depth += 1;
        let outside =
            self.read_file(Scanner::new(text, before + 1), Defaults::default(), includes)?;
        includes.depth -= 1;
        if !outside.statements.is_empty() {
            includes.notes.list("only the modules are taken of the included files", name);
        }
        Ok(())
    }

    /// The module that is `named`; or else what stands outside any; or else the one module of the
    /// first file that no other uses.
    pub(super) fn top(&self, named: Option<&str>) -> Result<&Definition<'a>> {
        let names = self.modules.iter().map(|module| &*module.name);
        if let Some(name) = named.filter(|_| !self.modules.is_empty()) {
            let index = self.index(name).ok_or_else(|| unknown_top(name, names))?;
            return Ok(&self.modules[index]);
        }
        let own = || self.modules.iter().filter(|module| !module.is_included);
        if !self.outside.statements.is_empty() || own().next().is_none() {
            return Ok(&self.outside);
        }
        let mut used = FxHashSet::default();
        for (_, statement) in self.modules.iter().flat_map(|module| &module.statements) {
            if let Statement::Assignment(_, call) = statement {
                add_keywords(call, &mut used);
            }
        }
        let unused: Vec<_> = own().filter(|module| !used.contains(&*module.name)).collect();
        match unused[..] {
            [only] => Ok(only),
            // They contain each other, which reading any of them shows.
            [] => Ok(own().next().expect("the file has a module")),
            _ => {
                let names: Vec<_> = unused.iter().map(|module| &*module.name).collect();
                Err(Error::new(format!("the file has several top modules: {}", names.join(", ")))
                    .with_help(format!("choose one with {}", ApiName::Top))
                    .at_line(unused[1].line))
            }
        }
    }
}

struct Includes<'a, 'b> {
    files: Option<&'b mut Files<'a>>,
    notes: &'b mut Notes,
    depth: usize,
}

fn add_keywords<'a>(call: &Call<'a>, keywords: &mut FxHashSet<&'a str>) {
    keywords.insert(call.keyword);
    for argument in &call.arguments {
        if let Argument::Call(inner) = argument {
            add_keywords(inner, keywords);
        }
    }
}

fn module_name(names: Vec<Name>) -> Result<Name> {
    match <[_; 1]>::try_from(names) {
        Ok([name]) if is_gate(&name) => Err(Error::new(format!("`{name}` is the name of a gate"))
            .with_help("give the module another; gates are known in any case")),
        Ok([name]) => Ok(name),
        Err(_) => Err(Error::new("MODULE takes one name")
            .with_help("declare its ports below it, with INPUT and OUTPUT")),
    }
}

fn unclosed(module: &Definition) -> Error {
    Error::new(format!("module `{}` has no END", module.name))
        .with_help("close each module with END; one cannot be defined inside another")
}
