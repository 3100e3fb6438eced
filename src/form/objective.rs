//! What synthesis keeps small.

/// What an Allen-Givone circuit is to have few of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Objective {
    /// The products of each output
    #[default]
    Products,
    /// The literals in the products of each output
    Literals,
    /// The gates of the whole circuit, with literals and constants; a shared gate counts once
    Gates,
}
