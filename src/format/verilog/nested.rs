//! Recursion over expressions, which real sums of products nest far deeper than a stack allows.

/// More than any one level of recursion takes.
const RED_ZONE_BYTES: usize = 128 << 10;
const SEGMENT_BYTES: usize = 2 << 20;

/// Runs `step`, on a new segment of stack if this one is nearly full.
pub(super) fn recurse<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE_BYTES, SEGMENT_BYTES, step)
}

/// A box for the children of a tree. Dropping a tree is a recursion too.
pub(super) struct Nested<T>(Option<Box<T>>);

impl<T> Nested<T> {
    pub(super) fn new(inner: T) -> Self {
        Self(Some(Box::new(inner)))
    }

    pub(super) fn into_inner(mut self) -> T {
        *self.0.take().expect("only a drop empties it")
    }
}

impl<T> std::ops::Deref for Nested<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect("only a drop empties it")
    }
}

impl<T> Drop for Nested<T> {
    fn drop(&mut self) {
        recurse(|| self.0 = None);
    }
}
