//! Which model of a file is the top one.

use rustc_hash::FxHashMap;

use super::parse::{Model, Statement};
use crate::{ApiName, Error, Result};

/// The model with `.root`, or else the first. If others use that, it is the one above them all.
/// Models that are not `in_one_file` have no order, so any could be the first.
pub(super) fn find<'m, 'a>(
    models: &'m [Model<'a>],
    in_one_file: bool,
) -> Result<Option<&'m Model<'a>>> {
    if let Some(root) = models.iter().find(|model| model.is_root) {
        return Ok(Some(root));
    }
    let mut users = FxHashMap::<_, Vec<_>>::default();
    for model in models {
        for statement in &model.statements {
            if let Statement::Instance(line) = statement
                && let Some(&name) = line.arguments().first()
            {
                users.entry(name).or_default().push(model);
            }
        }
    }
    let candidates = models.iter().filter(|model| !model.is_black_box);
    let first = candidates.clone().next().or(models.first());
    let mut pending: Vec<_> = candidates.take(if in_one_file { 1 } else { usize::MAX }).collect();
    let mut tops = Vec::<&Model>::new();
    while let Some(model) = pending.pop() {
        match users.get_mut(model.name) {
            Some(users) => pending.append(users),
            None if tops.iter().take(2).any(|top| top.name == model.name) => {}
            None => tops.push(model),
        }
    }
    tops.sort_by_key(|model| model.line);
    match tops[..] {
        [one, other, ..] => Err(Error::new(format!(
            "either `{}` or `{}` could be the top model",
            one.name, other.name
        ))
        .with_help(format!("choose with {}", ApiName::Top))
        .at_line(other.line)),
        // If models use each other in a cycle, reading the first one reports that.
        _ => Ok(tops.first().copied().or(first)),
    }
}
