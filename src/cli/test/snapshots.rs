//! Compares a test's snapshots with their stored copies, or with `--update` stores them.

use std::path::Path;

use super::{Runner, Staged, announce_failure};
use crate::base::diagnostic::codes;
use crate::base::source::{Source, Span};
use crate::cli::disk::Disk;
use crate::cli::output::Kind;
use crate::cli::{Outcome, diff, dis};
use crate::compiler::Options;
use crate::game::world::World;
use crate::tools::project::{Project, files};
use crate::tools::testing::{Record, Snapshot};

impl Runner<'_> {
    /// Gives a report on those that do not match, which is empty if all do.
    pub(super) fn check_snapshots(
        &mut self,
        snapshots: Vec<(Span, Snapshot)>,
        Staged { run, file, scripts }: Staged,
        world: &mut World<Record>,
    ) -> Outcome<String> {
        let folder = files::folder_of(file).join("snapshots").join(file.file_stem().unwrap_or_default());
        let mut stems = files::Stems::default();
        let mut reports = String::new();
        for (span, snapshot) in snapshots {
            let (path, text) = match snapshot {
                Snapshot::Transcript(text) => (stems.claim(&folder, &run.test.name, "txt"), Some(text)),
                Snapshot::Code(id) => (stems.claim(&folder, &id, "dis"), listing(&id, &scripts.project)),
            };
            let report = match text {
                Some(text) => self.compare(&path, &text, run.source, span)?,
                None => codes::TEST_FAILED.at(span, "there is no such script").render(run.source),
            };
            if !report.is_empty() {
                let mismatch = codes::TEST_FAILED.at(span, "the snapshot does not match");
                announce_failure(&[mismatch], run.source, world);
            }
            reports += &report;
        }
        Ok(reports)
    }

    /// Gives a report with the difference, or nothing.
    fn compare(&mut self, path: &Path, new: &str, source: &Source, span: Span) -> Outcome<String> {
        let old = path.exists().then(|| files::read_text(&Disk, path)).transpose()?;
        if old.as_deref() == Some(new) {
            return Ok(String::new());
        }
        if self.arguments.update {
            self.notes.insert(format!("wrote {}", path.display()));
            return self.outputs.write(path, Kind::Snapshot, new.as_bytes()).map(|()| String::new());
        }
        let message = if old.is_some() { "the snapshot has changed" } else { "there is no snapshot yet" };
        let changed = codes::TEST_FAILED
            .at(span, message)
            .with_hint("if what follows is right, accept it with `--update`");
        Ok(changed.render(source) + &diff(path, &old.unwrap_or_default(), new))
    }
}

/// Compiled afresh, since the code under test may count its lines.
fn listing(id: &str, project: &Project) -> Option<String> {
    let compiled = project.script(id)?.analyze(&project.environment).generate(&Options::default()).script?;
    Some(dis::listing(&compiled.into(), project.environment.functions()))
}
