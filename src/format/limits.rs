//! How large an input may be. Each limit is far above real use, and is stated in `docs/formats.md`.

/// The size of a file, before and after decompression.
pub(super) const FILE_BYTES: u64 = 1 << 30;
