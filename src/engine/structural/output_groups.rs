//! A set of outputs in one word, which may seem to hold more than it does.

use std::ops::BitOr;

const GROUPS: usize = u32::BITS as usize;

/// The outputs are put into groups in two ways, as in a Bloom filter. The low half has a bit for each
/// run of outputs, since those that stand side by side share most of their logic. The high half has
/// one for each remainder of their index, which tells the outputs of a run apart.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct OutputGroups(u64);

impl OutputGroups {
    pub(super) const NONE: Self = Self(0);
    pub(super) const ALL: Self = Self(u64::MAX);

    /// Of the output at `index` among `count`.
    pub(super) fn of(index: usize, count: usize) -> Self {
        Self(1 << (index * GROUPS / count) | 1 << (GROUPS + index % GROUPS))
    }

    /// False only if no output is in both.
    #[inline(always)]
    pub(super) fn may_meet(self, other: Self) -> bool {
        let shared = self.0 & other.0;
        (shared as u32 != 0) & (shared >> GROUPS != 0)
    }
}

impl BitOr for OutputGroups {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_tells_up_to_a_thousand_single_outputs_apart() {
        for count in [1, 31, 33, 100, GROUPS * GROUPS] {
            for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
                assert_eq!(OutputGroups::of(a, count).may_meet(OutputGroups::of(b, count)), a == b);
            }
        }
    }

    #[test]
    fn a_union_meets_each_of_its_outputs() {
        let of = |index| OutputGroups::of(index, 5000);
        let union = [7, 2500, 4999].map(of).into_iter().fold(OutputGroups::NONE, BitOr::bitor);
        assert!([7, 2500, 4999].into_iter().all(|index| union.may_meet(of(index))));
        assert!(!union.may_meet(of(8)) && !union.may_meet(of(7 + 10 * GROUPS)));
    }
}
