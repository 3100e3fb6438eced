//! Binary AIGER, spelt out as the ASCII kind so that it is text like any other file.
//!
//! It numbers inputs, latches and gates in turn, and so leaves their own literals out. Each gate is
//! two differences, in groups of seven bits.

use std::fmt::Write;

use super::{Header, cut_short};
use crate::{Error, Result};

pub(in crate::format) fn is_binary(bytes: &[u8]) -> bool {
    matches!(bytes, [b'a', b'i', b'g', b' ', b'0'..=b'9', ..])
}

pub(in crate::format) fn to_ascii(bytes: &[u8]) -> Result<String> {
    let mut rest = bytes;
    let first = line(&mut rest)?;
    let header = Header::of(first)?;
    let mut text = format!("aag{}\n", &first[3..]);
    let mut literals = (2_usize..).step_by(2);
    literals.by_ref().take(header.inputs).for_each(|literal| _ = writeln!(text, "{literal}"));
    for literal in literals.by_ref().take(header.latches) {
        _ = writeln!(text, "{literal} {}", line(&mut rest)?);
    }
    let mut copy = |count: usize| {
        (0..count).try_fold(0_usize, |sum, _| {
            let line = line(&mut rest)?;
            _ = writeln!(text, "{line}");
            Ok::<_, Error>(sum.saturating_add(line.trim().parse().unwrap_or(0)))
        })
    };
    copy(header.outputs + header.bad_states + header.constraints)?;
    let sizes = copy(header.justice)?;
    copy(sizes.saturating_add(header.fairness))?;
    for literal in literals.take(header.gates) {
        let left = below(literal, &mut rest)?;
        _ = writeln!(text, "{literal} {left} {}", below(left, &mut rest)?);
    }
    // ABC keeps binary data among the comments.
    let symbols = rest.split(|&byte| byte == b'\n');
    let is_comment = |line: &[u8]| matches!(line, [b'c'] | [b'c', ..=b'/' | b':'.., ..]);
    for symbol in symbols.take_while(|line| !is_comment(line)) {
        _ = writeln!(text, "{}", String::from_utf8_lossy(symbol));
    }
    Ok(text)
}

fn line<'a>(rest: &mut &'a [u8]) -> Result<&'a str> {
    let end = rest.iter().position(|&byte| byte == b'\n').ok_or_else(cut_short)?;
    let line = std::str::from_utf8(&rest[..end]).map_err(|_| damaged())?;
    *rest = &rest[end + 1..];
    if line.ends_with('\r') || line.is_empty() { Err(damaged()) } else { Ok(line) }
}

/// The literal that the next difference leads to from `literal`.
fn below(literal: usize, rest: &mut &[u8]) -> Result<usize> {
    let mut difference = 0_u64;
    for shift in (0..35).step_by(7) {
        let &byte = rest.split_off_first().ok_or_else(cut_short)?;
        difference |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return (literal as u64)
                .checked_sub(difference)
                .map(|it| it as usize)
                .ok_or_else(damaged);
        }
    }
    Err(damaged())
}

fn damaged() -> Error {
    Error::new("the binary AIGER is damaged")
        .with_help("copy it again, with no change of line ends or of encoding")
}
