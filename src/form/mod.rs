//! Circuits that are easy to test.
