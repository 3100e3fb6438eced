//! One line with any value map.
//!
//! A pattern puts one value on the line, so each value's image can be chosen by itself, to fit the
//! patterns that put that value there. No search over the `m^m` maps is needed.

use rustc_hash::FxHashMap;

use super::defect::Defect;
use super::evidence::Fit;
use crate::circuit::Line;
use crate::fault::FaultKind;
use crate::logic::Radix;
use crate::sim::Totals;
use crate::{Circuit, FaultModel};

/// Where more maps fit one line, only the simplest is named. Up to radix 4 there cannot be more.
const MOST_MAPS_OF_A_LINE: usize = 64;

/// The maps on one line that explain every response.
pub(super) struct Mapping {
    line: Line,
    /// The images that fit each value, the nearest to it first.
    images: Vec<Vec<u8>>,
}

impl Mapping {
    /// `totals` may have one more value than the line's `radix`, which is unknown and left out.
    pub(super) fn exact(
        line: Line,
        radix: Radix,
        totals: &Totals<Fit>,
        wrong: usize,
    ) -> Option<Self> {
        let rows = || totals.rows().take(radix.count()).map(|row| &row[..radix.count()]);
        let harmless = |row: &[Fit], explained: Option<u32>| {
            let fits = (0_u8..).zip(row).filter(|(_, fit)| fit.spoiled == 0);
            fits.filter(|(_, fit)| Some(fit.explained) == explained).map(|(to, _)| to).collect()
        };
        let most =
            |row: &[Fit]| row.iter().filter(|fit| fit.spoiled == 0).map(|fit| fit.explained).max();
        if rows().filter_map(most).sum::<u32>() as usize != wrong {
            return None;
        }
        let mut images: Vec<Vec<u8>> = rows().map(|row| harmless(row, most(row))).collect();
        (0..)
            .zip(&mut images)
            .for_each(|(from, images)| images.sort_by_key(|to| to.abs_diff(from)));
        Some(Self { line, images })
    }

    fn is_too_open(&self) -> bool {
        let count =
            self.images.iter().fold(1_usize, |maps, images| maps.saturating_mul(images.len()));
        count > MOST_MAPS_OF_A_LINE
    }

    fn maps(&self) -> Vec<Vec<u8>> {
        let choices = if self.is_too_open() { 1 } else { usize::MAX };
        self.images.iter().fold(vec![Vec::new()], |heads, images| {
            let longer = |head: Vec<u8>| {
                images.iter().take(choices).map(move |&to| [&head[..], &[to]].concat())
            };
            heads.into_iter().flat_map(longer).collect()
        })
    }
}

/// Names the maps, those that change the fewest values first. One that is a known kind, such as
/// `shift+1`, gets that name.
pub(super) fn spell_out(
    circuit: &Circuit,
    mappings: Vec<Mapping>,
    notes: &mut Vec<String>,
) -> Vec<Defect> {
    if mappings.iter().any(Mapping::is_too_open) {
        notes.push(format!(
            "where more than {MOST_MAPS_OF_A_LINE} maps fit one line, only the one that changes least is named"
        ));
    }
    let mut maps: Vec<_> = (mappings.iter())
        .flat_map(|mapping| mapping.maps().into_iter().map(|map| (mapping.line, map)))
        .collect();
    maps.sort_by_key(|(line, map)| {
        ((0..).zip(map).filter(|(from, to)| from != *to).count(), *line)
    });
    let mut known = FxHashMap::default();
    let name = |(line, map): (Line, Vec<u8>)| {
        let radix = circuit.line_radix(line);
        let kind = known.entry(radix).or_insert_with(|| known_kinds(radix)).get(&map).cloned();
        vec![(line, kind.unwrap_or_else(|| FaultKind::Map(map.into())))]
    };
    maps.into_iter().map(name).collect()
}

/// Where several kinds have one map, the first that `--faults` lists.
fn known_kinds(radix: Radix) -> FxHashMap<Vec<u8>, FaultKind> {
    let model: FaultModel = "all,change".parse().expect("these are families");
    let kinds = model.kinds(radix).into_iter().rev();
    kinds.filter_map(|kind| Some((kind.map(radix)?.values().to_vec(), kind))).collect()
}
