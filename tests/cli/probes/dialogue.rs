//! Writes a scene's greetings, topics and journals as records.

use super::game::{ATTRIBUTES, SKILLS};
use super::scene::{File, Line};
use crate::support::{Record, floats, ints};

/// In the order of their numbers, as are the next two lists.
pub const KINDS: [&str; 5] = ["topic", "voice", "greeting", "persuasion", "journal"];
const COMPARISONS: [&str; 6] = ["==", "!=", ">", ">=", "<", "<="];
/// The first has the number 2.
const NAMED_CONDITIONS: &str =
    "global local journal item dead not-id not-faction not-class not-race not-cell not-local";

pub fn records(file: &File) -> Vec<Vec<u8>> {
    let mut records = Vec::new();
    for (position, topic) in file.lines.iter().enumerate() {
        let Some(kind) = KINDS.iter().position(|&kind| kind == topic.kind) else { continue };
        let deletion = topic.option("deleted").map(|_| [0; 4]);
        records.push(
            Record::new("DIAL")
                .field("NAME", &topic.id)
                .field("DATA", [kind as u8])
                .optional("DELE", deletion)
                .bytes(),
        );
        let responses =
            Vec::from_iter(file.lines[position + 1..].iter().take_while(|line| line.kind == "say"));
        if topic.kind == "journal" && responses.is_empty() {
            records.extend((1..=10).map(usual_entry));
        }
        let mut previous = String::new();
        for (say, number) in responses.into_iter().zip(1..) {
            let stem = file.name.split('.').next().unwrap();
            let id = say.option("as").map_or(format!("{stem}{number}"), str::to_owned);
            let mut record = Record::new("INFO");
            record.field("INAM", &id).field("PNAM", say.option("after").unwrap_or(&previous));
            add_response(&mut record, say, kind as i32);
            records.push(record.bytes());
            previous = id;
        }
    }
    records
}

/// One of the entries 10, 20 and so on, which a journal has unless it lists its own.
fn usual_entry(number: i32) -> Vec<u8> {
    let mut record = Record::new("INFO");
    record.field("INAM", number.to_string()).field("PNAM", (number - 1).to_string());
    record.field("DATA", ints([4, number * 10, -1])).field("NAME", "Entry.").bytes()
}

fn add_response(record: &mut Record, say: &Line, kind: i32) {
    if say.option("deleted").is_some() {
        record.field("DELE", [0; 4]);
        return;
    }
    let sex = ["male", "female"]
        .iter()
        .position(|&sex| say.option("sex") == Some(sex))
        .map_or(-1, |sex| sex as i32);
    let ranks = [say.int("rank", -1), sex, say.int("pcrank", -1), 0].map(|number| number as u8);
    record
        .field("DATA", [ints([kind, say.int("index", say.int("disposition", 0))]), ranks.to_vec()].concat());
    let filters = [
        ("speaker", "ONAM"),
        ("race", "RNAM"),
        ("class", "CNAM"),
        ("of", "FNAM"),
        ("in", "ANAM"),
        ("pcfaction", "DNAM"),
    ];
    for (option, tag) in filters {
        record.optional(tag, say.option(option));
    }
    record.field("NAME", &say.id);
    for (slot, words) in say.conditions.iter().enumerate() {
        add_condition(record, slot, &Vec::from_iter(words.iter().map(String::as_str)));
    }
    record.optional("BNAM", Some(&say.text).filter(|result| !result.is_empty()));
    for (mark, tag) in [("name", "QSTN"), ("finished", "QSTF"), ("restart", "QSTR")] {
        record.optional(tag, (say.option("quest") == Some(mark)).then_some([1]));
    }
}

fn add_condition(record: &mut Record, slot: usize, words: &[&str]) {
    let named =
        |kind| format!("{:X}sX", 2 + NAMED_CONDITIONS.split(' ').position(|known| known == kind).unwrap());
    let (code, name, comparison, value) = match *words {
        [kind, name] => (named(kind), name, "==", "0"),
        [kind, name, comparison, value] => (named(kind), name, comparison, value),
        [function, comparison, value] => {
            (format!("1{:02}", function_number(function)), "", comparison, value)
        }
        _ => panic!("cannot read the condition {words:?}"),
    };
    let comparison = COMPARISONS.iter().position(|&known| known == comparison).unwrap();
    record.field("SCVR", format!("{slot}{code}{comparison}{name}"));
    match value.parse() {
        Ok(int) => record.field("INTV", ints([int])),
        Err(_) => record.field("FLTV", floats([value.parse().unwrap()])),
    };
}

fn function_number(name: &str) -> usize {
    let skills = SKILLS.replace(' ', " pc");
    let later_attributes = ATTRIBUTES.trim_start_matches("strength").replace(' ', " pc");
    let all = format!(
        "reactionlow reactionhigh rankrequirement reputation healthpercent pcreputation pclevel pchealthpercent \
        pcmagicka pcfatigue pcstrength pc{skills} pcsex pcexpelled pccommondisease pcblightdisease pcclothingmodifier \
        pccrimelevel samesex samerace samefaction factionrankdifference detected alarmed choice{later_attributes} \
        pccorprus weather pcvampire level attacked talkedtopc pchealth creaturetarget friendhit fight hello alarm \
        flee shouldattack werewolf pcwerewolfkills"
    );
    all.split(' ').position(|known| known.eq_ignore_ascii_case(name)).unwrap()
}
