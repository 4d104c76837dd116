//! A game's frame: the host runs each of many instances of a few short scripts once.

use std::cell::RefCell;
use std::hint::black_box;
use std::rc::Rc;

use scrib::{DEFAULT_FUEL, Engine, Instance, Machine, Script, ScriptInstance, Value};

use crate::game::{DISTANCE, FRAME_SECONDS, Game, HEIGHT, TIERS, Tier};
use crate::{Result, seconds_per_frame, table, workload};

const SCRIPTS: [&str; 3] = ["lamp", "guard", "mill"];
const INSTANCES: usize = 10_000;
const FRAMES: u32 = 50;

/// The engines take turns this often, so that a busy spell of the machine hits them all alike.
const TURNS: usize = 10;

#[derive(Clone)]
struct Measured {
    /// What one frame takes.
    seconds: f64,
    /// After all the frames.
    game: Game,
}

/// Measures each engine once, starting with Lua.
fn one_turn() -> Result<Vec<(String, Measured)>> {
    let mut results = vec![("Lua 5.4, through mlua".to_owned(), lua()?)];
    for &(name, tier) in TIERS {
        results.push((format!("{name}, with a `Host`"), own_host(tier)?));
    }
    results.push(("Scrib, with `Engine` and closures".to_owned(), closures()?));
    Ok(results)
}

pub fn run() -> Result {
    let mut results = one_turn()?;
    for _ in 1..TURNS {
        for ((_, fastest), (_, next)) in results.iter_mut().zip(one_turn()?) {
            fastest.seconds = fastest.seconds.min(next.seconds);
        }
    }
    #[cfg(feature = "rhai")]
    results.push(("Rhai".to_owned(), rhai()?));
    let Measured { seconds: lua_seconds, game: expected } = results[0].1.clone();

    table::heading(&["engine", "ms per frame", "ns per instance", "times as fast as Lua"]);
    for (engine, Measured { seconds, game }) in results {
        if game != expected {
            return Err(format!("{engine} left the game as {game:?}, not {expected:?}").into());
        }
        let (per_instance, ratio) = (seconds / INSTANCES as f64, lua_seconds / seconds);
        table::row(
            &engine,
            [format!("{:.3}", seconds * 1e3), format!("{:.0}", per_instance * 1e9), format!("{ratio:.2}")],
        );
    }
    let (plain, in_engine) = (size_of::<Instance>(), size_of::<ScriptInstance>());
    println!(
        "\nAn `Instance` takes {plain} bytes and a `ScriptInstance` {in_engine}, plus 4 for each local."
    );
    Ok(())
}

/// `run` gets an instance and the index of its script.
fn frames<I>(instances: &mut [I], mut run: impl FnMut(&mut I, usize) -> Result) -> Result<f64> {
    seconds_per_frame(FRAMES, || {
        instances.iter_mut().enumerate().try_for_each(|(n, instance)| run(instance, n % SCRIPTS.len()))
    })
}

fn own_host(tier: Tier) -> Result<Measured> {
    let (mut game, mut machine) = (Game::default(), Machine::new());
    let programs = SCRIPTS
        .iter()
        .map(|name| game.load(&format!("{name}.mwscript"), tier))
        .collect::<Result<Vec<_>>>()?;
    let seconds = frames(&mut vec![Instance::new(); INSTANCES], |instance, script| {
        Ok(machine.run(&programs[script], instance, &mut game, DEFAULT_FUEL)?)
    })?;
    Ok(Measured { seconds, game })
}

/// Every function is a closure, as it is for Lua. That includes the clock, so no instance can sleep.
fn closures() -> Result<Measured> {
    let (mut engine, mut game) = (Engine::new(), Game::default());
    engine.declare("game.decl", "global long alarm")?;
    engine.register("MenuMode", |_: &mut Game| 0)?;
    engine.register("GetSecondsPassed", |_: &mut Game| FRAME_SECONDS)?;
    engine.register("GetDistance", |_: &mut Game, id: &str| {
        black_box(id);
        DISTANCE
    })?;
    engine.register("GetPos", |_: &mut Game, axis: &str| {
        black_box(axis);
        HEIGHT
    })?;
    engine.register("PlaySound", |game: &mut Game, sound: &str| {
        black_box(sound);
        game.effects += 1;
    })?;
    engine.register("Rotate", |game: &mut Game, axis: &str, speed: f32| {
        black_box((axis, speed));
        game.effects += 1;
    })?;

    let mut scripts = Vec::new();
    for name in SCRIPTS {
        let text = std::fs::read_to_string(workload(&format!("{name}.mwscript")))?;
        scripts.push(engine.compile(name, &text)?);
    }
    let mut instances = Vec::from_iter(scripts.iter().cycle().take(INSTANCES).map(Script::instantiate));
    let seconds = frames(&mut instances, |instance, _| Ok(engine.run(instance, &mut game)?))?;
    let Some(Value::Int(alarm)) = engine.global("alarm") else { return Err("the alarm is a long".into()) };
    Ok(Measured { seconds, game: Game { alarm, ..game } })
}

fn lua() -> Result<Measured> {
    let (lua, game) = (mlua::Lua::new(), Rc::new(RefCell::new(Game::default())));
    let [reads, writes, sounds, turns] = [(); 4].map(|()| Rc::clone(&game));
    macro_rules! function {
        ($name:literal, $arguments:pat, $types:ty, $body:expr) => {
            let function = lua.create_function(move |_, $arguments: $types| {
                let result = $body;
                Ok(result)
            });
            lua.globals().set($name, function?)?
        };
    }
    function!("MenuMode", (), (), 0);
    function!("GetSecondsPassed", (), (), FRAME_SECONDS);
    function!("GetDistance", _, mlua::LuaString, DISTANCE);
    function!("GetPos", _, mlua::LuaString, HEIGHT);
    function!("GetGlobal", (), (), reads.borrow().alarm);
    function!("SetGlobal", alarm, i32, writes.borrow_mut().alarm = alarm);
    function!("PlaySound", _, mlua::LuaString, sounds.borrow_mut().effects += 1);
    function!("Rotate", _, (mlua::LuaString, f32), turns.borrow_mut().effects += 1);

    let scripts: Vec<mlua::Function> = lua.load(workload("frame.lua").as_path()).eval()?;
    let state = |_| lua.create_table_from([("timer", 0), ("lit", 0), ("state", 0), ("speed", 0)]);
    let mut instances = (0..INSTANCES).map(state).collect::<mlua::Result<Vec<_>>>()?;
    let seconds = frames(&mut instances, |instance, script| Ok(scripts[script].call(&*instance)?))?;
    Ok(Measured { seconds, game: game.take() })
}

#[cfg(feature = "rhai")]
fn rhai() -> Result<Measured> {
    let (mut engine, game) = (rhai::Engine::new(), Rc::new(RefCell::new(Game::default())));
    let [reads, writes, sounds, turns] = [(); 4].map(|()| Rc::clone(&game));
    engine
        .register_fn("MenuMode", || 0i64)
        .register_fn("GetSecondsPassed", || f64::from(FRAME_SECONDS))
        .register_fn("GetDistance", |_: &str| f64::from(DISTANCE))
        .register_fn("GetPos", |_: &str| f64::from(HEIGHT))
        .register_fn("GetGlobal", move || i64::from(reads.borrow().alarm))
        .register_fn("SetGlobal", move |alarm: i64| writes.borrow_mut().alarm = alarm as i32)
        .register_fn("PlaySound", move |_: &str| sounds.borrow_mut().effects += 1)
        .register_fn("Rotate", move |_: &str, _: f64| turns.borrow_mut().effects += 1);

    let (scripts, mut scope) = (engine.compile_file(workload("frame.rhai"))?, rhai::Scope::new());
    let state: rhai::Dynamic = engine.eval("#{ timer: 0.0, lit: 0, state: 0, speed: 0.0 }")?;
    let seconds = frames(&mut vec![state; INSTANCES], |instance, script| {
        let options = rhai::CallFnOptions::new().eval_ast(false).bind_this_ptr(instance);
        Ok(engine.call_fn_with_options(options, &mut scope, &scripts, SCRIPTS[script], ())?)
    })?;
    Ok(Measured { seconds, game: game.take() })
}
