//! Cost, bound and gap on standard error while a long run lasts.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use treesolve::problem::{Cost, Objective, Progress};

use super::summary::{gap, objective_value};
use crate::shared::{counted, is_quiet, say};

const TICK: Duration = Duration::from_millis(200);
/// A shorter run shows nothing, and a log gets no more lines than this.
const PAUSE: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Default)]
struct Figures {
    is_searching: bool,
    objective: Option<Objective>,
    solutions: u64,
    best: Option<Cost>,
    bound: Option<Cost>,
}

/// One line that a terminal redraws, or in a log a new line when something has moved.
pub(super) struct LiveLine {
    figures: Arc<Mutex<Figures>>,
    ticker: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl LiveLine {
    /// It shows nothing until the search begins.
    pub(super) fn start(hidden: bool) -> Self {
        let figures = Arc::default();
        let ticker = (!hidden && !is_quiet()).then(|| {
            let (stop, stopped) = mpsc::channel();
            let figures = Arc::clone(&figures);
            Some((stop, thread::Builder::new().spawn(move || show(&figures, &stopped)).ok()?))
        });
        Self { figures, ticker: ticker.flatten() }
    }

    pub(super) fn begin_search(&self, objective: Option<Objective>) {
        let mut figures = self.figures.lock().unwrap_or_else(PoisonError::into_inner);
        *figures = Figures { is_searching: true, objective, ..Figures::default() };
    }

    pub(super) fn update(&self, progress: Progress<'_>) {
        let mut figures = self.figures.lock().unwrap_or_else(PoisonError::into_inner);
        match progress {
            Progress::Solution(forest) => {
                figures.solutions += 1;
                figures.best = figures.objective.map(|goal| objective_value(goal, forest));
            }
            Progress::Bound(bound) => figures.bound = Some(bound),
            _ => {}
        }
        log::debug!("{}", figures.describe());
    }
}

impl Drop for LiveLine {
    fn drop(&mut self) {
        if let Some((stop, ticker)) = self.ticker.take() {
            drop(stop);
            _ = ticker.join();
        }
    }
}

impl Figures {
    fn describe(self) -> String {
        let measure = match self.objective {
            Some(Objective::MinimizeTrees | Objective::MaximizeTrees) => "trees",
            Some(_) => "cost",
            None if self.solutions == 0 => return "searching".to_owned(),
            None => return counted(self.solutions, "solution"),
        };
        match (self.best, self.bound) {
            (Some(best), Some(bound)) => {
                format!("{measure} {best}, bound {bound}, gap {}", gap(best, bound))
            }
            (Some(best), None) => format!("{measure} {best}"),
            (None, Some(bound)) => format!("no solution yet, bound {bound}"),
            (None, None) => "no solution yet".to_owned(),
        }
    }
}

fn show(figures: &Mutex<Figures>, stopped: &mpsc::Receiver<()>) {
    let start = Instant::now();
    let redraws = io::stderr().is_terminal() && !log::log_enabled!(log::Level::Info);
    let mut spinner = None;
    let mut last = String::new();
    let mut wait = PAUSE;
    while stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
        let figures = *figures.lock().unwrap_or_else(PoisonError::into_inner);
        if !figures.is_searching {
            continue;
        }
        let news = figures.describe();
        let line = format!("{:.1} s: {news}", start.elapsed().as_secs_f64());
        if redraws {
            spinner.get_or_insert_with(ProgressBar::new_spinner).set_message(line);
            wait = TICK;
        } else if news != last {
            say(line);
            last = news;
        }
    }
    spinner.inspect(ProgressBar::finish_and_clear);
}
