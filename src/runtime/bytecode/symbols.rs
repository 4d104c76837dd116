//! The side file of a `.mwb`: the names and source lines that the container has no room for.

use std::fmt;
use std::str::FromStr;

use super::FormatError;
use super::variables::Variables;
use crate::base::value::Type;

const VERSION_1: &str = "scrib-symbols 1";
/// It adds variables, initial values, entries and waits, and is written only for a script that needs them.
const VERSION_2: &str = "scrib-symbols 2";

/// Names and source lines for a [`Bytecode`](super::Bytecode). A script runs without them.
///
/// `to_string` gives the contents of a `.mwsym` file and `parse` reads them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbols {
    pub(crate) script: String,
    /// The source file as it was named to the compiler.
    pub(crate) source: String,
    /// In order of declaration. Each type is numbered on its own.
    pub(crate) locals: Vec<(Type, String)>,
    pub(crate) variables: Variables,
    /// What the first run would store in some of the locals, by their positions.
    pub(crate) initial_values: Vec<(usize, u32)>,
    /// Each runs alone, if the local [`Entry::SELECTOR`] holds its position plus one.
    pub(crate) entries: Vec<Entry>,
    pub(crate) waiting_tasks: Vec<WaitingTask>,
    /// A word's offset and the line that the code from there on came from, in order of offset.
    pub(crate) lines: Vec<(u32, u32)>,
    /// A word's offset and the file that the code from there on came from, where that is not only `source`.
    pub(crate) files: Vec<(u32, String)>,
}

/// The handlers of an event that the game sends, or an exported function.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) name: String,
    pub(crate) is_event: bool,
    /// The names of the variables that hold its result and its parameters.
    pub(crate) result: Option<String>,
    pub(crate) parameters: Vec<String>,
}

impl Entry {
    pub(crate) const SELECTOR: &str = "scrib_entry";
    /// What a run leaves in the selector if it did nothing, because a handler of that entry is still waiting.
    pub(crate) const BUSY: i32 = -1;

    /// Whether the compiler has added this local for the game to pass something in or out.
    pub(crate) fn is_for_passing(local: &str) -> bool {
        local == Entry::SELECTOR || local.starts_with("scrib_on_") || local.starts_with("scrib_call_")
    }
}

/// A handler that can wait, or the script's body.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WaitingTask {
    pub(crate) handler: Option<String>,
    /// The local that is not 0 while it waits.
    pub(crate) state: String,
    /// The task stops waiting if this local holds neither 0 nor `fingerprint`.
    pub(crate) guard: String,
    pub(crate) fingerprint: i32,
}

impl Symbols {
    fn needs_version_2(&self) -> bool {
        !self.variables.declared.is_empty()
            || !self.initial_values.is_empty()
            || !self.entries.is_empty()
            || !self.waiting_tasks.is_empty()
    }

    /// The source line, counted from 1, of the word at `offset`.
    pub(crate) fn line_at(&self, offset: usize) -> Option<u32> {
        let after = self.lines.partition_point(|&(start, _)| start as usize <= offset);
        Some(self.lines[after.checked_sub(1)?].1)
    }

    pub(crate) fn file_at(&self, offset: usize) -> &str {
        self.files.iter().rfind(|(start, _)| *start as usize <= offset).map_or(&self.source, |(_, file)| file)
    }

    /// The names of the locals of one type, in index order.
    pub(crate) fn locals_of(&self, ty: Type) -> impl Iterator<Item = &str> {
        self.locals.iter().filter(move |local| local.0 == ty).map(|(_, name)| name.as_str())
    }

    /// `None` if it is not a line that a side file of that version can have.
    fn read_line(&mut self, line: &str, is_version_2: bool) -> Option<()> {
        match line.split_once(' ')? {
            ("script", name) => self.script = name.to_owned(),
            ("source", name) => self.source = name.to_owned(),
            ("line", numbers) => {
                let (offset, line) = numbers.split_once(' ')?;
                self.lines.push((offset.parse().ok()?, line.parse().ok()?));
            }
            ("file", rest) => {
                let (offset, file) = rest.split_once(' ')?;
                self.files.push((offset.parse().ok()?, file.to_owned()));
            }
            (keyword, name) if let Some(ty) = Type::from_keyword(keyword) => {
                self.locals.push((ty, name.to_owned()))
            }
            ("initial", rest) if is_version_2 => {
                let (position, bits) = rest.split_once(' ')?;
                let position = position.parse().ok().filter(|&position| position < self.locals.len())?;
                self.initial_values.push((position, u32::from_str_radix(bits, 16).ok()?));
            }
            (keyword @ ("event" | "export"), rest) if is_version_2 => {
                let mut words = rest.split(' ').map(str::to_owned);
                let (name, result) = (words.next()?, words.next()?);
                self.entries.push(Entry {
                    name,
                    is_event: keyword == "event",
                    result: if result == "-" { None } else { Some(result) },
                    parameters: words.collect(),
                });
            }
            ("waits", rest) if is_version_2 => {
                let mut words = rest.split(' ').map(str::to_owned);
                let (state, guard, fingerprint) = (words.next()?, words.next()?, words.next()?.parse().ok()?);
                self.waiting_tasks.push(WaitingTask { handler: words.next(), state, guard, fingerprint });
            }
            (keyword, rest) if is_version_2 => self.variables.read_line(keyword, rest)?,
            _ => return None,
        }
        Some(())
    }
}

impl fmt::Display for Symbols {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", if self.needs_version_2() { VERSION_2 } else { VERSION_1 })?;
        writeln!(f, "script {}", self.script.replace('\n', " "))?;
        writeln!(f, "source {}", self.source.replace('\n', " "))?;
        for (ty, name) in &self.locals {
            writeln!(f, "{ty} {name}")?;
        }
        if !self.variables.declared.is_empty() {
            write!(f, "{}", self.variables)?;
        }
        for (position, bits) in &self.initial_values {
            writeln!(f, "initial {position} {bits:x}")?;
        }
        for Entry { name, is_event, result, parameters } in &self.entries {
            let keyword = if *is_event { "event" } else { "export" };
            write!(f, "{keyword} {name} {}", result.as_deref().unwrap_or("-"))?;
            for parameter in parameters {
                write!(f, " {parameter}")?;
            }
            writeln!(f)?;
        }
        for WaitingTask { handler, state, guard, fingerprint } in &self.waiting_tasks {
            match handler {
                Some(handler) => writeln!(f, "waits {state} {guard} {fingerprint} {handler}")?,
                None => writeln!(f, "waits {state} {guard} {fingerprint}")?,
            }
        }
        for (offset, file) in &self.files {
            writeln!(f, "file {offset} {}", file.replace('\n', " "))?;
        }
        for (offset, line) in &self.lines {
            writeln!(f, "line {offset} {line}")?;
        }
        Ok(())
    }
}

impl FromStr for Symbols {
    type Err = FormatError;

    fn from_str(text: &str) -> Result<Symbols, FormatError> {
        let mut lines = text.lines();
        let Some(version @ (VERSION_1 | VERSION_2)) = lines.next() else {
            return Err(FormatError::in_container(format!("line 1 is not `{VERSION_1}` or `{VERSION_2}`")));
        };
        let mut symbols = Symbols::default();
        for (line, number) in lines.zip(2..) {
            let unreadable = || FormatError::in_container(format!("line {number} is not a known entry"));
            symbols.read_line(line, version == VERSION_2).ok_or_else(unreadable)?;
        }
        Ok(symbols)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variables_read_back_and_impossible_types_are_refused() {
        let text = "scrib-symbols 2\nscript A\nsource a.scrib\nshort r_0_m\nenum Mood Calm Wary\n\
            record Stop 0 m text label\narray 1 1\nvariable 2 r\ntext \"\"\ntext \" a b \"\nline 0 4\n";
        assert_eq!(text.parse::<Symbols>().unwrap().to_string(), text);
        for entry in
            ["array 2 0", "array 0 long", "array 4000000000 long", "record Empty", "record R long", "text a"]
        {
            let error = format!("scrib-symbols 2\n{entry}").parse::<Symbols>().unwrap_err();
            assert_eq!(error.to_string(), "line 2 is not a known entry");
        }
        assert!("scrib-symbols 1\nvariable text t".parse::<Symbols>().is_err());
    }

    #[test]
    fn a_side_file_reads_back() {
        let text =
            "scrib-symbols 1\nscript two words\nsource a b.mwscript\nfloat t\nshort n\nline 0 4\nline 5 9\n";
        let symbols: Symbols = text.parse().unwrap();
        assert_eq!(symbols.to_string(), text);
        assert_eq!([4, 5].map(|offset| symbols.line_at(offset)), [Some(4), Some(9)]);
        assert_eq!(symbols.locals_of(Type::Short).collect::<Vec<_>>(), ["n"]);
        let error = "scrib-symbols 1\nline x 1".parse::<Symbols>().unwrap_err();
        assert_eq!(error.to_string(), "line 2 is not a known entry");
    }
}
