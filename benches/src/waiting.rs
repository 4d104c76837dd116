//! Frames in which nearly all instances are in a `wait`, beside Lua's coroutines.

use std::cell::Cell;
use std::rc::Rc;

use scrib::{Engine, ScriptInstance};

use crate::game::FRAME_SECONDS;
use crate::{Result, seconds_per_frame, table, workload};

const INSTANCES: usize = 10_000;
const FRAMES: u32 = 100;

/// The seconds that a frame takes, and how often the bells rang in all of them.
type Measured = Result<(f64, u32)>;
/// Gets the frames from one ring of a bell to its next.
type Measure = fn(usize) -> Measured;

pub fn run() -> Result {
    let engines: [(&str, Measure); 5] = [
        ("Scrib, `run` on each", run_each),
        ("Scrib, `run_all`", run_all),
        ("Lua 5.4, resuming each coroutine", |period| lua("resume", period)),
        ("Lua 5.4, scanning the times to wake", |period| lua("scan", period)),
        ("Lua 5.4, with a heap of those times", |period| lua("heap", period)),
    ];
    for (case, period) in [("one wakes in each frame", INSTANCES), ("1% wake in each frame", 100)] {
        let title = format!("{INSTANCES} instances, of which {case}");
        table::heading(&[&title, "µs per frame", "`run`: times as fast", "`run_all`: times as fast"]);
        let results = engines.iter().map(|(_, measure)| measure(period)).collect::<Result<Vec<_>>>()?;
        let ((each, expected), (all, _)) = (results[0], results[1]);
        for ((name, _), (seconds, rings)) in engines.iter().zip(results) {
            if rings != expected {
                return Err(format!("{name} rang {rings} times, not {expected}").into());
            }
            table::row(
                name,
                [seconds * 1e6, seconds / each, seconds / all].map(|figure| format!("{figure:.2}")),
            );
        }
    }
    Ok(())
}

/// Each bell's seconds to its first ring, and between rings. The first rings are spread evenly over one period.
fn bells(period: usize) -> impl Iterator<Item = (f32, f32)> {
    // A step that shares no factor with the period scatters the bells that wake together.
    let seconds = |frames: usize| frames as f32 * FRAME_SECONDS;
    (0..INSTANCES).map(move |n| (seconds(1 + n * 37 % period), seconds(period)))
}

fn scrib(period: usize) -> Result<(Engine<u32>, Vec<ScriptInstance>)> {
    let mut engine = Engine::new();
    engine.set_frame_time(FRAME_SECONDS);
    engine.register("Ring", |rings: &mut u32| *rings += 1)?;
    let script = engine.compile("bell.scrib", &std::fs::read_to_string(workload("bell.scrib"))?)?;
    let mut instances = Vec::new();
    for (delay, period) in bells(period) {
        let mut bell = script.instantiate();
        bell.set("delay", delay)?;
        bell.set("period", period)?;
        instances.push(bell);
    }
    Ok((engine, instances))
}

fn run_each(period: usize) -> Measured {
    let ((mut engine, mut instances), mut rings) = (scrib(period)?, 0);
    let seconds = seconds_per_frame(FRAMES, || {
        for bell in &mut instances {
            engine.run(bell, &mut rings)?;
        }
        Ok(())
    })?;
    Ok((seconds, rings))
}

fn run_all(period: usize) -> Measured {
    let ((mut engine, instances), mut rings) = (scrib(period)?, 0);
    for (n, bell) in instances.into_iter().enumerate() {
        engine.insert(&format!("bell{n}"), bell);
    }
    Ok((seconds_per_frame(FRAMES, || Ok(engine.run_all(&mut rings)?))?, rings))
}

fn lua(scheduler: &str, period: usize) -> Measured {
    let (lua, rings) = (mlua::Lua::new(), Rc::new(Cell::new(0)));
    let counted = Rc::clone(&rings);
    let ring = lua.create_function(move |_, ()| {
        counted.set(counted.get() + 1);
        Ok(())
    })?;
    lua.globals().set("Ring", ring)?;
    let schedulers: mlua::Table = lua.load(workload("bell.lua").as_path()).eval()?;
    let (add, frame): (mlua::Function, mlua::Function) =
        schedulers.get::<mlua::Function>(scheduler)?.call(())?;
    for times in bells(period) {
        add.call::<()>(times)?;
    }
    Ok((seconds_per_frame(FRAMES, || Ok(frame.call(FRAME_SECONDS)?))?, rings.get()))
}
