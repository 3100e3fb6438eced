//! Running a kernel with the widest registers that the CPU has.

/// `kernel` has to be marked `#[inline(always)]`, and so does all that it calls on words. It is then
/// compiled once for each set of instructions.
#[inline(always)]
#[allow(unsafe_code, reason = "calls code for instructions that the CPU is first seen to have")]
pub(crate) fn vectorised<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f,avx2,bmi1,popcnt")]
        fn with_avx512<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }

        #[target_feature(enable = "avx2,bmi1,popcnt")]
        fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }

        use std::arch::is_x86_feature_detected as has;
        if has!("avx2") && has!("bmi1") && has!("popcnt") {
            // SAFETY: the CPU has each feature that the function asks for.
            return unsafe {
                if has!("avx512f") { with_avx512(kernel) } else { with_avx2(kernel) }
            };
        }
    }
    kernel()
}
