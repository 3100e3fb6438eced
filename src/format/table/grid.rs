//! A truth table drawn as a grid, with one input down the side and another along the top. As in a
//! Karnaugh map, a side may hold several inputs, one digit for each.

use std::collections::BTreeSet;

use crate::format::sheet::{Row, Symbol};
use crate::notes::Notes;
use crate::{Error, Result};

const LAYOUT: &str = "label the rows and the columns with each value of an input, and put their \
    names in the corner, as in a\\b";

/// The same table with a row for each cell, if `rows` are a grid.
pub(super) fn as_list(rows: &[Row], notes: &mut Notes) -> Result<Option<Vec<Row>>> {
    let is_value = |cell: &String| Symbol::of(cell).is_some();
    let Some(start) =
        rows.iter().position(|it| it.cells.len() > 2 && it.cells[1..].iter().all(is_value))
    else {
        return Ok(None);
    };
    let (top, below) = (&rows[start], &rows[start + 1..]);
    let labels: BTreeSet<_> = top.cells[1..].iter().collect();
    let is_any = |label: &&String| Symbol::of(label) == Some(Symbol::Any);
    // Under a row of names, this is a row of the list that has a mistyped value or an indent.
    let is_listed = rows[..start].iter().any(|row| {
        row.cells.len() == top.cells.len()
            && row.cells.iter().filter(|it| !it.is_empty()).count() > 1
    });
    if is_value(&top.cells[0])
        || is_listed
        || labels.len() < top.cells.len() - 1
        || labels.iter().any(is_any)
        || below.len() < 2
        || below.iter().any(|row| !is_value(&row.cells[0]))
    {
        return Ok(None);
    }
    if let Some(row) = below.iter().find(|row| row.cells.len() != top.cells.len()) {
        let message = format!("the row does not fit a grid of {} columns", labels.len());
        return Err(Error::new(message)
            .with_help("give each cell a value, or x")
            .at_line(row.line));
    }
    let corner = top.cells[0].as_str();
    let caption = match rows[..start].last().map(|row| &row.cells[..]) {
        Some([indent @ .., caption]) if !indent.is_empty() && indent.concat().is_empty() => {
            Some(caption.as_str())
        }
        _ => None,
    };
    let (names, output) = match corner.split_once(['\\', '/']).or(caption.map(|top| (corner, top)))
    {
        Some((side, top)) => ([side, top], "f"),
        None => (["", ""], if corner.is_empty() { "f" } else { corner }),
    };
    let located = |error: Error| error.at_line(top.line);
    let side = Axis::of(names[0], below.iter().map(|row| row.cell(0)), 0).map_err(located)?;
    let labels = top.cells[1..].iter().map(String::as_str);
    let along = Axis::of(names[1], labels, side.names.len()).map_err(located)?;
    let mut output = output.to_owned();
    while side.names.contains(&output) || along.names.contains(&output) {
        output.push('_');
    }
    let [down, across] = [&side, &along].map(|axis| axis.names.join(", "));
    notes.say(&format!("the table is a grid of {output}, with {down} down and {across} across"));

    let row = |line, inputs: [&[String]; 2], last: &str| Row {
        line,
        cells: [inputs[0], inputs[1], &[String::new(), last.to_owned()]].concat(),
    };
    let mut list = vec![row(top.line, [&side.names, &along.names], &output)];
    for (own, down) in below.iter().zip(&side.vectors) {
        let cells = own.cells[1..].iter().zip(&along.vectors);
        list.extend(cells.map(|(cell, across)| row(own.line, [down, across], cell)));
    }
    Ok(Some(list))
}

struct Axis {
    names: Vec<String>,
    /// The values of its inputs at each label.
    vectors: Vec<Vec<String>>,
}

impl Axis {
    /// Inputs without names are numbered on from `earlier`.
    fn of<'a>(title: &str, labels: impl Iterator<Item = &'a str>, earlier: usize) -> Result<Self> {
        let labels: Vec<_> = labels.collect();
        let mut vectors: Vec<_> = labels.iter().map(|&label| vec![label.to_owned()]).collect();
        if !is_complete(&vectors) {
            // A spreadsheet drops the zeros in front.
            let width = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
            let digits = |label: &&str| {
                let zeros = std::iter::repeat_n('0', width - label.chars().count());
                zeros.chain(label.chars()).map(String::from).collect()
            };
            vectors = labels.iter().map(digits).collect();
        }
        if !is_complete(&vectors) {
            let message = format!("the labels {} are not each value once", labels.join(" "));
            return Err(Error::new(message).with_help(LAYOUT));
        }
        let (count, title) = (vectors[0].len(), title.trim());
        let words: Vec<_> = title.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let names = match count {
            _ if title.is_empty() => (1..=count).map(|at| format!("x{}", earlier + at)).collect(),
            1 => vec![title.to_owned()],
            _ if words.len() == count => words.into_iter().map(str::to_owned).collect(),
            _ if title.chars().count() == count => title.chars().map(String::from).collect(),
            _ => (0..count).rev().map(|at| format!("{title}[{at}]")).collect(),
        };
        Ok(Self { names, vectors })
    }
}

/// Whether each input takes a run of values from 0 or from -1, and each vector stands once.
fn is_complete(vectors: &[Vec<String>]) -> bool {
    let number = |cell: &String| match Symbol::of(cell)? {
        Symbol::Number(number) => Some(number),
        Symbol::Minus => Some(-1),
        Symbol::Plus => Some(1),
        Symbol::Any => None,
    };
    let numbers = vectors.iter().map(|vector| vector.iter().map(number).collect());
    let Some(numbers) = numbers.collect::<Option<BTreeSet<Vec<_>>>>() else { return false };
    let radix = |at: usize| {
        let values: BTreeSet<_> = numbers.iter().map(|vector| vector[at]).collect();
        let is_run = |first| values.iter().copied().eq((first..).take(values.len()));
        (is_run(0) || values.len() == 3 && is_run(-1)).then_some(values.len())
    };
    let size = (0..vectors[0].len()).try_fold(1_usize, |size, at| size.checked_mul(radix(at)?));
    numbers.len() == vectors.len() && size == Some(vectors.len())
}
