//! Writes a scene as the plugins that OpenMW got, as far as Scrib reads them.

use std::collections::HashMap;

use super::dialogue;
use super::scene::{File, Line};
use crate::support::{Record, floats, ints, plugin_needing, script_record};

pub const ATTRIBUTES: &str = "strength intelligence willpower agility speed endurance personality luck";
pub const SKILLS: &str = "block armorer mediumarmor heavyarmor bluntweapon longblade axe spear athletics enchant \
    destruction alteration illusion conjuration mysticism restoration alchemy unarmored security sneak acrobatics \
    lightarmor shortblade marksman mercantile speechcraft handtohand";

/// Each value, with the game settings that had it.
const SETTINGS: [(f32, &str); 3] = [
    (0.0, "fDispRaceMod fDispPersonalityMult fDispCrimeMod"),
    (
        1.0,
        "iAutoRepFacMod iAutoRepLevMod fDispPersonalityBase fDispFactionRankMult fDispFactionRankBase \
        fDispFactionMod fDispDiseaseMod fDispWeaponDrawn fCrimeGoldDiscountMult fCrimeGoldTurnInMult \
        iFightDistanceBase fFightDistanceMultiplier fFightDispMult",
    ),
    (2.0, "fPCbaseMagickaMult fNPCbaseMagickaMult"),
];

/// Each file's name and bytes. A file has all the earlier ones as its masters.
pub fn plugins(files: &[File]) -> Vec<(&str, Vec<u8>)> {
    let cells = Vec::from_iter(files.iter().flat_map(|file| &file.lines).filter(|line| line.is_cell()));
    let mut labels = HashMap::new();
    let mut plugins: Vec<(&str, Vec<u8>)> = Vec::new();
    for (file, position) in files.iter().zip(1..) {
        let mut records = if position == 1 { settings() } else { Vec::new() };
        records.extend(file.lines.iter().filter_map(record_of));
        records.extend(dialogue::records(file));
        for cell in &cells {
            let mut record = cell_heading(cell);
            for (place, number) in file.lines.iter().filter(|line| line.kind == "place").zip(1..) {
                if place.cell() == cell.id {
                    let earlier = place.option("as").and_then(|label| labels.get(label).copied());
                    add_reference(&mut record, place, earlier.unwrap_or(number), &cells);
                    if let Some(label) = place.option("as") {
                        labels.entry(label).or_insert(position << 24 | number);
                    }
                }
            }
            records.push(record.bytes());
        }
        let masters = Vec::from_iter(plugins.iter().map(|&(name, _)| name));
        plugins.push((&file.name, plugin_needing(&masters, &records)));
    }
    plugins
}

fn settings() -> Vec<Vec<u8>> {
    let mut records =
        vec![Record::new("GMST").field("NAME", "sDefaultCellname").field("STRV", "sDefaultCellname").bytes()];
    for (value, names) in SETTINGS {
        for name in names.split(' ') {
            records.push(Record::new("GMST").field("NAME", name).field("FLTV", floats([value])).bytes());
        }
    }
    records
}

fn record_of(line: &Line) -> Option<Vec<u8>> {
    let mut record = Record::new(match &*line.kind {
        "begin" => return Some(script_record(&line.id, &line.text)),
        "activator" => "ACTI",
        "class" => "CLAS",
        "container" => "CONT",
        "creature" => "CREA",
        "door" => "DOOR",
        "faction" => "FACT",
        "global" => "GLOB",
        "list" => "LEVI",
        "misc" => "MISC",
        "npc" => "NPC_",
        "race" => "RACE",
        "ring" => "CLOT",
        "sound" => "SOUN",
        "spell" => "SPEL",
        "start" => "SSCR",
        "weapon" => "WEAP",
        "cell" | "exterior" | "place" | "say" => return None,
        kind if dialogue::KINDS.contains(&kind) => return None,
        kind => panic!("a scene cannot have `{kind}`"),
    });
    let name = line.option("type").or(line.option("named")).unwrap_or(&line.id);
    record.field("NAME", &line.id).field("FNAM", name).optional("SCRI", line.option("runs"));
    match &*line.kind {
        "global" => _ = record.field("FLTV", floats(line.floats::<1>("="))),
        "misc" => {
            let value = line.id.strip_prefix("gold_").map_or(1, |coins| coins.parse().unwrap());
            record.field("MCDT", ints([0, value, 0]));
        }
        "ring" => _ = record.field("CTDT", ints([8, 0, 1])),
        "weapon" => _ = record.field("WPDT", [0; 32]),
        "container" => add_items(&mut record, line),
        "creature" | "npc" => add_actor(&mut record, line),
        "faction" => add_faction(&mut record, line),
        "list" => {
            record.field("DATA", [0; 4]).field("NNAM", [line.int("none", 0) as u8]);
            for (item, level) in line.pairs("holds") {
                record.field("INAM", item).field("INTV", (level as u16).to_le_bytes());
            }
        }
        _ => {}
    }
    Some(record.bytes())
}

fn add_items(record: &mut Record, line: &Line) {
    for (item, count) in line.pairs("holds") {
        record.field("NPCO", [&count.to_le_bytes(), item.as_bytes()].concat());
    }
}

fn add_actor(record: &mut Record, line: &Line) {
    let numbers = |names: &str, usual| Vec::from_iter(names.split(' ').map(|name| line.int(name, usual)));
    let bytes = |names, usual| Vec::from_iter(numbers(names, usual).into_iter().map(|number| number as u8));
    let shorts = |names, usual| {
        Vec::from_iter(numbers(names, usual).into_iter().flat_map(|n| (n as u16).to_le_bytes()))
    };
    const POOLS: &str = "health magicka fatigue";
    if line.kind == "creature" {
        let stats =
            [vec![0], numbers("level", 1), numbers(ATTRIBUTES, 50), numbers(POOLS, 100), vec![50; 11]];
        record.field("NPDT", ints(stats.concat()));
    } else {
        let abilities =
            [shorts("level", 1), bytes(ATTRIBUTES, 50), bytes(SKILLS, 50), vec![0], shorts(POOLS, 100)];
        let standing = [bytes("disposition", 50), bytes("reputation rank", 0), vec![0; 5]];
        record.field("RNAM", line.option("race").unwrap_or("Dark Elf"));
        record.field("CNAM", line.option("class").unwrap_or("Adventurer"));
        record
            .optional("ANAM", line.option("of"))
            .field("NPDT", [abilities.concat(), standing.concat()].concat());
        record.field("FLAG", ints([(line.option("sex") == Some("female")).into()]));
    }
    add_items(record, line);
    for (spell, _) in line.pairs("knows") {
        record.field("NPCS", spell);
    }
    record.field("AIDT", [shorts("hello", 0), bytes("fight flee alarm", 0), vec![0; 7]].concat());
}

/// It favours the first two attributes and the first three skills.
fn add_faction(record: &mut Record, line: &Line) {
    let mut data = vec![0, 1];
    for rank in 0..10 {
        record.field("RNAM", format!("Rank {rank}"));
        data.extend(line.floats::<5>("needs").map(|need| need as i32 * rank));
    }
    data.extend([0, 1, 2, -1, -1, -1, -1, 0]);
    record.field("FADT", ints(data));
    for (other, reaction) in line.pairs("reacts") {
        record.field("ANAM", other).field("INTV", ints([reaction]));
    }
}

fn cell_heading(cell: &Line) -> Record {
    let mut record = Record::new("CELL");
    record.field("NAME", &cell.id);
    if cell.kind == "cell" {
        record.field("DATA", ints([3, 0, 0])).field("WHGT", floats([-1000.0]));
    } else {
        let [x, y, _] = cell.floats("at").map(|position| (position / 8192.0).floor() as i32);
        record.field("DATA", ints([0, x, y]));
    }
    record
}

fn add_reference(record: &mut Record, place: &Line, number: i32, cells: &[&Line]) {
    let placement = |position, heading| {
        let [x, y, z] = place.floats(position);
        floats([x, y, z, 0.0, 0.0, (place.int(heading, 0) as f32).to_radians()])
    };
    let int = |name| place.option(name).map(|_| ints([place.int(name, 0)]));
    record.field("FRMR", ints([number])).field("NAME", &place.id);
    if place.option("deleted").is_some() {
        record.field("DELE", [0; 4]);
        return;
    }
    record.optional("XSCL", place.option("scale").map(|_| floats(place.floats::<1>("scale"))));
    if let Some(name) = place.option("to") {
        let is_interior = cells.iter().any(|cell| cell.id == name && cell.kind == "cell");
        record.field("DODT", placement("arriving", "heading")).optional("DNAM", is_interior.then_some(name));
    }
    record.optional("NAM9", int("count")).optional("FLTV", int("lock")).optional("KNAM", place.option("key"));
    record.field("DATA", placement("at", "facing"));
}
