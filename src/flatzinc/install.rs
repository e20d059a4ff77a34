//! Registers the solver with MiniZinc.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// Beside the configuration. It is not `treesolve`, which the executable may be called there.
const LIBRARY_FOLDER: &str = "treesolve-mznlib";

macro_rules! library {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("mznlib/", $name)))),*] };
}

const LIBRARY: &[(&str, &str)] = &library! {
    "fzn_all_different_int.mzn" "fzn_circuit.mzn" "fzn_table_bool.mzn" "fzn_table_int.mzn"
    "fzn_tree_int.mzn" "fzn_tree_enum.mzn" "fzn_dtree_int.mzn" "fzn_dtree_enum.mzn"
    "fzn_path_int.mzn" "fzn_path_enum.mzn" "fzn_dpath_int.mzn" "fzn_dpath_enum.mzn"
    "fzn_steiner.mzn" "fzn_dsteiner.mzn" "fzn_wst.mzn" "fzn_dwst.mzn"
    "fzn_bounded_dpath_enum.mzn" "fzn_bounded_dpath_int.mzn" "fzn_bounded_path_enum.mzn"
    "fzn_bounded_path_int.mzn" "fzn_connected.mzn" "fzn_cumulative.mzn" "fzn_dag.mzn"
    "fzn_dconnected.mzn" "fzn_disjunctive_strict.mzn" "fzn_dreachable_enum.mzn"
    "fzn_dreachable_int.mzn" "fzn_inverse.mzn" "fzn_reachable_enum.mzn" "fzn_reachable_int.mzn"
    "fzn_subcircuit.mzn"
    "redefinitions.mzn" "redefinitions-2.0.mzn" "redefinitions-2.2.1.mzn"
    "treesolve.mzn" "treesolve_builtins.mzn"
};

/// Writes a solver configuration that runs `executable`, and the solver's library, into `folder`.
/// Returns the path of the configuration.
pub fn install(folder: &Path, executable: &Path) -> io::Result<PathBuf> {
    let executable = std::path::absolute(executable)?;
    let not_text = || io::Error::other("the path of the executable is not UTF-8");
    let configuration = serde_json::json!({
        "id": "org.treesolve.treesolve",
        "name": "treesolve",
        "description": env!("CARGO_PKG_DESCRIPTION"),
        "version": env!("CARGO_PKG_VERSION"),
        "executable": executable.to_str().ok_or_else(not_text)?,
        "mznlib": format!("./{LIBRARY_FOLDER}"),
        "tags": ["cp", "lcg", "int", "restart"],
        "stdFlags": ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t", "-v"],
        "extraFlags": [["--learning", "Whether a search learns from its failures", "opt:auto:only:never", "auto"]],
        "supportsMzn": false,
        "supportsFzn": true,
        "needsSolns2Out": true,
    });

    let library = folder.join(LIBRARY_FOLDER);
    fs::create_dir_all(&library)?;
    for (name, text) in LIBRARY {
        replace(&library.join(name), text)?;
    }
    let path = folder.join("treesolve.msc");
    replace(&path, &format!("{configuration:#}\n"))?;
    Ok(path)
}

/// A MiniZinc that is running never sees half a file.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let draft = path.with_extension(format!("{}.part", std::process::id()));
    fs::write(&draft, text).and_then(|()| fs::rename(&draft, path)).inspect_err(|_| {
        let _ = fs::remove_file(&draft);
    })
}
