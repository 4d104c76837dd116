//! Programs that compute for a while. Scrib's times include compiling, and most peers' include starting a process.

use std::path::Path;
use std::time::Instant;

use scrib::{DEFAULT_FUEL, Instance, Machine};

use crate::game::{Game, TIERS, Tier};
use crate::{Result, native, peers, table};

const TURNS: usize = 5;
/// In seconds.
const LONGEST_REPEATED: f64 = 1.0;

struct Workload {
    file: &'static str,
    result: i64,
    /// Its result in double precision, which the Luas and Rhai compute in.
    in_doubles: i64,
}

impl Workload {
    const fn new(file: &'static str, result: i64) -> Workload {
        Workload { file, result, in_doubles: result }
    }

    fn name(&self) -> &str {
        self.file.split_once('.').map_or(self.file, |(name, _)| name)
    }

    /// The same program in another language.
    fn twin(&self, extension: &str) -> String {
        format!("{}.{extension}", self.name())
    }
}

const LOOPS: [Workload; 8] = [
    Workload::new("primes.mwscript", 49098),
    Workload { file: "mandelbrot.mwscript", result: 386_365, in_doubles: 386_369 },
    Workload::new("patrol.mwscript", 25104),
    Workload { file: "orbit.mwscript", result: 3182, in_doubles: 3183 },
    Workload::new("quest.mwscript", 421_874),
    Workload::new("digits.mwscript", 17_137_243),
    Workload::new("dice.mwscript", 372_021),
    Workload::new("bounce.mwscript", 199_634),
];

const ARRAYS: [Workload; 4] = [
    Workload::new("sieve.scrib", 805_600),
    Workload::new("sort.scrib", 546_223),
    Workload::new("paths.scrib", 32861),
    Workload::new("battle.scrib", 26902),
];

#[derive(Clone, Copy)]
enum Engine<'a> {
    Scrib(Tier),
    Wasm(&'a Path, &'a str),
    Lua(&'a Path, &'a [&'a str]),
    #[cfg(feature = "rhai")]
    Rhai,
    Rust,
}

impl Engine<'_> {
    /// Runs a workload once, and checks its result.
    fn run(self, workload: &Workload) -> Result {
        let (result, expected) = match self {
            Engine::Scrib(tier) => (scrib(workload.file, tier)?, workload.result),
            Engine::Wasm(program, mode) => {
                (peers::run(program, &[mode], &workload.twin("wat"))?, workload.result)
            }
            Engine::Lua(program, flags) => {
                (peers::run(program, flags, &workload.twin("lua"))?, workload.in_doubles)
            }
            #[cfg(feature = "rhai")]
            Engine::Rhai => {
                (rhai::Engine::new().eval_file(crate::workload(&workload.twin("rhai")))?, workload.in_doubles)
            }
            Engine::Rust => (native::run(workload.name())?.into(), workload.result),
        };
        if result != expected {
            return Err(format!("it gave {result} for {}, not {expected}", workload.name()).into());
        }
        Ok(())
    }
}

pub fn loops() -> Result {
    let peers = peers::program()?;
    let wasmi =
        [("wasmi", Engine::Wasm(&peers, "wasmi")), ("wasmi, with fuel", Engine::Wasm(&peers, "wasmi-fuel"))];
    compare(&LOOPS, &[&wasmi[..], &luas_and_rust(&peers)].concat())
}

pub fn arrays() -> Result {
    compare(&ARRAYS, &luas_and_rust(&peers::program()?))
}

/// Rhai takes up to a minute for a workload, so it has only the first four.
#[cfg(feature = "rhai")]
pub fn rhai() -> Result {
    compare(&LOOPS[..4], &[("Rhai", Engine::Rhai)])
}

fn luas_and_rust(peers: &Path) -> [(&'static str, Engine<'_>); 5] {
    [
        ("LuaJIT, interpreter", Engine::Lua(Path::new("luajit"), &["-joff"])),
        ("Lua 5.4", Engine::Lua(Path::new("lua5.4"), &[])),
        ("Luau", Engine::Lua(peers, &["luau"])),
        ("LuaJIT", Engine::Lua(Path::new("luajit"), &[])),
        ("Rust", Engine::Rust),
    ]
}

/// Prints each engine's seconds, and how many times as fast each of Scrib's tiers is.
fn compare(workloads: &[Workload], peers: &[(&str, Engine)]) -> Result {
    let own = TIERS.iter().map(|&(name, tier)| (name, Engine::Scrib(tier)));
    let engines = Vec::from_iter(own.chain(peers.iter().copied()));
    let mut times = vec![vec![f64::INFINITY; workloads.len()]; engines.len()];
    // The engines take turns, so that a busy spell of the machine hits them all alike.
    for (column, workload) in workloads.iter().enumerate() {
        for turn in 0..TURNS {
            for ((name, engine), times) in engines.iter().zip(&mut times) {
                if turn == 0 || times[column] < LONGEST_REPEATED {
                    let start = Instant::now();
                    engine.run(workload).map_err(|error| format!("{name}: {error}"))?;
                    times[column] = times[column].min(start.elapsed().as_secs_f64());
                }
            }
        }
    }

    let ratio_titles = Vec::from_iter(TIERS.iter().map(|(name, _)| format!("{name}: times as fast")));
    let mut titles = vec!["engine"];
    titles.extend(workloads.iter().map(Workload::name));
    titles.push("geometric mean");
    titles.extend(ratio_titles.iter().map(String::as_str));
    table::heading(&titles);
    let means = Vec::from_iter(times.iter().map(|times| geometric_mean(times)));
    for (((name, _), times), mean) in engines.iter().zip(&times).zip(&means) {
        let seconds = times.iter().chain([mean]).map(|seconds| format!("{seconds:.3}"));
        let ratios = means[..TIERS.len()].iter().map(|own| format!("{:.2}", mean / own));
        table::row(name, seconds.chain(ratios));
    }
    Ok(())
}

fn geometric_mean(values: &[f64]) -> f64 {
    values.iter().product::<f64>().powf(1.0 / values.len() as f64)
}

fn scrib(file: &str, tier: Tier) -> Result<i64> {
    let mut game = Game::default();
    let program = game.load(file, tier)?;
    Machine::new().run(&program, &mut Instance::new(), &mut game, DEFAULT_FUEL)?;
    Ok(game.last_message.parse()?)
}
