//! One script or dialogue result of a project.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::text::Storage;
use super::{Analyzer, files, result_file};
use crate::base::diagnostic::{Diagnostic, Diagnostics, codes};
use crate::base::source::{Source, Span};
use crate::compiler::environment::{Environment, FileNames, ScriptNames};
use crate::compiler::syntax::dialect::ParsedModule;
use crate::compiler::syntax::mwscript;
use crate::compiler::{self, Analysis, Role, check};
use crate::game::plugin::Topic;
use crate::tools::lint::Holder;

pub(crate) struct Unit {
    pub(crate) file: PathBuf,
    /// The record's id in a plugin, or the name after `Begin` in a file.
    pub(crate) id: String,
    pub(crate) kind: UnitKind,
    /// The scripts of one file in the dialect share it.
    pub(crate) source: Arc<Source>,
    /// Likewise, and only in the dialect.
    pub(crate) parsed: Option<Arc<ParsedModule>>,
    /// How its file is stored, unless it is a part of a plugin.
    pub(crate) storage: Option<Storage>,
}

pub(crate) enum UnitKind {
    Script,
    /// A file in the dialect that has no script.
    Module,
    DialogueResult {
        topic: Option<Topic>,
        speaker: Option<String>,
    },
    /// Any other record in which a lint found something. Its source lists the fields at fault, and is never compiled.
    Record {
        topic: Option<Topic>,
    },
}

impl UnitKind {
    /// What tells the unit `id` from the rest of its plugin: that id, or for a dialogue result `topic/id`.
    pub(crate) fn full_id(&self, id: &str) -> String {
        match self {
            UnitKind::DialogueResult { topic: Some(topic), .. } | UnitKind::Record { topic: Some(topic) } => {
                format!("{}/{id}", topic.id)
            }
            _ => id.to_owned(),
        }
    }
}

impl Unit {
    /// Those of a loose file, which has at least one. A `source` in the dialect has its imports.
    pub(super) fn all_in(file: &Path, source: Source, storage: Storage) -> Vec<Unit> {
        let parsed = files::is_dialect(file).then(|| Arc::new(ParsedModule::parse(&source)));
        let source = Arc::new(source);
        let unit = |id: &str, kind| Unit {
            file: file.to_owned(),
            id: id.to_owned(),
            kind,
            source: source.clone(),
            parsed: parsed.clone(),
            storage: Some(storage.clone()),
        };
        let (text, stem) = (source.text(), file.file_stem().unwrap_or_default().to_string_lossy());
        if let Some(parsed) = &parsed {
            let scripts =
                parsed.own_scripts().map(|script| unit(script.name.read(text).text, UnitKind::Script));
            let units = Vec::from_iter(scripts);
            return if units.is_empty() { vec![unit(&stem, UnitKind::Module)] } else { units };
        }
        match result_file::parse(text) {
            Some((heading, _)) => {
                let kind = UnitKind::DialogueResult { topic: Some(heading.topic), speaker: heading.speaker };
                vec![unit(&heading.response, kind)]
            }
            None => vec![unit(mwscript::script_name(text).unwrap_or(&stem), UnitKind::Script)],
        }
    }

    pub(super) fn in_plugin(plugin: &Path, id: &str, kind: UnitKind, text: String) -> Unit {
        let source = Arc::new(Source::new(format!("{}/{}", plugin.display(), kind.full_id(id)), text));
        Unit { file: plugin.to_owned(), id: id.to_owned(), kind, source, parsed: None, storage: None }
    }

    /// What the whole of its loose file declares.
    pub(super) fn names_of_file(&self, environment: &Environment) -> FileNames {
        if let Some(parsed) = &self.parsed {
            return check::dialect::declared_names(&self.source, parsed, environment);
        }
        let mut names = FileNames::default();
        if self.is_script() {
            let locals = mwscript::declared_locals(self.source.text());
            names.scripts.push(ScriptNames::new(&self.id, locals, Vec::new()));
        }
        names
    }

    pub(crate) fn is_script(&self) -> bool {
        matches!(self.kind, UnitKind::Script)
    }

    /// Whether it is a script in a file of its own.
    pub(crate) fn is_loose_script(&self) -> bool {
        self.is_script() && self.storage.is_some()
    }

    pub(crate) fn is_script_of_plugin(&self) -> bool {
        self.is_script() && self.storage.is_none()
    }

    pub(crate) fn is_result(&self) -> bool {
        matches!(self.kind, UnitKind::DialogueResult { .. })
    }

    /// The id of the topic that a dialogue result is listed under.
    pub(crate) fn topic(&self) -> Option<&str> {
        match &self.kind {
            UnitKind::DialogueResult { topic: Some(topic), .. } | UnitKind::Record { topic: Some(topic) } => {
                Some(&topic.id)
            }
            _ => None,
        }
    }

    pub(crate) fn holder(&self) -> Holder<'_> {
        match self.topic() {
            Some(topic) => Holder::Topic(topic),
            None if self.is_script_of_plugin() => Holder::Script(&self.id),
            None => Holder::File,
        }
    }

    pub(crate) fn role(&self) -> Role<'_> {
        match &self.kind {
            UnitKind::Script if self.source.is_dialect() => Role::Dialect { script: Some(&self.id) },
            UnitKind::Script | UnitKind::Record { .. } => Role::Script,
            UnitKind::Module => Role::Dialect { script: None },
            UnitKind::DialogueResult { speaker, .. } => Role::DialogueResult { speaker: speaker.as_deref() },
        }
    }

    /// For one unit alone. An [`Analyzer`] is quicker for several.
    pub(crate) fn analyze<'a>(&'a self, environment: &'a Environment) -> Analysis<'a> {
        Analyzer::new(environment).analyze(self)
    }

    /// Whether both are scripts of one file of the dialect.
    pub(crate) fn shares_source(&self, other: &Unit) -> bool {
        Arc::ptr_eq(&self.source, &other.source)
    }

    pub(super) fn analyze_mwscript<'a>(&'a self, environment: &'a Environment) -> Analysis<'a> {
        let source = &*self.source;
        if let UnitKind::DialogueResult { topic: Some(Topic { is_journal: true, .. }), .. } = self.kind {
            // The game never compiles it, so no mistake in it can matter.
            let mut diagnostics = Diagnostics::default();
            if let Some(span) = first_line_of_code(source) {
                diagnostics.push(never_run(span));
            }
            return Analysis { diagnostics, ..Analysis::empty(source, environment) };
        }
        let mut analysis = compiler::analyze(source, self.role(), environment);
        if let UnitKind::DialogueResult { speaker: Some(speaker), .. } = &self.kind
            && !environment.is_open()
            && !environment.can_speak(speaker)
            && let Some(span) = first_line_of_code(source)
        {
            analysis.diagnostics.push(unknown_speaker(speaker, span, environment));
        }
        analysis
    }
}

/// The first line that is neither blank nor a comment.
fn first_line_of_code(source: &Source) -> Option<Span> {
    let mut lines = source.text().lines().map(str::trim);
    source.span_of(lines.find(|line| !line.is_empty() && !line.starts_with(';'))?)
}

fn never_run(span: Span) -> Diagnostic {
    codes::JOURNAL_RESULT
        .at(span, "OpenMW does not run the result of a journal entry")
        .with_label("this never runs")
        .with_hint("move it to the script or the line of dialogue that calls `Journal`")
}

fn unknown_speaker(speaker: &str, span: Span, environment: &Environment) -> Diagnostic {
    let message = match environment.kinds_of(speaker).first() {
        Some(kind) => format!("this line's speaker `{speaker}` is {}", kind.with_article()),
        None => format!("this line's speaker `{speaker}` does not exist"),
    };
    codes::UNKNOWN_SPEAKER
        .at(span, message)
        .with_label("this never runs")
        .with_hint("set the line's speaker to the id of an NPC or a creature")
}
