//! Circuits from a builder, and from text.

use mvatpg::format::{CircuitFormat, Digits, PatternFile, PatternOptions, ReadOptions};
use mvatpg::{Circuit, CircuitBuilder, ErrorKind, FaultList, Gate, Patterns, Result, simulate};

use crate::{chip, every_gate, faults, sample};

const NONE: [&str; 0] = [];

fn mvl(circuit: &Circuit) -> String {
    circuit.to_text(CircuitFormat::Mvl).unwrap()
}

#[test]
fn a_circuit_is_built_again_from_its_view() -> Result<()> {
    let source = every_gate();
    let mut builder = CircuitBuilder::new(2)?;
    for net in source.view().nets() {
        match (net.gate(), net.next_state()) {
            (Some(gate), _) => {
                assert_eq!(gate.to_string().parse::<Gate>()?, gate);
                builder.gate(net.name(), gate, net.fanins().map(|it| it.name()))?
            }
            (None, Some(next)) => builder.flip_flop(net.name(), next.net().name())?,
            (None, None) => builder.input(net.name())?,
        }
        .set_radix(net.name(), net.radix())?;
    }
    for output in source.view().outputs().filter(|it| it.flip_flop().is_none()) {
        builder.output(output.name());
    }
    let built = builder.build()?;
    let statements =
        |it| Vec::from_iter(mvl(it).lines().filter(|it| !it.starts_with('#')).map(str::to_owned));
    assert_eq!(statements(&built), statements(&source));
    // It is the same circuit, so the source's faults fit it.
    faults(&source, "all").view(&built).map(drop)
}

#[test]
fn any_name_survives_writing() -> Result<()> {
    let names = ["a b", "", "#x", "\"q\"\n", "é@out"];
    let mut builder = CircuitBuilder::new(3)?;
    names.iter().try_for_each(|name| builder.input(name).map(drop))?;
    builder.gate("f(0)", Gate::Tsum, names)?.output("f(0)");
    assert!(Circuit::parse(&mvl(&builder.build()?))?.input_names().eq(names));
    Ok(())
}

#[test]
fn a_refused_call_changes_nothing() -> Result<()> {
    let mut builder = CircuitBuilder::new(3)?;
    builder.input("a")?.set_radix("a", 4)?.gate("f", Gate::Buf, ["a"])?.set_radix("f", 4)?;
    let before = mvl(&builder.output("f").clone().build()?);
    assert!(builder.gate("f", Gate::Not, ["new"]).is_err() && builder.input("f").is_err());
    assert!(builder.set_radix("a", 5).is_err() && builder.set_radix("new", 33).is_err());
    assert!(builder.flip_flop("a", "new").is_err());
    assert_eq!(mvl(&builder.build()?), before);
    Ok(())
}

#[test]
fn a_gate_that_does_not_fit_is_refused_by_its_name() -> Result<()> {
    let window = |low, high, value| Gate::Literal { low, high, value };
    let cases: [(Gate, &[&str], &str); 10] = [
        (Gate::Not, &["a", "a"], "NOT takes 1 input"),
        (Gate::Min, &NONE, "at least 1"),
        (Gate::Const(200), &NONE, "out of range"),
        (Gate::Cycle(255), &["a"], "out of range"),
        (window(2, 1, None), &["a"], "is empty"),
        (window(0, 1, Some(99)), &["a"], "out of range"),
        (Gate::Table([0, 1].into()), &["a"], "need 3"),
        (Gate::tabulate(&[3], |x| x[0] + 1)?, &["a"], "out of range"),
        (Gate::Min, &["a", "f"], "loop: f -> f"),
        (Gate::Min, &["a", "typo"], "`typo` is undriven"),
    ];
    for (gate, fanins, reason) in cases {
        let mut builder = CircuitBuilder::new(3)?;
        builder.input("a")?.gate("f", gate, fanins)?.output("f");
        let error = builder.build().unwrap_err();
        assert!(
            error.message().contains(reason) && !error.to_string().contains("ReadOptions"),
            "{error}"
        );
        assert_eq!((error.kind(), error.line()), (ErrorKind::InvalidData, None));
    }
    assert_eq!(CircuitBuilder::new(3)?.build().unwrap_err().kind(), ErrorKind::InvalidData);
    assert_eq!(Gate::tabulate(&[32; 20], |_| 0).unwrap_err().kind(), ErrorKind::Limit);
    assert!("MINN".parse::<Gate>().unwrap_err().to_string().contains("did you mean `MIN`"));
    Ok(())
}

#[test]
fn text_is_read_as_its_file_is() -> Result<()> {
    let text = |path| std::fs::read_to_string(sample(path)).unwrap();
    let as_from_windows = |path| format!("\u{feff}{}", text(path).replace('\n', "\r\n"));
    let mut options = ReadOptions::default();
    options.library_texts.push(as_from_windows("chips/cells.lib"));
    let reading = Circuit::parse_with(&as_from_windows("chips/chip.v"), &options)?;
    assert_eq!(mvl(&reading.circuit), mvl(&chip()));
    assert!(!reading.notes.is_empty() && reading.files.is_empty());

    let (mut parsed, mut read) = (reading.circuit, chip());
    let notes = parsed.parse_defects(&as_from_windows("chips/cells.defects"))?;
    assert_eq!(notes, read.read_defects(sample("chips/cells.defects"))?);
    assert!(
        faults(&parsed, "static-defect")
            .names(&read)
            .eq(faults(&read, "static-defect").names(&read))
    );

    let circuit = &every_gate();
    let list = FaultList::parse(&as_from_windows("own/every-gate.faults"), circuit)?;
    assert!(
        list.names(circuit)
            .eq(FaultList::read(sample("own/every-gate.faults"), circuit)?.names(circuit))
    );
    let file = PatternFile::parse(&as_from_windows("own/every-gate.csv"), circuit)?;
    assert_eq!(file, PatternFile::read(sample("own/every-gate.pat"), circuit)?);
    Ok(())
}

#[test]
fn text_takes_options_and_gives_notes() -> Result<()> {
    let (text, mut options) =
        ("RADIX(3) INPUT(a) OUTPUT(f) f = MAX(a, open)", ReadOptions::default());
    options.tie_undriven = Some(1);
    let reading = Circuit::parse_with(text, &options)?;
    assert_eq!(reading.notes, ["undriven nets are tied to 1: open"]);

    let mut options = PatternOptions::default();
    options.digits = Some(Digits::Balanced);
    let patterns = PatternFile::parse_with("-\n0\n", &reading.circuit, &options)?.file.patterns;
    assert_eq!(patterns, Patterns::try_from_rows(1, [[0], [1]])?);
    assert_eq!(simulate(&reading.circuit, &patterns, None)?.values(), [1, 1]);
    assert!(Patterns::try_from_rows(2, [&[0, 1][..], &[0]]).is_err());
    Ok(())
}
