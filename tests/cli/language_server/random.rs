//! After random edits, renames and deletions, the server must say what a fresh `scrib check` says.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::Value;

use super::{Session, named};
use crate::support::{Scratch, plugin, record};

/// Few names, so that the files often use, hide and repeat each other's.
const SCRIPTS: [&str; 5] = ["Van", "Vanity", "Gate", "Ferryman", "Ferrymna"];
const OBJECTS: [&str; 2] = ["cook", "crate"];
const LOCALS: [&str; 3] = ["x", "y", "wheels"];
const GLOBALS: [&str; 3] = ["Day", "DayCount", "Tide"];
const TYPES: [&str; 3] = ["short", "long", "float"];
const STEMS: [&str; 4] = ["src/a", "src/b", "src/deep/c", "old/a"];
/// It is always there, so that the project always has a script.
const LAST: &str = "src/z.mwscript";

struct Author {
    random: Rng,
    session: Session,
    /// What is on the disk.
    saved: BTreeMap<String, Vec<u8>>,
    open: BTreeMap<String, String>,
}

impl Author {
    fn pick<'w>(&mut self, words: &[&'w str]) -> &'w str {
        words[self.random.usize(..words.len())]
    }

    fn lines(&mut self, most: usize, line: impl Fn(&mut Author) -> String) -> String {
        (0..self.random.usize(..=most)).map(|_| line(self) + "\n").collect()
    }

    fn body(&mut self, is_dialect: bool) -> String {
        let locals = LOCALS.map(|name| {
            if self.random.u8(..4) > 0 { format!("{} {name}\n", self.pick(&TYPES)) } else { String::new() }
        });
        let statements = self.lines(3, |author| {
            let (script, local) = (author.pick(&SCRIPTS), author.pick(&LOCALS));
            let (function, arguments) = match author.random.u8(..7) {
                0 => ("Lock", format!("{script}.{local}")),
                1 => ("Lock", format!("{}.{local}", author.pick(&OBJECTS))),
                2 => ("Lock", author.pick(&GLOBALS).to_owned()),
                3 => ("Lock", local.to_owned()),
                4 => ("StartScript", format!("\"{script}\"")),
                5 => ("StopScript", format!("\"{script}\"")),
                _ => ("PlaySound", "\"bell\"".to_owned()),
            };
            if is_dialect { format!("{function}({arguments})") } else { format!("{function} {arguments}") }
        });
        locals.concat() + &statements
    }

    fn declarations(&mut self) -> String {
        self.lines(3, |author| match author.random.u8(..5) {
            0 => format!("global {} {}", author.pick(&TYPES), author.pick(&GLOBALS)),
            1 => format!("extern {} {}", author.pick(&TYPES), author.pick(&GLOBALS)),
            2 => format!("object {} runs {}", author.pick(&OBJECTS), author.pick(&SCRIPTS)),
            3 => format!("start {}", author.pick(&SCRIPTS)),
            _ => "id bell".to_owned(),
        })
    }

    fn text_for(&mut self, file: &str) -> String {
        let name = self.pick(&SCRIPTS);
        match file.rsplit('.').next().unwrap() {
            "decl" => self.declarations(),
            "scrib" => {
                let import = self.pick(&["", "", "import a\n", "import b\n"]);
                format!("{import}{}begin {name}\n{}end\n", self.declarations(), self.body(true))
            }
            _ => named(name, &self.body(false)),
        }
    }

    fn records(&mut self) -> Vec<Vec<u8>> {
        let (name, object, script) = (self.pick(&SCRIPTS), self.pick(&OBJECTS), self.pick(&SCRIPTS));
        let text = named(name, &format!("short wheels\nStartScript {script}\nLock {script}.x"));
        vec![
            record("SCPT", &[("SCHD", name), ("SCTX", &text)]),
            record("NPC_", &[("NAME", object), ("SCRI", script)]),
        ]
    }

    fn save(&mut self, file: &str, bytes: impl Into<Vec<u8>>) {
        let bytes = bytes.into();
        self.session.write(file, &bytes);
        self.saved.insert(file.to_owned(), bytes);
    }

    fn save_plugins(&mut self) {
        let (master, own) = (plugin(&self.records()), plugin(&self.records()));
        self.save("Base.esm", master);
        self.save("Mod.esp", own);
    }

    fn save_settings(&mut self) {
        let masters =
            self.pick(&["masters = [\"Base.esm\"]", "masters = [\"Base.esm\", \"Missing.esm\"]", ""]);
        let sources = self.pick(&["\"src\"", "\"Mod.esp\", \"src\"", "\"src\", \"Mod.esp\"", "\".\""]);
        self.save("scrib.toml", format!("{masters}\nsources = [{sources}]"));
    }

    fn close(&mut self, file: &str) {
        if self.open.remove(file).is_some() {
            self.session.close(file);
        }
    }

    fn open(&mut self, file: &str) {
        self.session.open(file);
        self.open.insert(file.to_owned(), String::from_utf8(self.saved[file].clone()).unwrap());
    }

    fn edit(&mut self, file: &str) {
        let text = self.text_for(file);
        self.session.edit(file, &text);
        self.open.insert(file.to_owned(), text);
    }

    fn act(&mut self) {
        let extension = self.pick(&["mwscript", "mwscript", "scrib", "scrib", "decl"]);
        let [file, other] = [(); 2].map(|()| format!("{}.{extension}", self.pick(&STEMS)));
        match self.random.u8(..30) {
            0 => self.save_settings(),
            1 => self.save_plugins(),
            2..18 => {
                let open = Vec::from_iter(self.open.keys().cloned());
                let edited = self.random.choice(open).unwrap();
                self.edit(&edited);
            }
            _ if !self.saved.contains_key(&file) => {
                let text = self.text_for(&file);
                self.save(&file, text);
                self.open(&file);
            }
            18..20 => self.close(&file),
            20..23 => {
                self.close(&file);
                self.saved.remove(&file);
                self.session.delete(&file);
            }
            23..26 if !self.saved.contains_key(&other) => {
                self.close(&file);
                std::fs::create_dir_all(self.session.scratch.path(&other).parent().unwrap()).unwrap();
                self.session.rename(&file, &other);
                let moved = self.saved.remove(&file).unwrap();
                self.saved.insert(other, moved);
            }
            _ if let Some(text) = self.open.get(&file).cloned() => self.save(&file, text),
            26..28 => {
                let text = self.text_for(&file);
                self.save(&file, text);
            }
            _ => self.open(&file),
        }
    }

    /// Gives the codes that were compared.
    fn compare(&mut self, context: &str) -> Vec<String> {
        let copy = Scratch::new();
        self.saved.iter().for_each(|(file, bytes)| copy.write(file, bytes));
        self.open.iter().for_each(|(file, text)| copy.write(file, text));
        let check = |paths: &str| {
            let ran = copy.scrib(&format!("check --format json{paths}"));
            assert!(ran.status() < 2, "{context}: {}", ran.err);
            ran.rows()
        };
        let (whole, mut codes) = (check(""), Vec::new());
        for file in self.open.keys().filter(|file| !file.ends_with(".decl")) {
            let is_own = |row: &&Value| row["file"].as_str().unwrap().replace('\\', "/") == *file;
            let rows =
                if whole.iter().any(|row| is_own(&row)) { whole.clone() } else { check(&format!(" {file}")) };
            let checked = rows.iter().filter(is_own).flat_map(|row| row["diagnostics"].as_array().unwrap());
            // A mistake in an imported file has another place in each of the two.
            let expected = BTreeSet::from_iter(checked.filter(|found| found["file"].is_null()).map(of_check));
            let found = self.session.found(file);
            let own = found.iter().filter(|found| !is_in_import(found));
            assert_eq!(
                BTreeSet::from_iter(own.map(of_server)),
                expected,
                "{context}: {file} among {:#?}",
                self.open
            );
            codes.extend(found.iter().map(|found| found["code"].as_str().unwrap().to_owned()));
        }
        codes
    }
}

fn of_check(found: &Value) -> String {
    let text = |field: &str| found[field].as_str().unwrap();
    let hint = found["hint"].as_str().map(|hint| format!("\nhint: {hint}")).unwrap_or_default();
    format!(
        "{}:{} {} {}: {}{hint}",
        found["line"],
        found["column"],
        text("severity"),
        text("code"),
        with_slashes(text("message"))
    )
}

fn of_server(found: &Value) -> String {
    let [line, column] =
        ["line", "character"].map(|field| found["range"]["start"][field].as_u64().unwrap() + 1);
    let severity = if found["severity"] == 1 { "error" } else { "warning" };
    format!(
        "{line}:{column} {severity} {}: {}",
        found["code"].as_str().unwrap(),
        with_slashes(found["message"].as_str().unwrap())
    )
}

/// `check` repeats a path as it was typed, and the server spells it as the system does.
fn with_slashes(message: &str) -> String {
    message.replace('\\', "/")
}

fn is_in_import(found: &Value) -> bool {
    found["message"].as_str().unwrap().split(' ').next().unwrap().contains(".scrib:")
}

/// `SCRIB_SEEDS=500` makes it a longer search.
#[test]
fn the_server_agrees_with_a_fresh_check() {
    let mut codes = BTreeSet::new();
    for seed in 0..std::env::var("SCRIB_SEEDS").map_or(6, |count| count.parse().unwrap()) {
        let (saved, open) = Default::default();
        let mut author =
            Author { random: Rng::with_seed(seed), session: Session::new(Scratch::new()), saved, open };
        author.save_plugins();
        author.save_settings();
        author.save(LAST, named("Last", ""));
        author.open(LAST);
        for round in 0..40 {
            for _ in 0..author.random.u8(1..4) {
                author.act();
            }
            codes.extend(author.compare(&format!("seed {seed}, round {round}")));
        }
    }
    // Each of these depends on other files.
    for code in [
        "unknown-member",
        "unknown-id",
        "unknown-name",
        "unused-local",
        "unset-local",
        "never-stops",
        "misspelt-id",
        "failed-import",
    ] {
        assert!(codes.contains(code), "no `{code}` among {codes:?}");
    }
}
