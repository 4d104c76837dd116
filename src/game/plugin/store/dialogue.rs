//! Topics and their responses, in the order in which the game tries them.

use super::fields::{Field, Fields};
use super::{Decoded, Store};
use crate::base::arithmetic::Comparison;
use crate::base::name::NameMap;
use crate::base::source::Source;
use crate::game::plugin::JOURNAL;

#[derive(Clone, Debug)]
pub(crate) struct Topic {
    pub(crate) id: String,
    pub(crate) kind: TopicKind,
    pub(crate) responses: Vec<Response>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TopicKind {
    Topic,
    Voice,
    Greeting,
    Persuasion,
    Journal,
}

/// A line of dialogue, or an entry of a journal. A filter that is `None` lets anyone pass.
#[derive(Clone, Debug, Default)]
pub(crate) struct Response {
    pub(crate) id: String,
    /// The file name of the plugin that has its newest version.
    pub(crate) plugin: String,
    pub(crate) text: String,
    pub(crate) result: Option<String>,
    /// The file that the result comes from, if it is not the plugin.
    pub(crate) result_file: Option<String>,
    /// The least disposition, or a journal entry's index.
    pub(crate) number: i32,
    pub(crate) speaker: Option<String>,
    pub(crate) race: Option<String>,
    pub(crate) class: Option<String>,
    /// `FFFF` asks for a speaker with no faction.
    pub(crate) faction: Option<String>,
    pub(crate) rank: Option<i32>,
    pub(crate) is_female: Option<bool>,
    pub(crate) cell: Option<String>,
    pub(crate) player_faction: Option<String>,
    pub(crate) player_rank: Option<i32>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) quest_mark: Option<QuestMark>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum QuestMark {
    Name,
    Finished,
    Restart,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Condition {
    pub(crate) kind: ConditionKind,
    /// Of the variable, the record or the cell.
    pub(crate) name: String,
    pub(crate) comparison: Comparison,
    pub(crate) value: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConditionKind {
    /// By the game's number for it.
    Function(u8),
    Global,
    Local,
    Journal,
    Item,
    Dead,
    NotId,
    NotFaction,
    NotClass,
    NotRace,
    NotCell,
    NotLocal,
}

impl Topic {
    /// Nothing in the simulation makes an actor call out, or lets the player persuade one.
    pub(crate) fn can_be_simulated(&self) -> bool {
        match self.kind {
            TopicKind::Voice | TopicKind::Persuasion => self.id.eq_ignore_ascii_case(Topic::REFUSALS),
            TopicKind::Topic | TopicKind::Greeting | TopicKind::Journal => true,
        }
    }

    /// The id of the topic whose responses stand in for one that needs a higher disposition.
    pub(crate) const REFUSALS: &str = "Info Refusal";
}

impl Condition {
    pub(crate) fn is_on_choice(&self) -> bool {
        const CHOICE: u8 = 50;
        self.kind == ConditionKind::Function(CHOICE)
    }
}

impl Store {
    /// The groups of greetings, in the order in which the game tries them.
    pub(crate) fn greetings(&self) -> Decoded<Vec<&Topic>> {
        let topics = self.topics()?;
        let ids = self.greeting_ids.get_or_init(|| {
            let groups = topics.iter().filter(|(_, topic)| topic.kind == TopicKind::Greeting);
            let mut ids: Vec<_> = groups.map(|(id, _)| id.to_ascii_lowercase()).collect();
            ids.sort_unstable();
            ids
        });
        Ok(ids.iter().filter_map(|id| topics.get(id)).collect())
    }

    pub(crate) fn topics(&self) -> Decoded<&NameMap<'static, Topic>> {
        self.topics.get_or_init(|| self.merge_topics()).as_ref().map_err(Clone::clone)
    }

    /// Gives a response another result, once every plugin has been added. `None` if there is no such response.
    pub(crate) fn replace_result(&mut self, topic: &str, id: &str, result: &Source) -> Option<&Response> {
        // Damage shows when the world needs the topics.
        self.topics().ok()?;
        let responses = &mut self.topics.get_mut()?.as_mut().ok()?.get_mut(topic)?.responses;
        let response = responses.iter_mut().find(|response| response.id.eq_ignore_ascii_case(id))?;
        response.result = Some(result.text().to_owned());
        response.result_file = Some(result.name().to_owned());
        Some(response)
    }

    fn merge_topics(&self) -> Decoded<NameMap<'static, Topic>> {
        let (mut chains, mut current) = (NameMap::<Option<Chain>>::default(), None);
        for fields in self.records_of([b"DIAL", b"INFO"]) {
            if &fields.record.tag == b"DIAL" {
                let (id, kind) = (fields.text(b"NAME")?.unwrap_or_default(), topic_kind(&fields)?);
                let chain = chains.or_default(id.clone());
                if fields.get(b"DELE")?.is_some() {
                    *chain = None;
                } else {
                    chain.get_or_insert_with(|| Chain::new(id.clone(), kind)).kind = kind;
                }
                current = Some(id);
            } else if let Some(Some(chain)) = current.as_ref().and_then(|id| chains.get_mut(id)) {
                let id = fields.text(b"INAM")?.unwrap_or_default();
                let response =
                    if fields.get(b"DELE")?.is_some() { None } else { Some(response(&id, &fields)?) };
                chain.insert(id, fields.text(b"PNAM")?, response);
            }
        }
        Ok(chains
            .values_mut()
            .filter_map(Option::take)
            .map(|chain| (chain.id.clone(), chain.finish()))
            .collect())
    }
}

/// A topic's responses while they are merged, as a ring of links whose first is no response.
struct Chain {
    id: String,
    kind: TopicKind,
    links: Vec<Link>,
    by_id: NameMap<'static, usize>,
}

#[derive(Default)]
struct Link {
    /// A deleted one keeps its place, since later ones may go after it.
    response: Option<Response>,
    previous_id: Option<String>,
    before: usize,
    after: usize,
}

impl Chain {
    const HEAD: usize = 0;

    fn new(id: String, kind: TopicKind) -> Chain {
        Chain { id, kind, links: vec![Link::default()], by_id: NameMap::default() }
    }

    /// It goes right after its previous one: first if it names none, and last if that is unknown.
    fn insert(&mut self, id: String, previous_id: Option<String>, response: Option<Response>) {
        let link = match self.by_id.get(&id) {
            Some(&old) if self.links[old].previous_id == previous_id => {
                self.links[old].response = response;
                return;
            }
            Some(&old) => {
                let Link { before, after, .. } = self.links[old];
                (self.links[before].after, self.links[after].before) = (after, before);
                old
            }
            None => {
                self.links.push(Link::default());
                self.links.len() - 1
            }
        };
        let last = self.links[Chain::HEAD].before;
        let before = match &previous_id {
            Some(previous) => {
                self.by_id.get(previous).copied().filter(|&other| other != link).unwrap_or(last)
            }
            None => Chain::HEAD,
        };
        let after = self.links[before].after;
        self.links[link] = Link { response, previous_id, before, after };
        (self.links[before].after, self.links[after].before) = (link, link);
        self.by_id.insert(id, link);
    }

    fn finish(mut self) -> Topic {
        let (mut responses, mut link) = (Vec::new(), self.links[Chain::HEAD].after);
        while link != Chain::HEAD {
            responses.extend(self.links[link].response.take());
            link = self.links[link].after;
        }
        Topic { id: self.id, kind: self.kind, responses }
    }
}

fn topic_kind(fields: &Fields) -> Decoded<TopicKind> {
    Ok(match fields.get(b"DATA")?.and_then(|mut data| data.u8().ok()) {
        Some(1) => TopicKind::Voice,
        Some(2) => TopicKind::Greeting,
        Some(3) => TopicKind::Persuasion,
        Some(JOURNAL) => TopicKind::Journal,
        _ => TopicKind::Topic,
    })
}

fn response(id: &str, fields: &Fields) -> Decoded<Response> {
    let mut response =
        Response { id: id.to_owned(), plugin: fields.plugin.name.clone(), ..Response::default() };
    // Whether the last `SCVR` was a condition, and so takes the value that follows it.
    let mut awaits_value = false;
    for field in fields.iter() {
        let mut field = field?;
        match &field.tag {
            b"NAME" => response.text = field.text(),
            b"BNAM" => response.result = field.optional_text(),
            b"ONAM" => response.speaker = field.optional_text(),
            b"RNAM" => response.race = field.optional_text(),
            b"CNAM" => response.class = field.optional_text(),
            b"FNAM" => response.faction = field.optional_text(),
            b"ANAM" => response.cell = field.optional_text(),
            b"DNAM" => response.player_faction = field.optional_text(),
            b"QSTN" => response.quest_mark = Some(QuestMark::Name),
            b"QSTF" => response.quest_mark = Some(QuestMark::Finished),
            b"QSTR" => response.quest_mark = Some(QuestMark::Restart),
            b"DATA" => {
                [_, response.number] = field.array(Field::i32)?;
                let [rank, sex, player_rank] =
                    field.array(Field::i8)?.map(|it| (it != -1).then_some(i32::from(it)));
                (response.rank, response.is_female, response.player_rank) =
                    (rank, sex.map(|sex| sex == 1), player_rank);
            }
            b"SCVR" => {
                let condition = condition(&mut field);
                awaits_value = condition.is_some();
                response.conditions.extend(condition);
            }
            b"INTV" | b"FLTV" if awaits_value && let Some(condition) = response.conditions.last_mut() => {
                condition.value =
                    if &field.tag == b"INTV" { field.i32()?.into() } else { field.f32()?.into() };
            }
            _ => {}
        }
    }
    Ok(response)
}

/// `None` for one that the game drops when it loads, as it does an editor's empty slot.
fn condition(field: &mut Field) -> Option<Condition> {
    let [_slot, kind, tens, ones, comparison] = field.bytes().ok()?;
    let kind = match kind {
        b'1' => ConditionKind::Function(std::str::from_utf8(&[tens, ones]).ok()?.parse().ok()?),
        b'2' => ConditionKind::Global,
        b'3' => ConditionKind::Local,
        b'4' => ConditionKind::Journal,
        b'5' => ConditionKind::Item,
        b'6' => ConditionKind::Dead,
        b'7' => ConditionKind::NotId,
        b'8' => ConditionKind::NotFaction,
        b'9' => ConditionKind::NotClass,
        b'A' => ConditionKind::NotRace,
        b'B' => ConditionKind::NotCell,
        b'C' => ConditionKind::NotLocal,
        _ => return None,
    };
    let comparison = match comparison {
        b'0' => Comparison::Equal,
        b'1' => Comparison::NotEqual,
        b'2' => Comparison::Greater,
        b'3' => Comparison::GreaterOrEqual,
        b'4' => Comparison::Less,
        b'5' => Comparison::LessOrEqual,
        _ => return None,
    };
    Some(Condition { kind, name: field.text(), comparison, value: 0.0 })
}
