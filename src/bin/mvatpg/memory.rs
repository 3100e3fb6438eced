//! Living within a limit on memory, such as `ulimit -v`, and saying so when it runs out.

/// The stack size of each thread, whatever `RUST_MIN_STACK` says.
pub(crate) const STACK_BYTES: usize = 2 << 20;

/// Prepares for a lack of memory, and returns how many threads there is room for, if it is limited.
#[cfg(not(unix))]
pub(crate) fn prepare() -> Option<usize> {
    None
}

#[cfg(unix)]
pub(crate) use unix::prepare;

#[cfg(unix)]
#[allow(unsafe_code, reason = "calls the allocators of C and C++, and asks for their limits")]
mod unix {
    use std::alloc::{GlobalAlloc, Layout, System};
    use std::sync::atomic::{AtomicBool, Ordering};

    /// Stacks may take the memory limit divided by this, and so may the heaps that threads reserve.
    const RESERVED_DIVISOR: usize = 16;

    const OUT_OF_MEMORY: &str = "error: out of memory\n  help: raise the limit on memory, or use \
        fewer --threads or fewer kinds of fault\n";

    /// Prepares for a lack of memory, and returns how many threads there is room for, if it is
    /// limited.
    pub(crate) fn prepare() -> Option<usize> {
        unsafe extern "C" {
            /// `std::set_new_handler`, by the name that both C++ libraries give it.
            #[link_name = "_ZSt15set_new_handlerPFvvE"]
            fn set_new_handler(handler: extern "C" fn() -> !) -> Option<extern "C" fn()>;
        }
        // SAFETY: the handler does not return, as C++ allows. It serves CaDiCaL.
        unsafe { set_new_handler(out_of_memory) };

        let limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(|resource| {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            // SAFETY: the call only fills in `limit`.
            let is_known = unsafe { libc::getrlimit(resource, &mut limit) } == 0;
            (is_known && limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur)
        });
        let Some(limit) = limits.min() else {
            tune_allocator();
            return None;
        };
        let share = usize::try_from(limit).ok()? / RESERVED_DIVISOR;
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        {
            /// glibc reserves so much for the heap of each further thread, however little it uses.
            const ARENA_BYTES: usize = 64 << 20;
            let arenas = (1 + share / ARENA_BYTES).try_into().unwrap_or(libc::c_int::MAX);
            // SAFETY: this only sets a number, before there is a second thread.
            unsafe { libc::mallopt(libc::M_ARENA_MAX, arenas) };
        }
        Some((share / super::STACK_BYTES).max(1))
    }

    /// Each phase allocates arrays as large as the circuit. glibc would hand each back to the
    /// kernel, and take a page fault for every page of the next. It would also put off merging
    /// small blocks until they have left the cache.
    fn tune_allocator() {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        for (setting, mebibytes) in [
            (libc::M_MMAP_THRESHOLD, 32),
            (libc::M_TRIM_THRESHOLD, 128),
            (libc::M_TOP_PAD, 16),
            (libc::M_MXFAST, 0),
        ] {
            // SAFETY: this only sets a number, before there is a second thread.
            unsafe { libc::mallopt(setting, mebibytes << 20) };
        }
    }

    extern "C" fn out_of_memory() -> ! {
        static IS_TOLD: AtomicBool = AtomicBool::new(false);
        // SAFETY: the text is valid for its length. None of these calls allocates.
        unsafe {
            // The thread that came first ends the program.
            while IS_TOLD.swap(true, Ordering::Relaxed) {
                libc::pause();
            }
            libc::write(libc::STDERR_FILENO, OUT_OF_MEMORY.as_ptr().cast(), OUT_OF_MEMORY.len());
            libc::_exit(2)
        }
    }

    /// C's allocator. Left to itself, Rust aborts when that fails, and stable Rust has no hook.
    struct Checked;

    #[global_allocator]
    static ALLOCATOR: Checked = Checked;

    fn checked(memory: *mut u8) -> *mut u8 {
        if memory.is_null() { out_of_memory() } else { memory }
    }

    // SAFETY: each call goes to `System` as it is, under the same contract.
    unsafe impl GlobalAlloc for Checked {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            checked(unsafe { System.alloc(layout) })
        }

        unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
            checked(unsafe { System.alloc_zeroed(layout) })
        }

        unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
            checked(unsafe { System.realloc(memory, layout, size) })
        }

        unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
            unsafe { System.dealloc(memory, layout) }
        }
    }
}
