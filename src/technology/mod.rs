//! Faults by technology.
