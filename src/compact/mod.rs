//! Making test sets small, and proving how small they can be.

pub(crate) mod cover;
