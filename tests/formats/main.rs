//! Every way in and out of the library.

mod costs;
mod encodings;
mod fuzz;
mod graph_files;
mod limits;
mod merging;
mod outputs;
mod readings;
mod samples;
mod tables;
mod tree;
mod tsplib;

use treesolve::formats::{self, Input, ReadError, ReadOptions};
use treesolve::problem::{Forest, Instance, Objective, Options};

/// A file of the tests, with the options to read it.
struct File {
    name: &'static str,
    bytes: Vec<u8>,
    options: ReadOptions,
}

fn file(name: &'static str, content: impl AsRef<[u8]>) -> File {
    File { name, bytes: content.as_ref().to_vec(), options: ReadOptions::default() }
}

impl File {
    fn with(mut self, set: impl FnOnce(&mut ReadOptions)) -> Self {
        set(&mut self.options);
        self
    }

    fn try_read(&self) -> Result<Input, ReadError> {
        formats::read(&self.bytes[..], self.name, &self.options)
    }

    #[track_caller]
    fn read(&self) -> Input {
        let text = || String::from_utf8_lossy(&self.bytes);
        self.try_read().unwrap_or_else(|error| panic!("{error}\nin {:.300}", text()))
    }

    #[track_caller]
    fn instance(&self) -> Instance {
        self.read().statements.build().unwrap()
    }

    /// Such as `a>b:2 b>c:0`, without loops, sorted.
    #[track_caller]
    fn arcs(&self) -> String {
        let instance = self.instance();
        let mut arcs = Vec::new();
        for child in instance.graph().nodes() {
            for &father in instance.graph().successors(child).iter().filter(|&&f| f != child) {
                let cost = instance.cost(child, father).unwrap();
                arcs.push(format!("{}>{}:{cost}", instance.name(child), instance.name(father)));
            }
        }
        arcs.sort();
        arcs.join(" ")
    }

    #[track_caller]
    fn converted(&self) -> String {
        let mut text = Vec::new();
        formats::write_tree(&self.read().statements, &mut text).unwrap();
        String::from_utf8(text).unwrap()
    }

    #[track_caller]
    fn solved(&self) -> (Instance, Forest) {
        let instance = self.instance();
        let forest = instance.solve(&Options::default()).unwrap().forest.unwrap();
        (instance, forest)
    }

    fn minimizing(self) -> Self {
        self.with(|o| o.objective = Some(Objective::MinimizeCost))
    }

    /// The trees and the cost of the answer, as `1 at 7.5`.
    #[track_caller]
    fn best(&self) -> String {
        let (_, forest) = self.solved();
        format!("{} at {}", forest.trees(), forest.cost())
    }

    #[track_caller]
    fn assert_note(&self, piece: &str) {
        let notes = self.read().notes;
        assert!(notes.iter().any(|note| note.contains(piece)), "no `{piece}` in {notes:?}");
    }

    #[track_caller]
    fn assert_refused(&self, line: Option<u64>, piece: &str) {
        let text = String::from_utf8_lossy(&self.bytes);
        let Err(error) = self.try_read() else { panic!("accepted {text:.300}") };
        assert!(error.to_string().contains(piece), "no `{piece}` in: {error}");
        assert_eq!(error.line(), line, "{error}");
    }
}
