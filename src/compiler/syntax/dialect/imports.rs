//! Gathers a file and all that it imports into one [`Source`].

use super::tree::Item;
use crate::base::diagnostic::Diagnostics;
use crate::base::limits;
use crate::base::source::{Part, Source, Span};

pub(crate) const BUILT_IN: [(&str, &str); 4] = [
    ("arrays", include_str!("../../../../stdlib/arrays.scrib")),
    ("math", include_str!("../../../../stdlib/math.scrib")),
    ("random", include_str!("../../../../stdlib/random.scrib")),
    ("timers", include_str!("../../../../stdlib/timers.scrib")),
];

/// Given the name of the importing file and what it imports, gives that file's name and text if there is one.
/// One file must always get the same name.
pub(crate) type Finder<'f> = dyn FnMut(&str, &str) -> Result<Option<(String, String)>, String> + 'f;

impl Source {
    /// A text in Scrib's own dialect. It can import the built-in modules.
    ///
    /// ```
    /// use scrib::{Environment, Source, compile};
    ///
    /// let source = Source::dialect("a.scrib", "import math\nbegin A\nlong n\nn = max(n, 3) % 2\nend");
    /// assert!(compile(&source, &Environment::new()).script.is_some());
    /// ```
    pub fn dialect(name: impl Into<String>, text: impl Into<String>) -> Source {
        link(name.into(), text.into(), &mut |_, _| Ok(None))
    }
}

pub(crate) fn link(name: String, text: String, find: &mut Finder) -> Source {
    let mut linker = Linker { text: String::new(), parts: Vec::new(), waiting: Vec::new() };
    linker.add(name.clone(), &text, false, find);
    let mut source = Source::new(name, linker.text);
    source.parts = linker.parts.into();
    source
}

/// Imports tend to come first, so this saves parsing most of a file twice.
fn up_to_last_import(text: &str) -> Span {
    let is_first_on_line = |&at: &usize| {
        let before = text[..at].trim_end_matches([' ', '\t', '\r']);
        before.is_empty() || before.ends_with('\n')
    };
    let lower_case = text.to_ascii_lowercase();
    let Some(last) =
        memchr::memmem::find_iter(lower_case.as_bytes(), "import").filter(is_first_on_line).last()
    else {
        return Span::default();
    };
    Span::new(0, text[last..].find('\n').map_or(text.len(), |length| last + length + 1))
}

struct Linker {
    text: String,
    parts: Vec<Part>,
    /// The parts whose imports are being followed.
    waiting: Vec<usize>,
}

impl Linker {
    fn add(&mut self, name: String, text: &str, is_built_in: bool, find: &mut Finder) -> usize {
        let position = self.parts.len();
        if position > 0 {
            self.text.push('\n');
        }
        let span = Span::new(self.text.len(), self.text.len() + text.len());
        self.text.push_str(text);
        self.parts.push(Part { name, span, is_built_in, imports: Vec::new() });
        if self.text.len() > limits::SOURCE_BYTES {
            return position;
        }
        self.waiting.push(position);
        for item in super::parse(text, up_to_last_import(text), &mut Diagnostics::default()) {
            if let Item::Import { module } = item {
                let imported = self.import(position, module.read(text).text.trim_end_matches(".scrib"), find);
                self.parts[position].imports.push(imported);
            }
        }
        self.waiting.pop();
        position
    }

    /// A file beside the importer comes first, so that a module that is built in later breaks nothing.
    fn import(&mut self, importer: usize, module: &str, find: &mut Finder) -> Result<usize, String> {
        let file =
            if self.parts[importer].is_built_in { None } else { find(&self.parts[importer].name, module)? };
        let (is_built_in, built_in) =
            (file.is_none(), BUILT_IN.iter().find(|(name, _)| name.eq_ignore_ascii_case(module)));
        let Some((name, text)) =
            file.or(built_in.map(|&(name, text)| (format!("<{name}>"), text.to_owned())))
        else {
            return Err(format!("there is no file `{module}.scrib` here, and no such built-in module"));
        };
        match self.parts.iter().position(|part| part.name == name) {
            Some(known) if self.waiting.contains(&known) => {
                let cycle = self.waiting.iter().skip_while(|&&part| part != known).chain([&known]);
                Err(format!(
                    "imports form a cycle: {}",
                    Vec::from_iter(cycle.map(|&part| &*self.parts[part].name)).join(" imports ")
                ))
            }
            Some(known) => Ok(known),
            None if self.parts.len() > limits::IMPORTS => {
                Err(format!("more than {} files are imported", limits::IMPORTS))
            }
            None => Ok(self.add(name, &text, is_built_in, find)),
        }
    }
}
