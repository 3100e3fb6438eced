//! The faults to work on.
