//! The C interface under a plain C program, and under Gecode.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use assert_cmd::Command;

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
    let sides = [("1,2,3,4,5,6,7,8,9", 9), ("1", 9), ("1,3,5", 9), ("2,3", 1), ("1,2,4", 2)];
    let searches = ["--copy-distance 1", "--copy-distance 3", "--copy-distance 99", "--threads 3"];
    let mut total = 0;
    for (seed, (trees, children)) in (0..15).zip(sides.into_iter().cycle()) {
        let instance =
            output_of(&mut treesolve(&format!("generate --order 8 --density 0.4 --seed {seed}")));
        let mut solve = treesolve(&format!("- --count --output json --trees {trees}"));
        solve.arg(format!("--with=children * ..{children}")).write_stdin(instance.as_str());
        let ours: serde_json::Value =
            serde_json::from_slice(&solve.output().unwrap().stdout).unwrap();
        let ours = ours["solutions"].as_u64().unwrap();
        total += ours;
        for (algorithm, search) in
            ["witness", "dominator", "pluggable"].iter().flat_map(|a| searches.map(|s| (a, s)))
        {
            let options =
                format!("--algorithm {algorithm} --trees {trees} --children {children} {search}");
            let mut count = Command::new(GECODE.join("count"));
            let theirs = output_of(count.args(options.split(' ')).write_stdin(instance.as_str()));
            // With no side constraint and no holes, exact filtering never fails.
            let failures = if seed % 5 < 2 && ours > 0 { "0 failures" } else { "" };
            let expected = format!("{ours} solutions, {failures}");
            assert!(theirs.starts_with(&expected), "seed {seed}, {options}: {theirs} for {ours}");
        }
    }
    assert!(total > 5000, "{total}");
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
