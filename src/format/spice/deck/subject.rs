//! The circuit under test, as a deck reaches it.

use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::{SpicePart, SpiceSource};
use crate::format::spice::flat::is_ground_name;
use crate::format::spice::supplies::{DEFAULT_VDD, in_volts};
use crate::words::some_of;
use crate::{ApiName, Circuit, Error, Result};

/// The nodes that a port must not be taken for.
const RESERVED: [&str; 6] = ["0", "gnd", "ground", "vdd", "time", "temper"];

#[derive(Default)]
pub(super) struct Subject {
    /// What defines it and connects it.
    pub(super) statements: Vec<String>,
    /// The node of each input, and the one at which each output is measured.
    pub(super) inputs: Vec<String>,
    pub(super) outputs: Vec<String>,
    /// The outputs that a load can be put on.
    pub(super) loaded: Vec<String>,
    /// As in [`SpiceSource`].
    pub(super) supplies: Vec<(String, f64)>,
    pub(super) volts: [f64; 2],
    pub(super) notes: Vec<String>,
}

fn is_plain(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

impl Subject {
    /// For a deck at `path`.
    pub(super) fn of(circuit: &Circuit, path: Option<&Path>) -> Result<Self> {
        let Some(source) = circuit.origin.spice.as_deref() else {
            return Ok(Self::absent(circuit));
        };
        let real = path.and_then(|path| path.canonicalize().ok());
        if let Some(real) = real.filter(|real| source.files.contains(real)) {
            return Err(Error::new(format!(
                "the deck would replace the netlist `{}`",
                real.display()
            ))
            .with_help("give it another name"));
        }
        // A circuit that was lifted is no longer what its transistors compute.
        if circuit.output_radices().iter().any(|&radix| radix != source.radix) {
            return Ok(Self::absent(circuit));
        }
        source.obstacle.clone().map_or(Ok(()), Err)?;
        let folder = path.and_then(Path::parent).filter(|folder| !folder.as_os_str().is_empty());
        Self::of_netlist(
            circuit,
            source,
            &folder.unwrap_or(Path::new(".")).canonicalize().unwrap_or_default(),
        )
    }

    fn of_netlist(circuit: &Circuit, source: &SpiceSource, folder: &Path) -> Result<Self> {
        let mut subject = Self {
            inputs: circuit.input_names().map(str::to_owned).collect(),
            supplies: source.supplies.clone(),
            volts: source.volts,
            ..Self::default()
        };
        let statements = &mut subject.statements;
        if !source.globals.is_empty() {
            statements.push(format!(".global {}", source.globals.join(" ")));
        }
        for (number, node) in (1..).zip(&source.ground_aliases) {
            // Where the simulator has joined the two, a source would be shorted.
            statements
                .extend([format!(".global {node}"), format!("rtest_ground{number} {node} 0 1m")]);
        }
        for part in &source.parts {
            statements.push(match part {
                SpicePart::Statement(text) => text.clone(),
                SpicePart::File { path, section } => include(path, section.as_deref(), folder)?,
            });
        }
        if let Some((name, ports)) = &source.subcircuit {
            let nodes = ports.iter().map(|port| if is_ground_name(port) { "0" } else { port });
            statements.push(format!("xdut {} {name}", nodes.collect::<Vec<_>>().join(" ")));
        }
        for name in circuit.output_names() {
            subject.add_output(name, source)?;
        }
        if !source.undefined_models.is_empty() {
            subject.notes.push(format!(
                "the deck needs the models {}; include their file in it, or give that with {}",
                some_of(&source.undefined_models, 8, ", "),
                ApiName::Libraries
            ));
        }
        subject.notes.extend(source.is_supply_assumed.then(assumed_supply));
        Ok(subject)
    }

    fn add_output(&mut self, name: &str, source: &SpiceSource) -> Result<()> {
        let is_inner = source.inner_outputs.iter().any(|own| own == name);
        self.loaded.extend((!is_inner).then(|| name.to_owned()));
        let node = if is_inner && name.chars().all(|c| is_plain(c) || ".#".contains(c)) {
            format!("{}{name}", if source.subcircuit.is_some() { "xdut." } else { "" })
        } else if is_inner {
            return Err(Error::new(format!(
                "a deck cannot measure `{name}` inside its subcircuit"
            ))
            .with_help("make it a port, or name it with letters and digits"));
        } else if name.chars().all(is_plain) {
            name.to_owned()
        } else {
            // In a measure, the other characters might be read as operators.
            let probe = format!("test_probe{}", self.outputs.len() + 1);
            self.statements.push(format!("v{probe} {name} {probe} 0"));
            probe
        };
        self.outputs.push(node);
        Ok(())
    }

    /// For a circuit that was not read from SPICE: nodes that are named after its ports.
    fn absent(circuit: &Circuit) -> Self {
        let mut taken: FxHashSet<_> = RESERVED.into_iter().map(str::to_owned).collect();
        let (mut nodes, mut statements) = (FxHashMap::default(), Vec::new());
        let mut node_of = |name| {
            let node = nodes.entry(name).or_insert_with(|| {
                let node = unused_node(name, &mut taken);
                let renamed =
                    format!("* node {node} is {}", name.escape_default()).replace('\\', "%");
                statements.extend((node != name).then_some(renamed));
                node
            });
            node.clone()
        };
        let inputs = circuit.input_names().map(&mut node_of).collect();
        let outputs: Vec<_> = circuit.output_names().map(node_of).collect();
        let note = "the circuit was not read from SPICE, so the deck has only sources and checks; \
                    connect its transistors to vdd, 0 and the nodes that are named after its ports";
        Self {
            statements,
            inputs,
            loaded: outputs.clone(),
            outputs,
            supplies: vec![("vdd".to_owned(), 1.0)],
            volts: [0.0, DEFAULT_VDD],
            notes: vec![note.to_owned(), assumed_supply()],
        }
    }
}

fn assumed_supply() -> String {
    format!("the deck's supply of {} is assumed; change it at test_vdd", in_volts(DEFAULT_VDD))
}

/// A name like `port` that any simulator takes, and that differs from those `taken` in any case.
fn unused_node(port: &str, taken: &mut FxHashSet<String>) -> String {
    let plain = port.trim_end_matches(']').replace(|c| !is_plain(c), "_");
    // HSPICE drops the letters after a leading number.
    let stem = if plain.starts_with(|c: char| c.is_ascii_alphabetic()) {
        plain
    } else {
        format!("n{plain}")
    };
    let mut node = stem.clone();
    for number in taken.len().. {
        if taken.insert(node.to_ascii_lowercase()) {
            break;
        }
        node = format!("{stem}_{number}");
    }
    node
}

fn include(path: &Path, section: Option<&str>, folder: &Path) -> Result<String> {
    let relative = relative_to(folder, path);
    let name =
        relative.to_str().filter(|name| !name.contains(|c: char| c == '"' || c.is_control()));
    let name = name.ok_or_else(|| {
        Error::new(format!("a deck cannot name the file `{}`", relative.display()))
            .with_help("give it a path without quotes or control characters")
    })?;
    Ok(match section {
        Some(section) => format!(".lib \"{name}\" {section}"),
        None => format!(".include \"{name}\""),
    })
}

/// `path` as seen from `folder`, so that both can be moved together. It stays as it is if they
/// share no more than the root.
fn relative_to(folder: &Path, path: &Path) -> PathBuf {
    let shared = folder.components().zip(path.components()).take_while(|(a, b)| a == b);
    if !shared.clone().any(|(part, _)| matches!(part, Component::Normal(_))) {
        return path.to_owned();
    }
    let count = shared.count();
    let up = folder.components().skip(count).map(|_| Component::ParentDir);
    up.chain(path.components().skip(count)).collect()
}
