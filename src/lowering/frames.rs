//! Time-frame expansion: one copy of the logic for each cycle of a pattern, under its constraints.
//!
//! A held input becomes a constant, and a flip-flop that is not scanned an unknown net. An output that is masked, or is of the first cycle, becomes a
//! buffer, so that its branch stays a line. Those of the flip-flops lead into the second cycle.

use crate::circuit::{Assembly, Circuit, Cycles, Image, Line, Net};
use crate::logic::Gate;

/// How the pins of black boxes are treated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BoxPins {
    Closed,
    /// Each unknown net is one more input, and each input of a box one more output.
    Open,
}

pub(super) struct Frames {
    pub(super) circuit: Circuit,
    /// By old line, the new one in the first cycle and in the last. With one cycle they are equal.
    pub(super) first: Vec<Line>,
    pub(super) last: Vec<Line>,
}

/// The inputs are the columns that are not held, and the outputs those that are not masked.
pub(super) fn expand(old: &Circuit, boxes: BoxPins) -> Frames {
    let mut assembly = Assembly::new(old);
    let free =
        |input: Net| old.held_at(input.index()).is_none() && !old.is_unknown_in(0, input.index());
    let columns: Vec<_> =
        old.column_inputs().map(|it| free(it).then(|| assembly.input(old.radix(it)))).collect();
    let opened =
        || old.gates().filter(|&it| boxes == BoxPins::Open && *old.gate(it) == Gate::Unknown);
    let [opened_first, opened_last] = [old.has_two_cycles(), true].map(|is_used| {
        Vec::from_iter(opened().filter(|_| is_used).map(|net| assembly.input(old.radix(net))))
    });
    let drive = |(column, input): (&Option<Net>, Net)| {
        column.unwrap_or_else(|| {
            let gate = old.held_at(input.index()).map_or(Gate::Unknown, Gate::Const);
            assembly.gate(gate, &[], old.radix(input))
        })
    };
    let columns: Vec<_> = columns.iter().zip(old.column_inputs()).map(drive).collect();
    let (loaded, launched) = columns.split_at(old.input_count());

    let mut inputs = loaded.to_vec();
    let first = old.has_two_cycles().then(|| {
        let primary = old.primary_inputs().len();
        let mut second = launched.to_vec();
        if old.cycles() == Cycles::TwoWithInputsHeld {
            // Each cycle has a stem of its own, so that a fault can be in one alone.
            second = loaded[..primary].iter().map(|&net| assembly.buffer(net)).collect();
            inputs[..primary].iter_mut().for_each(|net| *net = assembly.buffer(*net));
        }
        let mut image = copy_gates(&mut assembly, old, inputs.clone(), opened_first);
        for output in old.outputs() {
            let end = assembly.buffer(image.nets[output.net.index()]);
            image.read_by(end, 1);
            second.extend(output.flip_flop.map(
                |state| match old.is_unknown_in(1, state.index()) {
                    true => assembly.gate(Gate::Unknown, &[], old.radix(state)),
                    false => end,
                },
            ));
        }
        inputs = second;
        image
    });

    let mut last = copy_gates(&mut assembly, old, inputs, opened_last);
    for (index, output) in old.outputs().iter().enumerate() {
        let net = last.nets[output.net.index()];
        match old.is_masked(index) {
            true => last.read_by(assembly.buffer(net), 1),
            false => last.fanouts.push(assembly.output(net, false)),
        }
    }
    if boxes == BoxPins::Open {
        let pins = old.origin.black_boxes.iter().flat_map(|black_box| &black_box.inputs);
        pins.for_each(|pin| _ = assembly.output(last.nets[pin.index()], false));
    }
    let circuit = assembly.finish();
    let last = last.lines(old, &circuit);
    let first = first.map_or_else(|| last.clone(), |image| image.lines(old, &circuit));
    Frames { circuit, first, last }
}

/// `opened` holds an input for each unknown net in turn, or none.
fn copy_gates(assembly: &mut Assembly, old: &Circuit, inputs: Vec<Net>, opened: Vec<Net>) -> Image {
    let (mut image, mut opened) = (Image { nets: inputs, fanouts: Vec::new() }, opened.into_iter());
    for gate in old.gates() {
        let input = (*old.gate(gate) == Gate::Unknown).then(|| opened.next()).flatten();
        let net = input.unwrap_or_else(|| assembly.copy(gate, &mut image));
        image.nets.push(net);
    }
    image
}
