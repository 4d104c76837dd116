//! One loose file of a live project, with all that it adds to the project.

use std::path::Path;
use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::source::{Source, Span};
use crate::compiler::environment::{Declarations, Environment, FileNames};
use crate::tools::lint::{Facts, Uses};
use crate::tools::project::file_system::Buffers;
use crate::tools::project::text::Storage;
use crate::tools::project::{Failure, Project, Unit, files, result_file};

pub(super) struct LooseFile {
    pub(super) source: Arc<Source>,
    pub(super) units: Vec<Unit>,
    /// Only a `.decl` file has any.
    pub(super) declarations: Declarations,
    /// Those that belong to no unit.
    pub(super) mistakes: Vec<Diagnostic>,
    /// How many plugins come before it in the load order.
    pub(super) plugins_before: usize,
    pub(super) uses: Uses,
    /// As the environment has them. They may still be those of an earlier text.
    pub(super) names: Arc<FileNames>,
    /// Likewise, as the linter has them.
    pub(super) calls: Vec<(String, Facts)>,
}

/// The file's buffer if it has one, with its imports. A buffer is not decoded, so each offset stays as it is.
pub(super) fn read(buffers: &Buffers, path: &Path, project: &Project) -> Result<Source, Failure> {
    let name = files::short_name(buffers, path);
    let source = match buffers.text(path) {
        Some(text) => Source::new(name, text),
        None => {
            files::probe(buffers.below, path)?;
            Source::new(name, files::read_source(buffers.below, path, project.code_page)?.0.text())
        }
    };
    Ok(if files::is_dialect(path) { project.with_imports(buffers, path, &source) } else { source })
}

impl LooseFile {
    pub(super) fn new(path: &Path, source: Source, plugins_before: usize) -> LooseFile {
        let (mut units, mut declarations, mut mistakes) = (Vec::new(), Declarations::default(), Vec::new());
        let source = if files::has_extension(path, &[files::DECLARATIONS_EXTENSION]) {
            declarations = readable_declarations(&source, &mut mistakes);
            Arc::new(source)
        } else if files::has_extension(path, &[files::RESULT_EXTENSION])
            && result_file::parse(source.text()).is_none()
        {
            mistakes.push(codes::UNEXPECTED_TEXT.at(Span::default(), result_file::NO_HEADING));
            Arc::new(source)
        } else {
            units = Unit::all_in(path, source, Storage::default());
            units[0].source.clone()
        };
        let uses = units.first().map(|unit| Uses::of(&source, unit.role())).unwrap_or_default();
        let (names, calls) = Default::default();
        LooseFile { source, units, declarations, mistakes, plugins_before, uses, names, calls }
    }

    pub(super) fn has_source(&self, other: &Source) -> bool {
        let (own, parts) = (&self.source, &other.parts);
        own.text() == other.text()
            && own.parts.len() == parts.len()
            && own
                .parts
                .iter()
                .zip(parts)
                .all(|(a, b)| (&a.name, a.span, &a.imports) == (&b.name, b.span, &b.imports))
    }

    pub(super) fn declared_names(&self, environment: &Environment) -> FileNames {
        match self.units.first() {
            Some(unit) => unit.names_of_file(environment),
            None => FileNames { scripts: Vec::new(), declarations: self.declarations.clone() },
        }
    }
}

/// Leaves out each line with a mistake, so that one half-typed line does not take all the file's names away.
fn readable_declarations(source: &Source, mistakes: &mut Vec<Diagnostic>) -> Declarations {
    /// Each costs one more reading of the file.
    const MOST_MISTAKES: usize = 20;
    let mut rest = source.clone();
    loop {
        let mistake = match Declarations::read(&rest) {
            Ok(declarations) => return declarations,
            Err(mistake) => *mistake,
        };
        let line = line_at_fault(&rest, mistake.span.start);
        mistakes.push(mistake);
        let mut text = rest.text().to_owned();
        if mistakes.len() < MOST_MISTAKES {
            text.replace_range(line.range(), &" ".repeat(line.range().len()));
        } else if mistakes.len() == MOST_MISTAKES {
            text.truncate(line.start as usize);
        } else {
            mistakes.pop();
            return Declarations::default();
        }
        rest = Source::new("", text);
    }
}

/// From the start of the declaration that cannot be read to the end of that line. A declaration may go on in the
/// next line, so one that is cut short is noticed only there.
fn line_at_fault(source: &Source, noticed_at: u32) -> Span {
    let without_break = |line: Span| {
        Span::new(line.start as usize, line.start as usize + source.slice(line).trim_end().len())
    };
    let line = source.line_around(noticed_at);
    let is_new = source
        .slice(line)
        .split_whitespace()
        .next()
        .is_none_or(|word| Declarations::KEYWORDS.contains(&word));
    let above = &source.text()[..line.start as usize];
    if is_new && Declarations::read(&Source::new("", above)).is_err() {
        let last = above.lines().rfind(|line| !crate::compiler::syntax::code_of(line).trim().is_empty());
        return last.and_then(|last| source.span_of(last)).unwrap_or(without_break(line));
    }
    without_break(line)
}
