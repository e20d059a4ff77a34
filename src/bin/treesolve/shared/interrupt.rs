//! Ctrl-C, SIGTERM and SIGHUP: a request to stop where the command listens for one, and otherwise a
//! clean exit.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::{exit, memory};

/// `timeout` and job runners send one signal twice, which is not a user who insists.
const ECHO: Duration = Duration::from_millis(500);

static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();
static UNFINISHED_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A signal, or memory that runs out, raises this flag from now on. A second signal ends
/// the process at once.
pub(crate) fn interrupt_flag() -> Arc<AtomicBool> {
    let flag = FLAG.get_or_init(Arc::default).clone();
    listen();
    memory::keep_reserve();
    flag
}

/// Raises the flag, and says whether the command listens to it.
pub(super) fn request_stop() -> bool {
    FLAG.get().inspect(|flag| flag.store(true, Ordering::Relaxed)).is_some()
}

/// Ends the process, and leaves no unfinished file.
pub(crate) fn exit_now(status: u8) -> ! {
    let files = unfinished_files();
    files.iter().for_each(|path| _ = std::fs::remove_file(path));
    std::process::exit(status.into())
}

/// Has a file removed if a signal ends the process while this value lives.
pub(super) struct Unfinished(PathBuf);

impl Unfinished {
    pub(super) fn new(path: &Path) -> Self {
        listen();
        unfinished_files().push(path.to_owned());
        Self(path.to_owned())
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        unfinished_files().retain(|path| *path != self.0);
    }
}

fn unfinished_files() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn listen() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        let mut first = None;
        let on_signal = move || {
            if first.get_or_insert_with(Instant::now).elapsed() >= ECHO || !request_stop() {
                exit_now(exit::NO_ANSWER);
            }
        };
        if let Err(error) = respecting_nohup(|| ctrlc::set_handler(on_signal)) {
            log::warn!("Ctrl-C will end the run with no answer: {error}");
        }
    });
}

/// Under `nohup`, SIGHUP stays ignored whatever `install` does.
#[cfg(unix)]
#[allow(unsafe_code, reason = "only the C library tells how a signal is handled")]
fn respecting_nohup<T>(install: impl FnOnce() -> T) -> T {
    // SAFETY: to ignore a signal runs no code of ours.
    let ignore = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    let was_ignored = ignore() == libc::SIG_IGN;
    let installed = install();
    if was_ignored {
        ignore();
    }
    installed
}

#[cfg(not(unix))]
fn respecting_nohup<T>(install: impl FnOnce() -> T) -> T {
    install()
}
