//! The values of a BLIF-MV variable, and the entries of a table that name them.

use super::Line;
use crate::limits::require_depth;
use crate::logic::{Radix, ValueSet};
use crate::{Error, Result};

#[derive(Clone, PartialEq)]
pub(super) struct Domain<'a> {
    pub(super) radix: Radix,
    /// The name of each value; none if they are numbered.
    names: Vec<&'a str>,
}

impl<'a> Domain<'a> {
    pub(super) const BINARY: Self = Self { radix: Radix::BINARY, names: Vec::new() };

    /// Reads `.mv a, b 3 red green blue`.
    pub(super) fn declared(line: &Line<'a>) -> Result<(Vec<&'a str>, Self)> {
        let words = line.arguments();
        let is_listed =
            |&at: &usize| at == 0 || words[at - 1].ends_with(',') || words[at].starts_with(',');
        let (variables, rest) = words.split_at((0..words.len()).take_while(is_listed).count());
        let malformed = |what: &str| {
            Error::new(format!("`.mv` {what}"))
                .with_help("write `.mv x, y 3`, or name every value: `.mv x 3 red green blue`")
        };
        let count = rest.first().and_then(|count| count.parse().ok());
        let radix = Radix::new(count.ok_or_else(|| malformed("gives no number of values"))?)?;
        let names = rest[1..].to_vec();
        if !names.is_empty() && names.len() != radix.count() {
            return Err(malformed(&format!("names {} of its {radix} values", names.len())));
        }
        if let Some(at) = (0..names.len()).find(|&at| names[..at].contains(&names[at])) {
            return Err(malformed(&format!("names two values `{}`", names[at])));
        }
        if names.contains(&"-") {
            return Err(malformed("names a value `-`, which stands for every value"));
        }
        let variables = variables.iter().flat_map(|word| word.split(','));
        Ok((variables.filter(|name| !name.is_empty()).collect(), Self { radix, names }))
    }

    /// Whether each value of one is the same value of the other.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        let is_misplaced =
            |(at, name)| other.names.iter().position(|n| n == name).is_some_and(|n| n != at);
        self.radix == other.radix && !self.names.iter().enumerate().any(is_misplaced)
    }

    pub(super) fn name_of(&self, value: u8) -> String {
        self.names.get(usize::from(value)).map_or(value.to_string(), |&name| name.to_owned())
    }

    fn value(&self, text: &str) -> Option<u8> {
        let named = self.names.iter().position(|&name| name == text).map(|at| at as u8);
        let has_numerals = || self.names.iter().any(|name| name.parse::<i64>().is_ok());
        named.or_else(|| text.parse().ok().filter(|&v| v <= self.radix.top() && !has_numerals()))
    }

    /// Reads `-`, `v`, `{low-high}`, `(set,set,...)` or `!set`, for the variable `name`.
    pub(super) fn set(&self, text: &str, name: &str) -> Result<ValueSet> {
        self.nested_set(text, 0)?.ok_or_else(|| {
            let values: Vec<_> = self.radix.values().map(|value| self.name_of(value)).collect();
            Error::new(format!("`{text}` is not a value or a set of values of `{name}`"))
                .with_help(format!("its values are {}; declare others with .mv", values.join(" ")))
        })
    }

    fn nested_set(&self, text: &str, depth: usize) -> Result<Option<ValueSet>> {
        require_depth(depth)?;
        let all = ValueSet::all(self.radix);
        if let Some(value) = self.value(text) {
            return Ok(Some(ValueSet::only(value)));
        }
        if let Some(complement) = text.strip_prefix('!') {
            return Ok(self.nested_set(complement, depth + 1)?.map(|set| all - set));
        }
        let inside = |open, close| text.strip_prefix(open)?.strip_suffix(close);
        let Some(list) = inside('(', ')').or(inside('{', '}')) else {
            let range = |(at, _)| Some((self.value(&text[..at])?, self.value(&text[at + 1..])?));
            let range = text.match_indices('-').find_map(range).filter(|(low, high)| low <= high);
            return Ok(range
                .map(|(low, high)| ValueSet::between(low, high))
                .or((text == "-").then_some(all)));
        };
        let mut open = 0;
        let mut union = ValueSet::EMPTY;
        for member in list.split(|c| {
            open += bracket(c);
            c == ',' && open == 0
        }) {
            let Some(set) = self.nested_set(member, depth + 1)? else { return Ok(None) };
            union = union | set;
        }
        Ok(Some(union))
    }
}

fn bracket(c: char) -> isize {
    isize::from(matches!(c, '(' | '{')) - isize::from(matches!(c, ')' | '}'))
}

/// The entries of a row. Blanks may stand inside brackets, and after `!` and `=`.
pub(super) fn entries(words: &[&str]) -> Vec<String> {
    let mut entries: Vec<String> = Vec::new();
    let mut open = 0;
    for word in words {
        match entries.last_mut() {
            Some(last) if open > 0 || last == "!" || last == "=" => last.push_str(word),
            _ => entries.push((*word).to_owned()),
        }
        open += word.chars().map(bracket).sum::<isize>();
    }
    entries
}
