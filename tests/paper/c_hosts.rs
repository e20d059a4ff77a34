//! The C interface under a plain C program, under Gecode and under Choco.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use assert_cmd::Command;
use serde_json::Value;

use crate::{output_of, treesolve};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// The folder of the static and the shared library, which `cargo test` does not put there itself.
static LIBRARIES: LazyLock<PathBuf> = LazyLock::new(|| {
    let arguments = ["build", "--lib", "--message-format=json"];
    let messages = output_of(Command::new(env!("CARGO")).current_dir(ROOT).args(arguments));
    let library = messages.split('"').find(|word| word.ends_with("/libtreesolve.a"));
    Path::new(library.expect("cargo names the library")).parent().unwrap().to_owned()
});

/// The folder of the Gecode example's programs.
static GECODE: LazyLock<PathBuf> = LazyLock::new(|| {
    let out = Path::new(SCRATCH).join("gecode");
    let mut make = Command::new("make");
    make.current_dir(ROOT).args(["-C", "examples/gecode", "CXXFLAGS=-O1 -Wall -Wextra -Werror"]);
    make.arg(format!("LIBRARY={}", LIBRARIES.join("libtreesolve.a").display()));
    output_of(make.arg(format!("OUT={}", out.display())));
    out
});

/// The jar of the Choco example, which has passed its own tests.
static CHOCO: LazyLock<PathBuf> = LazyLock::new(|| {
    let out = Path::new(SCRATCH).join("choco");
    let mut maven = Command::new("mvn");
    maven.current_dir(ROOT).args(["--batch-mode", "--file", "examples/choco", "package"]);
    maven.arg(format!("-Dtreesolve.library={}", LIBRARIES.join("libtreesolve.a").display()));
    output_of(maven.arg(format!("-Dtreesolve.out={}", out.display())));
    out.join("treesolve-choco.jar")
});

/// A random digraph, limits on its forests, and the number of those by treesolve.
struct Counted {
    seed: u64,
    instance: String,
    trees: &'static str,
    children: u64,
    forests: u64,
    /// With no side constraint and no holes, exact filtering never fails.
    never_fails: bool,
}

fn counted() -> Vec<Counted> {
    let sides = [("1,2,3,4,5,6,7,8,9", 9), ("1", 9), ("1,3,5", 9), ("2,3", 1), ("1,2,4", 2)];
    let count = |(seed, (trees, children))| {
        let instance =
            output_of(&mut treesolve(&format!("generate --order 8 --density 0.4 --seed {seed}")));
        let mut solve = treesolve(&format!("- --count --output json --trees {trees}"));
        solve.arg(format!("--with=children * ..{children}")).write_stdin(instance.as_str());
        let ours: Value = serde_json::from_slice(&solve.output().unwrap().stdout).unwrap();
        let forests = ours["solutions"].as_u64().unwrap();
        let never_fails = seed % 5 < 2 && forests > 0;
        Counted { seed, instance, trees, children, forests, never_fails }
    };
    let cases: Vec<Counted> = (0..15).zip(sides.into_iter().cycle()).map(count).collect();
    assert!(cases.iter().map(|case| case.forests).sum::<u64>() > 5000);
    cases
}

#[test]
#[ignore = "needs a C compiler"]
fn a_c_program_counts_forests_and_gets_error_codes_from_either_library() {
    let folder = LIBRARIES.display();
    let links = [
        ("static", vec![format!("{folder}/libtreesolve.a"), "-lpthread".into(), "-lm".into()]),
        ("shared", vec![format!("-L{folder}"), "-ltreesolve".into()]),
    ];
    for (name, link) in links {
        let program = Path::new(SCRATCH).join(format!("host-{name}"));
        let mut cc = Command::new("cc");
        cc.current_dir(ROOT).args(["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]);
        output_of(cc.args(["-Isrc/ffi", "tests/paper/host.c", "-o"]).arg(&program).args(link));
        let printed = output_of(Command::new(program).env("LD_LIBRARY_PATH", &*LIBRARIES));
        assert_eq!(
            printed,
            "16807 8640\n".repeat(3) + "internal error in treesolve; unknown result\n"
        );
    }
}

#[test]
#[ignore = "needs Gecode"]
fn gecode_counts_what_we_count_however_it_copies_and_recomputes() {
    let searches = ["--copy-distance 1", "--copy-distance 3", "--copy-distance 99", "--threads 3"];
    for Counted { seed, instance, trees, children, forests: ours, never_fails } in counted() {
        for (algorithm, search) in
            ["witness", "dominator", "pluggable"].iter().flat_map(|a| searches.map(|s| (a, s)))
        {
            let options =
                format!("--algorithm {algorithm} --trees {trees} --children {children} {search}");
            let mut count = Command::new(GECODE.join("count"));
            let theirs = output_of(count.args(options.split(' ')).write_stdin(instance.as_str()));
            let failures = if never_fails { "0 failures" } else { "" };
            let expected = format!("{ours} solutions, {failures}");
            assert!(theirs.starts_with(&expected), "seed {seed}, {options}: {theirs} for {ours}");
        }
    }
}

#[test]
#[ignore = "needs Gecode"]
fn gecodes_runs_merge_into_table_2() {
    let folder = tempfile::tempdir().unwrap();
    let mut script = Command::new(Path::new(ROOT).join("examples/gecode/table2.sh"));
    script.envs([("ORDERS", "25 70"), ("DENSITIES", "0.05 0.8"), ("INSTANCES", "2")]);
    script.env("TREESOLVE", env!("CARGO_BIN_EXE_treesolve")).env("MODULES", GECODE.join("modules"));
    std::fs::write(folder.path().join("gecode.csv"), output_of(&mut script)).unwrap();
    let report = output_of(treesolve("bench --merge gecode.csv").current_dir(&folder));
    assert_eq!(report.matches("| pluggable+gecode |").count(), 2, "{report}");
    assert!(report.contains("8 solved"), "{report}");
}

#[test]
#[ignore = "needs a JDK and Maven"]
fn choco_counts_what_we_count_with_our_tree_and_with_its_own() {
    const PROPAGATORS: [&str; 4] = ["witness", "dominator", "pluggable", "choco"];
    let (folder, cases, mut requests) = (tempfile::tempdir().unwrap(), counted(), String::new());
    for Counted { seed, instance, trees, children, .. } in &cases {
        std::fs::write(folder.path().join(seed.to_string()), instance).unwrap();
        for propagator in PROPAGATORS {
            requests += &format!("{propagator} {seed} {} {trees} {children} {seed}\n", u32::MAX);
        }
    }
    let mut java = Command::new("java");
    java.current_dir(&folder).args(["-ea", "-Xcheck:jni", "-jar"]).arg(&*CHOCO);
    let answers = output_of(java.write_stdin(requests));
    let mut answers = answers.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    for (case, propagator) in cases.iter().flat_map(|case| PROPAGATORS.map(|name| (case, name))) {
        let answer = answers.next().unwrap();
        assert_eq!(answer["solutions"], case.forests, "seed {}, {propagator}", case.seed);
        if case.never_fails && propagator != "choco" {
            assert_eq!(answer["failures"], 0, "seed {}, {propagator}", case.seed);
        }
    }
}

#[test]
#[ignore = "needs a JDK, Maven and Python"]
fn chocos_runs_make_the_baseline_and_merge_into_table_2() {
    let script = |arguments: &str| {
        let mut python = Command::new("python3");
        python.current_dir(ROOT).arg("benches/peers/choco.py").args(arguments.split(' '));
        python.args(["--binary", env!("CARGO_BIN_EXE_treesolve"), "--jar"]).arg(&*CHOCO);
        output_of(python.args(["--instances", "2", "--warm-up", "0"]))
    };
    for load in ["descent", "listing --solutions 100"] {
        let table = script(&format!("{load} --runs 1 --cells 25,0.2 30,0.8"));
        assert!(table.contains("| 25 | 0.2 |") && table.contains("| 30 | 0.8 |"), "{table}");
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("choco.csv"), script("table2 --cells 25,0.2 70,0.8"))
        .unwrap();
    let report = output_of(treesolve("bench --merge choco.csv").current_dir(&folder));
    assert_eq!(report.matches("| pluggable+choco |").count(), 2, "{report}");
    assert!(report.contains("4 solved"), "{report}");
}
