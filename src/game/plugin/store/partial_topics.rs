//! Tells a topic that is all there from one that a missing master has a part of.

use super::{Decoded, Store};
use crate::base::name::NameMap;

impl Store {
    /// The topics in which a response names a neighbour that no loaded plugin has.
    pub(crate) fn partial_topics(&self) -> Decoded<NameMap<'static, ()>> {
        // By topic and by response, whether it is loaded.
        let mut named = NameMap::<NameMap<bool>>::default();
        let mut topic = String::new();
        for fields in self.records_of([b"DIAL", b"INFO"]) {
            if &fields.record.tag == b"DIAL" {
                topic = fields.text(b"NAME")?.unwrap_or_default();
                continue;
            }
            let responses = named.or_default(topic.clone());
            responses.insert(fields.text(b"INAM")?.unwrap_or_default(), true);
            for neighbour in [fields.text(b"PNAM")?, fields.text(b"NNAM")?].into_iter().flatten() {
                responses.or_default(neighbour);
            }
        }
        let partial = named.iter().filter(|(_, responses)| responses.iter().any(|(_, is_loaded)| !is_loaded));
        Ok(partial.map(|(topic, _)| (topic.to_owned(), ())).collect())
    }
}
