use std::fmt::Write;
use std::sync::Arc;

use fastrand::Rng;
use proptest::prelude::*;

use super::expand::expand;
use super::parse::parse;
use super::syntax::Action;
use crate::circuit::coding::{Coding, bit_count};
use crate::circuit::scan::{Pin, PinRole, Scan, ScanCell, ScanChain};
use crate::format::{Digits, PatternFile, PatternFormat, PatternOptions, PatternReading};
use crate::limits::Budget;
use crate::logic::{DONT_CARE, Radix};
use crate::testing::cases;
use crate::{Circuit, Cycles, Patterns, Result, simulate};

/// A circuit with chains of these radices and random lengths. Only the description of its chains
/// has a scan path, which is all that STIL looks at.
fn design(radices: &[usize], random: &mut Rng) -> (Circuit, Scan) {
    let lengths = Vec::from_iter(radices.iter().map(|_| random.usize(1..=5)));
    let mut text = String::from("INPUT(enable, \"a b\")\nOUTPUT(enable)\n");
    for (chain, (radix, &length)) in radices.iter().zip(&lengths).enumerate() {
        _ = writeln!(text, "INPUT(i{chain})\nOUTPUT(o{chain})\nRADIX({radix}, i{chain}, o{chain})");
        _ = writeln!(text, "o{chain} = MAX(i{chain}, q{chain}_0)");
        for cell in 0..length {
            let (own, other) = (format!("{chain}_{cell}"), random.usize(..length));
            _ = writeln!(text, "RADIX({radix}, q{own}, d{own})\nq{own} = DFF(d{own})");
            _ = writeln!(text, "d{own} = SUM(i{chain}, q{own}, q{chain}_{other})");
        }
    }
    let mut circuit = Circuit::parse(&text).unwrap();
    let cycles = [Cycles::One, Cycles::Two, Cycles::TwoWithInputsHeld];
    circuit.set_cycles(cycles[random.usize(..3)]).unwrap();

    let pin = |name: &str, radix, role, in_shift| {
        let bits = (0..bit_count(radix)).rev().map(|bit| format!("{name}[{bit}]")).collect();
        Pin { name: name.to_owned(), radix, bits, role, in_shift }
    };
    let mut pins = vec![
        pin("clock", Radix::BINARY, PinRole::Clock { rest: 0 }, None),
        pin("clock_n", Radix::BINARY, PinRole::Clock { rest: 1 }, None),
        pin("reset_n", Radix::BINARY, PinRole::Held { value: 1, is_needed: true }, Some(1)),
        pin("vdd", Radix::BINARY, PinRole::Supply(true), None),
    ];
    for (index, net) in circuit.primary_inputs().enumerate() {
        let in_shift = (index == 0).then_some(1);
        pins.push(pin(circuit.name(net), circuit.radix(net), PinRole::Input(index), in_shift));
    }
    for (index, output) in circuit.outputs().iter().enumerate().take(1 + radices.len()) {
        pins.push(pin(&output.name, circuit.radix(output.net), PinRole::Output(index), None));
    }
    let mut flip_flops = 0..;
    let chain = |(chain, (&radix, &length)): (usize, (&usize, &usize))| {
        let inverted = |random: &mut Rng| {
            let mut digits: Vec<_> = (0..radix as u8).collect();
            random.bool().then(|| digits.reverse());
            digits
        };
        let cell = |flip_flop| {
            let (name, clock) = (format!("cell {flip_flop}"), random.usize(..2));
            ScanCell { flip_flop, name, instance: None, clock, holds: inverted(random) }
        };
        let mut cells: Vec<_> = flip_flops.by_ref().take(length).map(cell).collect();
        random.shuffle(&mut cells);
        let [scan_in, scan_out] = ["i", "o"].map(|stem| format!("{stem}{chain}"));
        let [input, output] =
            [&scan_in, &scan_out].map(|name| pins.iter().position(|it| it.name == *name).unwrap());
        ScanChain { scan_in, scan_out, input, output, cells, through: inverted(random) }
    };
    let chains = radices.iter().zip(&lengths).enumerate().map(chain).collect();
    let is_mrcs = radices.iter().all(|&radix| radix <= 3) && random.bool();
    let scan = Scan {
        digits: Default::default(),
        chains,
        pins,
        ports: Vec::new(),
        coding: if is_mrcs { Coding::Mrcs } else { Coding::Binary },
        unscanned: Vec::new(),
        unobserved: Vec::new(),
        fits_source: false,
        clock_depth: 0,
    };
    (circuit, scan)
}

fn with_scan((mut circuit, scan): (Circuit, Scan)) -> Circuit {
    circuit.scan = Some(Arc::new(scan));
    circuit
}

fn random_file(circuit: &Circuit, has_dont_cares: bool, random: &mut Rng) -> PatternFile {
    let radices = circuit.column_radices();
    let rows = (0..random.usize(..6)).map(|_| {
        let value = |radix: &Radix| match has_dont_cares && random.u8(..5) == 0 {
            true => DONT_CARE,
            false => random.u8(radix.values()),
        };
        Vec::from_iter(radices.iter().map(value))
    });
    let patterns = Patterns::from_rows(radices.len(), rows);
    let responses = simulate(circuit, &patterns, None).unwrap();
    PatternFile::new(patterns, Some(responses))
}

fn written(file: &PatternFile, circuit: &Circuit) -> String {
    file.to_text(circuit, PatternFormat::Stil, Digits::Plain).unwrap()
}

fn read(text: &str, circuit: &Circuit, log: Option<&str>) -> Result<PatternReading> {
    let folder = tempfile::tempdir().unwrap();
    let [path, log_path] = ["p", "log"].map(|name| folder.path().join(name));
    std::fs::write(&path, text).unwrap();
    let failures = log.map(|log| std::fs::write(&log_path, log).map(|()| log_path).unwrap());
    let options = PatternOptions { failures, detect_cycles: true, ..Default::default() };
    PatternFile::read_with(path, circuit, &options)
}

/// For each cycle, what happens on each signal.
fn vectors(text: &str) -> Vec<Vec<(String, Action)>> {
    let (mut budget, mut all) = (Budget::for_vectors(0), Vec::new());
    let program = parse(text, &mut budget, &mut Default::default()).unwrap();
    let names = || program.signals.iter().map(|signal| signal.name.clone());
    expand(&program, &mut budget, &mut |vector, _| {
        all.push(names().zip(vector.waveforms.iter().map(|it| it.action)).collect());
        Ok(())
    })
    .unwrap();
    all
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn scan_patterns_are_read_back(seed: u64, radices in prop::collection::vec(2..=5_usize, 1..4)) {
        let random = &mut Rng::with_seed(seed);
        let circuit = with_scan(design(&radices, random));
        let file = random_file(&circuit, true, random);
        let text = written(&file, &circuit);
        let cycles = circuit.scan().unwrap().tester_cycles(file.patterns.len(), circuit.cycles());
        prop_assert_eq!(vectors(&text).len(), cycles);
        let reading = read(&text, &circuit, None).unwrap();
        prop_assert!(reading.notes.iter().all(|note| note.contains("compare nothing")));
        prop_assert_eq!((reading.file, reading.cycles), (file, circuit.cycles()));
    }

    #[test]
    fn parallel_patterns_are_read_back(seed: u64, chains in 1..3_usize) {
        let random = &mut Rng::with_seed(seed);
        let (mut circuit, _) = design(&vec![2; chains], random);
        let (file, cycles) = (random_file(&circuit, true, random), circuit.cycles());
        let text = written(&file, &circuit);
        prop_assert_eq!(&read(&text, &circuit, None).unwrap().file, &file);
        if cycles == Cycles::Two && !file.patterns.is_empty() {
            circuit.set_cycles(Cycles::One).unwrap();
            prop_assert!(PatternFile::parse(&text, &circuit).is_err());
            let reading = read(&text, &circuit, None).unwrap();
            prop_assert_eq!((reading.file, reading.cycles), (file, cycles));
        }
    }

    /// The log is where two files differ, one of which expects what the other's chip does.
    #[test]
    fn a_log_gives_what_was_observed(seed: u64, radices in prop::collection::vec(2..=5_usize, 1..4)) {
        let random = &mut Rng::with_seed(seed);
        let circuit = with_scan(design(&radices, random));
        let good = random_file(&circuit, false, random);
        let mut faulty = good.clone();
        let responses = faulty.responses.as_mut().unwrap();
        for row in 0..responses.len() {
            for (value, radix) in responses.row_mut(row).iter_mut().zip(circuit.output_radices()) {
                *value = if random.u8(..4) == 0 { random.u8(radix.values()) } else { *value };
            }
        }
        let (text, mut log) = (written(&good, &circuit), Vec::new());
        let pairs = vectors(&text).into_iter().zip(vectors(&written(&faulty, &circuit)));
        for (cycle, (expected, seen)) in pairs.enumerate() {
            for ((name, action), _) in seen.iter().zip(&expected).filter(|(a, b)| a != b) {
                let level = if *action == Action::Compare(1) { ["1", "H"] } else { ["0", "L"] };
                log.push(format!("{cycle}, {name} {}\n", ["", level[0], level[1]][random.usize(..3)]));
            }
        }
        random.shuffle(&mut log);
        let reading = read(&text, &circuit, Some(&log.concat())).unwrap();
        prop_assert_eq!((reading.file, reading.notes), (faulty, Vec::new()));
    }
}

/// The vectors of these blocks, with a letter for each signal.
fn expanded(routines: &str, pattern: &str) -> String {
    let text = format!(
        "STIL 1.0;
        Signals {{ a[0..1] In; b In; y Out; z Out; }}
        SignalGroups {{
          ins = 'a[0..1] + b'; outs = '(ins + y + z) - ins'; four = 'ins + y';
          hex = 'a[1..0]' {{ Base Hex 01Nq; }}
        }}
        Timing {{ WaveformTable t {{ Period '1us'; Waveforms {{
          four {{ 01N {{ '0ns' D/U/N; }} q {{ '0ns' ForceUp; }} K {{ '5ns' U; '1e-8s' D; }} }}
          outs {{ LHX {{ '0ns' X; '2ns' L/H/X; }} }}
        }} }} }}
        {routines}
        Pattern p {{ W t; {pattern} }}"
    );
    let letter = |(_, action): &(_, Action)| match *action {
        Action::Drive(level) => ['0', '1'][usize::from(level)],
        Action::Compare(level) => ['L', 'H'][usize::from(level)],
        Action::Pulse { .. } => 'P',
        _ => '-',
    };
    let rows = vectors(&text).into_iter().map(|row| row.iter().map(letter).collect::<String>());
    rows.collect::<Vec<_>>().join(" ")
}

#[test]
fn data_is_told_by_its_events_and_stays_until_it_is_replaced() {
    let pattern = r"V { ins = \r2 q K; } first: V { 'z + y' = L H; } C { b = 0; } Loop 2 { V { } }";
    assert_eq!(expanded("", pattern), "11P-- 11PHL 110HL 110HL");
    assert_eq!(
        expanded("", r"V { four = \h01 A; } V { hex = 2; } V { hex = \w 10; }"),
        "1010- -010- 0110-"
    );
}

#[test]
fn a_procedure_leaves_no_trace_and_a_macro_does() {
    let body = "{ r { V { b = %; } V { b = %; a[0] = #; } } }";
    let routines = format!("Procedures {body} MacroDefs {body}");
    let pattern =
        |call| format!("C {{ ins = 000; y = H; }} {call} r {{ b = 1; a[0] = 1; }} V {{ }}");
    assert_eq!(expanded(&routines, &pattern("Call")), "001-- 101-- 000H-");
    assert_eq!(expanded(&routines, &pattern("Macro")), "001H- 101H- 101H-");
}

#[test]
fn short_scan_data_enters_last_and_leaves_first() {
    let routines = "Procedures { load {
        C { ins = N00; outs = XX; } V { y = #; } Shift { V { a[0..1] = ##; b = K; outs = #; } }
    } }";
    let pattern = "Call load { a[0] = 101; a[1] = 1; y = HLHL; z = H; }";
    assert_eq!(expanded(routines, pattern), "-00H- 10PLH 00PH- 11PL-");
}
