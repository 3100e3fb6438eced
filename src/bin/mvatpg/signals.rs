//! Ctrl-C and SIGTERM, for the commands that have a partial result. They end any other at once.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use signal_hook::consts::{SIGINT, SIGTERM};

pub(crate) struct Interrupt {
    pub(crate) flag: Arc<AtomicBool>,
    signal: Arc<OnceLock<i32>>,
}

impl Interrupt {
    /// From now on either signal raises the flag, unless the program was started with it ignored.
    /// If this fails they still end the program, which leaves earlier files whole.
    pub(crate) fn listen() -> Self {
        let interrupt = Self { flag: Arc::default(), signal: Arc::default() };
        interrupt.register().ok();
        interrupt
    }

    pub(crate) fn is_raised(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
    }

    /// What has ended a search that was cut short, for a sentence.
    pub(crate) fn cause(&self) -> &'static str {
        match (self.is_raised(), self.signal.get()) {
            (false, _) => "the time limit",
            (true, Some(&SIGTERM)) => "SIGTERM",
            (true, _) => "Ctrl-C",
        }
    }

    #[cfg(unix)]
    fn register(&self) -> std::io::Result<()> {
        use std::time::{Duration, Instant};

        /// `timeout` signals both its child and the process group, which is not a second request.
        const ECHO: Duration = Duration::from_millis(500);

        let mut wanted = [SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal));
        let mut signals = signal_hook::iterator::Signals::new([0; 0])?;
        let (handle, flag, cause) =
            (signals.handle(), Arc::clone(&self.flag), Arc::clone(&self.signal));
        std::thread::Builder::new().stack_size(crate::memory::STACK_BYTES).spawn(move || {
            let mut first = None;
            for signal in signals.forever() {
                cause.get_or_init(|| signal);
                flag.store(true, Ordering::Relaxed);
                if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                    signal_hook::low_level::exit(128 + signal);
                }
            }
        })?;
        wanted.try_for_each(|signal| handle.add_signal(signal))
    }

    #[cfg(not(unix))]
    fn register(&self) -> std::io::Result<()> {
        [SIGINT, SIGTERM].into_iter().try_for_each(|signal| {
            let flag = || Arc::clone(&self.flag);
            signal_hook::flag::register_conditional_shutdown(signal, 128 + signal, flag())?;
            signal_hook::flag::register(signal, flag()).map(drop)
        })
    }
}

/// A shell starts a background job with SIGINT ignored, so that Ctrl-C does not reach it.
#[cfg(unix)]
#[allow(unsafe_code, reason = "only the C library can tell a signal's disposition")]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
