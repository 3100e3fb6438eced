//! Cuts a module down to the declarations of its ports. The body of a black box is never parsed,
//! since it may be in any part of the language.

use rustc_hash::FxHashSet;

use super::lexer::{Kind, Token};

const PARAMETERS: [&str; 2] = ["parameter", "localparam"];
const DIRECTIONS: [&str; 3] = ["input", "output", "inout"];
/// What is declared between these is not the module's.
const OPENERS: [&str; 5] = ["function", "task", "begin", "generate", "fork"];
const CLOSERS: [&str; 5] = ["endfunction", "endtask", "end", "endgenerate", "join"];
const OTHER_TYPES: [&str; 3] = ["real", "realtime", "string"];

/// `tokens` run from after the module's name to its `endmodule`, and so does the result.
pub(super) fn of<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let Some((&end, inside)) = tokens.split_last() else { return Vec::new() };
    let header = statement(inside);
    let (mut kept, mut rest, mut depth) = (header.to_vec(), &inside[header.len()..], 0_usize);
    while let Some(token) = rest.first() {
        let mut length = 1;
        if depth == 0 && (token.is_any(&PARAMETERS) || token.is_any(&DIRECTIONS)) {
            length = statement(rest).len();
            kept.extend(&rest[..length]);
        }
        depth += usize::from(token.is_any(&OPENERS));
        depth = depth.saturating_sub(usize::from(token.is_any(&CLOSERS)));
        rest = &rest[length..];
    }
    let mut kept = without_idle_values(&kept);
    kept.push(end);
    kept
}

/// Up to and with the first `;`.
fn statement<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    tokens.split_inclusive(|token| token.is(";")).next().unwrap_or_default()
}

/// The tokens up to the `,`, `;` or closing bracket that ends the expression at their start.
pub(super) fn expression<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += i32::from(token.is_any(&["(", "[", "{"]));
        depth -= i32::from(token.is_any(&[")", "]", "}"]));
        depth < 0 || token.is(";") || depth == 0 && token.is(",")
    });
    &tokens[..end.unwrap_or(tokens.len())]
}

/// Puts 0 for each value that no port's width depends on, such as a delay or the name of a file.
/// The parameter stays, for the instances that set it.
fn without_idle_values<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    // Each run of tokens, with the name that it is the value of.
    let (mut runs, mut rest) = (Vec::new(), tokens);
    while let Some(at) = rest.windows(2).position(|pair| pair[0].is_name() && pair[1].is("=")) {
        let value = expression(&rest[at + 2..]);
        runs.extend([(None, &rest[..at]), (Some(rest[at].text), &rest[at..at + 2 + value.len()])]);
        rest = &rest[at + 2 + value.len()..];
    }
    runs.push((None, rest));
    let words = |run: &[Token<'a>]| run.iter().map(|token| token.text).collect::<Vec<_>>();
    let declarations = runs.iter().filter(|(name, _)| name.is_none());
    let mut needed: FxHashSet<_> = declarations.flat_map(|(_, run)| words(run)).collect();
    // A value reads only the parameters before it.
    for (name, run) in runs.iter().rev() {
        if name.is_some_and(|name| needed.contains(name)) {
            needed.extend(words(run));
        }
    }
    let mut kept = Vec::new();
    for (name, run) in runs {
        match name {
            Some(name) if !needed.contains(name) => {
                kept.extend([run[0], run[1], Token { kind: Kind::Decimal, text: "0", ..run[0] }]);
            }
            _ => kept.extend(run),
        }
    }
    let is_other_type =
        |pair: &[Token]| pair[0].is_any(&PARAMETERS) && pair[1].is_any(&OTHER_TYPES);
    let later = kept.windows(2).filter(|pair| !is_other_type(pair)).map(|pair| pair[1]);
    kept.first().copied().into_iter().chain(later).collect()
}
