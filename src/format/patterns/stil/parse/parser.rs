//! What the parser knows so far, and the shapes that all blocks share.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::format::patterns::stil::scanner::Scanner;
use crate::format::patterns::stil::syntax::{Program, unsupported};
use crate::limits::Budget;
use crate::notes::Notes;
use crate::{Error, Result};

pub(super) struct Parser<'a, 'b> {
    pub(super) scanner: Scanner<'a>,
    pub(super) program: Program<'a>,
    /// Signals and groups, by name.
    pub(super) groups: FxHashMap<String, Group<'a>>,
    pub(super) user_keywords: FxHashSet<&'a str>,
    pub(super) budget: &'b mut Budget,
    pub(super) notes: &'b mut Notes,
}

/// One or more signals, and how data for them is written.
#[derive(Clone, Default)]
pub(super) struct Group<'a> {
    pub(super) signals: Rc<[usize]>,
    /// The characters that bits stand for, if data is hexadecimal unless it says otherwise.
    pub(super) hex: Option<&'a str>,
    /// How many characters a call passes, if that is declared.
    pub(super) length: Option<usize>,
}

impl<'a> Parser<'a, '_> {
    /// Calls `item` until the closing brace. An error without a line gets that of its item.
    pub(super) fn block(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.scanner.expect("{")?;
        while !self.scanner.eat("}") {
            let line = self.scanner.line();
            item(self).map_err(|error| error.at_line(line))?;
        }
        Ok(())
    }

    /// A block whose items each start with a keyword.
    pub(super) fn keywords(
        &mut self,
        mut item: impl FnMut(&mut Self, &'a str) -> Result<()>,
    ) -> Result<()> {
        self.block(|parser| {
            let keyword = parser.scanner.word("a keyword or `}`")?;
            item(parser, keyword)
        })
    }

    /// The name that a block may have before its brace.
    pub(super) fn optional_name(&mut self) -> Result<&'a str> {
        if self.scanner.peek() == Some('{') { Ok("") } else { self.scanner.name() }
    }

    /// A name that ends its statement.
    pub(super) fn last_name(&mut self) -> Result<&'a str> {
        let name = self.scanner.name()?;
        self.scanner.expect(";").map(|()| name)
    }

    /// Refuses a statement, unless the file has declared its keyword as its own.
    pub(super) fn other(&mut self, keyword: &str) -> Result<()> {
        if !self.user_keywords.contains(keyword) {
            return Err(unsupported(&format!("`{keyword}`")));
        }
        self.notes.list("statements with the file's own keywords are not used", keyword);
        self.scanner.skip_statement()
    }
}

/// Refuses a second definition. Named blocks all share one set of names.
pub(super) fn define<K: std::fmt::Display, V>(entry: Entry<K, V>, value: V) -> Result<()> {
    match entry {
        Entry::Vacant(entry) => _ = entry.insert(value),
        Entry::Occupied(entry) => {
            return Err(Error::new(format!("`{}` is defined twice", entry.key()))
                .with_help("keep one definition, or rename the other"));
        }
    }
    Ok(())
}
