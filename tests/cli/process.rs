//! Signals, pipes, limits and special files.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::symlink;
use std::process::{Child, Command, Stdio};

use crate::{Folder, Run, complete};

fn spawn(folder: &Folder, line: &str) -> Child {
    let mut command = folder.command(line);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Waits with standard input held open.
fn finish(mut child: Child) -> Run {
    let _input = child.stdin.take();
    child.wait_with_output().unwrap().into()
}

fn interrupt(child: Child) -> Run {
    let kill = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    finish(child)
}

/// Returns once the child is reading: a pipe holds less than this.
fn feed(child: &mut Child) {
    child.stdin.as_mut().unwrap().write_all("root a\n".repeat(100_000).as_bytes()).unwrap();
}

#[test]
fn a_long_run_shows_progress_and_ctrl_c_prints_the_best_so_far() {
    let folder = Folder::new().with("k.tree", &complete(60));
    let hard = "--minimize cost --search random --with 'load * ..7' --with 'root * 90' --trees ..9";
    let mut child = spawn(&folder, &format!("k.tree {hard} --output json"));
    let lines = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert!(lines.map(Result::unwrap).any(|line| line.contains("cost") && line.contains("gap")));
    let run = interrupt(child).exits(0);
    assert_eq!(run.summary()["status"], "satisfiable");
    folder.pipe(&run.out, "check k.tree -").exits(0);
}

#[test]
fn a_stalled_input_yields_to_the_time_limit_and_to_ctrl_c() {
    let folder = Folder::new();
    let run = finish(spawn(&folder, "- --time-limit 0.05 --output json")).exits(3);
    assert_eq!(run.summary()["status"], "unknown");
    let mut child = spawn(&folder, "-");
    feed(&mut child);
    interrupt(child).exits(3).prints("unknown");
}

#[test]
fn ctrl_c_leaves_no_file_behind() {
    let folder = Folder::new();
    let mut child = spawn(&folder, "convert - -o a.tree");
    feed(&mut child);
    interrupt(child).exits(3);
    assert_eq!(folder.file_count(), 1);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new().with("k.tree", &complete(30));
    for line in ["-q k.tree --all", "propagate k.tree", "convert k.tree", "completions bash"] {
        let mut child = spawn(&folder, line);
        drop(child.stdout.take());
        assert_eq!(finish(child).exits(0).err, "");
    }
}

#[test]
fn links_and_devices_are_written_through() {
    let folder = Folder::new().with("real.json", "");
    symlink("real.json", folder.path("link.json")).unwrap();
    folder.run("sites.tree -o link.json").exits(0);
    assert!(folder.path("link.json").is_symlink() && folder.read("real.json").contains("optimal"));
    folder.run("sites.tree -o /dev/stdout").exits(0).prints("optimal");
}

#[test]
#[cfg(target_os = "linux")]
fn a_graph_that_cannot_fit_is_refused_under_a_memory_cap() {
    let cities = "DIMENSION: 9000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n";
    let folder = Folder::new().with("a.tsp", cities).with("a.tree", "nodes 40000000");
    for name in ["a.tsp", "a.tree"] {
        folder
            .shell(&format!("ulimit -v 500000; \"$0\" {name}"))
            .exits(2)
            .says("not enough memory");
    }
    folder.shell("ulimit -v 500000; \"$0\" sites.tree").exits(0);
}
