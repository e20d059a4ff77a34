//! The paper's propagators and interfaces, its benchmark, and the plug-in in C, Gecode and Choco.

mod bench;
mod c_hosts;
mod propagators;

use assert_cmd::Command;

/// The binary, with these arguments parted by spaces.
fn treesolve(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_treesolve"));
    command.args(arguments.split_whitespace());
    command
}

/// What a command that must succeed prints.
fn output_of(command: &mut Command) -> String {
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}
