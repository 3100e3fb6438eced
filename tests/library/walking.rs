//! The view of a circuit.

use mvatpg::format::ReadOptions;
use mvatpg::view::{Fanout, Net};
use mvatpg::{Circuit, ErrorKind, Gate, Result, Simulator};

use crate::{chip, every_gate, random_patterns, sample};

#[test]
fn walking_the_nets_in_order_computes_the_responses() -> Result<()> {
    for circuit in [every_gate(), chip()] {
        let (view, patterns) = (circuit.view(), random_patterns(&circuit, 100));
        let responses = Simulator::new(&circuit)?.responses(&patterns)?;
        for (pattern, response) in patterns.rows().zip(responses.rows()) {
            let mut values = pattern.to_vec();
            for net in view.nets().skip(view.inputs().len()) {
                let inputs = Vec::from_iter(net.fanins().map(|fanin| values[fanin.index()]));
                values.push(net.evaluate(&inputs).unwrap());
            }
            assert_eq!(Vec::from_iter(view.outputs().map(|it| values[it.net().index()])), response);
        }
    }
    Ok(())
}

#[test]
fn the_view_agrees_with_itself_and_with_the_counts() -> Result<()> {
    for circuit in [every_gate(), chip()] {
        let view = circuit.view();
        assert_eq!(
            (view.gates().count(), view.lines().count()),
            (circuit.gate_count(), circuit.line_count())
        );
        assert_eq!(view.levels().into_iter().max(), Some(circuit.depth()));
        assert_eq!(view.nets().filter_map(Net::next_state).count(), circuit.flip_flop_count());
        assert!(
            view.nets()
                .flat_map(|net| net.stem().into_iter().chain(net.branches()))
                .eq(view.lines())
        );
        for net in view.nets() {
            assert_eq!(view.net(net.name())?, net);
            assert!(net.next_state().is_none_or(|next| next.flip_flop() == Some(net)));
            assert!(net.fanouts().all(|fanout| match fanout {
                Fanout::Gate { gate, input } => gate.fanins().nth(input) == Some(net),
                Fanout::Output(output) => output.net() == net,
                _ => false,
            }));
        }
        let pins: usize = view.nets().map(|net| net.fanins().len()).sum();
        assert_eq!(view.nets().flat_map(Net::fanout_gates).count(), pins);
        for line in view.lines() {
            assert_eq!(view.line(&line.name())?, line);
            assert!(line.pins().all(|pin| pin.line() == Some(line)));
            assert!(!line.is_branch() || line.fanouts().len() == 1);
        }
    }
    Ok(())
}

#[test]
fn an_instance_leads_to_the_lines_of_its_pins() -> Result<()> {
    let circuit = chip();
    let view = circuit.view();
    let first = view.instance("first")?;
    assert_eq!((first.cell(), first.has_state(), first.is_black_box()), ("RFF", true, false));
    let pin = |name| first.pins().find(|pin| pin.name() == name).unwrap();
    assert_eq!((pin("CK").line(), pin("D").line()), (None, Some(view.line("sum")?)));
    assert_eq!(pin("Q").line(), Some(view.line("first/Q")?));
    let ends =
        view.line("sum")?.pins().map(|pin| (pin.instance().name(), pin.name(), pin.is_output()));
    assert!(ends.eq([("adder", "S", true), ("first", "D", false)]));
    let error = view.instance("firts").unwrap_err();
    assert!(error.kind() == ErrorKind::UnknownName && error.to_string().contains("`first`"));
    assert_ne!(view.net("sum")?, chip().view().net("sum")?);
    Ok(())
}

#[test]
fn black_boxes_and_cells_of_a_cell_file_are_instances_too() -> Result<()> {
    let mut options = ReadOptions::default();
    options.black_boxes.push("RAM".into());
    let text = "module top(input a, output f); RAM memory(.A(a), .Q(q)); not (f, q); endmodule";
    let circuit = Circuit::parse_with(text, &options)?.circuit;
    assert!(circuit.view().instance("memory")?.is_black_box());
    let unknown = circuit.view().net("q")?;
    assert_eq!((unknown.gate(), unknown.evaluate(&[])), (Some(Gate::Unknown), None));
    let inverter = circuit.view().net("f")?;
    assert_eq!([&[1][..], &[2], &[]].map(|it| inverter.evaluate(it)), [Some(0), None, None]);

    let mut options = ReadOptions::default();
    options.libraries.push(sample("foreign/adder.cells").into());
    let circuit = Circuit::read_with(sample("foreign/adder.edf"), &options)?.circuit;
    assert_ne!(circuit.view().instances().len(), 0);
    for instance in circuit.view().instances() {
        assert_eq!(circuit.view().instance(instance.name())?, instance);
        assert!(!instance.is_black_box() && instance.pins().all(|pin| pin.line().is_some()));
    }
    Ok(())
}
