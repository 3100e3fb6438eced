//! CaDiCaL, with the same options whatever the environment holds.
//!
//! A new solver reads each of its options from a variable such as `CADICAL_PHASE`. The `cadical`
//! crate builds and links the solver, but its wrapper cannot set an option, so this is one over the
//! same C interface.

#![allow(unsafe_code, reason = "calls CaDiCaL's C interface")]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::{self, NonNull};

use cadical as _;

use super::Literal;
use crate::stop::Stop;

/// The options that the configuration `default` leaves as the environment has set them, with their
/// defaults.
const CHECKING_OPTIONS: [(&CStr, c_int); 7] = [
    (c"check", 0),
    (c"checkassumptions", 1),
    (c"checkconstraint", 1),
    (c"checkfailed", 1),
    (c"checkfrozen", 0),
    (c"checkproof", 3),
    (c"checkwitness", 1),
];

const SATISFIABLE: c_int = 10;
const UNSATISFIABLE: c_int = 20;

type Handle = NonNull<c_void>;
type Terminate = extern "C" fn(*mut c_void) -> c_int;
type Learn = extern "C" fn(*mut c_void, *const c_int);

unsafe extern "C" {
    fn ccadical_init() -> Handle;
    fn ccadical_release(solver: Handle);
    fn ccadical_configure(solver: Handle, name: *const c_char) -> c_int;
    fn ccadical_set_option(solver: Handle, name: *const c_char, value: c_int);
    fn ccadical_limit(solver: Handle, name: *const c_char, value: c_int);
    fn ccadical_add(solver: Handle, literal: c_int);
    fn ccadical_assume(solver: Handle, literal: c_int);
    fn ccadical_solve(solver: Handle) -> c_int;
    fn ccadical_vars(solver: Handle) -> c_int;
    fn ccadical_val(solver: Handle, literal: c_int) -> c_int;
    fn ccadical_set_terminate(solver: Handle, state: *mut c_void, call: Option<Terminate>);
    fn ccadical_set_learn(solver: Handle, state: *mut c_void, longest: c_int, call: Option<Learn>);
}

/// CaDiCaL checks each literal, and the order of the calls, and aborts if they are wrong.
pub(super) struct Solver {
    handle: Handle,
    /// In all searches so far.
    pub(super) conflicts: u64,
}

// SAFETY: the handle has one owner, and CaDiCaL keeps nothing for a thread.
unsafe impl Send for Solver {}

impl Solver {
    pub(super) fn new() -> Self {
        // SAFETY: the names end in NUL, and a new solver may be configured.
        unsafe {
            let handle = ccadical_init();
            ccadical_configure(handle, c"default".as_ptr());
            for (name, value) in CHECKING_OPTIONS {
                ccadical_set_option(handle, name.as_ptr(), value);
            }
            Self { handle, conflicts: 0 }
        }
    }

    pub(super) fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        for literal in literals.into_iter().chain([0]) {
            // SAFETY: the handle is live.
            unsafe { ccadical_add(self.handle, literal) };
        }
    }

    /// Whether the clauses can hold with `assumptions`; unknown if stopped or out of `conflicts`.
    pub(super) fn solve(
        &mut self,
        assumptions: &[Literal],
        conflicts: Option<u32>,
        stop: &Stop,
    ) -> Option<bool> {
        let (handle, stop) = (self.handle, ptr::from_ref(stop).cast_mut().cast());
        // SAFETY: the handle is live. Each callback gets the type that it expects, and is taken
        // away again before the borrow of that ends.
        let status = unsafe {
            if let Some(conflicts) = conflicts {
                let limit = c_int::try_from(conflicts).unwrap_or(c_int::MAX);
                ccadical_limit(handle, c"conflicts".as_ptr(), limit);
            }
            assumptions.iter().for_each(|&literal| ccadical_assume(handle, literal));
            ccadical_set_terminate(handle, stop, Some(is_due));
            ccadical_set_learn(handle, (&raw mut self.conflicts).cast(), c_int::MAX, Some(count));
            let status = ccadical_solve(handle);
            ccadical_set_terminate(handle, ptr::null_mut(), None);
            ccadical_set_learn(handle, ptr::null_mut(), 0, None);
            status
        };
        [SATISFIABLE, UNSATISFIABLE].contains(&status).then_some(status == SATISFIABLE)
    }

    /// Whether a variable is true in the solution just found. One that is in no clause is not.
    pub(super) fn is_true(&self, variable: Literal) -> bool {
        // SAFETY: the handle is live.
        unsafe { variable <= ccadical_vars(self.handle) && ccadical_val(self.handle, variable) > 0 }
    }
}

impl Drop for Solver {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and is not used again.
        unsafe { ccadical_release(self.handle) };
    }
}

extern "C" fn is_due(stop: *mut c_void) -> c_int {
    // SAFETY: `solve` passes a `Stop` that outlives the search.
    unsafe { &*stop.cast::<Stop>() }.is_due().into()
}

extern "C" fn count(conflicts: *mut c_void, _clause: *const c_int) {
    // SAFETY: `solve` passes its counter, and does not touch it during the search.
    unsafe { *conflicts.cast::<u64>() += 1 };
}
