//! `scrib build`

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::output::{Kind, Outputs};
use super::program::CodeOptions;
use super::report::{self, Report};
use super::{Outcome, check};
use crate::base::diagnostic::Diagnostic;
use crate::compiler::Analysis;
use crate::compiler::backend::mwscript::{self, GameNames};
use crate::compiler::backend::{vm16, z5};
use crate::runtime::bytecode::{Revision, Symbols};
use crate::tools::project::files::{self, Stems};
use crate::tools::project::{Analyzer, Unit};

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// Bytecode for Scrib's interpreter (.mwb)
    #[default]
    Words,
    /// Plain MWScript, which the game loads (.mwscript)
    Mwscript,
    /// Code for the 16-bit machine (.vm16)
    Vm16,
    /// A story file for the Z-machine (.z5)
    Z5,
}

impl Target {
    fn extension(self) -> &'static str {
        match self {
            Target::Words => files::BYTECODE_EXTENSION,
            Target::Mwscript => files::SCRIPT_EXTENSION,
            Target::Vm16 => files::VM16_EXTENSION,
            Target::Z5 => "z5",
        }
    }

    fn kind(self) -> Kind<'static> {
        match self {
            Target::Words => Kind::Bytecode,
            Target::Mwscript => Kind::GeneratedScript,
            Target::Vm16 => Kind::Vm16,
            Target::Z5 => Kind::Story,
        }
    }
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folder for the compiled files, which are named after the scripts
    #[arg(short, long, value_name = "DIR", default_value = files::BUILD_FOLDER)]
    output: PathBuf,
    /// Replace files there even if Scrib did not make them
    #[arg(long)]
    force: bool,
    /// What to make of each script
    #[arg(long, value_enum, default_value_t)]
    target: Target,
    /// For z5: end the story after this many frames
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..i64::from(i32::MAX)))]
    frames: Option<u32>,
    /// For z5: bake in a dry run, in which functions give these numbers in turn
    #[arg(long, value_name = "N,N,...", value_delimiter = ',', allow_hyphen_values = true)]
    answers: Vec<i32>,
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    inputs: check::Inputs,
}

/// What one script is compiled to.
struct Artifact {
    bytes: Vec<u8>,
    /// For its side file.
    symbols: Option<Symbols>,
}

impl Arguments {
    fn compile(&self, analysis: &Analysis, names: &GameNames) -> Result<Artifact, Box<Diagnostic>> {
        Ok(match self.target {
            Target::Words => {
                let script = self.code.words(analysis)?;
                Artifact { bytes: script.bytecode.to_bytes(), symbols: Some(script.symbols) }
            }
            Target::Vm16 => {
                let (image, symbols) = vm16::compile(analysis)?;
                Artifact { bytes: image.to_bytes(), symbols: Some(symbols) }
            }
            Target::Z5 => {
                let play = z5::Play { frames: self.frames, answers: self.answers.clone() };
                Artifact { bytes: z5::compile(analysis, &play)?, symbols: None }
            }
            Target::Mwscript => {
                Artifact { bytes: mwscript::write_among(analysis, names)?.into_bytes(), symbols: None }
            }
        })
    }
}

impl Artifact {
    fn write(&self, path: &Path, kind: Kind, outputs: &Outputs) -> Outcome<()> {
        outputs.write(path, kind, &self.bytes)?;
        if let Some(symbols) = &self.symbols {
            outputs.write(&files::side_file(path), Kind::SideFile, symbols.to_string().as_bytes())?;
        }
        Ok(())
    }
}

struct Job<'p> {
    unit: &'p Unit,
    /// `None` for a unit that is no script, and so is only checked.
    path: Option<PathBuf>,
}

/// Fails if a file may not be replaced, before any is written.
fn plan<'p>(units: &'p [Unit], arguments: &Arguments, outputs: &Outputs) -> Outcome<Vec<Job<'p>>> {
    let Arguments { output, target, .. } = arguments;
    let (mut jobs, mut stems) = (Vec::new(), Stems::default());
    for unit in units.iter().filter(|unit| !unit.is_result()) {
        let path = unit.is_script().then(|| stems.claim(output, &unit.id, target.extension()));
        if let Some(path) = &path {
            outputs.check(path, target.kind())?;
            if matches!(target, Target::Words | Target::Vm16) {
                outputs.check(&files::side_file(path), Kind::SideFile)?;
            }
        }
        jobs.push(Job { unit, path });
    }
    Ok(jobs)
}

pub(super) fn main(arguments: &Arguments) -> Outcome {
    if arguments.target != Target::Z5 && (arguments.frames.is_some() || !arguments.answers.is_empty()) {
        return Err("`--frames` and `--answers` are for `--target z5`".into());
    }
    if arguments.target != Target::Words && arguments.code.revision() != Revision::default() {
        return Err("`--revision` is for `--target words`".into());
    }
    let project = arguments.inputs.open()?;
    project.passed_over.refuse_unreadable()?;
    let names = match arguments.target {
        Target::Mwscript => {
            project.manifest.game.require_morrowind("`--target mwscript`")?;
            project.game_names(&arguments.code.options())?
        }
        _ => GameNames::new(&project.environment),
    };
    let mut outputs = Outputs::new(arguments.force);
    outputs.protect_project(&project);
    let jobs = plan(&project.units, arguments, &outputs)?;
    let analyzer = Analyzer::new(&project.environment);
    let built = jobs.into_par_iter().map(|Job { unit, path }| {
        let compile = |analysis: &Analysis| match path {
            Some(_) => arguments.compile(analysis, &names).map(Some),
            None => Ok(None),
        };
        let (artifact, diagnostics) = analyzer.analyze(unit).finish(&arguments.code.options(), compile);
        let (mut output, mut failure) = (None, None);
        if let (Some(artifact), Some(path)) = (artifact.flatten(), path) {
            match artifact.write(&path, arguments.target.kind(), &outputs) {
                Ok(()) => output = Some(path),
                Err(cause) => failure = Some(cause),
            }
        }
        (Report { unit, diagnostics, output }, failure)
    });
    let (reports, failures): (Vec<_>, Vec<_>) = built.unzip();
    let mut notes = [project.notes(), names.notes()].concat();
    if arguments.target == Target::Mwscript {
        notes.extend(project.note_on_turns());
    }
    let verdict = report::print(&project, &reports, arguments.inputs.format, &notes, "compiled")?;
    match failures.into_iter().flatten().next() {
        Some(first) => Err(first),
        None => Ok(verdict),
    }
}
