//! What each request answers, and that a whole session ends cleanly.

use serde_json::{Value, json};

use super::{capable_editor, file_uri};
use crate::support::{Scratch, script};

/// A client that says all it has to say, and then reads the answers.
struct Editor {
    scratch: Scratch,
    said: Vec<String>,
    file: String,
}

impl Editor {
    fn new() -> Editor {
        let scratch = Scratch::new()
            .with("scrib.toml", "")
            .with("mod.decl", "; The level of the sea.\nglobal float Tide\nobject gate runs Gate\nid oar")
            .with(
                "gate.mwscript",
                "Begin Gate\nshort bolts ; How many are shut.\nset bolts to Tide\nEnd Gate",
            )
            .with(
                "lib.scrib",
                "; Twice as much.\nfunc twice(long n, id why) -> long\n    return n * 2\nendfunc",
            )
            .with("a.mwtest", "test t\nexpect gate.bolts == 0\nend");
        let mut editor = Editor { scratch, said: Vec::new(), file: String::new() };
        editor.ask("initialize", json!({ "capabilities": capable_editor() }));
        editor
    }

    fn uri(&self, name: &str) -> String {
        file_uri(&self.scratch, name)
    }

    fn tell(&mut self, method: &str, params: Value) -> &mut Editor {
        self.said.push(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
        self
    }

    fn ask(&mut self, method: &str, params: Value) -> &mut Editor {
        self.said.push(
            json!({ "jsonrpc": "2.0", "id": self.said.len(), "method": method, "params": params })
                .to_string(),
        );
        self
    }

    fn open(&mut self, name: &str, text: &str) -> &mut Editor {
        self.file = self.uri(name);
        self.tell(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": self.file, "languageId": "", "version": 1, "text": text } }),
        )
    }

    fn at(&mut self, method: &str, line: u32, character: u32) -> &mut Editor {
        let position = json!({ "line": line, "character": character });
        let range = json!({ "start": if method == "inlayHint" { json!({ "line": 0, "character": 0 }) } else { position.clone() }, "end": position });
        let params = json!({
            "textDocument": { "uri": self.file }, "position": position, "range": range, "newName": "bars",
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
            "options": { "tabSize": 4, "insertSpaces": true },
        });
        self.ask(&format!("textDocument/{method}"), params)
    }

    fn messages(&self) -> Vec<Value> {
        let framed =
            self.said.iter().map(|message| format!("Content-Length: {}\r\n\r\n{message}", message.len()));
        let ran = self.scratch.scrib_with_input("lsp", &String::from_iter(framed));
        // The protocol wants 1 from a server whose client left without `shutdown`.
        let was_shut_down = self.said.iter().any(|message| message.contains("\"shutdown\""));
        assert_eq!((ran.status(), &*ran.err), (i32::from(!was_shut_down), ""));
        let bodies = ran
            .out
            .split("Content-Length: ")
            .skip(2)
            .map(|frame| frame.split_once("\r\n\r\n").unwrap().1.to_owned());
        bodies.map(|body| serde_json::from_str(&body.replace(&self.uri(""), "")).unwrap()).collect()
    }

    fn last(&self) -> Value {
        let last = self.messages().pop().unwrap();
        last.get("result").or(last.get("params")).unwrap_or(&last["error"]).clone()
    }

    fn labels(&self) -> Vec<String> {
        let last = self.last();
        Vec::from_iter(
            last.get("items")
                .unwrap_or(&last)
                .as_array()
                .unwrap()
                .iter()
                .map(|item| item["label"].as_str().unwrap().to_owned()),
        )
    }
}

fn span(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn diagnostics_follow_edits_and_count_utf16_units() {
    let mut editor = Editor::new();
    let found = editor.open("a.mwscript", "Begin A\rif ( GetItemCount \"🐟é\" = 1 )\r\nendif\nEnd").last()["diagnostics"][0].clone();
    assert_eq!((&found["range"], &found["code"]), (&span(1, 24, 25), &json!("odd-operator")));
    assert_eq!(
        editor.at("codeAction", 1, 24).last()[0]["edit"]["changes"]["a.mwscript"],
        json!([{ "range": span(1, 24, 25), "newText": "==" }])
    );
    let change = json!({ "textDocument": { "uri": editor.file, "version": 2 }, "contentChanges": [{ "range": span(1, 24, 25), "text": "==" }] });
    assert_eq!(editor.tell("textDocument/didChange", change).last()["diagnostics"], json!([]));
}

#[test]
fn completion_knows_where_it_is_in_half_typed_code() {
    let mut editor = Editor::new();
    editor.open(
        "a.mwscript",
        "Begin A\nshort mine\nif ( gate.\nStartScript \"ga\nSetPos \nset mine to \ngate->",
    );
    assert_eq!(editor.at("completion", 2, 10).labels(), ["bolts"]);
    assert_eq!(editor.at("completion", 3, 15).labels(), ["Gate"]);
    assert_eq!(editor.at("completion", 4, 7).labels(), ["x", "y", "z"]);
    let holds =
        |labels: Vec<String>, wanted: [&str; 4]| wanted.map(|name| labels.iter().any(|label| label == name));
    assert_eq!(
        holds(editor.at("completion", 5, 12).labels(), ["mine", "Tide", "GetPos", "bolts"]),
        [true, true, true, false]
    );
    assert_eq!(
        holds(editor.at("completion", 6, 6).labels(), ["Lock", "FadeOut", "mine", "if"]),
        [true, false, false, false]
    );
    editor.open(
        "b.scrib",
        "import lib\nfunc f(long hidden)\nendfunc\nbegin B\nif true\nlong inner\nMessageBox \"{",
    );
    assert_eq!(
        holds(editor.at("completion", 6, 13).labels(), ["inner", "twice", "wait", "hidden"]),
        [true, true, true, false]
    );
}

#[test]
fn signatures_and_hovers_with_and_without_brackets() {
    let mut editor = Editor::new();
    let help = editor
        .open("a.mwscript", "Begin A\nAddItem oar \nLock ( gate.bolts + Tide )\nEnd")
        .at("signatureHelp", 1, 12)
        .last();
    assert_eq!(
        (&help["signatures"][0]["label"], &help["activeParameter"]),
        (&json!("AddItem <item: id> <count: long>"), &json!(1))
    );
    assert_eq!(
        editor.at("hover", 2, 21).last()["contents"]["value"],
        "```scrib\nglobal float Tide\n```\nThe level of the sea."
    );
    assert!(editor.at("hover", 2, 13).last()["contents"]["value"].as_str().unwrap().contains("short bolts"));
    let help = editor
        .open("b.scrib", "import lib\nbegin B\nLock(twice((1), \nend")
        .at("signatureHelp", 2, 16)
        .last();
    assert_eq!(
        (&help["signatures"][0]["label"], &help["activeParameter"]),
        (&json!("twice(long n, id why)"), &json!(1))
    );
    assert!(
        editor.at("hover", 2, 6).last()["contents"]["value"].as_str().unwrap().ends_with("Twice as much.")
    );
}

#[test]
fn a_name_is_found_and_renamed_across_the_project() {
    let mut editor = Editor::new();
    editor.open(
        "b.scrib",
        "import lib\nbegin B\nshort bolts\nMessageBox \"é {gate.bolts + twice(bolts, oar)}\"\nend",
    );
    assert_eq!(
        editor.at("definition", 3, 21).last(),
        json!([{ "uri": "gate.mwscript", "range": span(1, 6, 11) }])
    );
    assert_eq!(
        editor.at("definition", 3, 29).last(),
        json!([{ "uri": "lib.scrib", "range": span(1, 5, 10) }])
    );
    assert_eq!(editor.at("references", 3, 35).last().as_array().unwrap().len(), 2);
    let edit = |line, start| json!({ "range": span(line, start, start + 5), "newText": "bars" });
    let expected = json!({ "b.scrib": [edit(3, 20)], "gate.mwscript": [edit(1, 6), edit(2, 4)], "a.mwtest": [edit(1, 12)] });
    assert_eq!(editor.at("rename", 3, 21).last()["changes"], expected);
    assert_eq!(
        editor.open("c.mwscript", &script("short bars\nshort b\nLock Day")).at("rename", 2, 6).last()["message"],
        "`bars` is taken"
    );
    assert_eq!(editor.at("prepareRename", 3, 6).last(), Value::Null);
}

#[test]
fn structure_hints_and_formatting() {
    let mut editor = Editor::new();
    editor.open("a.mwscript", "Begin A\nshort n\nif ( n )\n    AddItem oar Tide\nelse\nlock\nendif\nEnd\n");
    let symbols = editor.at("documentSymbol", 0, 0).last();
    assert_eq!((&symbols[0]["name"], &symbols[0]["children"][0]["name"]), (&json!("A"), &json!("n")));
    let folds = json!([{ "startLine": 2, "endLine": 3 }, { "startLine": 4, "endLine": 5 }, { "startLine": 0, "endLine": 6 }]);
    assert_eq!(editor.at("foldingRange", 0, 0).last(), folds);
    assert_eq!(editor.at("inlayHint", 9, 0).labels(), ["item:", "count:", "as long"]);
    assert!(
        editor.at("formatting", 0, 0).last()[0]["newText"].as_str().unwrap().contains("else\n    Lock\n")
    );
}

#[test]
fn every_request_is_answered_wherever_it_points() {
    const METHODS: [&str; 12] = [
        "completion",
        "signatureHelp",
        "hover",
        "inlayHint",
        "formatting",
        "codeAction",
        "definition",
        "references",
        "prepareRename",
        "rename",
        "documentSymbol",
        "foldingRange",
    ];
    let mut editor = Editor::new();
    editor.said.extend(["{".to_owned(), "[]".to_owned()]);
    editor
        .ask("no/such", json!(null))
        .ask("textDocument/hover", json!(7))
        .tell("textDocument/didChange", json!({}))
        .at("hover", 0, 0);
    let (mut random, ferry) =
        (fastrand::Rng::with_seed(3), include_str!("../../../examples/ferry/ferry.scrib"));
    for round in 0..24 {
        let (name, whole) =
            [("a.scrib", ferry), ("a.mwscript", include_str!("../../../examples/quest/keeper.mwscript"))]
                [round % 2];
        let mut damaged = |character| {
            if random.u8(..25) == 0 {
                random.choice("\"(){.é🐟\r\n\0".chars().collect::<Vec<_>>()).unwrap()
            } else {
                character
            }
        };
        editor.open(name, &String::from_iter(whole.chars().map(&mut damaged)));
        for method in METHODS.iter().cycle().take(36) {
            editor.at(method, random.u32(..70), random.u32(..40));
        }
    }
    let asked =
        editor.ask("shutdown", json!(null)).said.iter().filter(|message| message.contains("\"id\":")).count();
    assert_eq!(
        editor
            .messages()
            .iter()
            .filter(|message| message["id"].is_number() && message["method"].is_null())
            .count(),
        asked - 1
    );
}

#[test]
fn the_names_of_a_plugin_kept_as_json_are_known() {
    let mut editor = Editor::new();
    editor.scratch.write("scrib.toml", "masters = [\"Base.esm\"]\nsources = [\"a.mwscript\"]");
    editor.scratch.write("Base.json", crate::json_plugins::tide());
    let text = script("set Day to tide\nset Day to ebb");
    editor.scratch.write("a.mwscript", &text);
    let diagnostics = &editor.open("a.mwscript", &text).last()["diagnostics"];
    assert_eq!(diagnostics.as_array().unwrap().len(), 1);
    assert_eq!(diagnostics[0]["range"], span(2, 11, 14));
}

const STOPS: &str = "enum Mood = Calm, Angry\n; A place to land.\nrecord Stop\n    text label\n    long fare ; In gold.\nendrecord\n\
    const STOPS = [\n    Stop(\"Pier\", 1),\n    Stop(\"Bay\", 2),\n]\ntemplate Trap(id spell, long damage)\n    short sprung\n    \
    on activate\n        sprung = 1\n    endon\nendtemplate\nscript Fire = Trap(\"fire\", 1)\n";

/// With `line` as line 4 of a script that imports [`STOPS`].
fn editing_ferry(line: &str) -> Editor {
    let mut editor = Editor::new();
    editor.scratch.write("stops.scrib", STOPS);
    editor.scratch.write("b.mwtest", "test t\nexpect Ferry.mood == Mood.Angry\nexpect Fire.sprung\nend");
    editor.open(
        "ferry.scrib",
        &format!(
            "import stops\nbegin Ferry\nMood mood\nStop route[2]\n{line}\nend\nscript Ice = Trap(\"ice\", 2)"
        ),
    );
    editor
}

#[test]
fn fields_values_and_events_are_completed_by_type() {
    for (line, expected) in [
        ("Lock(route[mood + 1].", &["label", "fare"][..]),
        ("STOPS[0].fa", &["label", "fare"]),
        ("MessageBox \"{Ferry.route[0].", &["label", "fare"]),
        ("if mood == Mood.", &["Calm", "Angry"]),
        ("Ferry.", &["mood", "route"]),
        ("route.", &[]),
    ] {
        assert_eq!(editing_ferry(line).at("completion", 4, line.len() as u32).labels(), expected, "{line}");
    }
    assert_eq!(
        editing_ferry("match mood\ncase \nendmatch").at("completion", 5, 5).labels(),
        ["Calm", "Angry"]
    );
    assert_eq!(editing_ferry("").at("completion", 6, 13).labels(), ["Trap"]);
    let events = editing_ferry("on \nendon").at("completion", 4, 3).last();
    assert_eq!(
        (&events["items"][1]["label"], &events["items"][1]["documentation"]["value"]),
        (&json!("death"), &json!("The actor dies."))
    );
    let names = editing_ferry("").at("completion", 4, 0).labels();
    assert!(["Stop", "route", "match"].iter().all(|name| names.contains(&name.to_string())));
}

#[test]
fn types_templates_and_events_are_described() {
    let hover = |line, at| editing_ferry(line).at("hover", 4, at).last()["contents"]["value"].clone();
    assert_eq!(hover("Lock(route[0].fare)", 15), "```scrib\nlong fare\n```\nIn gold.");
    assert_eq!(hover("Lock(route[0].fare +", 15), "```scrib\nlong fare\n```\nIn gold.");
    assert_eq!(
        hover("Stop s", 1),
        "```scrib\nrecord Stop\n    text label\n    long fare\nendrecord\n```\nA place to land."
    );
    assert_eq!(
        hover("on hit\nendon", 4),
        "```scrib\nevent hit flag OnPCHitMe\n```\nThe player hits the actor."
    );
    let help = editing_ferry("route[0] = Stop([1, 2], ").at("signatureHelp", 4, 24).last();
    assert_eq!(
        (&help["signatures"][0]["label"], &help["activeParameter"]),
        (&json!("Stop(text label, long fare)"), &json!(1))
    );
    assert_eq!(
        editing_ferry("").at("signatureHelp", 6, 19).last()["signatures"][0]["label"],
        "Trap(id spell, long damage)"
    );
}

#[test]
fn types_values_and_templates_are_followed_across_files() {
    let renamed = |line, row, at| {
        let changes = editing_ferry(line).at("rename", row, at).last()["changes"].clone();
        ["stops.scrib", "ferry.scrib", "b.mwtest"].map(|file| changes[file].as_array().map_or(0, Vec::len))
    };
    assert_eq!(renamed("match mood\ncase Angry\nelse\nmood = Mood.Angry\nendmatch", 5, 6), [1, 2, 1]);
    assert_eq!(renamed("mood = Mood.Calm", 2, 1), [1, 2, 1]);
    assert_eq!(renamed("Lock(route[0].fare)", 4, 15), [1, 1, 0]);
    assert_eq!(renamed("", 6, 14), [2, 1, 0]);
    assert_eq!(renamed("Lock(Ice.sprung)", 4, 10), [2, 1, 1]);
    let definition = editing_ferry("").at("definition", 3, 1).last();
    assert_eq!(definition, json!([{ "uri": "stops.scrib", "range": span(2, 7, 11) }]));
}

#[test]
fn the_new_blocks_are_listed_and_folded() {
    let mut editor = Editor::new();
    let symbols = editor.open("stops.scrib", STOPS).at("documentSymbol", 0, 0).last();
    let names = |list: &Value| {
        Vec::from_iter(
            list.as_array().into_iter().flatten().map(|it| it["name"].as_str().unwrap().to_owned()),
        )
    };
    assert_eq!(names(&symbols), ["Mood", "Stop", "STOPS", "Trap", "Fire"]);
    assert_eq!(
        [0, 1, 3].map(|at| names(&symbols[at]["children"]).join(" ")),
        ["Calm Angry", "label fare", "sprung activate"]
    );
    let folds = |editor: &mut Editor| {
        let folds = editor.at("foldingRange", 0, 0).last();
        Vec::from_iter(
            folds.as_array().unwrap().iter().map(|fold| format!("{}-{}", fold["startLine"], fold["endLine"])),
        )
    };
    assert_eq!(folds(&mut editor), ["2-4", "12-13", "10-14", "6-8"]);
    assert_eq!(
        folds(&mut editing_ferry("ask \"?\"\noption \"a\" for i = 1 to 2 if Day\nEnable\nendask")),
        ["5-6", "1-7"]
    );
}

#[test]
fn a_game_of_ones_own_has_its_events_handles_and_exports() {
    let mut editor = Editor::new();
    editor.scratch = Scratch::copy_of("examples/own-game");
    let text = "begin A\non Damaged(amount, who)\nwho->Damage(amount)\nendon\n\
                export func Twice(long n) -> long\nreturn n * 2\nendfunc\nend";
    assert_eq!(editor.open("scripts/a.scrib", text).last()["diagnostics"], json!([]));
    let hover = editor.at("hover", 1, 5).last()["contents"]["value"].to_string();
    assert!(hover.contains("event Damaged(long amount, Entity attacker)"), "{hover}");
    let help = editor.at("signatureHelp", 2, 13).last();
    assert_eq!(help["signatures"][0]["label"], "Damage(Entity target, long amount)");
    assert_eq!(help["activeParameter"], 1);
    let mut renamed = |line, column| {
        let edits = editor.at("rename", line, column).last()["changes"]["scripts/a.scrib"].clone();
        Vec::from_iter(edits.as_array().unwrap().iter().map(|edit| edit["range"].clone()))
    };
    assert_eq!(renamed(2, 13), [span(1, 11, 17), span(2, 12, 18)]);
    assert_eq!(renamed(5, 7), [span(4, 23, 24), span(5, 7, 8)]);
    assert_eq!(renamed(4, 13), [span(4, 12, 17)]);
    let symbols = editor.at("documentSymbol", 0, 0).last();
    assert_eq!([0, 1].map(|at| symbols[0]["children"][at]["name"].clone()), ["Damaged", "Twice"]);
    assert_eq!(editor.at("completion", 1, 3).labels(), ["Damaged"]);
    assert_eq!(editor.at("completion", 2, 5).labels(), ["Damage"]);
    let labels = editor.at("completion", 5, 7).labels();
    let has = |name| labels.iter().any(|label| label == name);
    assert_eq!(["n", "Entity", "Say", "AddItem", "GameHour"].map(has), [true, true, true, false, false]);
    assert!(!labels.iter().any(|label| label.starts_with("scrib_")), "{labels:?}");
}
