//! The diagnostics of the editor's files, and of plugins that are dropped on the page.

use std::collections::HashSet;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Outcome;
use super::workspace::{Workspace, file_name};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::compiler::environment::Declarations;
use crate::tools::project::file_system::Memory;
use crate::tools::project::{Analyzer, BytecodeJudge, Loader, Project, Unit, files};
use crate::tools::testing;

/// A plugin, whose bytes come after the request.
#[derive(Deserialize)]
pub(super) struct Attachment {
    name: String,
    length: usize,
}

#[derive(Default, Serialize)]
pub(super) struct Report {
    scripts: Vec<Script>,
    /// How many dialogue results were checked.
    results: usize,
    problems: Vec<Problem>,
    notes: Vec<String>,
    /// Why the files could not be loaded as a project.
    failure: Option<String>,
}

#[derive(Serialize)]
struct Script {
    id: String,
    file: String,
}

#[derive(Serialize)]
struct Problem {
    file: String,
    from: Place,
    to: Place,
    severity: String,
    code: String,
    message: String,
    hint: Option<String>,
    fix: Option<Fix>,
    /// As a terminal would show it.
    drawing: String,
}

#[derive(Serialize)]
struct Fix {
    from: Place,
    to: Place,
    text: String,
}

/// Both count from 1, and a column counts characters.
#[derive(Serialize)]
pub(super) struct Place {
    line: usize,
    column: usize,
}

impl Place {
    pub(super) fn at(source: &Source, offset: u32) -> Place {
        let (line, column) = source.line_and_column(offset as usize);
        Place { line, column }
    }
}

pub(super) fn check(workspace: &Workspace) -> Report {
    let mut report = Report::default();
    for source in workspace.sources_with(files::DECLARATIONS_EXTENSION) {
        if let Err(error) = Declarations::read(&source) {
            report.add(&source, &[*error]);
        }
    }
    // A mistake in the declarations would be the failure too.
    if report.problems.is_empty() {
        report.failure = check_project(workspace, &mut report).err().map(|failure| failure.to_string());
    }
    report.without_repeats()
}

fn check_project(workspace: &Workspace, report: &mut Report) -> Outcome<()> {
    let project = workspace.project()?;
    report.lint(&project, &workspace.memory())?;
    for source in workspace.sources_with(files::TEST_EXTENSION) {
        report.add(&source, &testing::mistakes_in(&source, &project, project.units.iter()));
    }
    Ok(project.duplicate().map_or(Ok(()), Err)?)
}

/// A plugin that is a master of another gives that one its names.
pub(super) fn check_plugins(plugins: &[Attachment], mut bytes: &[u8]) -> Outcome<Report> {
    let mut contents = Vec::new();
    for Attachment { name, length } in plugins {
        contents.push((name, bytes.split_off(..*length).ok_or_else(|| format!("{name} is cut short"))?));
    }
    let memory = Memory::from_iter(contents);
    let paths = Vec::from_iter(plugins.iter().map(|plugin| PathBuf::from(&plugin.name)));
    let project = Loader::new(&memory).open(&paths)?;
    let mut report = Report { notes: project.notes(), ..Report::default() };
    report.notes.extend(project.damaged_dialogue());
    report.lint(&project, &memory)?;
    Ok(report)
}

impl Report {
    fn lint(&mut self, project: &Project, memory: &Memory) -> Outcome<()> {
        let judge = BytecodeJudge::new(project, memory, project.engine(None)?)?;
        let linter = project.linter(None)?;
        let analyzer = Analyzer::new(&project.environment);
        for unit in &project.units {
            let mut analysis = analyzer.analyze(unit);
            if let Some(warning) = judge.judge(unit, analysis.name_span(), memory) {
                analysis.diagnostics.push(warning);
            }
            self.add(&unit.source, &linter.check_in(analysis, Unit::holder(unit)));
            if unit.is_script() {
                let file = file_name(unit.source.name()).to_owned();
                self.scripts.push(Script { id: unit.id.clone(), file });
            }
            self.results += usize::from(unit.is_result());
        }
        for (unit, diagnostics) in project.lint_records(&linter) {
            self.add(&unit.source, &diagnostics);
        }
        Ok(())
    }

    fn add(&mut self, source: &Source, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            let span = diagnostic.span;
            let fix = diagnostic.fix.as_ref();
            let fix = fix.filter(|fix| source.part_at(fix.span.start) == source.part_at(span.start));
            self.problems.push(Problem {
                file: file_name(source.name_at(span.start)).to_owned(),
                from: Place::at(source, span.start),
                to: Place::at(source, span.end),
                severity: diagnostic.severity.to_string(),
                code: diagnostic.code().to_owned(),
                message: diagnostic.message.clone(),
                hint: diagnostic.hint.clone(),
                fix: fix.map(|fix| Fix {
                    from: Place::at(source, fix.span.start),
                    to: Place::at(source, fix.span.end),
                    text: fix.replacement.clone(),
                }),
                drawing: diagnostic.render(source),
            });
        }
    }

    /// In the dialect, a mistake in what scripts share is one of each of them.
    fn without_repeats(mut self) -> Report {
        let mut seen = HashSet::new();
        self.problems.retain(|Problem { file, from, message, .. }| {
            seen.insert((file.clone(), from.line, from.column, message.clone()))
        });
        self
    }
}
