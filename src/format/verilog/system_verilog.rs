//! Tells the user that a file which cannot be parsed is SystemVerilog.

use logos::Logos;

use super::lexer::Kind;
use crate::Error;

/// Words that no file in plain Verilog is likely to use as a name.
const SIGNS: [&str; 10] = [
    "endpackage",
    "endinterface",
    "endclass",
    "endprogram",
    "typedef",
    "modport",
    "enum",
    "always_comb",
    "always_ff",
    "always_latch",
];

/// `error`, with that said if it is about the language and one of `texts` shows SystemVerilog.
pub(in crate::format) fn explain<'a>(
    error: Error,
    mut texts: impl Iterator<Item = &'a str>,
) -> Error {
    let message = error.message();
    let is_syntax = message.starts_with("expected ")
        || message.starts_with("unexpected ")
        || message.ends_with(" is not supported");
    if !is_syntax || !texts.any(has_signs) {
        return error;
    }
    error
        .about("this is SystemVerilog, of which only `logic` and `always_...` are read:")
        .with_help(
            "synthesise it first: yosys -p 'read_verilog -sv FILE; synth; write_verilog OUT.v'. \
         Where Yosys does not take it, convert it with sv2v before",
        )
}

fn has_signs(text: &str) -> bool {
    let mut earlier = ["", ""];
    Kind::lexer(text).spanned().any(|(kind, span)| {
        let word = text.get(span).unwrap_or_default();
        let is_sign = match earlier {
            ["input" | "output" | ";", "logic" | "bit" | "int"] => {
                kind == Ok(Kind::Word) || word == "["
            }
            ["import", _] => word == ":",
            _ => SIGNS.contains(&word),
        };
        earlier = [earlier[1], word];
        is_sign
    })
}
