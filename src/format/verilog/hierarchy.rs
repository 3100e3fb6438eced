//! Finds the modules of a file, and the top one among them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Kind, Token};
use crate::design::unknown_top;
use crate::library::is_flip_flop;
use crate::{ApiName, Error, Result};

const OPENERS: [&str; 3] = ["module", "macromodule", "primitive"];

#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    pub(super) name: &'a str,
    pub(super) line: usize,
    /// From after the name to `endmodule`.
    pub(super) tokens: &'a [Token<'a>],
}

#[derive(Default)]
pub(super) struct Modules<'a> {
    pub(super) in_order: Vec<Definition<'a>>,
    by_name: FxHashMap<&'a str, Definition<'a>>,
    /// None for a name that is defined in different ways.
    primitives: FxHashMap<&'a str, Option<Definition<'a>>>,
}

/// Whether a module is named as MRCS names its gates: `f_`, the gate's index in capitals and
/// digits, and `_bet` if the gate is ternary.
pub(super) fn is_mrcs_gate(name: &str) -> bool {
    let index = name.strip_prefix("f_").map(|rest| rest.strip_suffix("_bet").unwrap_or(rest));
    let is_digit = |byte: u8| byte.is_ascii_uppercase() || byte.is_ascii_digit();
    index.is_some_and(|index| !index.is_empty() && index.bytes().all(is_digit))
}

/// The definition that `tokens` start with, whether it is a primitive, and the tokens after it.
fn definition<'a>(tokens: &'a [Token<'a>]) -> Result<(Definition<'a>, bool, &'a [Token<'a>])> {
    let (opener, after) = (&tokens[0], &tokens[1..]);
    let error = |message: String, help| Error::new(message).with_help(help).at_line(opener.line);
    let Some(name) = after.first().filter(|name| name.is_name() && opener.is_any(&OPENERS)) else {
        let message = format!("expected `module` and its name, found `{}`", opener.text);
        return Err(error(message, "check that the file is Verilog, and whole"));
    };
    let is_primitive = opener.is("primitive");
    let closer = if is_primitive { "endprimitive" } else { "endmodule" };
    let end = after.iter().position(|token| token.is(closer) || token.is_any(&OPENERS));
    let Some(end) = end.filter(|&end| after[end].is(closer)) else {
        let message = format!("`{}` has no `{closer}`", name.text);
        return Err(error(message, "check that the file is whole"));
    };
    let rest = match &after[end + 1..] {
        [colon, label, others @ ..] if colon.is(":") && label.text == name.text => others,
        rest => rest,
    };
    let definition = Definition { name: name.text, line: opener.line, tokens: &after[1..=end] };
    Ok((definition, is_primitive, rest))
}

impl<'a> Modules<'a> {
    pub(super) fn of(mut rest: &'a [Token<'a>]) -> Result<Self> {
        let mut modules = Self::default();
        while let Some(start) = rest.iter().position(|token| !token.is(";")) {
            let (found, is_primitive);
            (found, is_primitive, rest) = definition(&rest[start..])?;
            if is_primitive {
                modules.add_primitive(found);
            } else if let Some(earlier) = modules.by_name.get(found.name) {
                // Files that were joined may each carry a copy.
                if !earlier.words().eq(found.words()) {
                    return Err(Error::new(format!("module `{}` is defined twice", found.name))
                        .with_help("rename or remove one of the two")
                        .at_line(found.line));
                }
            } else {
                modules.by_name.insert(found.name, found);
                modules.in_order.push(found);
            }
        }
        Ok(modules)
    }

    /// What stands between the definitions is passed over, and a module may have several.
    pub(super) fn of_models(mut rest: &'a [Token<'a>]) -> Result<Self> {
        let mut modules = Self::default();
        while let Some(start) = rest.iter().position(|token| token.is_any(&OPENERS)) {
            let (found, is_primitive);
            (found, is_primitive, rest) = definition(&rest[start..])?;
            if is_primitive {
                modules.add_primitive(found);
            } else {
                modules.by_name.entry(found.name).or_insert(found);
                modules.in_order.push(found);
            }
        }
        Ok(modules)
    }

    fn add_primitive(&mut self, found: Definition<'a>) {
        let known = self.primitives.entry(found.name).or_insert(Some(found));
        known.take_if(|earlier| !earlier.words().eq(found.words()));
    }

    pub(super) fn primitive(&self, name: &str) -> Result<Option<Definition<'a>>> {
        let twice =
            || Error::new(format!("primitive `{name}` is defined twice, in different ways"));
        self.primitives.get(name).map(|known| known.ok_or_else(twice)).transpose()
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
            let is_cell = |name| is_flip_flop(name) || is_mrcs_gate(name);
            roots.sort_by_key(|module| is_cell(module.name));
            let designs = roots.partition_point(|module| !is_cell(module.name));
            roots.truncate(if designs == 0 { roots.len() } else { designs });
        }
        match roots[..] {
            [only] => Ok(*only),
            [first, second, ..] => {
                let message =
                    format!("either `{}` or `{}` could be the top module", first.name, second.name);
                let help = format!(
                    "choose with {}. If this is a library of cells, give it with {}, \
                    beside the netlist that uses it",
                    ApiName::Top,
                    ApiName::Libraries
                );
                Err(Error::new(message).with_help(help).at_line(second.line))
            }
            // If modules use each other in a cycle, elaboration reports that.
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
