//! CaDiCaL, with the same options whatever the environment holds.
//!
//! A new solver reads each of its options from a variable such as `CADICAL_PHASE`. The `cadical`
//! crate builds and links the solver, but its wrapper cannot set an option, so this is one over the
//! same C interface.

#![allow(unsafe_code, reason = "calls CaDiCaL's C interface")]

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::io;
use std::path::Path;
use std::ptr::{self, NonNull};

use cadical as _;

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

type Literal = c_int;
type Handle = NonNull<c_void>;
/// A `FILE` of the C library.
type Stream = NonNull<c_void>;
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
    fn ccadical_trace_proof(solver: Handle, file: Stream, name: *const c_char) -> c_int;
    fn ccadical_close_proof(solver: Handle);

    fn fopen(path: *const c_char, mode: *const c_char) -> Option<Stream>;
    fn ferror(file: Stream) -> c_int;
    fn fclose(file: Stream) -> c_int;
}

/// CaDiCaL checks each literal, and the order of the calls, and aborts if they are wrong.
pub(crate) struct Solver {
    handle: Handle,
    proof: Option<Stream>,
    /// In all searches so far.
    pub(super) conflicts: u64,
}

// SAFETY: the handle and the stream have one owner, and CaDiCaL keeps nothing for a thread.
unsafe impl Send for Solver {}

impl Solver {
    pub(crate) fn new() -> Self {
        // SAFETY: the names end in NUL, and a new solver may be configured.
        unsafe {
            let handle = ccadical_init();
            ccadical_configure(handle, c"default".as_ptr());
            for (name, value) in CHECKING_OPTIONS {
                ccadical_set_option(handle, name.as_ptr(), value);
            }
            Self { handle, proof: None, conflicts: 0 }
        }
    }

    /// A solver that writes each clause that it derives or deletes to `path`, as DRAT in text.
    pub(crate) fn with_proof(path: &Path) -> io::Result<Self> {
        let path = CString::new(path.as_os_str().as_encoded_bytes())?;
        let mut solver = Self::new();
        // SAFETY: the strings end in NUL, and the solver is still new. It keeps the name, which is
        // static, and the stream, which stays open until `close_proof` has taken it away.
        unsafe {
            let file = fopen(path.as_ptr(), c"wb".as_ptr()).ok_or_else(io::Error::last_os_error)?;
            ccadical_set_option(solver.handle, c"binary".as_ptr(), 0);
            ccadical_trace_proof(solver.handle, file, c"proof".as_ptr());
            solver.proof = Some(file);
        }
        Ok(solver)
    }

    /// Ends the proof, if there is one, and tells whether all of it was written.
    pub(crate) fn close_proof(&mut self) -> io::Result<()> {
        let Some(file) = self.proof.take() else { return Ok(()) };
        // SAFETY: the solver lets go of the stream without closing it, and nothing else holds it.
        let errors = unsafe {
            ccadical_close_proof(self.handle);
            [ferror(file), fclose(file)]
        };
        if errors == [0, 0] { Ok(()) } else { Err(io::Error::last_os_error()) }
    }

    pub(crate) fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        for literal in literals.into_iter().chain([0]) {
            // SAFETY: the handle is live.
            unsafe { ccadical_add(self.handle, literal) };
        }
    }

    /// Whether the clauses can hold with `assumptions`; unknown if stopped or out of `conflicts`.
    pub(crate) fn solve(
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

    /// A literal's value in the solution just found. A variable that is in no clause is false.
    pub(crate) fn holds(&self, literal: Literal) -> bool {
        let (handle, variable) = (self.handle, literal.abs());
        // SAFETY: the handle is live.
        let is_true =
            unsafe { variable <= ccadical_vars(handle) && ccadical_val(handle, variable) > 0 };
        is_true == (literal > 0)
    }
}

impl Drop for Solver {
    fn drop(&mut self) {
        self.close_proof().ok();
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
