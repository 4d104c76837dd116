//! Changes the results of responses. Nothing else in their records, or in the plugin, changes.

use std::collections::HashMap;

use super::encode_lines;
use crate::game::plugin::record::{self, FIELD_HEADER, Record, field_bytes};
use crate::game::plugin::{CodePage, PluginError, decode, json};

pub(crate) struct PackedResult {
    pub(crate) topic: String,
    pub(crate) response: String,
    /// Empty if the response is to have no result.
    pub(super) text: Vec<u8>,
}

impl PackedResult {
    pub(crate) fn new(topic: &str, response: &str, text: &str, code_page: CodePage) -> Result<Self, String> {
        let text = encode_lines(text.trim_end(), code_page)?;
        Ok(PackedResult { topic: topic.to_owned(), response: response.to_owned(), text })
    }
}

/// Where the responses are among a plugin's records, which it is shown in order.
#[derive(Default)]
pub(super) struct Responses {
    /// In lower case, as the keys are. A response belongs to the last topic above it.
    topic: String,
    /// By topic and id. Of two records for one response, the game takes the later.
    positions: HashMap<(String, String), usize>,
}

impl Responses {
    pub(super) fn add(
        &mut self,
        position: usize,
        record: &Record,
        code_page: CodePage,
    ) -> Result<(), PluginError> {
        let id = |tag| -> Result<String, PluginError> {
            Ok(decode(record.find([tag])?[0].unwrap_or_default(), code_page).to_ascii_lowercase())
        };
        match &record.tag {
            _ if record.is_ignored() => {}
            b"DIAL" => self.topic = id(b"NAME")?,
            b"INFO" => {
                self.positions.insert((self.topic.clone(), id(b"INAM")?), position);
            }
            _ => {}
        }
        Ok(())
    }

    /// Each result by the position of its record.
    pub(super) fn place<'r>(&self, results: &'r [PackedResult]) -> HashMap<usize, &'r PackedResult> {
        let placed = results.iter().filter_map(|result| {
            let key = (result.topic.to_ascii_lowercase(), result.response.to_ascii_lowercase());
            Some((*self.positions.get(&key)?, result))
        });
        placed.collect()
    }
}

/// Each result must be for a response that the plugin has.
pub(crate) fn replace_results(
    plugin: Vec<u8>,
    results: &[PackedResult],
    code_page: CodePage,
) -> Result<Vec<u8>, PluginError> {
    if results.is_empty() {
        return Ok(plugin);
    }
    if json::is_json(&plugin) {
        return super::json::replace_results(&plugin, results, code_page);
    }
    let records: Vec<_> = record::records(&plugin)?.collect::<Result<_, _>>()?;
    let mut responses = Responses::default();
    for (position, record) in records.iter().enumerate() {
        responses.add(position, record, code_page)?;
    }
    let placed = responses.place(results);
    let mut bytes = Vec::new();
    bytes.try_reserve(plugin.len())?;
    for (position, record) in records.iter().enumerate() {
        match placed.get(&position) {
            Some(result) => bytes.extend(record.with_body(&plugin, &body_with_result(record, &result.text)?)),
            None => bytes.extend(record.bytes_in(&plugin)),
        }
    }
    Ok(bytes)
}

/// The new result stands where the old one did, or else last.
pub(super) fn body_with_result(response: &Record, text: &[u8]) -> Result<Vec<u8>, PluginError> {
    let fields: Vec<_> = response.fields().collect::<Result<_, _>>()?;
    let starts = fields.iter().map(|field| field.offset - FIELD_HEADER - response.offset);
    let bounds = Vec::from_iter(starts.chain([response.body.len()]));
    let mut new_field = (!text.is_empty()).then(|| field_bytes(b"BNAM", text));
    let mut body = Vec::new();
    for (field, bounds) in fields.iter().zip(bounds.windows(2)) {
        if &field.tag == b"BNAM" {
            body.extend(new_field.take().unwrap_or_default());
        } else {
            body.extend(&response.body[bounds[0]..bounds[1]]);
        }
    }
    body.extend(new_field.unwrap_or_default());
    Ok(body)
}
