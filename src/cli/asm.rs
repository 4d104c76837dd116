//! `scrib asm`

use std::path::PathBuf;

use super::disk::Disk;
use super::output::{Kind, Outputs};
use super::program::RevisionOption;
use super::settings::Settings;
use super::{Outcome, Verdict, report};
use crate::tools::assembler::assemble;
use crate::tools::project::files;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A listing, or `-` for standard input
    file: PathBuf,
    /// The bytecode file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Replace that file even if it is not bytecode
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    revision: RevisionOption,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn main(Arguments { file, output, force, revision, settings }: &Arguments) -> Outcome {
    let project = settings.load_project(|loader| loader.without_scripts())?;
    let mut outputs = Outputs::new(*force);
    outputs.protect_project(&project);
    outputs.protect(file);
    let (source, _) = files::read_source(&Disk, file, project.code_page)?;
    match assemble(&source, revision.revision, project.environment.functions()) {
        Ok(bytecode) => {
            outputs.write(output, Kind::Bytecode, &bytecode.to_bytes())?;
            Ok(Verdict::Success)
        }
        Err(errors) => {
            report::show(&source, &errors)?;
            Ok(Verdict::ScriptFailed)
        }
    }
}
