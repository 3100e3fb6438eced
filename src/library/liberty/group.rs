//! A group of a Liberty file, as the parser leaves it.

/// `kind (names) { attributes and groups }`.
#[derive(Debug, Default)]
pub(crate) struct Group<'a> {
    pub(crate) kind: &'a str,
    pub(crate) names: Vec<&'a str>,
    /// Without quotes. A simple attribute has one value.
    pub(crate) attributes: Vec<(&'a str, Vec<&'a str>)>,
    pub(crate) groups: Vec<Self>,
    pub(crate) line: usize,
}

impl<'a> Group<'a> {
    pub(super) fn values(&self, name: &str) -> Option<&[&'a str]> {
        self.attributes.iter().rfind(|(own, _)| *own == name).map(|(_, values)| &values[..])
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&'a str> {
        self.values(name)?.first().copied()
    }

    pub(super) fn all(&self, kinds: &[&str]) -> impl Iterator<Item = &Self> {
        self.groups.iter().filter(|group| kinds.contains(&group.kind))
    }
}
