//! PODEM on value sets.
