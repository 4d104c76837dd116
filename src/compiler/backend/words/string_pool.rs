//! Keeps each string once, in the form that the container stores.

use std::hash::BuildHasher;
use std::ops::Range;

use indexmap::IndexMap;
use indexmap::map::raw_entry_v1::{RawEntryApiV1, RawEntryMut};
use rustc_hash::FxBuildHasher;

#[derive(Default)]
pub(super) struct StringPool {
    /// The strings one after another, each with a NUL after it.
    block: String,
    /// Where each string is in `block`. The entries are hashed by the text there.
    places: IndexMap<Range<usize>, (), FxBuildHasher>,
}

impl StringPool {
    pub(super) fn with_capacity(strings: usize) -> Self {
        const USUAL_LENGTH: usize = 32;
        StringPool {
            block: String::with_capacity(strings * USUAL_LENGTH),
            places: IndexMap::with_capacity_and_hasher(strings, FxBuildHasher),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.places.len()
    }

    pub(super) fn into_block(self) -> String {
        self.block
    }

    /// The index of `text`, which is added if it is new.
    pub(super) fn text(&mut self, text: &str) -> usize {
        let start = self.block.len();
        self.block.push_str(text);
        self.keep_if_new(start)
    }

    /// The same for an id, which is stored in lower case.
    pub(super) fn id(&mut self, id: &str) -> usize {
        let start = self.block.len();
        self.block.push_str(id);
        self.block[start..].make_ascii_lowercase();
        self.keep_if_new(start)
    }

    /// Gives the index of the string from `start` to the end of the block.
    fn keep_if_new(&mut self, start: usize) -> usize {
        let (bytes, index) = (self.block.as_bytes(), self.places.len());
        let added = &bytes[start..];
        let hash = FxBuildHasher.hash_one(added);
        match self.places.raw_entry_mut_v1().from_hash(hash, |place| bytes[place.clone()] == *added) {
            RawEntryMut::Occupied(earlier) => {
                self.block.truncate(start);
                earlier.index()
            }
            RawEntryMut::Vacant(entry) => {
                entry.insert_hashed_nocheck(hash, start..bytes.len(), ());
                self.block.push('\0');
                index
            }
        }
    }
}
