//! `scrib check`

use std::path::PathBuf;

use clap::builder::PossibleValue;
use rayon::prelude::*;

use super::disk::{self, Disk};
use super::report::{self, Format, Report};
use super::settings::Settings;
use super::{Outcome, Verdict, counted, progress};
use crate::compiler::environment::Environment;
use crate::tools::lint::{self, GameEngine, Level, Linter};
use crate::tools::project::{Analyzer, BytecodeJudge, Failure, Project, Unit, files};

// What `check` and `build` share.
#[derive(clap::Args)]
pub(super) struct Inputs {
    /// Scripts, folders or plugins, which see each other's names; `-` is standard input [default: from scrib.toml]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to print diagnostics
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: Format,
    #[command(flatten)]
    settings: Settings,
}

impl Inputs {
    pub(super) fn open(&self) -> Outcome<Project> {
        let project =
            self.settings.load_project(|loader| loader.open(&disk::expand_wildcards(&self.paths)?))?;
        if project.units.is_empty() { Err(project.nothing_found()) } else { Ok(project) }
    }
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Mend loose files where that keeps their behaviour
    #[arg(long)]
    fix: bool,
    /// Also report what only this engine gets wrong [default: openmw]
    #[arg(long, value_enum)]
    engine: Option<GameEngine>,
    /// Do not report this warning; see `scrib explain`
    #[arg(short = 'A', long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<String>,
    /// Report this as a warning
    #[arg(short = 'W', long, value_name = "CODE", value_delimiter = ',')]
    warn: Vec<String>,
    /// Report this as an error
    #[arg(short = 'D', long, value_name = "CODE", value_delimiter = ',')]
    deny: Vec<String>,
    /// Report every warning as an error, and fail if a file cannot be read
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    inputs: Inputs,
}

impl clap::ValueEnum for GameEngine {
    fn value_variants<'a>() -> &'a [Self] {
        &[GameEngine::Openmw, GameEngine::Original]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            GameEngine::Openmw => PossibleValue::new("openmw"),
            GameEngine::Original => {
                PossibleValue::new("original").help("Morrowind.exe and its Construction Set")
            }
        })
    }
}

pub(super) fn main(arguments: &Arguments) -> Outcome {
    let mut project = arguments.inputs.open()?;
    let mut linter = project.linter(arguments.engine)?;
    for (codes, level) in
        [(&arguments.allow, Level::Allow), (&arguments.warn, Level::Warn), (&arguments.deny, Level::Deny)]
    {
        for code in codes {
            linter.levels.set(code, level)?;
        }
    }
    linter.levels.deny_warnings = arguments.deny_warnings;

    let mut notes = project.notes();
    notes.extend(project.damaged_dialogue());
    let mut unwritten = Vec::new();
    if arguments.fix {
        let Project { units, environment, .. } = &mut project;
        let mut mended = 0;
        for unit in units {
            match fix(unit, environment, &linter) {
                Ok(count) => mended += count,
                Err(failure @ Failure::File { .. }) => unwritten.push(failure),
                Err(failure) => return Err(failure),
            }
        }
        notes.push(format!("mended {}", counted(mended, "mistake")));
    }
    let analyzer = Analyzer::new(&project.environment);
    let judge = BytecodeJudge::new(&project, &Disk, project.engine(arguments.engine)?)?;
    let progress = progress::bar("checking", project.units.len());
    let check = |unit| {
        let mut analysis = analyzer.analyze(unit);
        if let Some(warning) = judge.judge(unit, analysis.name_span(), &Disk) {
            analysis.diagnostics.push(warning);
        }
        let diagnostics = linter.check_in(analysis, Unit::holder(unit));
        progress.inc(1);
        Report { unit, diagnostics, output: None }
    };
    let (mut reports, records): (Vec<_>, _) =
        rayon::join(|| project.units.par_iter().map(check).collect(), || project.lint_records(&linter));
    for (unit, diagnostics) in &records {
        reports.push(Report { unit, diagnostics: diagnostics.clone(), output: None });
    }
    drop(progress);
    let verdict = report::print(&project, &reports, arguments.inputs.format, &notes, "checked")?;
    Failure::all(&unwritten)?;
    if arguments.deny_warnings && verdict == Verdict::Success {
        project.passed_over.refuse_unreadable()?;
    }
    Ok(verdict)
}

/// Gives the number of fixes made.
fn fix(unit: &mut Unit, environment: &Environment, linter: &Linter) -> Outcome<usize> {
    // The dialect tolerates nothing that could be mended.
    let Some(storage) = unit.storage.as_ref().filter(|_| !unit.source.is_dialect()) else { return Ok(0) };
    if files::is_standard_input(&unit.file) {
        return Err("`--fix` needs a file to write to, not standard input".into());
    }
    let Some((source, count)) = lint::mend(&unit.source, unit.role(), environment, linter) else {
        return Ok(0);
    };
    disk::rewrite_source(&unit.file, source.text(), storage)?;
    unit.source = source.into();
    Ok(count)
}
