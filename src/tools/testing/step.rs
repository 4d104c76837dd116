//! One step of a test: an act, a stub, an expectation, or ordinary statements.

use super::dialogue::{self, DialogueAct, DialogueFact};
use super::scan::first_word;
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::frame::FRAMES_PER_SECOND;
use crate::base::function::Input;
use crate::base::limits;
use crate::base::source::{Source, Span};
use crate::base::value::Value;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::code_of;
use crate::game::world::{ArgumentValue, Request, Stub};

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) kind: StepKind,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum StepKind {
    /// Lines of MWScript: the step's span.
    Statements,
    Act(Act),
    /// The span of the condition.
    Expect(Span),
    /// `is_wanted` is false for `expect no`.
    ExpectEvent {
        pattern: EventPattern,
        is_wanted: bool,
    },
    ExpectFact {
        fact: DialogueFact,
        is_wanted: bool,
    },
    SnapshotTranscript,
    SnapshotCode(String),
}

#[derive(Clone, Debug)]
pub(crate) enum Act {
    Wait(u32),
    Start(String),
    Activate(String),
    Talk(String),
    Dialogue(DialogueAct),
    Press(String),
    Take(String),
    Equip(String),
    Unequip(String),
    Drop(String),
    Hit(String),
    KnockOut(String),
    Kill { actor: String, is_murder: bool },
    Repair(String),
    Enter(String),
    Menu { is_open: bool },
    Stub(Stub),
}

#[derive(Clone, Debug)]
pub(crate) enum EventPattern {
    /// These hold a part of the text.
    Message(String),
    Said(String),
    Fault(String),
    Call(Request),
    Activation(String),
}

/// Each verb, and how a step with it is written.
const VERBS: [(&str, &str); 28] = [
    ("wait", "wait 3 frames, or wait 1.5 seconds"),
    ("start", "start SCRIPT"),
    ("send", "send SCRIPT EVENT(ARGUMENTS)"),
    ("activate", "activate OBJECT"),
    ("press", "press \"LABEL\""),
    ("talk", "talk ACTOR"),
    ("topic", "topic \"NAME\""),
    ("choose", "choose \"LABEL\""),
    ("goodbye", "goodbye"),
    ("topics", "topics"),
    ("why", "why [\"TOPIC\"]"),
    ("journal", "journal"),
    ("assume", "assume ACTOR [race ID] [class ID] [faction ID] [rank NUMBER] [sex male|female]"),
    ("take", "take ITEM"),
    ("equip", "equip ITEM"),
    ("unequip", "unequip ITEM"),
    ("drop", "drop ITEM"),
    ("repair", "repair ITEM"),
    ("hit", "hit ACTOR"),
    ("knockout", "knockout ACTOR"),
    ("kill", "kill ACTOR"),
    ("murder", "murder ACTOR"),
    ("enter", "enter \"CELL\""),
    ("open", "open menu"),
    ("close", "close menu"),
    ("stub", "stub [OBJECT->]FUNCTION [ARGUMENTS] = ANSWER[, ANSWER...]"),
    (
        "expect",
        "expect CONDITION, or expect [no] message \"TEXT\" | call FUNCTION | activation OBJECT | fault \
         | said \"TEXT\" | topic \"NAME\" | journal \"TEXT\"",
    ),
    ("snapshot", "snapshot transcript, or snapshot code SCRIPT"),
];

/// The others are what a player does in Morrowind.
const VERBS_OF_ANY_GAME: [&str; 9] =
    ["wait", "start", "send", "press", "open", "close", "stub", "expect", "snapshot"];

/// The verbs that there are in this game, with how each is written.
pub(crate) fn verbs(environment: &Environment) -> impl Iterator<Item = (&'static str, &'static str)> {
    VERBS.into_iter().filter(|(verb, _)| environment.is_morrowind() || VERBS_OF_ANY_GAME.contains(verb))
}

/// The script and the `Event(arguments)` of a line that is a `send`.
pub(super) fn sent_event<'l>(line: &'l str, environment: &Environment) -> Option<(&'l str, &'l str)> {
    let (verb, rest) = line.trim().split_once([' ', '\t'])?;
    if !verb.eq_ignore_ascii_case("send") {
        return None;
    }
    let (owner, call) = match rest.trim_start().strip_prefix('"') {
        Some(quoted) => quoted.split_once('"')?,
        None => rest.trim_start().split_once([' ', '\t'])?,
    };
    let is_statement =
        environment.functions().named(verb).is_some() && environment.script_of(owner).is_none();
    (!is_statement && owner != "->").then_some((owner, call.trim()))
}

/// Whether a line that starts with `start` or `send` calls a declared function of that name.
fn calls_function(verb: &str, words: &[&str], environment: &Environment) -> bool {
    let names_script = words.get(1).is_some_and(|word| environment.script_of(word).is_some());
    ["start", "send"].contains(&verb) && environment.functions().named(verb).is_some() && !names_script
}

/// Words and quoted texts, with `->` and `=` as words of their own.
pub(super) fn words(line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (part, is_quoted) in code_of(line).split('"').zip([false, true].into_iter().cycle()) {
        if is_quoted {
            words.push(part);
        } else {
            for word in part.split([' ', '\t', '\r', ',']) {
                split_at_marks(word, &mut words);
            }
        }
    }
    words
}

fn split_at_marks<'a>(mut rest: &'a str, words: &mut Vec<&'a str>) {
    while let Some((at, mark)) =
        ["->", "="].into_iter().filter_map(|mark| Some((rest.find(mark)?, mark))).min()
    {
        if at > 0 {
            words.push(&rest[..at]);
        }
        words.push(mark);
        rest = &rest[at + mark.len()..];
    }
    if !rest.is_empty() {
        words.push(rest);
    }
}

/// How many more blocks `lines` open than they close.
pub(crate) fn open_blocks(lines: &str) -> i32 {
    let mut open = 0;
    for line in lines.lines() {
        let (keyword, _) = first_word(line.trim_start());
        match keyword.to_ascii_lowercase().as_str() {
            "if" | "while" => open += 1,
            "endif" | "endwhile" => open -= 1,
            _ => {}
        }
    }
    open
}

impl Step {
    /// `span` is one line, without its blanks and comment.
    pub(crate) fn parse(
        source: &Source,
        span: Span,
        environment: &Environment,
    ) -> Result<Step, Box<Diagnostic>> {
        let line = source.slice(span);
        let words = words(line);
        let first = words.first().copied().unwrap_or_default();
        // An object may have a verb's name, as in `drop->Disable`.
        let starts_with_id = line.starts_with('"') || words.get(1) == Some(&"->");
        // So may a global, whose value the console shows.
        let is_global = words.len() == 1 && environment.global(first).is_some();
        let (verb, usage) = match verbs(environment).find(|(verb, _)| verb.eq_ignore_ascii_case(first)) {
            Some(entry)
                if !starts_with_id
                    && !is_global
                    && !calls_function(entry.0, &words, environment)
                    && !dialogue::is_statement(entry.0, line, &words, environment) =>
            {
                entry
            }
            _ => return Ok(Step { kind: StepKind::Statements, span }),
        };
        let condition = Span { start: span.start + verb.len() as u32, ..span };
        let kind = match (verb, &words[1..]) {
            ("expect", rest) if dialogue::reads_global(rest, line, environment) => {
                Ok(StepKind::Expect(condition))
            }
            ("expect", rest @ [_, ..]) => {
                expectation(rest, environment).map(|event| event.unwrap_or(StepKind::Expect(condition)))
            }
            // It is carried out with the calls of the dialect's functions.
            ("send", _) if sent_event(line, environment).is_some() => Ok(StepKind::Statements),
            ("snapshot", ["transcript"]) => Ok(StepKind::SnapshotTranscript),
            ("snapshot", ["code", script]) => Ok(StepKind::SnapshotCode((*script).to_owned())),
            (_, rest) => act(verb, rest, environment).map(StepKind::Act),
        };
        kind.map(|kind| Step { kind, span }).map_err(|cause| {
            let malformed = codes::FAILED_STEP.at(span, format!("this `{verb}` cannot be read"));
            Box::new(malformed.with_label(cause).with_hint(format!("write {usage}")))
        })
    }
}

fn act(verb: &str, words: &[&str], environment: &Environment) -> Result<Act, String> {
    let object = |id: &str| {
        if environment.may_have_id(id) {
            Ok(id.to_owned())
        } else {
            Err(format!("there is no object `{id}`"))
        }
    };
    Ok(match (verb, words) {
        ("wait", [amount, unit]) => Act::Wait(frames(amount, unit)?),
        ("start", [id]) if environment.script(id).is_none() => {
            return Err(format!("there is no script `{id}`"));
        }
        ("start", [id]) => Act::Start((*id).to_owned()),
        ("activate", [id]) => Act::Activate(object(id)?),
        ("talk", [id]) => Act::Talk(object(id)?),
        ("assume", [id, ..]) if let Err(unknown) = object(id) => return Err(unknown),
        _ if let Some(act) = dialogue::parse(verb, words) => Act::Dialogue(act),
        ("take", [id]) => Act::Take(object(id)?),
        ("hit", [id]) => Act::Hit(object(id)?),
        ("knockout", [id]) => Act::KnockOut(object(id)?),
        ("kill" | "murder", [id]) => Act::Kill { actor: object(id)?, is_murder: verb == "murder" },
        ("repair", [item]) => Act::Repair((*item).to_owned()),
        ("equip", [item]) => Act::Equip((*item).to_owned()),
        ("unequip", [item]) => Act::Unequip((*item).to_owned()),
        ("drop", [item]) => Act::Drop((*item).to_owned()),
        ("press", [label]) => Act::Press((*label).to_owned()),
        ("enter", [cell]) => Act::Enter((*cell).to_owned()),
        ("open" | "close", ["menu"]) => Act::Menu { is_open: verb == "open" },
        ("stub", _) if let Some(at) = words.iter().rposition(|&word| word == "=") => {
            Act::Stub(stub(&words[..at], &words[at + 1..], environment)?)
        }
        _ => return Err("it has the wrong words after it".to_owned()),
    })
}

fn stub(call: &[&str], answers: &[&str], environment: &Environment) -> Result<Stub, String> {
    let pattern = call_pattern(call, environment)?;
    if answers.is_empty() {
        return Err("an answer must follow `=`".to_owned());
    }
    let function = environment.functions().named(&pattern.function);
    let answers = answers.iter().map(|word| match function.map_or("", |function| &function.result_type) {
        "" => number(word),
        "text" => Ok(ArgumentValue::Text((*word).to_owned())),
        handle => ArgumentValue::read_handle(word, handle),
    });
    Ok(Stub::new(pattern, answers.collect::<Result<_, _>>()?))
}

fn frames(amount: &str, unit: &str) -> Result<u32, String> {
    let per_unit = match unit.trim_end_matches('s') {
        "frame" => 1.0,
        "second" => FRAMES_PER_SECOND,
        _ => return Err(format!("`{unit}` is neither `frames` nor `seconds`")),
    };
    match amount.parse::<f32>().map(|amount| (amount * per_unit).round()) {
        Ok(frames) if (0.0..=limits::WAIT_FRAMES as f32).contains(&frames) => Ok(frames as u32),
        _ => Err(format!("`{amount}` does not come to 0 to {} frames", limits::WAIT_FRAMES)),
    }
}

/// `None` if the words are a condition.
fn expectation(words: &[&str], environment: &Environment) -> Result<Option<StepKind>, String> {
    let (is_wanted, words) = if let ["no", rest @ ..] = words { (false, rest) } else { (true, words) };
    let fact = |fact| Ok(Some(StepKind::ExpectFact { fact, is_wanted }));
    let pattern = match words {
        ["topic", name] => return fact(DialogueFact::TopicIsListed((*name).to_owned())),
        ["journal", text] => return fact(DialogueFact::JournalHolds((*text).to_owned())),
        ["said", text] => EventPattern::Said((*text).to_owned()),
        ["said"] if !is_wanted || environment.global("said").is_none() => EventPattern::Said(String::new()),
        ["message", text @ ..] if text.len() < 2 => EventPattern::Message(text.concat()),
        ["fault", text @ ..] if text.len() < 2 => EventPattern::Fault(text.concat()),
        ["activation", id] => EventPattern::Activation((*id).to_owned()),
        ["call", call @ ..] => EventPattern::Call(call_pattern(call, environment)?),
        _ if is_wanted => return Ok(None),
        _ => {
            return Err(
                "only `message`, `call`, `activation`, `fault`, `said`, `topic` or `journal` can follow `no`"
                    .to_owned(),
            );
        }
    };
    Ok(Some(StepKind::ExpectEvent { pattern, is_wanted }))
}

/// `[id->]Function` and as many arguments as matter.
fn call_pattern(words: &[&str], environment: &Environment) -> Result<Request, String> {
    let (mut on, name, arguments) = match words {
        [on, "->", name, arguments @ ..] => (Some((*on).to_owned()), name, arguments),
        [name, arguments @ ..] => (None, name, arguments),
        [] => return Err("it names no function".to_owned()),
    };
    let function = environment.functions().named(name).ok_or(format!("there is no function `{name}`"))?;
    // A handle before `->` is the first argument.
    let handle = on.take_if(|_| function.takes_handle_first());
    let arguments: Vec<_> = handle.as_deref().into_iter().chain(arguments.iter().copied()).collect();
    if arguments.len() > function.passed().count() {
        return Err(format!("the call is `{function}`"));
    }
    let arguments = arguments.iter().zip(function.passed()).map(|(word, parameter)| match parameter.input {
        _ if let Some(ty) = parameter.handle_type() => ArgumentValue::read_handle(word, ty),
        Input::Number(_) => number(word),
        _ => Ok(ArgumentValue::Text((*word).to_owned())),
    });
    Ok(Request { function: (*function.name).into(), on, arguments: arguments.collect::<Result<_, _>>()? })
}

fn number(word: &str) -> Result<ArgumentValue, String> {
    let value = word.parse().map(Value::Int).or(word.parse().map(Value::Float));
    value.map(ArgumentValue::Number).map_err(|_| format!("`{word}` is not a number"))
}
