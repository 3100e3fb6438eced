//! Technology files. Every file that one release reads, each later one reads alike.

use std::path::Path;

use toml::de::{DeTable, DeValue};

use super::{GateFaults, Technology, TerminalFaults};
use crate::format::Source;
use crate::format::toml_file::{TomlFile, Value, unknown_key};
use crate::logic::Gate;
use crate::{ApiName, Error, FaultModel, Result};

/// The newest version of the format. A file that states none is of version 1.
const VERSION: u64 = 1;

const BUILT_IN: [(&str, &str); 2] = [
    ("ternary-mos", include_str!("ternary-mos.toml")),
    ("current-mode", include_str!("current-mode.toml")),
];

impl Technology {
    /// The built-in technology `ternary-mos` or `current-mode`, or else the file at this path.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self> {
        let path = name_or_path.as_ref();
        if let Some((_, text)) = BUILT_IN.iter().find(|(name, _)| path.as_os_str() == *name) {
            return Self::parse(text);
        }
        if path.extension().is_none() && path != Path::new("-") && !path.exists() {
            let name = path.to_string_lossy();
            return Err(Error::new(format!("unknown technology `{name}`")).suggesting(
                &name,
                BUILT_IN.map(|(name, _)| name),
                "use ternary-mos, current-mode, or the path of a TOML file",
            ));
        }
        Source::read(path)?.parse(Self::parse)
    }

    /// Reads the text of a technology file.
    pub fn parse(text: &str) -> Result<Self> {
        let file = TomlFile { text };
        let document = file.document(VERSION, r#"MIN = "stuck, shift""#);
        document.and_then(|it| file.technology(&it)).map_err(|error| error.in_text(text))
    }
}

impl TomlFile<'_> {
    fn technology(&self, document: &DeTable) -> Result<Technology> {
        let mut technology = Technology::default();
        for (key, value) in document {
            match (&**key.get_ref(), value.get_ref()) {
                ("version", _) => {}
                ("default", _) => technology.default = Some(self.gate_faults(value)?),
                ("gates", DeValue::Table(gates)) => self.gates(gates, &mut technology)?,
                ("gates", _) => {
                    let refusal = Error::new("`gates` is not a table")
                        .with_help("write [gates], and below it one line for each kind of gate");
                    return self.at(key, Err(refusal));
                }
                (other, _) => {
                    let help = "the keys are `version` and `default`; gates go below [gates]";
                    return self
                        .at(key, Err(unknown_key(other, ["version", "default", "gates"], help)));
                }
            }
        }
        if technology.gates.is_empty() && technology.default.is_none() {
            return Err(Error::new("the technology names no gates")
                .with_help(r#"write [gates], and below it lines such as MIN = "shift""#));
        }
        Ok(technology)
    }

    fn gates(&self, gates: &DeTable, technology: &mut Technology) -> Result<()> {
        for (name, value) in gates {
            let keyword = self.at(name, keyword(name.get_ref()))?;
            if technology.gates.insert(keyword, self.gate_faults(value)?).is_some() {
                let refusal = Error::new(format!("{keyword} is named twice")).with_help(
                    "keep one; case does not count, and AND, OR and the like are aliases",
                );
                return self.at(name, Err(refusal));
            }
        }
        Ok(())
    }

    fn gate_faults(&self, value: &Value) -> Result<GateFaults> {
        let DeValue::Table(sides) = value.get_ref() else {
            let faults = self.terminal_faults(value)?;
            return Ok(GateFaults {
                inputs: faults.clone(),
                output: faults,
                functions: Vec::new(),
            });
        };
        let mut faults = GateFaults::default();
        for (side, value) in sides {
            match &**side.get_ref() {
                "inputs" => faults.inputs = self.terminal_faults(value)?,
                "output" => faults.output = self.terminal_faults(value)?,
                "function" => faults.functions = self.functions(value)?,
                other => {
                    let (keys, help) = (
                        ["inputs", "output", "function"],
                        "a gate has `inputs`, `output` and `function`",
                    );
                    return self.at(side, Err(unknown_key(other, keys, help)));
                }
            }
            if faults.inputs.has_rows() {
                let refusal = Error::new("`row` faults are of a gate, not of its inputs")
                    .with_help("give them to `output`");
                return self.at(side, Err(refusal));
            }
        }
        Ok(faults)
    }

    fn terminal_faults(&self, value: &Value) -> Result<TerminalFaults> {
        let mut faults = TerminalFaults::default();
        let help = r#"write them as "stuck, shift" or ["stuck", "shift"]"#;
        for (list, names) in self.strings(value, "fault kinds", help)? {
            for name in names.split(',').map(str::trim) {
                match name.to_ascii_lowercase().as_str() {
                    "none" => {}
                    "stuck-high" => faults.stuck_high = true,
                    _ => faults.models.push(self.at(list, name.parse().and_then(without_defects))?),
                }
            }
        }
        Ok(faults)
    }

    fn functions(&self, value: &Value) -> Result<Vec<Gate>> {
        let help = r#"write them as "TSUM" or ["MAX", "TABLE[012 120 202]"]"#;
        let gate = |(item, text): (&Value, &str)| {
            let unknown = || Err(Error::new(format!("unknown gate `{text}`")).with_help(help));
            self.at(item, Gate::parse(text.trim()).unwrap_or_else(unknown))
        };
        self.strings(value, "gates", help)?.into_iter().map(gate).collect()
    }

    /// One string, or each of an array.
    fn strings<'v, 't>(
        &self,
        value: &'v Value<'t>,
        what: &str,
        help: &str,
    ) -> Result<Vec<(&'v Value<'t>, &'v str)>> {
        let items = value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| array);
        let string = |item: &'v Value<'t>| {
            let text = item.get_ref().as_str().ok_or_else(|| {
                Error::new(format!("expected {what}, not this {}", item.get_ref().type_str()))
                    .with_help(help)
            });
            self.at(item, text).map(|text| (item, text))
        };
        items.iter().map(string).collect()
    }
}

fn without_defects(model: FaultModel) -> Result<FaultModel> {
    if model.has_defects() {
        return Err(Error::new("a technology holds no defects")
            .with_help(format!("give their tables with {}", ApiName::DefectTables)));
    }
    Ok(model)
}

/// The own keyword of the gate that `name` stands for.
fn keyword(name: &str) -> Result<&'static str> {
    let parametric = Gate::PARAMETRIC.into_iter().find(|each| each.eq_ignore_ascii_case(name));
    parametric.or_else(|| Some(Gate::plain(name)?.keyword())).ok_or_else(|| {
        let help = match name {
            "default" | "version" => "move that line above [gates]",
            _ => "use a gate's keyword without its brackets, such as MIN or LITERAL",
        };
        let keywords = Gate::PLAIN.map(|(keyword, _)| keyword).into_iter().chain(Gate::PARAMETRIC);
        Error::new(format!("unknown gate `{name}`")).suggesting(name, keywords, help)
    })
}
