//! The `treesolve` command, run as a user would.

mod commands;
mod files;
#[cfg(unix)]
mod process;
mod readers;
mod shards;
mod solve;
mod statements;

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const TREESOLVE: &str = env!("CARGO_BIN_EXE_treesolve");

const SITES: &str =
    "root hub\nedge hub a 4\nedge hub b 7\nedge a b 2\narc c b 1\ndegree * ..2\nminimize cost\n";

/// The complete digraph with loops, with uneven costs.
fn complete(order: usize) -> String {
    let pairs = (0..order).flat_map(|child| (0..order).map(move |father| (child, father)));
    pairs
        .map(|(u, v)| format!("arc {u} {v} {}\n", (u * 31 + v * v * 17 + u * v) % 23 + 1))
        .collect()
}

/// A scratch folder that holds `sites.tree`, and in which commands run.
struct Folder(TempDir);

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap()).with("sites.tree", SITES)
    }

    fn with(self, name: &str, text: &str) -> Self {
        std::fs::write(self.path(name), text).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn file_count(&self) -> usize {
        self.0.path().read_dir().unwrap().count()
    }

    /// Single quotes hold words together.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(TREESOLVE);
        for (index, piece) in line.split('\'').enumerate() {
            if index % 2 == 0 {
                command.args(piece.split_whitespace());
            } else {
                command.arg(piece);
            }
        }
        command.current_dir(self.0.path()).env_remove("RUST_LOG");
        command
    }

    fn run(&self, line: &str) -> Run {
        self.pipe("", line)
    }

    fn pipe(&self, input: &str, line: &str) -> Run {
        assert_cmd::Command::from_std(self.command(line))
            .write_stdin(input)
            .output()
            .unwrap()
            .into()
    }

    /// A shell script, in which `$0` is the program.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Run {
        let mut shell = Command::new("sh");
        shell.args(["-c", script, TREESOLVE]).current_dir(self.0.path()).output().unwrap().into()
    }
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}

impl Run {
    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    fn prints(self, piece: &str) -> Self {
        assert!(self.out.contains(piece), "no `{piece}` in:\n{}", self.out);
        self
    }

    #[track_caller]
    fn says(self, piece: &str) -> Self {
        assert!(self.err.contains(piece), "no `{piece}` in:\n{}", self.err);
        self
    }

    fn objects(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn summary(&self) -> Value {
        self.objects().pop().unwrap()
    }
}
