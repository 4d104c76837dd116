//! A script's bytecode, taken apart for the page to draw.

use serde::Serialize;

use super::Outcome;
use super::workspace::{Workspace, analyze, compile, file_name};
use crate::base::opcode::Layout;
use crate::compiler::{Compiled, Options};
use crate::runtime::bytecode::{ListedWord, Listing, Word};

#[derive(Serialize)]
pub(super) struct Code {
    words: Vec<Row>,
    /// The label of the place after the last word, if a jump goes there.
    end: Option<String>,
    ints: Vec<i32>,
    /// As text, since JSON has no infinity.
    floats: Vec<String>,
    strings: Vec<String>,
    /// The size of the `.mwb`.
    bytes: usize,
}

#[derive(Serialize)]
struct Row {
    bits: u32,
    segment: Option<u8>,
    /// From the top bit down.
    fields: Vec<Field>,
    label: Option<String>,
    text: String,
    note: Option<String>,
    file: String,
    line: Option<u32>,
}

#[derive(Serialize)]
struct Field {
    name: &'static str,
    width: u32,
    value: u32,
}

pub(super) fn list(workspace: &Workspace, script: &str) -> Outcome<Code> {
    let project = workspace.project()?;
    let Compiled { bytecode, symbols } =
        compile(analyze(&project, script)?, |analysis| analysis.words(&Options::default()))?;
    let listing =
        Listing { bytecode: &bytecode, symbols: Some(&symbols), functions: project.environment.functions() };
    let (listed, end) = listing.words();
    let mut words = Vec::new();
    for (offset, ListedWord { bits, label, text, note }) in listed.into_iter().enumerate() {
        let word = Word::decode(bits);
        words.push(Row {
            bits,
            segment: word.map(|word| word.opcode.segment as u8),
            fields: word.map(fields).unwrap_or_default(),
            label,
            text,
            note,
            file: file_name(symbols.file_at(offset)).to_owned(),
            line: symbols.line_at(offset),
        });
    }
    Ok(Code {
        words,
        end,
        floats: bytecode.floats.iter().map(|&bits| format!("{:?}", f32::from_bits(bits))).collect(),
        strings: listing.strings().into_iter().map(str::to_owned).collect(),
        bytes: bytecode.to_bytes().len(),
        ints: bytecode.ints.clone(),
    })
}

fn fields(Word { opcode, a, b }: Word) -> Vec<Field> {
    let Layout { prefix, opcode_bits, a_bits, b_bits } = opcode.segment.layout();
    let all = [
        Field { name: "segment", width: u32::BITS - opcode_bits - a_bits - b_bits, value: prefix },
        Field { name: "opcode", width: opcode_bits, value: opcode.number },
        Field { name: "a", width: a_bits, value: a },
        Field { name: "b", width: b_bits, value: b },
    ];
    all.into_iter().filter(|field| field.width > 0).collect()
}
