//! Pattern files to read and write.
