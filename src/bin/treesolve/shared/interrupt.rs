//! Ctrl-C: a request to stop where the command listens for one, and otherwise a clean exit.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::exit;

/// `timeout` and job runners send one signal twice, which is not a user who insists.
const ECHO: Duration = Duration::from_millis(500);

static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();
static UNFINISHED_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Ctrl-C raises this flag from now on. A second one ends the process at once.
pub(crate) fn interrupt_flag() -> Arc<AtomicBool> {
    let flag = FLAG.get_or_init(Arc::default).clone();
    listen();
    flag
}

/// Has a file removed if Ctrl-C ends the process while this value lives.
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
        let installed = ctrlc::set_handler(move || match FLAG.get() {
            Some(flag) if first.get_or_insert_with(Instant::now).elapsed() < ECHO => {
                flag.store(true, Ordering::Relaxed);
            }
            _ => {
                let files = unfinished_files();
                files.iter().for_each(|path| _ = std::fs::remove_file(path));
                std::process::exit(exit::NO_ANSWER.into());
            }
        });
        if let Err(error) = installed {
            log::warn!("Ctrl-C will end the run with no answer: {error}");
        }
    });
}
