//! Finds the modules of a file, and the top one among them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Kind, Token};
use super::mrcs;
use crate::format::cells::Library;
use crate::format::design::unknown_top;
use crate::format::notes::Notes;
use crate::{Error, Result};

const OPENERS: [&str; 3] = ["module", "macromodule", "primitive"];

#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    pub(super) name: &'a str,
    pub(super) line: usize,
    /// From after the name to `endmodule`.
    pub(super) tokens: &'a [Token<'a>],
}

pub(super) struct Modules<'a> {
    pub(super) in_order: Vec<Definition<'a>>,
    by_name: FxHashMap<&'a str, Definition<'a>>,
}

impl<'a> Modules<'a> {
    pub(super) fn of(mut rest: &'a [Token<'a>], notes: &mut Notes) -> Result<Self> {
        let mut modules = Self { in_order: Vec::new(), by_name: FxHashMap::default() };
        while let Some((opener, after)) = rest.split_first() {
            let error =
                |message: String, help| Error::new(message).with_help(help).at_line(opener.line);
            if opener.is(";") {
                rest = after;
                continue;
            }
            let Some(name) = after.first().filter(|name| name.is_name() && opener.is_any(&OPENERS))
            else {
                let message = format!("expected `module` and its name, found `{}`", opener.text);
                return Err(error(message, "check that the file is Verilog, and whole"));
            };
            let closer = if opener.is("primitive") { "endprimitive" } else { "endmodule" };
            let end = after.iter().position(|token| token.is(closer) || token.is_any(&OPENERS));
            let Some(end) = end.filter(|&end| after[end].is(closer)) else {
                let message = format!("`{}` has no `{closer}`", name.text);
                return Err(error(message, "check that the file is whole"));
            };
            let definition =
                Definition { name: name.text, line: opener.line, tokens: &after[1..=end] };
            rest = &after[end + 1..];
            if let [colon, label, others @ ..] = rest
                && colon.is(":")
                && label.text == name.text
            {
                rest = others;
            }
            if opener.is("primitive") {
                notes.list("the tables of user-defined primitives are not used", name.text);
            } else if let Some(earlier) = modules.by_name.get(name.text) {
                // Files that were joined may each carry a copy.
                if !earlier.words().eq(definition.words()) {
                    let message = format!("module `{}` is defined twice", name.text);
                    return Err(error(message, "rename or remove one of the two"));
                }
            } else {
                modules.by_name.insert(name.text, definition);
                modules.in_order.push(definition);
            }
        }
        Ok(modules)
    }

    pub(super) fn get(&self, name: &str) -> Option<Definition<'a>> {
        self.by_name.get(name).copied()
    }

    /// The module with that name, or else the one that has ports and that no other uses.
    pub(super) fn top(&self, name: Option<&str>) -> Result<Definition<'a>> {
        if let Some(name) = name {
            let known = self.in_order.iter().map(|module| module.name);
            return self.get(name).ok_or_else(|| unknown_top(name, known));
        }
        let with_ports = || self.in_order.iter().filter(|module| module.has_ports());
        let used: FxHashSet<_> = with_ports().flat_map(Definition::cells).collect();
        let mut roots: Vec<_> = with_ports().filter(|module| !used.contains(module.name)).collect();
        if roots.len() > 1 {
            let is_cell = |name| Library::is_flip_flop(name) || mrcs::is_gate(name);
            roots.sort_by_key(|module| is_cell(module.name));
            let designs = roots.partition_point(|module| !is_cell(module.name));
            roots.truncate(if designs == 0 { roots.len() } else { designs });
        }
        match roots[..] {
            [only] => Ok(*only),
            [first, second, ..] => {
                let message =
                    format!("either `{}` or `{}` could be the top module", first.name, second.name);
                Err(Error::new(message).with_help("choose with --top").at_line(second.line))
            }
            // If modules use each other in a ring, elaboration names it.
            [] => with_ports().next().copied().ok_or_else(|| {
                Error::new("the file has no module with ports").with_help("give the design itself")
            }),
        }
    }
}

impl<'a> Definition<'a> {
    fn words(&self) -> impl Iterator<Item = &'a str> {
        self.tokens.iter().map(|token| token.text)
    }

    fn has_ports(&self) -> bool {
        self.tokens.iter().any(|token| token.is_any(&["input", "output", "inout"]))
    }

    /// The names that stand where a statement starts, and before an instance or its parameters.
    fn cells(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let is_instance = |tokens: &&[Token]| {
            tokens[0].is_any(&[";", "end", "endcase", "endspecify"])
                && (tokens[2].is_any(&["#", "("])
                    || matches!(tokens[2].kind, Kind::Word | Kind::Escaped))
        };
        self.tokens.windows(3).filter(is_instance).map(|tokens| tokens[1].text)
    }
}
