//! Finds the scripts that would never run unless they were started by hand.

use super::{Project, Unit};
use crate::base::name::NameMap;
use crate::compiler::syntax;

impl Project {
    /// Of `ids`, the scripts in files of their own that nothing attaches or starts. Whoever names one wants to see it run.
    pub(crate) fn stray_scripts<'i>(
        &self,
        ids: impl Iterator<Item = &'i str>,
    ) -> impl Iterator<Item = &'i str> {
        let mut claimed = NameMap::default();
        let attached = self.environment.scripted_objects().map(|(_, script)| script);
        attached.chain(self.environment.start_scripts()).for_each(|id| claimed.insert(id, ()));
        for units in self.units.chunk_by(Unit::shares_source) {
            let unit = &units[0];
            if unit.storage.is_none() {
                claimed.insert(&*unit.id, ());
            }
            let mut follows_start = false;
            syntax::each_name_in(&unit.source, |_, name| {
                if std::mem::replace(&mut follows_start, name.eq_ignore_ascii_case("StartScript"))
                    && (units.len() > 1 || !name.eq_ignore_ascii_case(&unit.id))
                {
                    claimed.insert(name, ());
                }
            });
        }
        ids.filter(move |id| !claimed.contains(id))
    }
}
