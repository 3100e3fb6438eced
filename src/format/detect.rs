//! Tells the format of a circuit from its first lines. The extension only decides what they do not.

use super::circuit_formats::SourceFormat;
use super::{mvl, sheet, spice};

const PLA_KEYWORDS: [&str; 6] = [".i", ".o", ".p", ".ilb", ".ob", ".type"];
const TITLE_LINES: usize = 8;

pub(super) fn by_extension(extension: &str) -> Option<SourceFormat> {
    Some(match extension {
        "mvl" | "bench" => SourceFormat::Mvl,
        "blif" | "eblif" => SourceFormat::Blif,
        "mv" | "blifmv" | "blif-mv" => SourceFormat::BlifMv,
        "pla" => SourceFormat::Pla,
        "edf" | "edif" | "edn" => SourceFormat::Edif,
        "v" | "vg" | "sv" => SourceFormat::Verilog,
        "aag" | "aig" => SourceFormat::Aiger,
        "csv" | "tsv" => SourceFormat::Csv,
        "sp" | "spi" | "spice" | "cir" | "ckt" | "cdl" => SourceFormat::Spice,
        _ => return None,
    })
}

pub(super) fn format_of(text: &str, extension: &str) -> SourceFormat {
    let by_extension = by_extension(extension).unwrap_or(SourceFormat::Mvl);
    match by_content(text, by_extension) {
        found if is_spice(text, found, by_extension) => SourceFormat::Spice,
        Some(SourceFormat::Blif) if by_extension == SourceFormat::BlifMv => by_extension,
        found => found.unwrap_or(by_extension),
    }
}

/// The first line of SPICE may be any title, or a statement that looks like BLIF.
fn is_spice(text: &str, found: Option<SourceFormat>, presumed: SourceFormat) -> bool {
    let is_presumed = presumed == SourceFormat::Spice;
    match found {
        Some(SourceFormat::Blif) if text.contains(".inputs") => false,
        None | Some(SourceFormat::Blif | SourceFormat::Csv) => {
            is_presumed || spice::is_format(text)
        }
        _ => is_presumed && spice::is_format(text),
    }
}

fn by_content(text: &str, presumed: SourceFormat) -> Option<SourceFormat> {
    let mut lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let first = lines.next()?.split('#').next()?;
    let is_comment = ["//", "/*", "(*"].iter().any(|mark| first.starts_with(mark));
    if is_comment
        && (presumed == SourceFormat::Verilog || text.to_ascii_lowercase().contains("module"))
    {
        return Some(SourceFormat::Verilog);
    }
    let ends_word = |c: char| c.is_whitespace() || "(=,;".contains(c);
    let (word, rest) = first.split_at(first.find(ends_word).unwrap_or(first.len()));
    let (word, rest) = (word.to_ascii_lowercase(), rest.trim_start());
    let is_statement =
        rest.starts_with('=') || (rest.starts_with('(') && mvl::keyword_named(&word).is_some());
    if word.starts_with('.') && !is_statement {
        let pla_or_blif = |line: &str| {
            let words: Vec<_> =
                line.split_whitespace().take(4).map(str::to_ascii_lowercase).collect();
            let is_numeric =
                words.len() == 4 && words[1..].iter().all(|w| w.parse::<usize>().is_ok());
            match words[0].as_str() {
                ".model" | ".name" => None,
                ".mv" if is_numeric => Some(SourceFormat::Pla),
                keyword if PLA_KEYWORDS.contains(&keyword) => Some(SourceFormat::Pla),
                _ if presumed == SourceFormat::Pla && words[0] != ".inputs" => Some(presumed),
                _ => Some(SourceFormat::Blif),
            }
        };
        return std::iter::once(first).chain(lines).find_map(pla_or_blif);
    }
    let is_directive =
        first.strip_prefix('`').is_some_and(|name| name.starts_with(char::is_alphabetic));
    let bracketed = first.strip_prefix('(').map(|inside| inside.trim_start().to_ascii_lowercase());
    Some(match &*word {
        "num_input" | "mode" if rest.trim_end().parse::<usize>().is_ok() => {
            SourceFormat::TernaryTable
        }
        "aag" if rest.starts_with(|c: char| c.is_ascii_digit()) => SourceFormat::Aiger,
        _ if bracketed.is_some_and(|inside| inside.starts_with("edif") || inside.is_empty()) => {
            SourceFormat::Edif
        }
        // A PLA may have a title.
        _ if !is_statement && lines.clone().take(TITLE_LINES).any(is_pla_size) => SourceFormat::Pla,
        _ if sheet::ends_in_values(text) && (!is_statement || presumed == SourceFormat::Csv) => {
            SourceFormat::Csv
        }
        _ if is_statement => SourceFormat::Mvl,
        "module" | "macromodule" | "primitive" | "package" | "interface" | "typedef" | "import" => {
            SourceFormat::Verilog
        }
        _ if is_directive => SourceFormat::Verilog,
        _ => return None,
    })
}

fn is_pla_size(line: &str) -> bool {
    matches!(line.split_whitespace().collect::<Vec<_>>()[..], [".i" | ".o", count] if count.parse::<usize>().is_ok())
}
