//! Reads `.decl` files, which declare a game's functions, globals and objects (see docs/language.md).
//!
//! The build script includes this file too, so it uses nothing of the compiler.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use crate::base::function::{Function, Input, Parameter, automatic_opcode};
use crate::base::opcode::{Opcode, Segment};
use crate::base::value::{Kind, Type};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Global {
    pub(crate) name: Cow<'static, str>,
    pub(crate) ty: Type,
    /// Its value in a new game. Plugins store a float whatever the type.
    pub(crate) initial: f32,
    pub(crate) documentation: Cow<'static, str>,
}

/// Something that happens in the game, which the dialect's `on` can wait for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Event {
    pub(crate) name: Cow<'static, str>,
    pub(crate) signal: Signal,
    /// The name of the function or of the local.
    pub(crate) through: Cow<'static, str>,
    pub(crate) parameters: Cow<'static, [Parameter]>,
    pub(crate) documentation: Cow<'static, str>,
}

/// How the game tells a script of an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signal {
    /// A function gives 1, once.
    Function,
    /// The game sets a local to 1, and the script must set it back.
    Flag,
    /// The game runs the handler itself, with arguments.
    Sent,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Declarations {
    pub(crate) events: Vec<Event>,
    /// The types of the things that the game hands to scripts.
    pub(crate) handles: Vec<String>,
    pub(crate) functions: Vec<Function>,
    pub(crate) globals: Vec<Global>,
    /// The globals that hold a handle, each with its type.
    pub(crate) handle_globals: Vec<(String, String)>,
    /// Globals that a master defines.
    pub(crate) externs: Vec<Global>,
    /// Each with the script that it runs.
    pub(crate) objects: Vec<(String, Option<String>)>,
    /// Of records that are not objects, such as journals and sounds.
    pub(crate) ids: Vec<String>,
    pub(crate) start_scripts: Vec<String>,
}

/// Where reading stopped, and what should have been there.
#[derive(Debug)]
pub(crate) struct Expected {
    pub(crate) range: Range<usize>,
    pub(crate) what: String,
}

type Read<T> = Result<T, Expected>;

pub(crate) fn parse(text: &str) -> Read<Declarations> {
    let mut reader = Reader { text, at: 0, last: 0..0, handles: HashMap::new(), opcodes: HashMap::new() };
    let mut declarations = Declarations::default();
    loop {
        let documentation = reader.documentation().into();
        match reader.next() {
            "" => return Ok(declarations),
            "func" => declarations.functions.push(reader.function(documentation)?),
            "handle" => {
                let name = reader.name()?.into_owned();
                reader.handles.insert(name.to_ascii_lowercase(), name.clone());
                declarations.handles.push(name);
            }
            "event" => declarations.events.push(reader.event(documentation)?),
            "global" if let Some(handle) = reader.handle_type() => {
                let name = reader.name()?;
                declarations.handle_globals.push((name.to_string(), handle));
                declarations.globals.push(Global { name, ty: Type::Long, initial: 0.0, documentation });
            }
            "global" => declarations.globals.push(reader.global(documentation)?),
            "extern" => declarations.externs.push(reader.global(documentation)?),
            "object" => {
                let id = reader.name()?.into_owned();
                let script = reader.accept("runs").then(|| reader.name()).transpose()?;
                declarations.objects.push((id, script.map(Cow::into_owned)));
            }
            "id" => declarations.ids.push(reader.name()?.into_owned()),
            "start" => declarations.start_scripts.push(reader.name()?.into_owned()),
            _ => {
                return reader
                    .expected("`func`, `event`, `handle`, `global`, `extern`, `object`, `id` or `start`");
            }
        }
    }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    /// The token read last.
    last: Range<usize>,
    /// The types of handle so far, by their names in lower case.
    handles: HashMap<String, String>,
    /// The functions so far whose opcodes are automatic.
    opcodes: HashMap<u32, String>,
}

impl<'a> Reader<'a> {
    /// Skips blanks and comments. Gives the comment lines directly above the next token.
    fn documentation(&mut self) -> String {
        let mut lines = Vec::new();
        loop {
            let rest = &self.text[self.at..];
            let blank = &rest[..rest.len() - rest.trim_start().len()];
            let breaks = blank.matches('\n').count();
            let starts_line = breaks > 0 || self.at == 0;
            if breaks > 1 {
                lines.clear();
            }
            self.at += blank.len();
            let Some(comment) = self.text[self.at..].strip_prefix(';') else { return lines.join(" ") };
            let line = comment.split('\n').next().unwrap_or_default();
            self.at += 1 + line.len();
            if starts_line {
                lines.push(line.trim());
            }
        }
    }

    /// A word, a number, quoted text, `->` or one mark; empty at the end.
    fn next(&mut self) -> &'a str {
        self.documentation();
        let rest = &self.text[self.at..];
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '.').unwrap_or(rest.len());
        let length = match rest.chars().next() {
            _ if word > 0 => word,
            _ if rest.starts_with("->") => 2,
            Some('"') => rest[1..].find('"').map_or(1, |inside| inside + 2),
            first => first.map_or(0, char::len_utf8),
        };
        self.last = self.at..self.at + length;
        self.at += length;
        &rest[..length]
    }

    fn accept(&mut self, token: &str) -> bool {
        let before = (self.at, self.last.clone());
        let found = self.next() == token;
        if !found {
            (self.at, self.last) = before;
        }
        found
    }

    fn require(&mut self, token: &str) -> Read<()> {
        if self.next() == token { Ok(()) } else { self.expected(format!("`{token}`")) }
    }

    fn expected<T>(&self, what: impl Into<String>) -> Read<T> {
        Err(Expected { range: self.last.clone(), what: what.into() })
    }

    fn name(&mut self) -> Read<Cow<'static, str>> {
        let token = self.next();
        let is_name =
            token.starts_with(|c: char| c.is_alphanumeric() || c == '_' || c == '"' && token.len() > 2);
        if is_name { Ok(token.trim_matches('"').to_owned().into()) } else { self.expected("a name") }
    }

    fn event(&mut self, documentation: Cow<'static, str>) -> Read<Event> {
        let name = self.name()?;
        let signal = if self.accept("polls") {
            Signal::Function
        } else if self.accept("flag") {
            Signal::Flag
        } else {
            let parameters = self.parameters()?;
            if parameters.iter().any(|parameter| parameter.optional || !parameter.input.is_passed()) {
                return self.expected("no optional or ignored parameters in an event");
            }
            let (signal, through) = (Signal::Sent, "".into());
            return Ok(Event { name, signal, through, parameters: parameters.into(), documentation });
        };
        Ok(Event { name, signal, through: self.name()?, parameters: Cow::Borrowed(&[]), documentation })
    }

    /// Reads the next token only if it is a type of handle.
    fn handle_type(&mut self) -> Option<String> {
        let before = (self.at, self.last.clone());
        let word = self.next().to_ascii_lowercase();
        let handle = self.handles.get(&word).cloned();
        if handle.is_none() {
            (self.at, self.last) = before;
        }
        handle
    }

    fn global(&mut self, documentation: Cow<'static, str>) -> Read<Global> {
        let Some(ty) = Type::from_keyword(self.next()) else {
            return self.expected("`short`, `long` or `float`");
        };
        let mut global = Global { name: self.name()?, ty, initial: 0.0, documentation };
        if self.accept("=") {
            let sign = if self.accept("-") { -1.0 } else { 1.0 };
            let Ok(number) = self.next().parse::<f32>() else { return self.expected("a number") };
            global.initial = sign * number;
        }
        Ok(global)
    }

    fn function(&mut self, documentation: Cow<'static, str>) -> Read<Function> {
        let name = self.name()?;
        let mut aliases = Vec::new();
        while self.accept("|") {
            aliases.push(self.name()?);
        }
        let (aliases, parameters) = (aliases.into(), self.parameters()?.into());
        let (result, result_type) = self.result()?;
        let (opcode, opcode_with_reference) = (automatic_opcode(""), None);
        let function = Function {
            name,
            aliases,
            parameters,
            result,
            result_type,
            opcode,
            opcode_with_reference,
            documentation,
        };
        if self.accept("op") {
            self.with_given_opcodes(function)
        } else {
            self.with_automatic_opcode(function)
        }
    }

    fn result(&mut self) -> Read<(Option<Kind>, Cow<'static, str>)> {
        if !self.accept("->") {
            return Ok((None, "".into()));
        }
        let word = self.next();
        if let Some(ty) = Type::from_keyword(word) {
            return Ok((Some(ty.kind()), "".into()));
        }
        match self.handles.get(&word.to_ascii_lowercase()) {
            Some(handle) => Ok((Some(Kind::Int), handle.clone().into())),
            None if word == "text" => Ok((Some(Kind::Int), "text".into())),
            None => self.expected("`long`, `float`, `text` or a `handle` that is declared above"),
        }
    }

    fn with_automatic_opcode(&mut self, function: Function) -> Read<Function> {
        if function.passed().any(|parameter| parameter.optional) {
            return self.expected("`op 3:NUMBER` after this, since the function has optional parameters");
        }
        let link_name = function.link_name();
        let opcode = automatic_opcode(&link_name);
        match self.opcodes.insert(opcode.number, link_name.clone()) {
            Some(other) if other != link_name => self.expected(format!(
                "`op 5:NUMBER` after this, since `{other}` happens to get the same opcode"
            )),
            _ => Ok(Function { opcode, ..function }),
        }
    }

    fn with_given_opcodes(&mut self, function: Function) -> Read<Function> {
        let Some(&segment) = self.next().parse().ok().and_then(|index: usize| Segment::ALL.get(index)) else {
            return self.expected("a segment from 0 to 5");
        };
        let optional = function.passed().filter(|parameter| parameter.optional);
        if optional.count() > segment.max_argument() as usize {
            return self.expected("a segment whose argument can count the optional parameters, such as 3");
        }
        self.require(":")?;
        let opcode = self.opcode(segment)?;
        let opcode_with_reference = self.accept("ref").then(|| self.opcode(segment)).transpose()?;
        Ok(Function { opcode, opcode_with_reference, ..function })
    }

    fn opcode(&mut self, segment: Segment) -> Read<Opcode> {
        let token = self.next();
        let number =
            token.strip_prefix("0x").map_or_else(|| token.parse(), |hex| u32::from_str_radix(hex, 16));
        match number.map(|number| Opcode { segment, number }) {
            Ok(opcode) if opcode.is_extension() => Ok(opcode),
            _ => {
                let free = segment.extensions();
                self.expected(format!("an extension opcode, from {:#x} to {:#x}", free.start, free.end - 1))
            }
        }
    }

    fn parameters(&mut self) -> Read<Vec<Parameter>> {
        self.require("(")?;
        let mut parameters = Vec::new();
        if self.accept(")") {
            return Ok(parameters);
        }
        let mut optional = false;
        loop {
            optional = optional || self.accept("[");
            parameters.push(self.parameter(optional)?);
            if !self.accept(",") {
                break;
            }
        }
        if optional {
            self.require("]")?;
        }
        self.require(")")?;
        Ok(parameters)
    }

    fn parameter(&mut self, optional: bool) -> Read<Parameter> {
        let input = match self.next() {
            "long" => Input::Number(Kind::Int),
            "float" => Input::Number(Kind::Float),
            "id" => Input::Id,
            "text" => Input::Text,
            "ignored" => match self.next() {
                "text" => Input::IgnoredText,
                "number" => Input::IgnoredNumber,
                "token" => Input::IgnoredToken,
                "stutter" => Input::IgnoredStutter,
                _ => return self.expected("`text`, `number`, `token` or `stutter`"),
            },
            word if let Some(handle) = self.handles.get(&word.to_ascii_lowercase()).cloned() => {
                return Ok(Parameter { name: self.name()?, input: Input::Number(Kind::Int), refers_to: handle.into(), optional });
            }
            _ => return self.expected("a parameter's type: `long`, `float`, `id`, `text`, `ignored` or a `handle` that is declared above"),
        };
        let mut parameter = Parameter { name: "".into(), input, refers_to: "".into(), optional };
        if matches!(input, Input::Id | Input::Text) && self.accept("<") {
            parameter.refers_to = self.name()?;
            self.require(">")?;
        }
        if input.is_passed() {
            parameter.name = self.name()?;
        }
        Ok(parameter)
    }
}
