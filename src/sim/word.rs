//! Words of 64, 256 or 512 lanes, one pattern a lane.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use crate::bits::ones;
use crate::circuit::Line;
use crate::fault::GuardedChange;

/// How many patterns are simulated at once. Every width gives the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Lanes {
    /// One machine word
    #[cfg_attr(feature = "cli", value(name = "64"))]
    Narrow,
    /// One register of AVX2
    #[cfg_attr(feature = "cli", value(name = "256"))]
    Medium,
    /// One register of AVX-512, or two of AVX2
    #[cfg_attr(feature = "cli", value(name = "512"))]
    Wide,
}

impl Lanes {
    /// Even where a word takes several registers, the widest spends least on each pattern.
    pub(crate) const DEFAULT: Self = Self::Wide;

    /// No wider than `patterns` patterns need.
    pub(super) fn enough_for(self, patterns: usize) -> Self {
        self.min(match patterns {
            ..=64 => Self::Narrow,
            65..=256 => Self::Medium,
            _ => Self::Wide,
        })
    }
}

/// Plain arrays, which the compiler turns into one register where the CPU allows.
pub(crate) trait Word:
    Copy
    + Send
    + Sync
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
{
    const LIMBS: usize;
    const ZERO: Self;

    fn from_fn(limb: impl FnMut(usize) -> u64) -> Self;
    fn limbs(&self) -> &[u64];

    #[inline(always)]
    fn splat(bit: bool) -> Self {
        Self::from_fn(|_| u64::from(bit).wrapping_neg())
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.limbs().iter().fold(0, |any, limb| any | limb) == 0
    }

    #[inline(always)]
    fn count(self) -> u32 {
        self.limbs().iter().map(|limb| limb.count_ones()).sum()
    }

    fn first_lane(self) -> Option<usize> {
        let limb = self.limbs().iter().position(|&limb| limb != 0)?;
        Some(64 * limb + self.limbs()[limb].trailing_zeros() as usize)
    }
}

macro_rules! word {
    ($name:ident, limbs = $limbs:literal, align = $align:literal) => {
        #[derive(Clone, Copy, PartialEq)]
        #[repr(align($align))]
        pub(crate) struct $name(pub(super) [u64; $limbs]);

        impl Word for $name {
            const LIMBS: usize = $limbs;
            const ZERO: Self = Self([0; $limbs]);

            #[inline(always)]
            fn from_fn(mut limb: impl FnMut(usize) -> u64) -> Self {
                let mut word = Self::ZERO;
                for i in 0..$limbs {
                    word.0[i] = limb(i);
                }
                word
            }

            #[inline(always)]
            fn limbs(&self) -> &[u64] {
                &self.0
            }
        }

        impl Not for $name {
            type Output = Self;
            #[inline(always)]
            fn not(self) -> Self {
                Self::from_fn(|i| !self.0[i])
            }
        }

        word!($name, BitAnd, bitand);
        word!($name, BitOr, bitor);
        word!($name, BitXor, bitxor);
    };
    ($name:ident, $operator:ident, $method:ident) => {
        impl $operator for $name {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(|i| self.0[i].$method(other.0[i]))
            }
        }
    };
}

word!(Word64, limbs = 1, align = 8);
word!(Word256, limbs = 4, align = 32);
word!(Word512, limbs = 8, align = 64);

/// Those that are set, ascending.
pub(crate) fn lanes_of<W: Word>(word: W) -> impl Iterator<Item = usize> {
    ones((0..W::LIMBS).map(move |limb| word.limbs()[limb]))
}

/// What a net with these planes carries in one lane.
pub(crate) fn value_in<W: Word>(planes: &[W], lane: usize) -> u8 {
    planes.iter().map(|plane| (plane.limbs()[lane / 64] >> (lane % 64) & 1) as u8).sum()
}

/// The lanes in which a net with these planes carries `value`.
#[inline(always)]
pub(super) fn equals<W: Word>(planes: &[W], value: usize) -> W {
    within(planes, value, value)
}

/// The lanes in which a net with these planes carries a value from `low` to `high`.
#[inline(always)]
pub(super) fn within<W: Word>(planes: &[W], low: usize, high: usize) -> W {
    let at_least = if low == 0 { !W::ZERO } else { planes[low - 1] };
    planes.get(high).map_or(at_least, |&above| at_least & !above)
}

/// The lanes in which a change happens. `planes` gives the good ones of a line.
#[inline(always)]
pub(super) fn excited<'p, W: Word + 'p>(
    guarded: GuardedChange,
    planes: impl Fn(Line) -> &'p [W],
) -> W {
    let mut lanes =
        within(planes(guarded.line), guarded.change.low.into(), guarded.change.high.into());
    for (line, low, high) in guarded.guard() {
        lanes = lanes & within(planes(line), low.into(), high.into());
    }
    lanes
}
