//! What the page can hand over: MWScript, a `.mwb` and a plugin. Bytes are given in Base64.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::Outcome;
use super::workspace::{Workspace, analyze, compile};
use crate::compiler::backend::mwscript::{self, GameNames};
use crate::compiler::{Analysis, Options};
use crate::game::plugin::write;
use crate::tools::lint::GameEngine;
use crate::tools::project::{Analyzer, Project, packing};

/// The script's text as a plugin would have it.
pub(super) fn mwscript(workspace: &Workspace, script: &str) -> Outcome<String> {
    let project = project_to_pack(workspace)?;
    text_of(analyze(&project, script)?, &project.game_names(&Options::default())?)
}

pub(super) fn bytecode(workspace: &Workspace, script: &str) -> Outcome<String> {
    let project = workspace.project()?;
    let compiled = compile(analyze(&project, script)?, |analysis| analysis.words(&Options::default()))?;
    Ok(BASE64_STANDARD.encode(compiled.bytecode.to_bytes()))
}

/// What `scrib pack -o` makes where it finds no master.
pub(super) fn plugin(workspace: &Workspace) -> Outcome<String> {
    let project = project_to_pack(workspace)?;
    let Project { manifest, code_page, .. } = &project;
    let names = project.game_names(&Options::default())?;
    let analyzer = Analyzer::new(&project.environment);
    let mut records = packing::globals(&project, &[])?;
    for unit in &project.units {
        if !unit.is_script() {
            compile(analyzer.analyze(unit), |_| Ok(()))?;
            continue;
        }
        let text = text_of(analyzer.analyze(unit), &names)?;
        let packed = packing::script(&project, &unit.id, &write::composed(&text, code_page));
        records.push(packed.map_err(|cause| format!("cannot pack `{}`: {cause}", unit.id))?);
    }
    records.extend(packing::start_scripts(&project, &[])?);
    let masters = Vec::from_iter(manifest.masters.iter().map(|name| (&**name, 0)));
    let empty = write::empty(&manifest.author, &manifest.description, &masters, code_page)?;
    let merged = write::merge(&empty, &records, code_page).map_err(|error| error.to_string())?;
    Ok(BASE64_STANDARD.encode(merged.bytes))
}

fn project_to_pack(workspace: &Workspace) -> Outcome<Project> {
    let project = workspace.project_for_game()?;
    project.manifest.game.require_morrowind("MWScript for a plugin")?;
    if project.manifest.engine == GameEngine::Original {
        return Err("the playground packs only for OpenMW; for the original engine, use `scrib pack`".into());
    }
    Ok(project)
}

/// MWScript ships as its author wrote it.
fn text_of(analysis: Analysis, names: &GameNames) -> Outcome<String> {
    compile(analysis, |analysis| {
        if analysis.source.is_dialect() {
            mwscript::write_among(analysis, names)
        } else {
            Ok(analysis.source.text().to_owned())
        }
    })
}
