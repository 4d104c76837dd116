//! What it costs to enter a script, which should not depend on how much the script holds.

use scrib::Engine;

use crate::{Result, best, table};

const RUNS: i32 = 200_000;

pub fn run() -> Result {
    table::heading(&["a script that adds 1 to a local", "ns per run", "times as long"]);
    let without = seconds_per_run("")?;
    let with = seconds_per_run("long items[10000]")?;
    for (name, seconds) in [("with no array", without), ("with an array of 10,000", with)] {
        table::row(name, [format!("{:.1}", seconds * 1e9), format!("{:.2}", seconds / without)]);
    }
    Ok(())
}

fn seconds_per_run(declaration: &str) -> Result<f64> {
    let mut engine = Engine::new();
    let script =
        engine.compile("count.scrib", &format!("begin Count\n{declaration}\nlong runs\nruns += 1\nend"))?;
    let (seconds, runs) = best(|| {
        let mut instance = script.instantiate();
        for _ in 0..RUNS {
            engine.run(&mut instance, &mut ())?;
        }
        Ok(instance.get("runs"))
    })?;
    if runs != Some(RUNS.into()) {
        return Err(format!("the script counted {runs:?} runs, not {RUNS}").into());
    }
    Ok(seconds / f64::from(RUNS))
}
