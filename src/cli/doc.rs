//! `scrib doc`

use std::io::{self, Write};

use super::settings::Settings;
use super::{Outcome, Verdict};
use crate::base::diagnostic::printable;
use crate::base::name::did_you_mean;
use crate::compiler::environment::Environment;
use crate::tools::reference;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A function or a global; with none, every function is listed
    name: Option<String>,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn main(Arguments { name, settings }: &Arguments) -> Outcome {
    let environment = settings.load_project(|loader| loader.without_scripts())?.environment;
    let text = match name {
        Some(name) => entry(name, &environment)?,
        None => {
            environment.functions().iter().map(|function| reference::signature(function) + "\n").collect()
        }
    };
    io::stdout().write_all(printable(&text).as_bytes())?;
    Ok(Verdict::Success)
}

fn entry(name: &str, environment: &Environment) -> Outcome<String> {
    let functions = environment.functions();
    if let Some(function) = functions.named(name) {
        let (signature, description) = (reference::signature(function), reference::description(function));
        let simulation = reference::simulation(function, environment);
        return Ok(format!(
            "{signature}\n\n{description}\n\nIn `scrib run` and `scrib test` it is {simulation}.\n"
        ));
    }
    if let Some(global) = environment.global(name) {
        return Ok(format!("global {} {}\n\n{}\n", global.ty, global.name, global.documentation));
    }
    let hint = did_you_mean(name, functions.names().chain(environment.global_names()));
    Err(format!("there is no function or global `{name}`{hint}").into())
}
