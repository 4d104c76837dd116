//! The tests and the steps of a `.mwtest` file.

use super::complete::{Cursor, candidate, keywords, matching_ids};
use super::{Candidate, CandidateKind, Occurrence, Outline, Symbol, blocks};
use crate::base::source::Span;
use crate::compiler::syntax::{Nesting, code_of};
use crate::tools::testing::{Step, StepKind, verbs};

impl Outline<'_> {
    pub(super) fn read_test(&mut self) {
        let (source, mut block_words) = (self.source, Vec::new());
        for line in source.text().lines().map(|line| code_of(line).trim()) {
            let (first, rest) = line.split_at(line.find([' ', '\t', '(']).unwrap_or(line.len()));
            let Some(span) = source.span_of(first) else { continue };
            match first.to_ascii_lowercase().as_str() {
                "test" => {
                    let name = rest.trim().trim_matches('"');
                    self.tests.extend(source.span_of(name).filter(|_| !name.trim().is_empty()));
                    block_words.push((span, Nesting::Opens));
                }
                "if" | "while" => block_words.push((span, Nesting::Opens)),
                "elseif" | "else" => block_words.push((span, Nesting::Continues)),
                "end" | "endif" | "endwhile" => block_words.push((span, Nesting::Closes)),
                word => {
                    if let Some(verb) = self.verb_of(word, source.span_of(line).unwrap_or(span)) {
                        self.occurrences.push(Occurrence { span, symbol: Symbol::Verb(verb), defines: None });
                    }
                }
            }
        }
        self.blocks = blocks(block_words.into_iter());
        // A verb is not also the function or the id that is spelt like it.
        let verbs = std::mem::take(&mut self.occurrences);
        self.read_words();
        self.occurrences.retain(|found| verbs.binary_search_by_key(&found.span, |verb| verb.span).is_err());
        self.occurrences.extend(verbs);
    }

    /// The verb of the step at `line`, whose first word is `word` in lower case.
    fn verb_of(&self, word: &str, line: Span) -> Option<&'static str> {
        let (verb, _) = verbs(self.environment).find(|(verb, _)| *verb == word)?;
        // `Journal quest 10` is a statement, and an id may be spelt like a verb.
        let step = Step::parse(self.source, line, self.environment);
        let is_statement = matches!(step, Ok(Step { kind: StepKind::Statements, .. }));
        (!is_statement || verb == "send").then_some(verb)
    }

    /// The lines of the test that has this name.
    pub(crate) fn extent_of_test(&self, name: Span) -> Span {
        let line = self.source.line_around(name.start);
        let block = self.blocks.iter().find(|block| (line.start..name.start).contains(&block.start));
        block.copied().unwrap_or(name)
    }

    /// `None` where the step goes on as MWScript does.
    pub(super) fn in_step(&self, cursor: &Cursor) -> Option<Vec<Candidate>> {
        const EXPECTED: [&str; 7] = ["message", "call", "activation", "fault", "said", "topic", "journal"];
        let ids = |category| matching_ids(self.environment.ids_of_category(category), cursor);
        let before = cursor.before.trim_end_matches('"').to_ascii_lowercase();
        let with_names = |mut candidates: Vec<Candidate>| {
            candidates.extend(self.any_name(cursor));
            candidates
        };
        Some(match Vec::from_iter(before.split_whitespace())[..] {
            [] if !cursor.in_quotes => {
                let verb =
                    |(verb, _)| candidate(CandidateKind::Event, verb, self.describe(&Symbol::Verb(verb)));
                with_names(verbs(self.environment).map(verb).chain(keywords(&["test"])).collect())
            }
            ["start" | "send"] | ["snapshot", "code"] => ids("script"),
            ["activate"] | ["expect", .., "activation"] => ids("object"),
            ["talk" | "assume" | "hit" | "knockout" | "kill" | "murder"] => ids("actor"),
            ["take" | "equip" | "unequip" | "drop" | "repair"] => ids("item"),
            ["enter"] => ids("cell"),
            ["topic" | "why"] | ["expect", .., "topic"] => ids("topic"),
            ["wait", _] => keywords(&["frames", "seconds"]),
            ["open" | "close"] => keywords(&["menu"]),
            ["snapshot"] => keywords(&["transcript", "code"]),
            ["stub"] | ["expect", .., "call"] => self.functions().collect(),
            ["expect", "no"] => keywords(&EXPECTED),
            ["expect"] if !cursor.in_quotes => with_names(keywords(&[&EXPECTED[..], &["no"]].concat())),
            _ => return None,
        })
    }
}
