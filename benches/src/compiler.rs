//! Compiling and loading, on the plugins in `SCRIB_MODS` or else on generated scripts.

use scrib::{Bytecode, Environment, Program, Source};

use crate::game::Game;
use crate::{Result, best, table};

pub fn run() -> Result {
    let (environment, sources) = match std::env::var_os("SCRIB_MODS") {
        Some(folder) => scrib::cli::scripts_at(folder.as_ref())?,
        None => (Environment::morrowind(), (0..2_500).map(|n| generated(1 + n % 16)).collect()),
    };
    table::heading(&["input", "scripts", "source bytes", "compiling, MB/s", "loading, ms"]);
    measure("all scripts", &sources, &environment)?;
    measure("ten times as many", &vec![sources; 10].concat(), &environment)?;
    measure("one large script", &[generated(4_000)], &environment)?;
    measure("ten times as large", &[generated(40_000)], &environment)
}

fn measure(what: &str, sources: &[Source], environment: &Environment) -> Result {
    let (compiling, files) = best(|| Ok(compile_all(sources, environment)))?;
    let load = |file: &Vec<u8>| -> Result {
        Program::load(&Bytecode::from_bytes(file)?, None, environment.functions(), &mut Game::default())?;
        Ok(())
    };
    let (loading, ()) = best(|| files.iter().try_for_each(load))?;
    let bytes: usize = sources.iter().map(|source| source.text().len()).sum();
    let speed = bytes as f64 / compiling / 1e6;
    println!("| {what} | {} | {bytes} | {speed:.0} | {:.1} |", files.len(), loading * 1e3);
    Ok(())
}

/// From source to container.
fn compile_all(sources: &[Source], environment: &Environment) -> Vec<Vec<u8>> {
    sources
        .iter()
        .filter_map(|source| Some(scrib::compile(source, environment).script?.bytecode.to_bytes()))
        .collect()
}

/// Each block has literals of its own, and every fourth a new local.
fn generated(blocks: usize) -> Source {
    let block = |n: usize| {
        let local = format!("timer{}", n / 4);
        let declaration = if n.is_multiple_of(4) { format!("float {local}\n") } else { String::new() };
        format!(
            "{declaration}if ( GetJournalIndex \"quest_{n}\" >= 10 )\n\
             \tset {local} to {local} + {n}.5\n\tplayer->AddItem \"item_{n}\" 1\nendif\n"
        )
    };
    Source::new("generated", format!("Begin Generated\n{}End\n", (0..blocks).map(block).collect::<String>()))
}
