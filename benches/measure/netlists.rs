//! Variants of a plain `.bench` netlist, made from its text.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use crate::Result;

/// `net = KEYWORD(nets)`, or a declaration, which drives no net.
struct Statement<'a> {
    net: Option<&'a str>,
    keyword: &'a str,
    nets: Vec<&'a str>,
}

fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    text.lines().filter_map(|line| {
        let (head, list) = line.split('#').next()?.split_once('(')?;
        let (net, keyword) =
            head.split_once('=').map_or((None, head), |(net, rest)| (Some(net), rest));
        let nets = list.split(')').next()?.split(',').map(str::trim).collect();
        Some(Statement { net: net.map(str::trim), keyword: keyword.trim(), nets })
    })
}

/// Copies that share no net.
pub fn write_copies(circuit: &Path, count: usize, path: &Path) -> Result<()> {
    let (text, mut file) = (fs::read_to_string(circuit)?, BufWriter::new(File::create(path)?));
    for copy in 0..count {
        let rename = |net: &str| format!("k{copy}_{net}");
        for Statement { net, keyword, nets } in statements(&text) {
            let driven = net.map_or_else(String::new, |net| rename(net) + " = ");
            let nets: Vec<_> = nets.into_iter().map(rename).collect();
            writeln!(file, "{driven}{keyword}({})", nets.join(", "))?;
        }
    }
    Ok(file.flush()?)
}

/// Full scan for a tool that reads no flip-flops: each becomes an input and an output.
pub fn write_without_flip_flops(circuit: &Path, path: &Path) -> Result<()> {
    let text = fs::read_to_string(circuit)?;
    let (mut inputs, mut outputs, mut gates) = (String::new(), String::new(), String::new());
    let mut observed = HashSet::new();
    for Statement { net, keyword, nets } in statements(&text) {
        let is = |word: &str| keyword.eq_ignore_ascii_case(word);
        if is("INPUT") || is("DFF") {
            inputs += &format!("INPUT({})\n", net.unwrap_or(nets[0]));
        }
        if (is("OUTPUT") || is("DFF")) && observed.insert(nets[0]) {
            outputs += &format!("OUTPUT({})\n", nets[0]);
        }
        if let Some(net) = net.filter(|_| !is("DFF")) {
            gates += &format!("{net} = {keyword}({})\n", nets.join(", "));
        }
    }
    // Atalanta takes the first line for the name of the circuit.
    Ok(fs::write(path, format!("# cut\n{inputs}{outputs}{gates}"))?)
}
