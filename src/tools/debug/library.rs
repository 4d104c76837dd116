//! A project's scripts, compiled for the debugger.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::compiler::{Analysis, Compiled, probes};
use crate::game::world::Executable;
use crate::tools::project::{Analyzer, Project, Unit};

/// `generate` is the back end. `None` if the script has errors, or its probes would take it past a limit.
pub(crate) fn compile_with_probes<'p>(
    unit: &'p Unit,
    analyzer: &Analyzer<'p>,
    generate: impl FnOnce(Analysis) -> Option<Compiled>,
) -> Option<Executable> {
    let mut analysis = analyzer.analyze(unit);
    let info = probes::insert(&mut analysis, Arc::clone(&unit.source))?;
    Some(Executable { debug: Some(Arc::new(info)), ..generate(analysis)?.into() })
}

/// The lines at which the world can stop, in each source whose name is wanted.
pub(crate) fn lines_with_code(project: &Project, mut is_wanted: impl FnMut(&str) -> bool) -> BTreeSet<usize> {
    let (analyzer, mut lines) = (Analyzer::new(&project.environment), BTreeSet::new());
    for unit in project.all_units().filter(|unit| unit.is_script() || unit.is_result()) {
        let source = &unit.source;
        if !is_wanted(source.name()) && !source.parts.iter().any(|part| is_wanted(&part.name)) {
            continue;
        }
        let Some(info) = probes::insert(&mut analyzer.analyze(unit), Arc::clone(source)) else { continue };
        let stops = info.points.iter().filter(|point| !point.is_after_statement);
        lines.extend(stops.filter(|point| is_wanted(source.name_at(point.offset))).map(|point| point.line));
    }
    lines
}
