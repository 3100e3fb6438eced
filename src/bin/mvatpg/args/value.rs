//! Values in flags, whose meaning is known only with the radix of their line.

use mvatpg::format::Digits;
use mvatpg::{Circuit, Error, Result};

/// Checks the form of a value: one digit, plain or balanced, or a decimal number.
pub(crate) fn checked(text: &str) -> Result<String, String> {
    let value = parse(text, Digits::Plain).or(parse(text, Digits::Balanced));
    value.map(|_| text.to_owned()).ok_or(format!("`{text}` is no value; use 0-9, then a-v"))
}

fn parse(text: &str, digits: Digits) -> Option<u8> {
    match text.parse() {
        Ok(symbol) => digits.value(symbol),
        Err(_) => text.parse().ok().filter(|_| digits == Digits::Plain),
    }
}

/// A sign in any of `values` stands for `--balanced`, so that 0 has one meaning in a command.
pub(crate) fn follow_signs<'a>(circuit: &mut Circuit, values: impl IntoIterator<Item = &'a str>) {
    circuit.show_digits(circuit.digits().unless_shown_by(&String::from_iter(values)));
}

/// The values of one line.
pub(crate) fn on_line<const N: usize>(
    circuit: &Circuit,
    (line, radix): (&str, usize),
    texts: &[String; N],
) -> Result<[u8; N]> {
    let digits = circuit.digits().at_radix(radix);
    let mut values = [0; N];
    for (value, text) in values.iter_mut().zip(texts) {
        *value = parse(text, digits).ok_or_else(|| {
            Error::new(format!("`{text}` is no value of `{line}`, which has radix {radix}"))
                .with_help("balanced digits are - 0 +, and only a ternary line has them")
        })?;
    }
    Ok(values)
}
