//! `treesolve model.fzn` and `treesolve minizinc install`.
#![cfg(feature = "cli")]

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;

#[test]
fn a_flatzinc_file_takes_the_standard_flags() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.fzn");
    fs::write(&path, "var 1..2: x :: output_var;\nsolve satisfy;\n").unwrap();
    let flags = ["-a", "-f", "-r", "-7", "-t", "60000", "-p", "2", "-n", "5", "-i", "-v"];
    let run = cargo_bin_cmd!("treesolve").args(flags).arg(&path).assert();
    run.success().stdout("x = 1;\n----------\nx = 2;\n----------\n==========\n");

    fs::write(&path, "var 1..2: x;\nconstraint odd(x);\nsolve satisfy;\n").unwrap();
    let message = format!("error: {}:2: `odd`: this predicate is not supported\n", path.display());
    cargo_bin_cmd!("treesolve").arg(&path).assert().code(2).stdout("").stderr(message);
}

#[test]
fn no_solution_is_no_error() {
    let mut command = cargo_bin_cmd!("treesolve");
    command.args(["flatzinc", "-"]).write_stdin("constraint int_lt(2, 1); solve satisfy;");
    command.assert().success().stdout("=====UNSATISFIABLE=====\n");
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_the_output_cleanly() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let file = tempfile::Builder::new().suffix(".fzn").tempfile().unwrap();
    fs::write(&file, "var int: x :: output_var; solve satisfy;").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_treesolve"));
    let mut child =
        command.args(["-a", "-s"]).arg(file.path()).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "x = 0;");
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let rest: Vec<String> = lines.collect();
    assert!(child.wait().unwrap().success());
    assert!(rest.last().unwrap() == "%%%mzn-stat-end" && !rest.contains(&"==========".into()));
}

#[cfg(unix)]
#[test]
fn install_writes_the_whole_library_to_the_home_folder() {
    let home = tempfile::tempdir().unwrap();
    for _ in 0..2 {
        cargo_bin_cmd!("treesolve")
            .args(["minizinc", "install"])
            .env("HOME", home.path())
            .assert()
            .success();
    }
    let folder = home.path().join(".minizinc/solvers");
    let configuration = fs::read(folder.join("treesolve.msc")).unwrap();
    let configuration: serde_json::Value = serde_json::from_slice(&configuration).unwrap();
    assert!(fs::exists(configuration["executable"].as_str().unwrap()).unwrap());
    let library = folder.join(configuration["mznlib"].as_str().unwrap());
    for source in fs::read_dir("src/flatzinc/mznlib").unwrap().map(Result::unwrap) {
        assert_eq!(
            fs::read(library.join(source.file_name())).unwrap(),
            fs::read(source.path()).unwrap()
        );
    }
}
