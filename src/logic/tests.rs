use fastrand::Rng;
use proptest::prelude::*;

use super::planes::Algebra;
use super::{Field, Function, Gate, Radix, ValueSet, Vectors};
use crate::pattern::digits;
use crate::testing::{cases, random_gate};

fn table_of(gate: Gate, radix: usize, inputs: usize) -> String {
    let radix = Radix::new(radix).unwrap();
    let function = Function::new(gate, vec![radix; inputs], radix).unwrap();
    digits(&Vec::from_iter(Vectors::over(function.inputs()).map(|row| function.eval(&row))))
}

#[test]
fn ternary_gates_have_these_tables() {
    let tables = [
        ("NOT", "210"),
        ("BUF", "012"),
        ("NTI", "200"),
        ("PTI", "220"),
        ("MIN", "000 011 012"),
        ("MAX", "012 112 222"),
        ("NMIN", "222 211 210"),
        ("NMAX", "210 110 000"),
        ("XOR", "012 111 210"),
        ("XNOR", "210 111 012"),
        ("MINCYCLE", "111 122 120"),
        ("MAXCYCLE", "120 220 000"),
        ("SUM", "012 120 201"),
        ("PROD", "000 012 021"),
        ("TSUM", "012 122 222"),
        ("TPROD", "000 001 012"),
        ("COMPARE", "122 012 001"),
    ];
    for (keyword, table) in tables {
        let inputs = if table.len() == 3 { 1 } else { 2 };
        let gate = Gate::plain(keyword).unwrap();
        assert_eq!(table_of(gate, 3, inputs), table.replace(' ', ""), "{keyword}");
    }
}

#[test]
fn other_gates_have_these_tables() {
    assert_eq!(table_of(Gate::Cycle(3), 4, 1), "3012");
    assert_eq!(table_of(Gate::Literal { low: 1, high: 2, value: None }, 4, 1), "0330");
    assert_eq!(table_of(Gate::Literal { low: 0, high: 0, value: Some(2) }, 4, 1), "2000");
    assert_eq!(table_of(Gate::GfSum, 4, 2), "0123103223013210");
    assert_eq!(table_of(Gate::GfProd, 4, 2), "0000012302310312");
    assert_eq!(table_of(Gate::Mux, 2, 3), "00110101");
}

#[test]
fn prime_powers_and_no_other_radices_have_a_field() {
    for count in 2..=Radix::MAX {
        let radix = Radix::new(count).unwrap();
        let prime = (2..).find(|&divisor| count.is_multiple_of(divisor)).unwrap();
        assert_eq!(Field::of(radix).is_some(), prime.pow(count.ilog(prime)) == count);
        let Some(field) = Field::of(radix) else { continue };
        for triple in Vectors::over(&[radix; 3]) {
            let (a, b, c) = (triple[0], triple[1], triple[2]);
            assert_eq!(field.mul(a, b) == 0, a == 0 || b == 0);
            assert_eq!(field.sub(field.add(a, b), b), a);
            assert_eq!(field.mul(a, field.mul(b, c)), field.mul(field.mul(b, a), c));
            assert_eq!(field.mul(a, field.add(b, c)), field.add(field.mul(a, b), field.mul(a, c)));
        }
    }
}

#[test]
fn the_moduli_are_those_of_the_format() {
    let field = |count| Field::of(Radix::new(count).unwrap()).unwrap();
    // x times the highest power of x is the negated tail of the modulus.
    assert_eq!([field(8).mul(2, 4), field(9).mul(3, 3), field(16).mul(2, 8)], [3, 2, 3]);
}

fn random_function(random: &mut Rng) -> Function {
    loop {
        let output = Radix::new(random.usize(2..=5)).unwrap();
        let count = random.usize(..=4);
        let radix = |_| if random.u8(..8) == 0 { Radix::BINARY } else { output };
        let inputs: Vec<_> = (0..count).map(radix).collect();
        if let Ok(function) = Function::new(random_gate(random, &inputs, output), inputs, output) {
            return function;
        }
    }
}

struct Booleans;

impl Algebra for Booleans {
    type Bit = bool;

    fn constant(&mut self, value: bool) -> bool {
        value
    }

    fn not(&mut self, a: &bool) -> bool {
        !a
    }

    fn and(&mut self, a: &bool, b: &bool) -> bool {
        a & b
    }
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn planes_compute_what_values_do(seed: u64) {
        let function = random_function(&mut Rng::with_seed(seed));
        for row in Vectors::over(function.inputs()) {
            let planes = row.iter().zip(function.inputs()).map(|(&value, &radix)| Booleans.value(value, radix));
            let planes: Vec<_> = planes.collect();
            let inputs: Vec<_> = planes.iter().map(Vec::as_slice).collect();
            let expected = Booleans.value(function.eval(&row), function.output());
            prop_assert_eq!(Booleans.gate(&function, &inputs), expected);
        }
    }

    #[test]
    fn sets_give_exactly_the_values_that_can_come_out(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let function = random_function(random);
        let subset = |radix: &Radix| radix.values().filter(|_| random.u8(..3) > 0).collect();
        let sets: Vec<ValueSet> = function.inputs().iter().map(subset).collect();
        let is_within = |row: &Vec<u8>| row.iter().zip(&sets).all(|(&value, set)| set.contains(value));
        let rows = Vectors::over(function.inputs()).filter(is_within);
        prop_assert_eq!(function.eval_sets(&sets), rows.map(|row| function.eval(&row)).collect());
    }
}
