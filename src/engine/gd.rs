//! The generalised D-algorithm.
