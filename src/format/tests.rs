//! Whatever is written reads back as the same, whatever its names are.

use fastrand::Rng;
use proptest::prelude::*;

use super::{CircuitFormat, Digits, PatternFile, PatternFormat};
use crate::circuit::NetlistBuilder;
use crate::logic::{DONT_CARE, Radix};
use crate::testing::{all_vectors, cases, random_circuit, random_circuit_over, response};
use crate::{Circuit, Patterns, simulate};

const ODD_NAMES: [&str; 28] = [
    "a b",
    "=1+1",
    "-x",
    "@at",
    "#tag",
    "'tick'",
    "say \"hi\"",
    "back\\",
    "a,b",
    "a;b",
    "x:y",
    "wire",
    "größe",
    "7",
    "bus[0]",
    "bus[1]",
    "%41",
    "A",
    "a->b",
    "/*",
    "`def",
    "*star",
    "two\nlines",
    "",
    ".end",
    "g9",
    " pad ",
    "x",
];

/// The same circuit with names that mean something in one format or another.
fn oddly_named(circuit: &Circuit, seed: u64) -> Circuit {
    let mut names = ODD_NAMES;
    Rng::with_seed(seed).shuffle(&mut names);
    let mut builder = NetlistBuilder::default();
    for net in circuit.nets() {
        let name = names[net.index()];
        let fanins: Vec<_> = circuit.fanins(net).iter().map(|fanin| names[fanin.index()]).collect();
        builder.radix(name, circuit.radix(net)).unwrap();
        match circuit.is_input(net) {
            true => builder.input(name).unwrap(),
            false => builder.gate(name, circuit.gate(net).clone(), &fanins).unwrap(),
        }
    }
    circuit.outputs().iter().for_each(|output| builder.output(names[output.net.index()]));
    builder.build().unwrap()
}

fn binary_circuit(seed: u64) -> Circuit {
    random_circuit_over(&mut Rng::with_seed(seed), &[2], 64, 12)
}

fn read_back(circuit: &Circuit, format: CircuitFormat) -> Circuit {
    let text = circuit.to_text(format).unwrap();
    Circuit::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn truth_table(circuit: &Circuit) -> Vec<Vec<u8>> {
    all_vectors(circuit).rows().map(|vector| response(circuit, vector, &[])).collect()
}

/// Each value as a binary number, the high bit first.
fn in_bits(row: &[u8], radices: &[Radix]) -> Vec<u8> {
    let bits = |(&value, radix): (&u8, &Radix)| {
        (0..=radix.top().ilog2()).rev().map(move |at| value >> at & 1)
    };
    row.iter().zip(radices).flat_map(bits).collect()
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn mvl_keeps_every_name_line_and_function(seed: u64) {
        let circuit = oddly_named(&random_circuit(seed), seed);
        let copy = read_back(&circuit, CircuitFormat::Mvl);
        let lines = |c: &Circuit| c.lines().map(|line| c.line_name(line)).collect::<Vec<_>>();
        prop_assert_eq!(lines(&copy), lines(&circuit));
        prop_assert_eq!(truth_table(&copy), truth_table(&circuit));
    }

    #[test]
    fn balanced_mvl_keeps_the_function(seed: u64) {
        let mut circuit = random_circuit_over(&mut Rng::with_seed(seed), &[2, 3, 3, 4], 256, 12);
        circuit.show_digits(Digits::Balanced);
        let copy = read_back(&circuit, CircuitFormat::Mvl);
        prop_assert_eq!(copy.is_balanced(), circuit.nets_by_radix().contains_key(&3));
        prop_assert_eq!(truth_table(&copy), truth_table(&circuit));
    }

    #[test]
    fn a_flat_file_reads_the_same_by_the_way_of_modules(seed: u64) {
        let circuit = oddly_named(&random_circuit(seed), seed);
        let text = circuit.to_text(CircuitFormat::Mvl).unwrap();
        let copy = Circuit::parse(&format!("MODULE(top)\n{text}END")).unwrap();
        prop_assert_eq!(copy.to_text(CircuitFormat::Mvl).unwrap(), text);
    }

    #[test]
    fn bench_and_blif_mv_keep_the_function(seed: u64) {
        let samples = [(binary_circuit(seed), CircuitFormat::Bench), (random_circuit(seed), CircuitFormat::BlifMv)];
        for (circuit, format) in samples {
            let copy = read_back(&oddly_named(&circuit, seed), format);
            prop_assert_eq!(truth_table(&copy), truth_table(&circuit));
        }
    }

    #[test]
    fn verilog_computes_the_function_in_binary_numbers(seed: u64) {
        let circuit = random_circuit(seed);
        let named = oddly_named(&circuit, seed);
        // Bits of one bus are put side by side, which may change the order of the ports.
        let has_bus = named.find_net("bus[0]").is_some() && named.find_net("bus[1]").is_some();
        let copy = read_back(if has_bus { &circuit } else { &named }, CircuitFormat::Verilog);
        for vector in all_vectors(&circuit).rows() {
            let wanted = in_bits(&response(&circuit, vector, &[]), &circuit.output_radices());
            prop_assert_eq!(response(&copy, &in_bits(vector, circuit.input_radices()), &[]), wanted);
        }
    }

    #[test]
    fn patterns_read_back_in_every_format(seed: u64, is_balanced: bool) {
        let digits = if is_balanced { Digits::Balanced } else { Digits::Plain };
        let random = &mut Rng::with_seed(seed);
        for format in [PatternFormat::Pat, PatternFormat::Csv, PatternFormat::Json, PatternFormat::Atalanta] {
            let circuit = if format == PatternFormat::Atalanta { binary_circuit(seed) } else { random_circuit(seed) };
            let circuit = oddly_named(&circuit, seed);
            let mut patterns = Patterns::new(circuit.input_count());
            for _ in 0..random.usize(1..12) {
                let value = |radix: &Radix| if random.u8(..8) == 0 { DONT_CARE } else { random.u8(radix.values()) };
                patterns.push(&circuit.input_radices().iter().map(value).collect::<Vec<_>>());
            }
            let responses = random.bool().then(|| simulate(&circuit, &patterns, None).unwrap());
            let file = PatternFile::new(patterns, responses);
            let text = file.to_text(&circuit, format, digits).unwrap();
            prop_assert_eq!(PatternFile::parse(&text, &circuit), Ok(file), "{}", text);
        }
    }
}
