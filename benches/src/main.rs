//! Measures Scrib beside its peers. Arguments choose sections; with none, all of them run.

#[cfg(feature = "compile")]
mod compiler;
mod editor;
mod entering;
mod frame;
mod game;
mod loops;
mod native;
mod peers;
mod table;
mod waiting;

use std::path::{Path, PathBuf};
use std::time::Instant;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    let sections = [
        ("loops", loops::loops as fn() -> Result),
        ("arrays", loops::arrays),
        #[cfg(feature = "rhai")]
        ("rhai", loops::rhai),
        ("frame", frame::run),
        ("waiting", waiting::run),
        ("entering", entering::run),
        #[cfg(feature = "compile")]
        ("compile", compiler::run),
        ("editor", editor::run),
    ];
    if let Some(unknown) = chosen.iter().find(|&choice| sections.iter().all(|(name, _)| name != choice)) {
        let names = sections.map(|(name, _)| name).join(", ");
        return Err(format!("no section `{unknown}`: choose from {names}").into());
    }
    for (name, run) in sections {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            println!("\n## {name}");
            run()?;
        }
    }
    Ok(())
}

fn workload(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("workloads").join(file)
}

/// The seconds of the fastest of three tries, and its result. A try of over two seconds is not repeated.
fn best<T>(mut work: impl FnMut() -> Result<T>) -> Result<(f64, T)> {
    let mut timed = || {
        let start = Instant::now();
        work().map(|result| (start.elapsed().as_secs_f64(), result))
    };
    let mut fastest = timed()?;
    if fastest.0 <= 2.0 {
        for _ in 0..2 {
            let next = timed()?;
            if next.0 < fastest.0 {
                fastest = next;
            }
        }
    }
    Ok(fastest)
}

/// The seconds of one frame, in the fastest of five rounds of `count` frames. Every engine plays all the rounds, so all
/// must end in the same state.
fn seconds_per_frame(count: u32, mut frame: impl FnMut() -> Result) -> Result<f64> {
    let mut fastest = f64::INFINITY;
    for _ in 0..5 {
        let start = Instant::now();
        (0..count).try_for_each(|_| frame())?;
        fastest = fastest.min(start.elapsed().as_secs_f64());
    }
    Ok(fastest / f64::from(count))
}
