//! Puts the `treesolve` command in a wheel, and does nothing in any other build.
//!
//! maturin builds a module or a binary, never both. The command has an allocator and signal handlers
//! of its own and starts copies of itself, so a wheel carries the real one, which is built here.

use std::env::{self, VarError};
use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;

/// maturin sets this, and `cargo build --all-features` does not.
const IS_WHEEL: &str = "PYO3_BUILD_EXTENSION_MODULE";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed={IS_WHEEL}");
    if env::var_os("CARGO_FEATURE_PYTHON").is_none() || env::var_os(IS_WHEEL).is_none() {
        return Ok(());
    }
    for source in ["src", "Cargo.toml", "Cargo.lock"] {
        println!("cargo::rerun-if-changed={source}");
    }
    let (out, target, profile) = (env::var("OUT_DIR")?, env::var("TARGET")?, env::var("PROFILE")?);
    // The outer build holds the lock of its own target folder.
    let built = Path::new(&out).join("target");
    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.args(["build", "--locked", "--bin", "treesolve", "--target", &target]);
    cargo.args((profile == "release").then_some("--release")).arg("--target-dir").arg(&built);
    cargo.env("CARGO_BUILD_BUILD_DIR", &built).env_remove(IS_WHEEL);
    if !cargo.status()?.success() {
        return Err("the treesolve command did not build".into());
    }

    let name = file_name()?;
    let scripts = format!("treesolve-{}.data/scripts", env::var("CARGO_PKG_VERSION")?);
    let scripts = Path::new(&out).join(scripts);
    fs::create_dir_all(&scripts)?;
    fs::copy(built.join(target).join(profile).join(name), scripts.join(name))?;
    Ok(())
}

fn file_name() -> Result<&'static str, VarError> {
    Ok(if env::var("CARGO_CFG_TARGET_OS")? == "windows" { "treesolve.exe" } else { "treesolve" })
}
