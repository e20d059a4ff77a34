//! `treesolve bench`.

use std::collections::BTreeSet;
use std::fs;

use tempfile::TempDir;

use crate::{output_of, treesolve};

const GRID: &str = "--orders 8,12 --densities 0.3,0.7 --instances 2 --seeds 1,2";
const HEADER: &str = "instance,order,density,seed,propagator,interface,timeout,status,decisions,\
                      seconds,interface_seconds,constraint_seconds,graph_seconds\n";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn bench(&self, options: &str) -> String {
        output_of(treesolve(&format!("bench {options}")).current_dir(&self.0))
    }

    /// The message of a run that must be refused.
    fn error(&self, options: &str) -> String {
        let run = treesolve(&format!("bench {options}")).current_dir(&self.0).assert().code(2);
        String::from_utf8_lossy(&run.get_output().stderr).into_owned()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    /// Some columns of each run in a CSV file.
    fn columns(&self, name: &str, columns: &[usize]) -> Vec<Vec<String>> {
        let pick = |line: &str| {
            let cells: Vec<_> = line.split(',').collect();
            columns.iter().map(|&column| cells[column].to_owned()).collect()
        };
        self.read(name).lines().skip(1).map(pick).collect()
    }
}

fn distinct(rows: Vec<Vec<String>>) -> BTreeSet<Vec<String>> {
    rows.into_iter().collect()
}

fn without_spaces(report: &str) -> String {
    report.replace(' ', "")
}

#[test]
fn a_grid_runs_every_contender_and_all_take_the_same_decisions() {
    let folder = Folder::new();
    let report = folder.bench(&format!("{GRID} --interfaces events,snapshot --csv runs.csv"));
    assert!(report.contains("adhoc/witness+snapshot") && report.contains("112 solved"), "{report}");
    assert_eq!(distinct(folder.columns("runs.csv", &[0, 3, 4, 5])).len(), 16 * 7);
    assert_eq!(distinct(folder.columns("runs.csv", &[0, 3, 8])).len(), 16);
    assert_eq!(
        distinct(folder.columns("runs.csv", &[10, 11, 12])),
        [vec![String::new(); 3]].into()
    );
}

#[test]
fn a_run_killed_in_mid_line_resumes() {
    let folder = Folder::new();
    let options = format!("{GRID} --csv runs.csv");
    let report = folder.bench(&options);
    let (whole, experiments) = (folder.read("runs.csv"), folder.columns("runs.csv", &[0, 3, 4, 8]));
    assert_eq!(folder.bench(&options), report);
    assert_eq!(folder.read("runs.csv"), whole);

    let kept = whole[..whole.len() / 2].rfind('\n').unwrap() + 1;
    folder.write("runs.csv", &whole[..kept + 20]);
    folder.bench(&options);
    assert!(folder.read("runs.csv").starts_with(&whole[..kept]));
    assert_eq!(folder.columns("runs.csv", &[0, 3, 4, 8]), experiments);
}

#[test]
fn shards_are_disjoint_and_merge_into_the_whole() {
    let folder = Folder::new();
    folder.bench(&format!("{GRID} --csv whole.csv"));
    let names = [1, 2, 3].map(|part| {
        folder.bench(&format!("{GRID} --shard {part}/3"));
        format!("bench-{part}-of-3.csv")
    });
    assert_eq!(names.clone().map(|name| folder.columns(&name, &[0]).len()), [24, 20, 20]);
    let report = folder.bench(&format!("--merge {0} {0} --csv merged.csv", names.join(" ")));
    assert!(report.contains("64 solved"), "{report}");
    let [merged, whole] =
        ["merged.csv", "whole.csv"].map(|name| folder.columns(name, &[0, 3, 4, 8]));
    assert_eq!((merged.len(), distinct(merged)), (64, distinct(whole)));
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_spreads_a_table() {
    let folder = Folder::new();
    let table = "--table 2 --orders 10,20 --instances 3";
    let mut parallel = assert_cmd::Command::new("parallel");
    parallel.current_dir(&folder.0).args(["--quote", env!("CARGO_BIN_EXE_treesolve"), "bench"]);
    output_of(parallel.args(table.split(' ')).args(["--shard", "{}/2", ":::", "1", "2"]));
    let report = folder.bench(&format!("{table} --merge table2-1-of-2.csv table2-2-of-2.csv"));
    assert!(report.contains("84 solved"), "{report}");
}

#[test]
fn time_outs_count_as_such_and_a_longer_limit_retries_them() {
    let folder = Folder::new();
    let options = "--orders 30 --densities 0.5 --instances 2 --propagators adhoc --csv runs.csv";
    assert!(folder.bench(&format!("{options} --timeout 0")).contains("(2 timed out)"));
    folder.bench(&format!("{options} --timeout 0"));
    assert_eq!(folder.columns("runs.csv", &[7]).concat(), ["timeout"; 2]);
    assert!(folder.bench(options).contains("2 solved and checked, 0 infeasible, 0 timed out"));
    assert!(
        folder.bench("--merge runs.csv").contains("2 solved and checked, 0 infeasible, 0 timed")
    );
}

#[test]
fn the_tables_are_the_papers_grids() {
    let folder = Folder::new();
    folder.write("none.csv", HEADER);
    for (options, digraphs) in [("1 --propagators adhoc", 3600), ("2 --interfaces events", 2100)] {
        let mut merge = treesolve(&format!("bench --merge none.csv --table {options}"));
        let notes = merge.current_dir(&folder.0).output().unwrap().stderr;
        assert!(String::from_utf8_lossy(&notes).contains(&format!("lack {digraphs} runs")));
    }
}

#[test]
fn table_1_splits_at_one_half_and_draws_both_figures() {
    let folder = Folder::new();
    let report = without_spaces(&folder.bench("--table 1 --orders 6,9 --instances 1"));
    for row in ["|6|<=0.5|", "|6|>0.5|", "|9|<=0.5|", "|9|>0.5|", "|mean|>0.5|", "160solved"] {
        assert!(report.contains(row), "{row} in {report}");
    }
    assert_eq!(distinct(folder.columns("table1.csv", &[2])).len(), 20);
    assert!(folder.read("figure3.svg").contains("at order 9"));
    assert!(folder.read("figure4.svg").contains("adhoc over time of pluggable"));
}

#[test]
fn table_2_splits_each_run_into_modules() {
    let folder = Folder::new();
    let report = without_spaces(&folder.bench("--table 2 --orders 20 --instances 1"));
    assert!(report.contains("|20|pluggable|") && report.contains("|20|pluggable+snapshot|"));
    let runs = folder.columns("table2.csv", &[9, 10, 11, 12]);
    assert_eq!(runs.len(), 14);
    for run in runs {
        let times: Vec<f64> = run.iter().map(|time| time.parse().unwrap()).collect();
        assert!(times.iter().all(|&time| time > 0.0) && times[1..].iter().sum::<f64>() < times[0]);
    }
}

#[test]
fn means_and_ratios_follow_the_runs() {
    let folder = Folder::new();
    let rows = [
        "a,10,0.5,0,adhoc,,9,solved,1,0.004",
        "b,10,0.1,0,adhoc,,9,solved,1,0.008",
        "a,10,0.5,0,pluggable,events,9,solved,1,0.001",
        "b,10,0.1,0,pluggable,events,9,solved,1,0.003",
        "c,10,0.6,0,adhoc,,9,timeout,1,9",
        "c,10,0.6,0,pluggable,events,9,solved,1,0.5",
        "d,10,0.6,0,pluggable,events,9,solved,1,1.5",
        "e,20,0.2,0,adhoc,,9,solved,1,0.5",
        "e,20,0.2,0,pluggable,events,9,solved,1,0.1",
    ];
    folder.write("runs.csv", &(HEADER.to_owned() + &rows.join(",,,\n") + ",,,\n"));
    let report = without_spaces(&folder.bench("--table 1 --merge runs.csv"));
    for row in ["|10|<=0.5|6.00|2.00|3.00|", "|>9000(1timedout)|1000|>18.0|", "|mean|<=0.5|||4.00|"]
    {
        assert!(report.contains(row), "{row} in {report}");
    }
    assert!(folder.read("figure4.svg").contains("with time-outs"));
}

#[test]
fn files_are_solved_found_infeasible_or_refused() {
    let folder = Folder::new();
    folder.write("good.tree", "root a\nedge a b 2\nedge b c 1\nedge a c 5\nminimize cost\n");
    folder.write("none.tree", "edge a b\n");
    folder.write("wide.tree", "nodes 20001\nroot *\n");
    let report = folder.bench("good.tree none.tree wide.tree");
    assert!(
        report.contains("6 solved and checked, 4 infeasible, 0 timed out, 2 refused"),
        "{report}"
    );
    assert!(without_spaces(&report).contains("|wide.tree|20001|refused|refused|"), "{report}");
}

#[test]
fn bad_input_is_named_and_no_other_file_is_touched() {
    let folder = Folder::new();
    folder.write("notes.csv", "my,notes\nno line end");
    assert!(folder.error("--csv notes.csv").contains("notes.csv: not a file of `treesolve bench`"));
    assert_eq!(folder.read("notes.csv"), "my,notes\nno line end");
    folder.write("bad.csv", &format!("{HEADER}a,10,0.5,0,adhoc,,9,solved,1,NaN,,,\n"));
    assert!(folder.error("--merge bad.csv").contains("bad.csv:2: \"NaN\""));
    assert!(folder.error("absent.tree --csv new.csv").contains("absent.tree"));
    assert!(folder.error("--densities 0.5,1.5 --csv new.csv").contains("density"));
    assert!(!folder.0.path().join("new.csv").exists());
}
