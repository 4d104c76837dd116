//! Replays what OpenMW 0.47 did in each probe of `tests/data/probes`. The README there gives the format.

mod dialogue;
mod dialogue_steps;
mod game;
mod reach;
mod scene;
mod unrecorded;

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::Scratch;
use scene::{File, START_CELL};

/// Starts the message that shows where a step begins in Scrib's output.
const MARK: &str = "@@";

struct Probe {
    name: String,
    /// The files of `; pack:`.
    sources: Vec<PathBuf>,
    /// It has a `; known:` or an `; outdated:` line.
    is_known_to_differ: bool,
    scene: Vec<File>,
    steps: Vec<Step>,
}

struct Step {
    typed: String,
    recorded: Vec<String>,
}

impl Probe {
    /// `section` starts with the name.
    fn parse(section: &str, folder: &Path) -> Probe {
        let mut parts = section.trim_end().split("\n> ");
        let (name, head) = parts.next().and_then(|head| head.split_once('\n')).unwrap_or((section, ""));
        let packed = head.lines().filter_map(|line| line.strip_prefix("; pack: "));
        let sources = packed.flat_map(str::split_whitespace).map(|file| folder.join(file)).collect();
        let steps = parts.map(|part| {
            let mut lines = part.lines().map(str::to_owned);
            Step { typed: lines.next().unwrap(), recorded: lines.collect() }
        });
        let is_known_to_differ =
            head.lines().any(|line| line.starts_with("; known: ") || line.starts_with("; outdated: "));
        Probe {
            name: name.to_owned(),
            sources,
            is_known_to_differ,
            scene: scene::parse(head),
            steps: steps.collect(),
        }
    }

    /// With `is_packed`, Scrib runs the plugin that the game got, and not its source.
    fn differences(&self, is_packed: bool) -> Vec<String> {
        let scratch = Scratch::new();
        let mut command = "repl".to_owned();
        for (name, bytes) in game::plugins(&self.scene) {
            scratch.write(name, bytes);
            command += &format!(" {name}");
        }
        for source in &self.sources {
            scratch
                .write(&format!("mod/{}", source.file_name().unwrap().display()), fs::read(source).unwrap());
        }
        if is_packed {
            scratch.scrib("pack mod -o mod.esp");
            command += " mod.esp";
        } else if !self.sources.is_empty() {
            command += " mod";
        }
        let mut typed = format!("CenterOnCell {START_CELL}\n");
        // The game has no place for what a scene puts in a cell that it lacks.
        let lines = Vec::from_iter(self.scene.iter().flat_map(|file| &file.lines));
        for place in lines.iter().filter(|line| line.kind == "place") {
            if !lines.iter().any(|line| line.is_cell() && line.id == place.cell()) {
                typed += &format!("\"{}\"->PositionCell 0 0 0 0 \"{}\"\n", place.id, place.cell());
            }
        }
        for step in &self.steps {
            typed += &format!("MessageBox \"{MARK}\"\n{}\n", step.typed);
        }
        let output = scratch.scrib_with_one_output(&command, &typed);
        let (loading, outputs) = output.split_once(MARK).unwrap_or_else(|| panic!("{}: {output}", self.name));
        assert_eq!(events_in(loading), [""; 0], "{}", self.name);
        let outputs = Vec::from_iter(outputs.split(MARK).map(events_in));
        assert_eq!(outputs.len(), self.steps.len(), "{}: {output}", self.name);

        let mut differences = Vec::new();
        for (Step { typed, recorded }, seen) in self.steps.iter().zip(outputs) {
            if recorded.len() != seen.len() || !recorded.iter().zip(&seen).all(|(a, b)| is_same(a, b)) {
                let how = if is_packed { "packed" } else { "source" };
                differences.push(format!(
                    "{} ({how}): {typed}\n  OpenMW: {recorded:?}\n  Scrib: {seen:?}",
                    self.name
                ));
            }
        }
        differences
    }
}

/// The lines that the game would show too: no calls, notes or excerpts of source.
fn events_in(output: &str) -> Vec<&str> {
    let is_event = |line: &&str| {
        let is_call = line.starts_with('[') && line.ends_with(']') && !line.ends_with(" is activated]");
        let is_remark = ["note", "hint", "warning"].iter().any(|word| line.starts_with(word));
        let is_excerpt = line
            .trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit())
            .starts_with(['│', '┌', '·', '=']);
        !(line.is_empty() || is_call || is_remark || is_excerpt)
    };
    output.lines().filter(is_event).collect()
}

/// Numbers may differ by rounding, and two faults or errors in their words.
fn is_same(recorded: &str, seen: &str) -> bool {
    if let (Ok(recorded), Ok(seen)) = (recorded.parse::<f64>(), seen.parse::<f64>()) {
        return (recorded - seen).abs() <= (recorded.abs() * 1e-6).max(1e-4);
    }
    recorded == seen
        || ["fault", "error"].iter().any(|word| recorded.starts_with(word) && seen.starts_with(word))
}

#[test]
fn scrib_does_what_the_game_did() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/probes");
    let (mut count, mut differences) = (0, Vec::new());
    for entry in fs::read_dir(&folder).unwrap() {
        let file = entry.unwrap().path();
        if file.extension().is_none_or(|extension| extension != "probes") {
            continue;
        }
        for section in format!("\n{}", fs::read_to_string(file).unwrap()).split("\n=== ").skip(1) {
            let probe = Probe::parse(section, &folder);
            if !probe.is_known_to_differ {
                differences.extend(probe.differences(false));
            }
            if !probe.sources.is_empty() {
                differences.extend(probe.differences(true));
            }
            count += 1;
        }
    }
    assert!(count > 0 && differences.is_empty(), "{}", differences.join("\n"));
}
