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

fn signal(child: &Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

fn interrupt(child: Child) -> Run {
    signal(&child, "INT");
    finish(child)
}

/// The options of a long run on `complete(60)`.
const HARD: &str =
    "--minimize cost --search random --with 'load * ..7' --with 'root * 90' --trees ..9";

fn await_forest(child: &mut Child) {
    let lines = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert!(lines.map(Result::unwrap).any(|line| line.contains("cost") && line.contains("gap")));
}

/// Returns once the child is reading: a pipe holds less than this.
fn feed(child: &mut Child) {
    child.stdin.as_mut().unwrap().write_all("root a\n".repeat(100_000).as_bytes()).unwrap();
}

#[test]
fn a_long_run_shows_progress_and_ctrl_c_prints_the_best_so_far() {
    let folder = Folder::new().with("k.tree", &complete(60));
    let mut child = spawn(&folder, &format!("k.tree {HARD} --output json"));
    await_forest(&mut child);
    let run = interrupt(child).exits(0);
    assert_eq!(run.summary()["status"], "satisfiable");
    folder.pipe(&run.out, "check k.tree -").exits(0);
}

#[test]
fn sigterm_and_sighup_write_the_best_so_far_and_nothing_else() {
    for name in ["TERM", "HUP"] {
        let folder = Folder::new().with("k.tree", &complete(60));
        let mut child = spawn(&folder, &format!("k.tree {HARD} -o best.json"));
        await_forest(&mut child);
        signal(&child, name);
        finish(child).exits(0);
        folder.run("check k.tree best.json").exits(0);
        assert_eq!(folder.file_count(), 3);
    }
}

#[test]
fn under_nohup_sighup_is_ignored() {
    let mut command = Command::new("sh");
    command.args(["-c", "trap '' HUP; exec \"$0\" -", crate::TREESOLVE]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    feed(&mut child);
    signal(&child, "HUP");
    (0..5).for_each(|_| feed(&mut child));
    Run::from(child.wait_with_output().unwrap()).exits(0).prints("satisfiable");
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
    let cities = "DIMENSION: 9000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n";
    let folder = Folder::new().with("a.tsp", cities).with("a.tree", "nodes 40000000");
    for name in ["a.tsp", "a.tree"] {
        folder
            .shell(&format!("ulimit -v 500000; \"$0\" {name}"))
            .exits(2)
            .says("not enough memory");
    }
    folder.shell("ulimit -v 500000; \"$0\" sites.tree").exits(0);
}

#[test]
#[cfg(target_os = "linux")]
fn long_names_that_cannot_fit_are_refused_with_their_line() {
    let names = r#"awk 'BEGIN { for (i = 0; i < 400000; i++) printf "n%01000d hub\n", i }'"#;
    let run = Folder::new().shell(&format!("{names} | (ulimit -v 200000; \"$0\" -)"));
    run.exits(2).says("<stdin>:").says("not enough memory");
}

#[test]
#[cfg(target_os = "linux")]
fn a_model_that_cannot_fit_is_not_built() {
    let cities =
        (1..=1300).map(|city| format!("{city} {} {}\n", city * 7919 % 1009, city * city % 997));
    let text = format!(
        "DIMENSION: 1300\nEDGE_WEIGHT_TYPE: MAN_2D\nNODE_COORD_SECTION\n{}",
        cities.collect::<String>()
    );
    let folder = Folder::new().with("a.tsp", &text);
    let script =
        "ulimit -v 400000; MALLOC_ARENA_MAX=1 \"$0\" a.tsp --maximize cost --with 'degree * ..3'";
    folder.shell(&format!("{script} --search first-fail")).exits(2).says("not enough memory");
    folder
        .shell(&format!("{script} --threads 2 --limit 1"))
        .exits(0)
        .says("not enough memory")
        .prints("satisfiable");
    // The cheapest forest needs only the short edges.
    folder.shell(&format!("{} --limit 1", script.replace("maximize", "minimize"))).exits(0);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs prlimit"]
fn memory_that_runs_out_in_the_search_leaves_the_best_so_far() {
    let folder = Folder::new().with("k.tree", &complete(60));
    let mut child = spawn(&folder, &format!("k.tree {HARD} --threads 2 -o best.json"));
    await_forest(&mut child);
    // From now on, its heap cannot grow.
    let cap = ["--data=1000000".to_owned(), format!("--pid={}", child.id())];
    assert!(Command::new("prlimit").args(cap).status().unwrap().success());
    finish(child).exits(0).says("not enough memory");
    folder.run("check k.tree best.json").exits(0);
    assert_eq!(folder.file_count(), 3);
}
