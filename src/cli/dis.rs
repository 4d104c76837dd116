//! `scrib dis`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;

use super::disk::Disk;
use super::program::{CodeOptions, Scripts};
use super::settings::Settings;
use super::{Failure, Outcome, Verdict, even_if_unread, print_notes, recompile, report};
use crate::base::diagnostic::printable;
use crate::base::function::Functions;
use crate::compiler::stages::{self, Stage};
use crate::game::plugin::write::StoredBytecode;
use crate::game::world::{Executable, TargetCode};
use crate::runtime::bytecode::Listing;
use crate::runtime::{original, vm16};
use crate::tools::project::{Analyzer, Project, Unit, files};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A script's source, a plugin or a compiled file
    file: PathBuf,
    /// Print this stage of compiling it
    #[arg(long, value_name = "NAME", default_value = CODE, value_parser = stage_names())]
    stage: String,
    /// With `original`, list the bytecode that a plugin holds for Morrowind.exe
    #[arg(long, value_parser = ["original"], conflicts_with_all = ["stage", "level", "revision"])]
    target: Option<String>,
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    settings: Settings,
}

/// The stage after all of the compiler's own: a back end's code.
const CODE: &str = "code";

fn stage_names() -> PossibleValuesParser {
    PossibleValuesParser::new(Stage::ALL.map(Stage::name).into_iter().chain([CODE]))
}

pub(super) fn main(arguments: &Arguments) -> Outcome {
    if arguments.target.is_some() {
        return print_original(arguments);
    }
    match Stage::ALL.into_iter().find(|stage| stage.name() == arguments.stage) {
        Some(stage) => print_stage(arguments, stage),
        None => print_code(arguments),
    }
}

/// Prints the diagnostics, also those of a dialect file that has no script: a mistake may be why it has none.
fn compile(Arguments { file, code, settings, .. }: &Arguments) -> Outcome<Scripts> {
    let mut scripts = Scripts::open(std::slice::from_ref(file), settings, *code, false)?;
    for unit in &scripts.project.units {
        if unit.source.is_dialect() && !unit.is_script() {
            let diagnostics = unit.analyze(&scripts.project.environment).diagnostics;
            if diagnostics.has_errors() {
                scripts.broken.push(unit.id.clone());
            }
            report::show(&unit.source, &diagnostics.into_sorted())?;
        }
    }
    Ok(scripts)
}

fn print_code(arguments: &Arguments) -> Outcome {
    let scripts = compile(arguments)?;
    if scripts.given.is_empty() && scripts.broken.is_empty() {
        return Err(Failure::on("list", &arguments.file, "it has no script to list"));
    }
    let are_several = scripts.given.names().nth(1).is_some();
    for (id, script) in scripts.given.iter() {
        print(are_several.then_some(id), &listing(script, scripts.project.environment.functions()))?;
    }
    Ok(Verdict::failed_if(!scripts.broken.is_empty()))
}

fn print_original(Arguments { file, settings, .. }: &Arguments) -> Outcome {
    let project = recompile::open_plugin(file, settings, "`--target original`")?;
    let scripts = project.stored_scripts(&Disk, file)?;
    if scripts.is_empty() {
        return Err(Failure::on("list", file, "it has no script to list"));
    }
    let decode = |text: &[u8]| project.code_page.decode_without_bom_handling(text).0.into_owned();
    for script in scripts {
        let listing = match &script.bytecode {
            StoredBytecode::Present(program) => original::listing(program, &decode),
            StoredBytecode::Missing => "; no bytecode\n".to_owned(),
            StoredBytecode::Unread => {
                return Err(Failure::on(
                    "list",
                    file,
                    "bytecode in JSON is not read; convert the plugin with tes3conv",
                ));
            }
        };
        print(Some(&script.id), &listing)?;
    }
    Ok(Verdict::Success)
}

fn print_stage(arguments: &Arguments, stage: Stage) -> Outcome {
    let Arguments { file, code, .. } = arguments;
    let name = stage.name();
    if files::is_compiled(file) {
        let file = file.display();
        return Err(format!("{file} is compiled already, so it has no `{name}` stage, only `{CODE}`").into());
    }
    if stage == Stage::Optimized && !code.options().optimize {
        return Err(format!("-O0 leaves out the `{name}` stage; `typed` shows what it compiles").into());
    }
    // This compiles each script to the end, so every stage has the same diagnostics and the same status.
    let Scripts { project, broken, .. } = compile(arguments)?;
    let has_errors = !broken.is_empty();

    let units = units_to_print(&project, stage)?;
    if units.is_empty() && !has_errors {
        return Err(format!("found no script, so there is no `{name}` stage to print").into());
    }
    let analyzer = Analyzer::new(&project.environment);
    for unit in &units {
        let title = if shows_whole_file(unit, stage) { unit.source.name() } else { &unit.id };
        match stages::print(analyzer.analyze(unit), stage) {
            Some(text) => print((units.len() > 1).then_some(title), &text)?,
            None => print_notes(&[format!("an error stops `{title}` before the `{name}` stage")])?,
        }
    }
    Ok(Verdict::failed_if(has_errors))
}

/// Where a stage shows a whole file, one unit stands for all of that file. Fails if the stage does not apply.
fn units_to_print(project: &Project, stage: Stage) -> Outcome<Vec<&Unit>> {
    let (mut units, name) = (Vec::<&Unit>::new(), stage.name());
    for unit in &project.units {
        if shows_whole_file(unit, stage) {
            if units.last().is_none_or(|last| last.file != unit.file) {
                units.push(unit);
            }
        } else if unit.is_script() {
            if stage.is_lowering() && !unit.source.is_dialect() {
                let id = &unit.id;
                return Err(format!("`{id}` is MWScript, and only the dialect has the `{name}` stage").into());
            }
            units.push(unit);
        }
    }
    Ok(units)
}

fn shows_whole_file(unit: &Unit, stage: Stage) -> bool {
    unit.source.is_dialect() && stage.is_of_whole_file()
}

fn print(title: Option<&str>, text: &str) -> Outcome<()> {
    let heading = title.map(|title| format!("; {title}\n")).unwrap_or_default();
    even_if_unread(io::stdout().write_all(printable(&(heading + text)).as_bytes()))
}

pub(super) fn listing(script: &Executable, functions: &Functions) -> String {
    match &script.code {
        TargetCode::Words(bytecode) => {
            Listing { bytecode, symbols: script.symbols.as_ref(), functions }.to_string()
        }
        TargetCode::Sixteen(image) => vm16::listing(image, script.symbols.as_ref(), functions),
    }
}
