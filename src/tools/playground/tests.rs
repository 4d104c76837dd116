use serde_json::{Value, json};

use super::Playground;

const RIDDLE: &str = r#"global short solved
begin Riddle
    short tries
    ask "Which?"
    option "Wrong"
        tries += 1
    option "Right"
        solved = 1
        MessageBox "It opens after {tries}."
    endask
end
"#;

fn files(files: &[(&str, &str)]) -> Value {
    files.iter().map(|(name, text)| json!({ "name": name, "text": text })).collect()
}

fn send(playground: &mut Playground, request: &Value, attached: &[u8]) -> Result<Value, String> {
    let message = [request.to_string().as_bytes(), b"\n", attached].concat();
    let answer: Value = serde_json::from_str(&playground.answer(&message)).unwrap();
    answer.get("ok").cloned().ok_or_else(|| answer["error"].as_str().unwrap().to_owned())
}

fn ask(request: Value) -> Result<Value, String> {
    send(&mut Playground::default(), &request, &[])
}

fn started(sources: &[(&str, &str)]) -> impl FnMut(Value) -> Result<Value, String> + use<> {
    let mut playground = Playground::default();
    send(&mut playground, &json!({ "do": "start", "files": files(sources) }), &[]).unwrap();
    move |action| send(&mut playground, &json!({ "do": "play", "action": action }), &[])
}

fn own_variables(view: &Value) -> Vec<String> {
    let all = view["variables"].as_array().unwrap().iter();
    let own = all.filter(|it| it["isHidden"] == false && it["name"] != "GameHour");
    own.map(|it| format!("{} {} {}", it["owner"], it["name"], it["value"])).collect()
}

fn decoded(answer: &Value) -> Vec<u8> {
    base64::Engine::decode(&base64::prelude::BASE64_STANDARD, answer.as_str().unwrap()).unwrap()
}

#[test]
fn a_problem_names_its_file_and_counts_characters() {
    let sources = files(&[
        ("a.scrib", "import b\nbegin A\n    f()\nend\n"),
        ("b.scrib", "func f()\n    short count\n    MessageBox \"é {cuont}\"\nendfunc\n"),
        ("a.mwtest", "test \"open\"\n"),
    ]);
    let report = ask(json!({ "do": "check", "files": sources })).unwrap();
    let problems = report["problems"].as_array().unwrap();
    let errors = problems.iter().filter(|problem| problem["severity"] == "error");
    let places = Vec::from_iter(errors.map(|problem| json!([problem["file"], problem["from"]])));
    assert_eq!(
        places,
        [json!(["b.scrib", { "line": 3, "column": 20 }]), json!(["a.mwtest", { "line": 1, "column": 1 }])]
    );
    assert_eq!(report["scripts"], json!([{ "id": "A", "file": "a.scrib" }]));
}

#[test]
fn files_that_make_no_project_say_why() {
    let check = |name, text| {
        ask(json!({ "do": "check", "files": files(&[("r.scrib", RIDDLE), (name, text)]) })).unwrap()
    };
    assert!(check("scrib.toml", "masters = 3")["failure"].as_str().unwrap().contains("scrib.toml"));
    assert!(check("twin.scrib", "begin Riddle\nend\n")["failure"].as_str().unwrap().contains("both have"));
    assert_eq!(check("mod.decl", "global")["problems"][0]["file"], "mod.decl");
}

#[test]
fn it_completes_describes_and_formats() {
    let text = "Begin A\nshort lamp\nif ( lamp )\nset lamp to GetSecondsPassed\nendif\nEnd\n";
    let at = |what: &str, offset: usize| {
        ask(
            json!({ "do": what, "files": files(&[("a.mwscript", text)]), "file": "a.mwscript", "offset": offset }),
        )
    };
    let offset = text.find("Passed").unwrap();
    let completions = at("complete", offset).unwrap();
    assert_eq!(completions["from"], json!({ "line": 4, "column": 13 }));
    assert!(completions["candidates"].as_array().unwrap().iter().any(|it| it["name"] == "GetSecondsPassed"));
    assert!(at("describe", offset).unwrap()["code"].as_str().unwrap().contains("GetSecondsPassed"));
    assert!(at("format", 0).unwrap().as_str().unwrap().contains("\n    set lamp"));
    assert_eq!(at("complete", 999).unwrap_err(), "a.mwscript has no character at byte 999");
}

#[test]
fn a_test_file_has_its_own_completions() {
    let sources = files(&[("r.scrib", RIDDLE), ("r.mwtest", "test \"a\"\nexp\nend\n")]);
    let found = ask(json!({ "do": "complete", "files": sources, "file": "r.mwtest", "offset": 12 })).unwrap();
    assert!(found["candidates"].as_array().unwrap().iter().any(|it| it["name"] == "expect"));
}

#[test]
fn the_fields_of_each_word_make_up_the_word_in_the_download() {
    let sources = files(&[("r.scrib", RIDDLE)]);
    let code = ask(json!({ "do": "list", "files": sources, "script": "Riddle" })).unwrap();
    let built = ask(json!({ "do": "build", "files": sources, "script": "Riddle" })).unwrap();
    let words = code["words"].as_array().unwrap();
    let joined = words.iter().map(|word| {
        let fields = word["fields"].as_array().unwrap().iter();
        fields.fold(0, |bits, it| bits << it["width"].as_u64().unwrap() | it["value"].as_u64().unwrap())
            as u32
    });
    assert_eq!(Vec::from_iter(joined), crate::Bytecode::from_bytes(&decoded(&built)).unwrap().code);
    assert!(words.iter().any(|word| word["line"] == 6 && word["note"] == "tries"));
    assert!(code["strings"].as_array().unwrap().contains(&json!("Which?")));
}

#[test]
fn a_game_stops_at_a_question_and_goes_on_with_its_answer() {
    let mut play = started(&[("r.scrib", RIDDLE)]);
    let asking = play(json!({ "frames": 50 })).unwrap();
    assert_eq!(asking["buttons"], json!(["Wrong", "Right"]));
    assert!(asking["frame"].as_u64().unwrap() < 5);
    assert_eq!(own_variables(&asking), [r#""Riddle" "tries" "0""#, r#"null "solved" "0""#]);
    assert_eq!(play(json!({ "press": 2 })).unwrap_err(), "there is no button 2");
    play(json!({ "type": "set Riddle.tries to 7" })).unwrap();
    play(json!({ "press": 1 })).unwrap();
    let after = play(json!({ "frames": 1 })).unwrap();
    assert_eq!(after["lines"][0]["text"], "It opens after 7.");
    assert_eq!(own_variables(&after), [r#""Riddle" "tries" "7""#, r#"null "solved" "1""#]);
    assert_eq!(play(json!({ "type": "solved + 1" })).unwrap()["lines"][0]["text"], "2");
    assert_eq!(play(json!({ "type": "activate" })).unwrap()["lines"][0]["kind"], "fault");
}

#[test]
fn a_flood_of_messages_is_cut_short_but_hides_no_fault() {
    let flood = "begin A\n    long zero\n    for i = 1 to 1000\n        MessageBox \"{i}\"\n    endfor\n    zero = 1 / zero\nend\n";
    let view = started(&[("a.scrib", flood)])(json!({ "frames": 9 })).unwrap();
    assert_eq!(view["lines"][200]["kind"], "fault");
    assert_eq!(view["lines"][201]["text"], "800 more lines are left out");
    assert_eq!(view["frame"], 1);
}

#[test]
fn tests_pass_and_fail_and_tell_of_snapshots() {
    let tests = "start Riddle\nwait 3 frames\n\
        test \"right\"\npress \"Right\"\nexpect solved == 1\nsnapshot transcript\nend\n\
        test \"wrong\"\npress \"Wrong\"\nexpect solved == 1\nend\n";
    let results =
        ask(json!({ "do": "test", "files": files(&[("r.scrib", RIDDLE), ("r.mwtest", tests)]) })).unwrap();
    assert_eq!(results["tests"][0]["failure"], Value::Null);
    assert!(results["tests"][1]["failure"].as_str().unwrap().contains("r.mwtest:10"));
    assert_eq!(results["notes"], json!(["the playground stores no snapshots, so it compares none"]));
}

#[test]
fn a_test_that_starts_no_script_gets_a_hint() {
    let sources = files(&[("r.scrib", RIDDLE), ("r.mwtest", "test \"a\"\nexpect solved == 1\nend\n")]);
    let results = ask(json!({ "do": "test", "files": sources })).unwrap();
    assert!(results["tests"][0]["failure"].as_str().unwrap().contains("hint: no script ran"));
}

#[test]
fn a_packed_plugin_can_be_checked_and_a_damaged_one_is_refused() {
    let sources = files(&[("r.scrib", RIDDLE), ("b.mwscript", "Begin B\nPlaySound \"x\" \"y\"\nEnd\n")]);
    let plugin = decoded(&ask(json!({ "do": "pack", "files": sources })).unwrap());
    let check = |bytes: &[u8], length: usize| {
        let request = json!({ "do": "checkPlugins", "plugins": [{ "name": "a.esp", "length": length }] });
        send(&mut Playground::default(), &request, bytes)
    };
    let report = check(&plugin, plugin.len()).unwrap();
    assert_eq!(report["scripts"].as_array().unwrap().len(), 2);
    assert_eq!(report["problems"][0]["file"], "a.esp/B");
    let shipped = ask(json!({ "do": "ship", "files": sources, "script": "Riddle" })).unwrap();
    assert!(
        String::from_utf8_lossy(&plugin).replace("\r\n", "\n").contains(shipped.as_str().unwrap().trim_end())
    );
    assert!(check(&plugin, plugin.len() - 9).unwrap_err().starts_with("cannot read a.esp"));
    assert_eq!(check(&plugin, plugin.len() + 1).unwrap_err(), "a.esp is cut short");
}

#[test]
fn nothing_is_made_of_a_script_with_an_error() {
    let sources = files(&[("a.mwscript", "Begin A\nAddItem\nEnd\n")]);
    for what in ["list", "ship", "build", "pack", "test", "start"] {
        let error = ask(json!({ "do": what, "files": sources, "script": "A" })).unwrap_err();
        assert!(error.contains("a.mwscript:2"), "{what}: {error}");
    }
    assert_eq!(ask(json!({ "do": "play", "action": { "frames": 1 } })).unwrap_err(), "no game is running");
    assert!(ask(json!(3)).unwrap_err().starts_with("cannot read the request"));
}
