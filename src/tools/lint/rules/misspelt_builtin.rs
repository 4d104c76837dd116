use super::prelude::*;
use crate::base::name::{NameMap, lower_case};

lint! {
    /// An unknown name is one slip away from an engine function or a known global. While masters are missing it would
    /// otherwise be taken for one of their globals. If it is none, it reads as 0.
    Always "misspelt-builtin"
}

fn check(context: &Context, found: &mut Diagnostics) {
    /// Shorter names are too often alike by chance.
    const SHORTEST: usize = 7;
    let environment = context.environment;
    let mut seen = NameMap::default();
    for (variable, _) in context.variable_uses().take(crate::base::limits::SUGGESTIONS) {
        let Place::Global(name) = variable.place else { continue };
        if name.len() < SHORTEST || environment.global(name).is_some() || seen.contains(name) {
            continue;
        }
        seen.insert(name, ());
        let functions = environment
            .functions()
            .iter()
            .filter(|function| function.result.is_some())
            .map(|function| &*function.name);
        // A plugin's globals come in numbered families, so only those with documentation count.
        let globals = environment
            .global_names()
            .filter(|known| environment.global(known).is_some_and(|known| !known.documentation.is_empty()));
        let similar = crate::base::name::nearest(name, functions.chain(globals));
        if let Some(span) = context.source.span_of(name)
            && similar
                .is_some_and(|similar| strsim::osa_distance(&lower_case(name), &lower_case(similar)) == 1)
        {
            found.push(
                LINT.at(span, format!("`{name}` is probably misspelt"))
                    .with_label("no loaded file has this name")
                    .suggesting(similar),
            );
        }
    }
}
