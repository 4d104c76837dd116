use crate::base::value::Value;
use crate::embed::{Engine, Error, ScriptInstance};
use crate::runtime::vm::DEFAULT_FUEL;

type Log = Vec<i32>;

/// The bodies of scripts that sleep for part of the time.
const SLEEPERS: [&str; 12] = [
    "wait 0.5\nNote(1)",
    "wait 0.3\nwait 0.4\nn += 1\nwait n % 3",
    "while true\nwait 0.7\nNote(n)\nendwhile\nevery 1.1\nn += 1\nendevery",
    "for i = 1 to 3\nwait i / 4.0\nNote(i)\nendfor",
    "every 0.4\nNote(1)\nwait 0.6\nNote(2)\nendevery\nevery 0.9\nNote(long(Random(9)))\nendevery",
    "on Poked(k)\nwait 0.5\nNote(k)\nendon\nwait 0.8\nNote(0)",
    "on Poked(k)\nNote(k)\nendon",
    "wait until n > 2\nNote(n)\nn = 0\nwait 0.2",
    "wait 0.4\nask \"Go?\"\noption \"Yes\"\nNote(1)\nendask\nevery 0.7\nNote(2)\nendevery",
    "fuse -= GetSecondsPassed\nif fuse <= -1\nfuse = 2\nNote(1)\nelseif fuse < 1\nif fuse >= 0.5\nNote(2)\nendif\nendif",
    "wait 0.3\nNote(1 / n)",
    "if not fuse >= 3\nif fuse < 5\nreturn\nendif\nNote(1)\nendif",
];

/// The bodies of scripts whose every frame does something that can be seen.
const WAKERS: [&str; 7] = [
    "if fuse - GetSecondsPassed < 0\nNote(1)\nendif",
    "n += 1",
    "fuse += GetSecondsPassed",
    "fuse -= GetSecondsPassed\nfuse -= GetSecondsPassed",
    "wait until Watcher.seen < -1000000",
    "wait until Random(2) > 5",
    "Note(1)\nevery 5\nn = 0\nendevery",
];

/// It reads and changes the other script's locals.
const WATCHER: &str =
    "begin Watcher\nfloat seen\nseen = A.fuse\nif Random(50) < 1\nA.fuse += 0.25\nendif\nend";

fn engine_with(body: &str) -> Engine<Log> {
    let mut engine = Engine::new();
    engine.register("Note", |log: &mut Log, n: i32| log.push(n)).unwrap();
    engine.register_event::<i32>("Poked").unwrap();
    let text = format!("begin A\nlong n\nfloat fuse\n{body}\nend\n{WATCHER}");
    for script in engine.compile_file("a.scrib", &text).unwrap_or_else(|error| panic!("{error}")) {
        engine.start(&script);
    }
    engine
}

fn is_asleep(instance: &ScriptInstance) -> bool {
    instance.locals.sleep.is_some()
}

/// Sometimes does one of the things that a game can do between frames.
fn meddle(engine: &mut Engine<Log>, log: &mut Log, random: &mut fastrand::Rng) -> Result<(), Error> {
    let poked = engine.register_event::<i32>("Poked")?;
    let instance = engine.instance_mut("A").unwrap();
    match random.u32(..150) {
        0 => instance.set("n", random.i32(0..5))?,
        1 => instance.write("fuse", random.f32())?,
        2 => instance.set("timer_1", [f32::NAN, f32::INFINITY, -1.0, 0.1][random.usize(..4)])?,
        3 => instance.reload(&instance.script().clone()),
        4 => *instance = instance.clone(),
        5..8 => instance.answer(0)?,
        8..10 => _ = engine.send("A", log, &poked, random.i32(..))?,
        10 => _ = engine.restore(&engine.save())?,
        11 => engine.set_fuel([0, 10_000, 1 << 40, 1 << 41][random.usize(..4)]),
        12..30 => engine.set_frame_time([0.0, 1.0 / 64.0, 1.0 / 60.0, random.f32() / 5.0][random.usize(..4)]),
        30 => instance.set("fuse", f32::NAN)?,
        _ => {}
    }
    Ok(())
}

/// All that can be seen after each frame, and in how many of them the script slept.
fn play(body: &str, seed: u64, may_sleep: bool) -> (Vec<String>, usize) {
    let (mut engine, mut random) = (engine_with(body), fastrand::Rng::with_seed(seed));
    engine.bindings.has_built_in_clock = may_sleep;
    let (mut frames, mut slept) = (Vec::new(), 0);
    for _ in 0..600 {
        let mut log = Log::new();
        let meddled = meddle(&mut engine, &mut log, &mut random);
        let ran = if random.bool() {
            engine.run_all(&mut log)
        } else {
            engine.with_receiver("A", |engine, instance| engine.run(instance, &mut log))
        };
        let instance = engine.instance("A").unwrap();
        slept += usize::from(is_asleep(instance));
        let locals = (Vec::from_iter(instance.locals()), instance.get("timer_1"), instance.read("fuse"));
        frames.push(format!("{:?}", (meddled, ran, log, locals, engine.save())));
    }
    (frames, slept)
}

/// Gives in how many frames the script slept.
fn assert_same_with_and_without_sleep(body: &str) -> usize {
    let mut total = 0;
    for seed in 0..4 {
        let ((expected, never), (frames, slept)) = (play(body, seed, false), play(body, seed, true));
        assert_eq!(never, 0);
        for (frame, (actual, expected)) in frames.iter().zip(&expected).enumerate() {
            assert_eq!(actual, expected, "in frame {frame} with seed {seed} of\n{body}");
        }
        total += slept;
    }
    total
}

#[test]
fn sleeping_changes_no_effect_fault_local_or_saved_state() {
    for body in SLEEPERS {
        let slept = assert_same_with_and_without_sleep(body);
        assert!(slept > 200, "it slept in {slept} frames of\n{body}");
    }
}

#[test]
fn a_script_that_does_something_in_each_frame_never_sleeps() {
    for body in WAKERS {
        assert_eq!(assert_same_with_and_without_sleep(body), 0, "{body}");
    }
}

#[test]
fn a_script_with_too_many_timers_or_states_runs_as_usual() {
    assert_eq!(assert_same_with_and_without_sleep(&"every 1\nNote(1)\nendevery\n".repeat(5)), 0);
    assert_same_with_and_without_sleep(&"on Poked(k)\nwait 0.1\nwait 0.2\nNote(k)\nendon\n".repeat(12));
}

fn sleeping_instance(engine: &mut Engine<Log>) -> ScriptInstance {
    let mut instance = engine.remove("A").unwrap();
    for _ in 0..3 {
        engine.run(&mut instance, &mut Log::new()).unwrap();
    }
    assert!(is_asleep(&instance));
    instance
}

#[test]
fn a_clock_that_the_game_registers_later_is_asked_in_every_frame() {
    let mut engine = engine_with("wait 10");
    engine.set_frame_time(1.0);
    let (mut instance, mut log) = (sleeping_instance(&mut engine), Log::new());
    let seconds = |log: &mut Log| {
        log.push(1);
        0.5
    };
    engine.register("getsecondspassed", seconds).unwrap();
    for _ in 0..4 {
        engine.run(&mut instance, &mut log).unwrap();
    }
    assert_eq!((log.len(), instance.get("timer_1")), (4, Some(Value::Float(6.0))));
}

#[test]
fn an_idle_frame_is_skipped_only_with_fuel_that_has_proved_enough() {
    let mut engine = engine_with("while true\nwait 10\nendwhile\nevery 10\nn += 1\nendevery");
    let mut instance = sleeping_instance(&mut engine);
    assert!(instance.sleep_through(&engine.identity, 0.1, DEFAULT_FUEL));
    assert!(!instance.sleep_through(&engine.identity, 0.1, 1_000_000));
    engine.run_with_fuel(&mut instance, &mut Log::new(), 1_000_000).unwrap();
    assert!(instance.sleep_through(&engine.identity, 0.1, 1_000_000));
    assert!(!instance.sleep_through(&engine.identity, 0.1, 0));
}

#[test]
fn a_wait_ends_in_the_frame_that_brings_its_timer_to_exactly_zero() {
    let mut engine = engine_with("wait 5\nNote(1)");
    engine.set_frame_time(1.0);
    let (mut instance, mut log) = (sleeping_instance(&mut engine), Log::new());
    for expected in [0, 0, 1] {
        engine.run(&mut instance, &mut log).unwrap();
        assert_eq!(log.len(), expected);
    }
}

#[test]
fn another_engine_refuses_a_sleeping_instance() {
    let mut instance = sleeping_instance(&mut engine_with("wait 10"));
    assert!(matches!(Engine::new().run(&mut instance, &mut ()), Err(Error::Mismatch(_))));
}
