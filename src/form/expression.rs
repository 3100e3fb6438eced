//! What one output of a synthesised circuit computes, as text.

use std::fmt;

/// A sum of products. It prints as `f = 2 a^2 b + c`, or with windows as `f = 2 a[0,1] b[2,2]`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expression {
    /// The name of the output.
    pub output: String,
    /// Each product as text.
    pub products: Vec<String>,
    /// Proved: the form allows no sum with fewer products for this output.
    pub is_minimum: bool,
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sum = if self.products.is_empty() { "0".to_owned() } else { self.products.join(" + ") };
        write!(f, "{} = {sum}", self.output)
    }
}
