//! Runs a workload on Luau or wasmi, and prints its result.

use std::fs::read_to_string;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match &Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["luau", file] => run_luau(&read_to_string(file)?),
        ["wasmi", file] => run_wasmi(&read_to_string(file)?, None),
        ["wasmi-fuel", file] => run_wasmi(&read_to_string(file)?, Some(u64::MAX)),
        _ => Err("give `luau`, `wasmi` or `wasmi-fuel`, and then a file".into()),
    }
}

fn run_luau(source: &str) -> Result {
    let luau = mlua::Lua::new();
    // These are Luau's fastest settings: only in a sandbox does it call `math.floor` and the like directly.
    luau.set_compiler(mlua::Compiler::new().set_optimization_level(2));
    luau.sandbox(true)?;
    luau.load(source).exec()?;
    Ok(())
}

/// The module exports a function `run`, which gives the result.
fn run_wasmi(source: &str, fuel: Option<u64>) -> Result {
    let mut config = wasmi::Config::default();
    config.consume_fuel(fuel.is_some());
    let engine = wasmi::Engine::new(&config);
    let mut store = wasmi::Store::new(&engine, ());
    if let Some(fuel) = fuel {
        store.set_fuel(fuel)?;
    }
    let instance = wasmi::Instance::new(&mut store, &wasmi::Module::new(&engine, source)?, &[])?;
    let run = instance.get_typed_func::<(), i32>(&store, "run")?;
    println!("{}", run.call(&mut store, ())?);
    Ok(())
}
