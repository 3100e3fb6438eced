//! Logic differential calculus.
