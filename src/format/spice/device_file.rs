//! The device file: the levels of a process, and the polarity and threshold of each of its models.
//! Every file that one release reads, each later one reads alike.

use rustc_hash::FxHashMap;
use toml::de::{DeTable, DeValue};

use super::model::Polarity;
use crate::format::toml_file::{TomlFile, Value, unknown_key};
use crate::logic::Radix;
use crate::{Error, Result};

/// The newest version of the format. A file that states none is of version 1.
const VERSION: u64 = 1;

const EXAMPLE: &str = r#"nlow = { type = "n", threshold = 0.29 }"#;

#[derive(Default)]
pub(super) struct DeviceFile {
    pub(super) radix: Option<Radix>,
    pub(super) vdd: Option<f64>,
    pub(super) supplies: Vec<(String, f64)>,
    /// By name in lower case.
    models: FxHashMap<String, Model>,
}

pub(super) struct Model {
    pub(super) polarity: Polarity,
    pub(super) threshold: Option<f64>,
}

pub(super) fn require_positive(vdd: f64) -> Result<f64> {
    if vdd > 0.0 && vdd.is_finite() {
        return Ok(vdd);
    }
    Err(Error::new(format!("the supply cannot be {vdd} V")).with_help("give a voltage above 0"))
}

impl DeviceFile {
    pub(super) fn parse(text: &str) -> Result<Self> {
        let (file, mut devices) = (TomlFile { text }, Self::default());
        for (key, value) in &file.document(VERSION, EXAMPLE)? {
            match &**key.get_ref() {
                "version" => {}
                "radix" => devices.radix = Some(file.at(value, radix(value))?),
                "vdd" => {
                    devices.vdd = Some(file.at(value, volts(value).and_then(require_positive))?)
                }
                "supplies" => {
                    for (node, value) in file.at(key, table(value, "vhalf = 0.45"))? {
                        let volts = file.at(value, volts(value))?;
                        devices.supplies.push((node.get_ref().to_string(), volts));
                    }
                }
                "models" => devices.add_models(file.at(key, table(value, EXAMPLE))?, &file)?,
                other => {
                    let keys = ["version", "radix", "vdd", "supplies", "models"];
                    let help = "the keys are `version`, `radix` and `vdd`, [supplies] and [models]";
                    return file.at(key, Err(unknown_key(other, keys, help)));
                }
            }
        }
        Ok(devices)
    }

    fn add_models(&mut self, models: &DeTable, file: &TomlFile) -> Result<()> {
        for (name, value) in models {
            let (mut polarity, mut threshold) = (None, None);
            for (key, value) in file.at(name, table(value, EXAMPLE))? {
                match &**key.get_ref() {
                    "type" => polarity = Some(file.at(value, self::polarity(value))?),
                    "threshold" => threshold = Some(file.at(value, volts(value))?),
                    other => {
                        let help = "a model has `type` and `threshold`";
                        return file.at(key, Err(unknown_key(other, ["type", "threshold"], help)));
                    }
                }
            }
            let model = polarity.map(|polarity| Model { polarity, threshold });
            let problem =
                match model.map(|it| self.models.insert(name.get_ref().to_lowercase(), it)) {
                    Some(None) => continue,
                    Some(Some(_)) => "is named twice, as case does not count",
                    None => "has no type",
                };
            let error = Error::new(format!("model `{}` {problem}", name.get_ref()));
            return file
                .at(name, Err(error.with_help(format!("write one line such as {EXAMPLE}"))));
        }
        Ok(())
    }

    pub(super) fn model(&self, name: &str) -> Option<&Model> {
        (!self.models.is_empty()).then(|| self.models.get(&name.to_lowercase()))?
    }
}

fn expected(what: &str, value: &Value) -> Error {
    Error::new(format!("expected {what}, not this {}", value.get_ref().type_str()))
}

fn table<'v, 't>(value: &'v Value<'t>, example: &str) -> Result<&'v DeTable<'t>> {
    let refusal = || expected("a table", value).with_help(format!("an entry looks like {example}"));
    value.get_ref().as_table().ok_or_else(refusal)
}

fn integer(value: &Value) -> Option<i32> {
    value.get_ref().as_integer().and_then(|it| i32::from_str_radix(it.as_str(), it.radix()).ok())
}

fn radix(value: &Value) -> Result<Radix> {
    let count = integer(value).and_then(|count| usize::try_from(count).ok());
    Radix::new(count.ok_or_else(|| expected("a radix", value).with_help("write radix = 3"))?)
}

fn volts(value: &Value) -> Result<f64> {
    let volts = match value.get_ref() {
        DeValue::Float(number) => number.as_str().parse().ok(),
        _ => integer(value).map(f64::from),
    };
    let refusal = || expected("volts", value).with_help("write a plain number, such as 0.45");
    volts.filter(|volts: &f64| volts.is_finite()).ok_or_else(refusal)
}

fn polarity(value: &Value) -> Result<Polarity> {
    match value.get_ref().as_str().map(str::to_ascii_lowercase).as_deref() {
        Some("n" | "nmos") => Ok(Polarity::N),
        Some("p" | "pmos") => Ok(Polarity::P),
        _ => Err(Error::new("the type is neither N nor P").with_help(r#"write type = "n" or "p""#)),
    }
}
