//! Makes a module of a cell's view: its interface, instances and nets.

use rustc_hash::FxHashMap;

use super::form::{Form, Name};
use super::{CellKey, Reader, View};
use crate::design::{Instance, Label, Module, Wire};
use crate::library::{Direction, Pin};
use crate::{Error, Result};

/// The forms that cannot be skipped without changing the netlist.
const UNSUPPORTED: [&str; 7] =
    ["page", "portBundle", "netBundle", "mustJoin", "weakJoined", "globalPortRef", "viewList"];

type Ports = FxHashMap<String, usize>;

/// The view being read.
struct Scope {
    module: Module,
    ports: Ports,
    /// Each instance's index in the module, and the key of its view.
    instances: FxHashMap<String, (usize, (CellKey, String))>,
    nets: FxHashMap<String, Vec<Wire>>,
}

fn require_supported(form: &Form) -> Result<()> {
    match form.forms().find(|inner| UNSUPPORTED.iter().any(|keyword| inner.is(keyword))) {
        Some(inner) => Err(inner.error("this is not supported", "write a plain netlist view")),
        None => Ok(()),
    }
}

impl Reader<'_, '_> {
    pub(super) fn module(&mut self, cell: &CellKey, view: &Form) -> Result<(Module, Ports)> {
        self.design.open(&format!("{}.{}", cell.0, cell.1))?;
        let mut scope = self.interface(cell, view)?;
        for contents in view.all("contents") {
            require_supported(contents)?;
            for form in contents.all("instance") {
                self.instance(form, &cell.0, &mut scope)
                    .map_err(|error| error.at_line(form.line))?;
            }
            contents.all("net").try_for_each(|net| self.net(net, None, &mut scope))?;
        }
        for joined in view.one("interface")?.all("joined") {
            let first = self.terminals(joined, &scope)?.into_iter().next().unwrap_or_default();
            let wires: Vec<_> = first.into_iter().map(|(_, wire)| wire).collect();
            self.connect(joined, &wires, &mut scope)?;
        }
        self.design.close();
        Ok((scope.module, scope.ports))
    }

    fn interface(&mut self, cell: &CellKey, view: &Form) -> Result<Scope> {
        let (ports, instances, nets) = Default::default();
        let module = Module::new(&self.cells[cell].name, view.line);
        let mut scope = Scope { module, ports, instances, nets };
        let interface = view.one("interface")?;
        require_supported(interface)?;
        for port in interface.all("port") {
            let name = port.name()?;
            let direction = port.all("direction").flat_map(Form::words).next().unwrap_or_default();
            let direction = match direction.to_ascii_lowercase().as_str() {
                "input" => Direction::Input,
                "output" => Direction::Output,
                _ => Direction::Both,
            };
            let wires = self.wires(&name, &mut scope.module).map_err(|e| e.at_line(port.line))?;
            if scope.ports.insert(name.key, scope.module.ports.len()).is_some() {
                return Err(port.error("the port is declared twice", "remove one of the two"));
            }
            scope.module.line = port.line;
            scope.module.port(&name.shown, direction, wires);
        }
        Ok(scope)
    }

    fn wires(&mut self, name: &Name, module: &mut Module) -> Result<Vec<Wire>> {
        self.design.spend_on_bus(&name.shown, name.width.unwrap_or(1))?;
        Ok(name.members().into_iter().map(|member| module.wire(member)).collect())
    }

    fn instance(&mut self, form: &Form, library: &str, scope: &mut Scope) -> Result<()> {
        require_supported(form)?;
        let (name, reference) = (form.name()?, form.one("viewRef")?);
        if name.width.is_some() {
            return Err(form.error("arrays of instances are not supported", "list each instance"));
        }
        let key = (self.cell_key(reference.one("cellRef")?, library)?, reference.name()?.key);
        if !self.views.contains_key(&key) {
            let view = self.view(&key.0, self.view_form(&key.0, Some(&key.1))?)?;
            self.views.insert(key.clone(), view);
        }
        let (module, instances) = (self.views[&key].module, &mut scope.module.instances);
        if scope.instances.insert(name.key, (instances.len(), key)).is_some() {
            return Err(form.error("the instance is declared twice", "rename one of the two"));
        }
        instances.push(Instance {
            name: name.shown,
            label: Label::Given,
            module,
            connections: Vec::new(),
            line: form.line,
        });
        Ok(())
    }

    fn view(&mut self, cell: &CellKey, form: &Form) -> Result<View> {
        let is_netlist = |contents: &Form| contents.all("net").next().is_some();
        let name = &self.cells[cell].name;
        let library = self.design.library;
        let is_replaced = library.defines(name) || library.is_black_box(name);
        if form.all("contents").any(is_netlist) && !is_replaced {
            let (module, ports) = self.module(cell, form)?;
            return Ok(View { module: self.design.add(module)?, ports });
        }
        let Scope { module, ports, .. } = self.interface(cell, form)?;
        // Without a library, the interface has the better names for the members of a bus.
        if library.is_black_box(&module.name) && library.outline(&module.name).ports.is_empty() {
            return Ok(View { module: self.design.add(module)?, ports });
        }
        let pins = module
            .ports
            .iter()
            .map(|port| Pin { name: &port.name, direction: Some(port.direction) });
        let widths: Vec<_> = module.ports.iter().map(|port| port.wires.len()).collect();
        let module = self.design.cell(&module.name, &pins.collect::<Vec<_>>(), &widths)?;
        Ok(View { module, ports })
    }

    /// A net inside another is a part of it.
    fn net(&mut self, form: &Form, outer: Option<&[Wire]>, scope: &mut Scope) -> Result<()> {
        let name = form.name()?;
        let wires = match outer.or(scope.nets.get(&name.key).map(Vec::as_slice)) {
            Some(wires) => wires.to_vec(),
            None => self.wires(&name, &mut scope.module).map_err(|e| e.at_line(form.line))?,
        };
        self.design.budget.spend(wires.len()).map_err(|error| error.at_line(form.line))?;
        form.all("joined").try_for_each(|joined| self.connect(joined, &wires, scope))?;
        form.all("net").try_for_each(|inner| self.net(inner, Some(&wires), scope))?;
        scope.nets.insert(name.key, wires);
        Ok(())
    }

    fn connect(&mut self, joined: &Form, wires: &[Wire], scope: &mut Scope) -> Result<()> {
        for terminals in self.terminals(joined, scope)? {
            if terminals.len() != wires.len() {
                let message =
                    format!("a port of {} bits is on a net of {}", terminals.len(), wires.len());
                return Err(joined.error(&message, "pick one bit with (member ...)"));
            }
            for ((instance, port), &wire) in terminals.into_iter().zip(wires) {
                match instance {
                    Some(at) => scope.module.instances[at].connections.push((port, wire)),
                    None => scope.module.join(port, wire),
                }
            }
        }
        Ok(())
    }

    /// The bits of each port or list of ports in `joined`.
    fn terminals(&mut self, joined: &Form, scope: &Scope) -> Result<Vec<Vec<Terminal>>> {
        require_supported(joined)?;
        let mut ports = Vec::new();
        for form in joined.forms() {
            let mut bits = Vec::new();
            for reference in if form.is("portList") { form.forms().collect() } else { vec![form] } {
                let port = self.port(reference, scope);
                bits.extend(port.map_err(|error| error.at_line(reference.line))?);
            }
            ports.push(bits);
        }
        Ok(ports)
    }

    fn port(&mut self, reference: &Form, scope: &Scope) -> Result<Vec<Terminal>> {
        let unknown = |what: &str, name: &Name| {
            Error::new(format!("there is no {what} `{}` here", name.shown))
                .with_help("check the reference against the declarations")
        };
        let name = reference.name()?;
        let (instance, module, ports) = match reference.all("instanceRef").next() {
            None => (None, &scope.module, &scope.ports),
            Some(instance) => {
                let name = instance.name()?;
                let (at, key) =
                    scope.instances.get(&name.key).ok_or_else(|| unknown("instance", &name))?;
                (Some(*at), self.design.module(self.views[key].module), &self.views[key].ports)
            }
        };
        let wires =
            &module.ports[*ports.get(&name.key).ok_or_else(|| unknown("port", &name))?].wires;
        let wires = match name.member {
            Some(at) => {
                wires.get(at..=at).ok_or_else(|| unknown(&format!("member {at} of"), &name))?
            }
            None => wires,
        };
        let terminals: Vec<_> = wires.iter().map(|&wire| (instance, wire)).collect();
        self.design.budget.spend(terminals.len())?;
        Ok(terminals)
    }
}

/// A wire of a port, and the index of the instance that it belongs to, if any.
type Terminal = (Option<usize>, Wire);
