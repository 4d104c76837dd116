//! The engines that run as processes of their own.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Result, workload};

/// The program that runs Luau and wasmi: the one that the variable `PEERS` names, or else one built from `peers/`.
pub fn program() -> Result<PathBuf> {
    if let Some(path) = std::env::var_os("PEERS") {
        return Ok(path.into());
    }
    let package = Path::new(env!("CARGO_MANIFEST_DIR")).join("peers");
    let build = ["build", "--release", "--locked", "--target-dir", "target"];
    if !Command::new(env!("CARGO")).args(build).current_dir(&package).status()?.success() {
        return Err(format!("cannot build {}", package.display()).into());
    }
    Ok(package.join("target/release/scrib-peers"))
}

/// The number that `program` prints for a workload's file.
pub fn run(program: impl AsRef<Path>, arguments: &[&str], file: &str) -> Result<i64> {
    let program = program.as_ref();
    let output = Command::new(program).args(arguments).arg(workload(file)).output();
    let output = output.map_err(|error| format!("cannot run {}: {error}", program.display()))?;
    if !output.status.success() {
        let reason = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{} failed on {file}: {reason}", program.display()).into());
    }
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}
