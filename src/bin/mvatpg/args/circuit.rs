//! The circuit to work on.
