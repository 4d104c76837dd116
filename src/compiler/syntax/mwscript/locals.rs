//! Finds a script's locals by name. Most scripts have so few that comparing is quicker than hashing.

use crate::base::name::{NameMap, same};

const FEW: usize = 8;

/// Numbers the names in the order in which they are added.
#[derive(Default)]
pub(crate) struct LocalNames<'a> {
    count: usize,
    first: [&'a str; FEW],
    rest: NameMap<'a, usize>,
}

impl<'a> LocalNames<'a> {
    pub(crate) fn push(&mut self, name: &'a str) {
        match self.first.get_mut(self.count) {
            Some(place) => *place = name,
            None => self.rest.insert(name, self.count),
        }
        self.count += 1;
    }

    #[inline]
    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        let first = &self.first[..self.count.min(FEW)];
        match first.iter().position(|local| same(local, name)) {
            None if self.count > FEW => self.rest.get(name).copied(),
            found => found,
        }
    }

    pub(crate) fn contains(&self, name: &str) -> bool {
        self.position(name).is_some()
    }
}
