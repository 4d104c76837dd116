//! The engine as a game other than Morrowind uses it.

use scrib::{Bytecode, Data, Engine, Error, Script, ScriptHandle, ScriptInstance};

#[derive(Clone, Copy, Debug, PartialEq)]
struct Entity(u32);

impl ScriptHandle for Entity {
    const NAME: &str = "Entity";

    fn to_bits(self) -> u32 {
        self.0
    }

    fn from_bits(bits: u32) -> Entity {
        Entity(bits)
    }
}

type Log = Vec<String>;

fn engine() -> Engine<Log> {
    let mut engine = Engine::new();
    engine.set_frame_time(1.0);
    engine.on_message(|log: &mut Log, message| log.push(message.text().to_owned()));
    engine.register("Say", |log: &mut Log, text: &str| log.push(text.to_owned())).unwrap();
    engine.register("NameOf", |_: &mut Log, who: Entity| format!("orc {}", who.0)).unwrap();
    engine.register("Find", |_: &mut Log, number: i32| u32::try_from(number).ok().map(Entity)).unwrap();
    engine
}

fn compile(engine: &mut Engine<Log>, text: &str) -> Script {
    engine.compile("a.scrib", text).unwrap_or_else(|error| panic!("{error}"))
}

fn frames(engine: &mut Engine<Log>, instance: &mut ScriptInstance, count: usize) -> Log {
    let mut log = Log::new();
    for _ in 0..count {
        engine.run(instance, &mut log).unwrap();
    }
    log
}

fn refusal(text: &str) -> String {
    engine().compile("a.scrib", text).unwrap_err().to_string()
}

#[test]
fn waits_questions_and_random_numbers_need_nothing_registered() {
    let text = r#"begin A
        long n
        every 2
            n += 1
        endevery
        once
            wait 3
            ask "Root of {n}?"
            option "No"
            option "Yes"
                Say("{GetSquareRoot(16)} {Random(1000)}")
            endask
        endonce
    end"#;
    let play = |seed| {
        let mut engine = engine();
        engine.set_seed(seed);
        let mut instance = compile(&mut engine, text).instantiate();
        assert_eq!(frames(&mut engine, &mut instance, 20), ["Root of 2?"]);
        assert!(instance.answer(2).is_err());
        instance.answer(1).unwrap();
        assert!(instance.question().is_none());
        frames(&mut engine, &mut instance, 5)
    };
    assert!(play(1)[0].starts_with('4'));
    assert_eq!(play(1), play(1));
    assert_ne!(play(1), play(2));
}

#[test]
fn each_instance_has_its_own_question() {
    let mut engine = engine();
    let script = compile(
        &mut engine,
        "begin A\nlong n\nask \"?\"\noption \"a\"\nn = 1\noption \"b\"\nn = 2\nendask\nend",
    );
    let mut pair = [script.instantiate(), script.instantiate()];
    for instance in &mut pair {
        frames(&mut engine, instance, 1);
    }
    pair[1].answer(1).unwrap();
    for instance in &mut pair {
        frames(&mut engine, instance, 1);
    }
    assert_eq!(pair.map(|instance| instance.get("n").unwrap()), [0.into(), 2.into()]);
}

#[test]
fn a_script_may_use_a_built_in_name_for_something_else() {
    let mut engine = engine();
    let mut own = compile(&mut engine, "begin A\nlong random\nrandom = 3\nend").instantiate();
    frames(&mut engine, &mut own, 1);
    assert_eq!(own.get("random"), Some(3.into()));
    engine.register("Random", |_: &mut Log, limit: i32| limit - 1).unwrap();
    let mut dice = compile(&mut engine, "begin A\nfloat n\nn = Random(6) / 2\nend").instantiate();
    frames(&mut engine, &mut dice, 1);
    assert_eq!(dice.get("n"), Some(2.0.into()));
}

#[test]
fn handles_are_kept_compared_and_passed_but_are_no_numbers() {
    let mut engine = engine();
    let text = r#"begin A
        Entity foe
        Entity seen[2]
        seen[1] = Find(0)
        if foe == Entity.None and seen[1] != Find(-1) and seen[1] == Find(0)
            Say("{seen[1]->NameOf()} and {NameOf(Find(2))}")
        endif
        Say(foe->NameOf())
    end"#;
    let (mut instance, mut log) = (compile(&mut engine, text).instantiate(), Log::new());
    let fault = engine.run(&mut instance, &mut log).unwrap_err().to_string();
    assert_eq!(fault, "this function cannot take `Entity.None` (in script `A` at a.scrib:8)");
    assert_eq!(instance.read("seen").unwrap().to_string(), "[Entity.None, Entity(0)]");
    instance.write("foe", Entity(7)).unwrap();
    engine.run(&mut instance, &mut log).unwrap();
    assert_eq!(log, ["orc 0 and orc 2", "orc 7"]);
    for mistake in ["e = 1", "n = e", "n = e + 1", "n = e < e", "Say(NameOf(3))", "e += 1", "n = e == 0"] {
        assert!(
            refusal(&format!("begin A\nEntity e\nlong n\n{mistake}\nend")).contains("error["),
            "{mistake}"
        );
    }
}

#[test]
fn an_event_runs_only_its_handlers_and_is_kept_while_they_wait() {
    let mut engine = engine();
    let hit = engine.register_event::<(i32, &str, Entity)>("Hit").unwrap();
    let other = engine.register_event::<()>("Other").unwrap();
    let text = r#"begin A
        long frames
        on Hit(amount)
            Say("ouch {amount}")
        endon
        on Hit(amount, weapon, by)
            wait 2
            Say("{weapon} {amount} {by->NameOf()}")
        endon
        frames += 1
    end"#;
    let (mut instance, mut log) = (compile(&mut engine, text).instantiate(), Log::new());
    for (amount, weapon) in [(1, "axe"), (2, "bow"), (3, "club")] {
        assert!(
            engine.send(&mut instance, &mut log, &hit, (amount, &weapon.to_uppercase(), Entity(4))).unwrap()
        );
    }
    assert!(!engine.send(&mut instance, &mut log, &other, ()).unwrap());
    assert_eq!((log, instance.get("frames")), (vec!["ouch 1".to_owned()], Some(0.into())));
    let saved = instance.save();
    let mut instance = instance.script().instantiate();
    assert!(instance.restore(&saved).unwrap().is_empty());
    assert_eq!(
        frames(&mut engine, &mut instance, 9),
        ["AXE 1 orc 4", "ouch 2", "BOW 2 orc 4", "ouch 3", "CLUB 3 orc 4"]
    );
    assert_eq!(instance.get("frames"), Some(9.into()));

    let flood =
        (0..300).find_map(|_| engine.send(&mut instance, &mut Log::new(), &hit, (0, "", Entity(0))).err());
    assert!(flood.unwrap().to_string().contains("already keeps 256 events"));
    assert!(matches!(engine.register_event::<f32>("Hit"), Err(Error::Mismatch(_))));
}

#[test]
fn exported_functions_take_and_give_every_type() {
    let mut engine = engine();
    let text = r#"enum Mood = Calm, Wary
    begin A
        long calls
        export func Sum(long values[3], float scale) -> float
            calls += 1
            return (values[0] + values[1] + values[2]) * scale
        endfunc
        export func Other(Mood mood) -> Mood
            if mood == Mood.Calm
                return Mood.Wary
            endif
            return Mood.Calm
        endfunc
        export func Same(Entity who) -> Entity
            return who
        endfunc
        export func Greet(text name)
            Say("hi {name}")
        endfunc
        calls += 100
    end"#;
    let script = compile(&mut engine, text);
    engine.start(&script);
    let log = &mut Log::new();
    assert_eq!(engine.call::<f32>("A", log, "sum", (&Data::from([1, 2, 3]), 0.5)).unwrap(), 3.0);
    assert_eq!(engine.call::<String>("A", log, "Other", "Calm").unwrap(), "Wary");
    assert_eq!(engine.call::<Option<Entity>>("A", log, "Same", Entity(0)).unwrap(), Some(Entity(0)));
    engine.call::<()>("A", log, "Greet", "you").unwrap();
    assert_eq!(
        (&log[..], engine.instance("a").unwrap().get("calls")),
        (&["hi you".to_owned()][..], Some(1.into()))
    );
    let errors = [
        engine.call::<()>("B", log, "Greet", ()),
        engine.call::<()>("A", log, "Wave", ()),
        engine.call::<()>("A", log, "Greet", ()),
        engine.call::<()>("A", log, "Other", "Cross"),
        engine.call::<()>("A", log, "Same", 3),
        engine.call::<i32>("A", log, "Greet", "").map(drop),
    ];
    insta::assert_snapshot!(errors.map(|error| error.unwrap_err().to_string()).join("\n"), @r#"
    there is no instance `B`
    script `A` exports no function `Wave`
    `Greet` in script `A` takes 1 argument, not 0
    `Other` in script `A` cannot take argument 1: `Mood` has no value `Cross`; it has Calm, Wary
    `Same` in script `A` cannot take argument 1: the handle `Entity` cannot hold 3
    `Greet` gave nothing, which is no `i32`
    "#);
    assert!(
        refusal("begin A\nexport func F() -> long\nwait 1\nreturn 1\nendfunc\nend").contains("cannot wait")
    );
}

#[test]
fn a_write_that_does_not_fit_changes_nothing() {
    let mut engine = engine();
    let text =
        "record Stop\nlong x\ntext label\nendrecord\nbegin A\nStop stops[2]\nstops[0].label = \"pier\"\nend";
    let mut instance = compile(&mut engine, text).instantiate();
    instance.write("stops[1].label", "pier").unwrap();
    let stop = |label: &str| Data::record([("x", 5.into()), ("label", label.into())]);
    let errors = [
        instance.write("stops", [stop("pier"), stop("quay")]),
        instance.write("stops", [stop("pier")]),
        instance.write("stops[2].x", 1),
        instance.write("stops[0].y", 1),
        instance.write("stop", 1),
    ];
    insta::assert_snapshot!(errors.map(|error| error.unwrap_err().to_string()).join("\n"), @r#"
    cannot write `stops`: a variable can hold only the texts that its script spells out, and "quay" is none of them
    cannot write `stops`: an array of 2 cannot hold [{x: 5, label: "pier"}]
    there is no `stops[2].x`: the index must be from 0 to 1
    there is no `stops[0].y`: `Stop` has no field `y`
    there is no local `stop`; did you mean `stops`?
    "#);
    assert_eq!(instance.read("stops").unwrap().to_string(), r#"[{x: 0, label: ""}, {x: 0, label: "pier"}]"#);
}

#[test]
fn a_reload_keeps_values_by_name_and_gives_new_variables_their_initial_ones() {
    let mut engine = engine();
    let old = "enum Mood = Calm, Wary, Gone\nbegin A\nshort hp = 10\nMood a\nMood b\nlong bag[2]\nend";
    let new = "enum Mood = Sly, Wary, Calm\nbegin A\nlong hp = 10\nshort speed = 3\nMood a\nMood b = Mood.Calm\nlong bag[3] = [7, 8, 9]\nend";
    let mut instance = compile(&mut engine, old).instantiate();
    instance.set("hp", 50).unwrap();
    instance.write("b", "Gone").unwrap();
    instance.write("bag", [1, 2]).unwrap();
    frames(&mut engine, &mut instance, 1);
    let (saved, script) = (instance.save(), compile(&mut engine, new));
    instance.reload(&script);
    frames(&mut engine, &mut instance, 1);
    let values = ["hp", "speed", "a", "b", "bag"].map(|name| instance.read(name).unwrap().to_string());
    assert_eq!(values, ["50", "3", "Calm", "Calm", "[1, 2, 9]"]);
    assert_eq!(script.instantiate().restore(&saved).unwrap(), ["b"]);
}

#[test]
fn a_changed_script_asks_its_question_again() {
    let text = |question| format!("begin A\nlong n\nask \"{question}\"\noption \"a\"\nn += 1\nendask\nend");
    let mut engine = engine();
    let mut instance = compile(&mut engine, &text("Old?")).instantiate();
    frames(&mut engine, &mut instance, 2);
    instance.reload(&compile(&mut engine, &text("Old?")));
    assert_eq!(instance.question().unwrap().text(), "Old?");
    instance.reload(&compile(&mut engine, &text("New?")));
    assert_eq!(frames(&mut engine, &mut instance, 9), ["New?"]);
    instance.answer(0).unwrap();
    frames(&mut engine, &mut instance, 1);
    assert_eq!(instance.get("n"), Some(1.into()));
}

#[test]
fn stored_bytecode_finds_functions_by_name_and_type() {
    let stored = compile(&mut engine(), "begin A\nSay(\"hi\")\nend").bytecode().to_bytes();
    let bytecode = Bytecode::from_bytes(&stored).unwrap();
    let mut later = Engine::new();
    later.register("Extra", |_: &mut Log| {}).unwrap();
    assert!(
        later
            .load(&bytecode, None)
            .unwrap_err()
            .to_string()
            .contains("`say(text)`, which the game does not declare")
    );
    later.register("Say", |log: &mut Log, text: &str| log.push(text.to_owned())).unwrap();
    let mut instance = later.load(&bytecode, None).unwrap().instantiate();
    assert_eq!(frames(&mut later, &mut instance, 1), ["hi"]);

    let mut changed = Engine::new();
    changed.register("Say", |_: &mut (), _: i32| {}).unwrap();
    assert!(changed.load(&bytecode, None).unwrap_err().to_string().contains("that is now `say(long)`"));
}

#[test]
fn bytecode_that_numbers_closures_by_their_order_still_loads() {
    let mut numbered = Engine::<Log>::new();
    numbered.declare("d", "func NameOf() op 5:0x3000001\nfunc Say(text line) op 5:0x3000000").unwrap();
    let script = compile(&mut numbered, "begin A\nSay(\"hi\")\nend");
    let mut engine = engine();
    let mut instance = engine.load(script.bytecode(), None).unwrap().instantiate();
    assert_eq!(frames(&mut engine, &mut instance, 1), ["hi"]);
}

#[test]
fn the_engines_own_declarations_give_the_same_code() {
    let mut engine = engine();
    engine.declare("more.decl", "global long gold = 3").unwrap();
    engine.register("MenuMode", |_: &mut Log| false).unwrap();
    engine.register_event::<(i32, Option<Entity>)>("Hit").unwrap();
    engine.document("Hit", &["amount", "by"], "It was hit.\nEven by a trap.").unwrap();
    engine.document("Say", &["line"], "Shows a line.").unwrap();
    insta::assert_snapshot!(engine.declarations(), @r#"
    handle Entity

    global long gold = 3

    ; It was hit.
    ; Even by a trap.
    event Hit(long amount, Entity by)

    ; Shows a line.
    func Say(text line)

    func NameOf(Entity first) -> text

    func Find(long first) -> Entity

    func MenuMode() -> long op 5:0x2000311
    "#);
    let text = "begin A\non Hit(amount, by)\nwait 1\nSay(\"{by->NameOf()} {gold}\")\nendon\nend";
    let mut other = Engine::new();
    other.declare("game.decl", &engine.declarations()).unwrap();
    let script = compile(&mut engine, text);
    assert_eq!(script.bytecode().to_bytes(), compile(&mut other, text).bytecode().to_bytes());
    insta::assert_snapshot!("listing", engine.listing(&script));
}

#[test]
fn a_fault_after_a_wait_ends_its_handler() {
    for body in [
        "wait 1\nSay(\"paid\")\nn = 1 / by",
        "for i = 0 to 1\nif i\nSay(\"paid\")\nn = 1 / by\nendif\nwait 1\nendfor",
    ] {
        let mut engine = engine();
        let hit = engine.register_event::<i32>("Hit").unwrap();
        let text = format!("begin A\nlong n\non Hit(by)\n{body}\nendon\nend");
        let (mut instance, mut log) = (compile(&mut engine, &text).instantiate(), Log::new());
        for by in [0, 1] {
            engine.send(&mut instance, &mut log, &hit, by).unwrap();
        }
        let faults = (0..9).filter(|_| engine.run(&mut instance, &mut log).is_err()).count();
        assert_eq!((faults, log.len(), instance.get("n")), (1, 2, Some(1.into())), "{body}");
    }
}

#[test]
fn a_waiting_handler_keeps_its_text_through_a_reload_or_is_reported_as_stopped() {
    let text = |before: &str, local: &str| {
        format!(
            "begin A\nlong n\n{before}\non Heard(line)\n{local}\nwait 1\nSay(line)\nn = k == k\nendon\nend"
        )
    };
    let play = |new: String| {
        let (mut engine, mut log) = (engine(), Log::new());
        let heard = engine.register_event::<&str>("Heard").unwrap();
        let old = compile(&mut engine, &text("", "long k = n"));
        engine.start(&old);
        engine.send("A", &mut log, &heard, "hello").unwrap();
        let new = compile(&mut engine, &new);
        let is_stopped = engine.start(&new).contains(&"A.Heard.wait".to_owned());
        engine.run_all(&mut log).unwrap();
        (log.join(", "), is_stopped)
    };
    assert_eq!(play(text("Say(\"n is {n}\")", "long k = n")), ("n is 0, hello".to_owned(), false));
    assert_eq!(play(text("", "Entity k = Find(n)")), (String::new(), true));
}

#[test]
fn a_handle_keeps_its_type_in_other_files_and_in_globals() {
    let mut engine = engine();
    engine.declare("game.decl", "handle Entity\nglobal Entity hero").unwrap();
    let script = compile(&mut engine, "global Entity boss\nbegin A\nEntity foe\nEntity seen[2]\nend");
    engine.start(&script);
    for forgery in ["A.foe = 5", "A.seen_1 = 5", "boss = 5", "hero += 1"] {
        let refused = engine.compile("b.scrib", &format!("begin B\n{forgery}\nend")).unwrap_err();
        assert!(refused.to_string().contains("error[wrong-type]"), "{refused}");
    }
    engine.set_global_handle("hero", Some(Entity(3))).unwrap();
    let mut other =
        compile(&mut engine, "begin B\nA.foe = hero\nboss = A.foe\nSay(A.foe->NameOf())\nend").instantiate();
    assert_eq!(frames(&mut engine, &mut other, 1), ["orc 3"]);
    assert_eq!(engine.global_handle("boss").unwrap(), Some(Entity(3)));
    assert!(engine.global_handle::<Entity>("scrib_asking").is_err());
}

#[test]
fn an_argument_must_fit_whole() {
    let mut engine = engine();
    let text = "record P\nshort x\nlong y\nendrecord\nbegin A\nexport func Take(P p)\nendfunc\nend";
    let mut instance = compile(&mut engine, text).instantiate();
    let mut take = |fields: &[(&str, Data)]| {
        let called =
            engine.call::<()>(&mut instance, &mut Log::new(), "Take", &Data::record(fields.to_vec()));
        called.map_err(|error| error.to_string().rsplit(": ").next().unwrap().to_owned())
    };
    assert_eq!(take(&[("x", 1.into()), ("y", 2.into())]), Ok(()));
    assert_eq!(take(&[("x", 1.into())]).unwrap_err(), "the field `y` is missing");
    assert_eq!(take(&[("x", 70_000.into()), ("y", 2.into())]).unwrap_err(), "a `short` cannot hold 70000");
    assert_eq!(take(&[("x", 1.into()), ("y", 2.5.into())]).unwrap_err(), "a `long` cannot hold 2.5");
    assert!(refusal("begin A\nF()\nexport func F()\nendfunc\nend").contains("only the game calls"));
    assert!(refusal("begin A\nlong scrib_entry\nexport func F()\nendfunc\nend").contains("needs the name"));
}

const CASTLE: &str = r#"import "../rules"
begin Lever
    long pulls
    wait DELAY
    pulls += 1
    Gate.open = Lever.pulls
    gold += Random(100)
end
begin Gate
    long open
    float odd
end"#;

fn castle(text: &str) -> Engine<Log> {
    let mut engine = engine();
    engine.set_resolver(|name| {
        Ok((name == "rules.scrib").then(|| "const DELAY = 3\nglobal long gold".to_owned()))
    });
    for script in engine.compile_file("castle/main.scrib", text).unwrap_or_else(|error| panic!("{error}")) {
        engine.start(&script);
    }
    engine
}

fn state_after(engine: &mut Engine<Log>, count: usize) -> [scrib::Value; 2] {
    for _ in 0..count {
        engine.run_all(&mut Log::new()).unwrap();
    }
    [engine.instance("Gate").unwrap().get("open").unwrap(), engine.global("gold").unwrap()]
}

#[test]
fn scripts_reach_each_other_while_they_have_instances() {
    let mut engine = castle(CASTLE);
    assert_eq!(state_after(&mut engine, 9)[0], 2.into());
    engine.remove("gate").unwrap();
    let fault = (0..9).find_map(|_| engine.run_all(&mut Log::new()).err());
    assert!(fault.unwrap().to_string().contains("needs an instance called `gate`"));
}

#[cfg(feature = "serde")]
#[test]
fn a_saved_engine_goes_on_in_mid_wait_with_changed_scripts() {
    let mut engine = castle(CASTLE);
    state_after(&mut engine, 6);
    engine.instance_mut("Gate").unwrap().set("odd", f32::INFINITY).unwrap();
    let json = serde_json::to_string_pretty(&engine.save()).unwrap();
    let expected = [2, 9].map(|count| state_after(&mut engine, count));
    for json in [&json[..], include_str!("data/stored/engine-1.json")] {
        let mut later =
            castle(&(CASTLE.replace("long pulls", "long extra = 4\nlong pulls") + "\nbegin New\nend"));
        assert!(later.restore(&serde_json::from_str(json).unwrap()).unwrap().is_empty());
        assert_eq!([2, 9].map(|count| state_after(&mut later, count)), expected);
        assert_eq!(later.instance("Gate").unwrap().get("odd"), Some(f32::INFINITY.into()));
        assert_eq!(Vec::from_iter(later.instances().map(|(name, _)| name)), ["Lever", "Gate", "New"]);
    }
    let newer = serde_json::from_str(&json.replacen("\"version\": 1", "\"version\": 2", 1)).unwrap();
    assert!(engine.restore(&newer).unwrap_err().to_string().contains("has version 2"));
}
