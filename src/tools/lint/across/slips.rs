//! Finds the known id that an unknown one is one slip away from, without comparing it with each.

use crate::compiler::environment::{Environment, RecordKind};
use crate::tools::slip::is_slip;

/// Longer ids are left out, since each costs an entry for every byte.
const LONGEST: usize = 64;

/// Two ids that are one slip apart are equal once each has lost at most one byte.
pub(in crate::tools::lint) struct Slips {
    ids: Vec<String>,
    /// The hash of each such shortened id, with a position in `ids`, in order.
    shortened: Vec<(u32, u32)>,
    /// The ids that came later, which are compared one by one.
    added: Vec<String>,
}

impl Slips {
    pub(in crate::tools::lint) fn of(environment: &Environment) -> Slips {
        let all = environment
            .record_ids()
            .chain(environment.ids_of_category("script"))
            .chain(environment.global_names());
        let ids = Vec::from_iter(all.map(str::to_owned));
        let mut shortened = Vec::with_capacity(ids.iter().map(|id| id.len().min(LONGEST) + 1).sum());
        for (position, id) in ids.iter().enumerate() {
            shortened.extend(hashes(id).into_iter().map(|hash| (hash, position as u32)));
        }
        // One comparison of 64 bits sorts much faster than two of 32.
        shortened.sort_unstable_by_key(|&(hash, position)| u64::from(hash) << 32 | u64::from(position));
        Slips { ids, shortened, added: Vec::new() }
    }

    /// False if so many have been added that it is better to start afresh. An id that is gone may stay, since the
    /// environment has the last word.
    pub(in crate::tools::lint) fn try_add(&mut self, id: &str) -> bool {
        const MOST_ADDED: usize = 1000;
        self.added.retain(|other| !other.eq_ignore_ascii_case(id));
        self.added.push(id.to_owned());
        self.added.len() <= MOST_ADDED
    }

    /// The id of this category that `id` most likely stands for.
    pub(in crate::tools::lint) fn meant_by(
        &self,
        id: &str,
        category: &str,
        environment: &Environment,
    ) -> Option<&str> {
        let alike = hashes(id).into_iter().flat_map(|hash| {
            let from = &self.shortened[self.shortened.partition_point(|&(other, _)| other < hash)..];
            from.iter().take_while(move |&&(other, _)| other == hash)
        });
        let added = self.added.iter().filter(|added| added.len().max(id.len()) <= LONGEST);
        let known = added.chain(alike.map(|&(_, position)| &self.ids[position as usize])).map(String::as_str);
        // Of several, the first by the alphabet, so that the order in which they came does not matter.
        known
            .filter(|known| is_slip(id, known) && is_of_category(known, category, environment))
            .min_by_key(|known| known.to_ascii_lowercase())
    }
}

pub(super) fn is_of_category(id: &str, category: &str, environment: &Environment) -> bool {
    match category {
        "global" => environment.global(id).is_some(),
        "script" => environment.script(id).is_some(),
        "object or script" => environment.has_id(id),
        _ => {
            let wanted = RecordKind::of_category(category);
            environment.kinds_of(id).iter().any(|kind| *kind == RecordKind::Declared || wanted.contains(kind))
        }
    }
}

/// The hashes of `id` without its first byte, without its second and so on, and then of all of it.
fn hashes(id: &str) -> Vec<u32> {
    const BASE: u64 = 0x9E37_79B9_7F4A_7C15;
    if id.len() > LONGEST {
        return Vec::new();
    }
    // A hash is the sum of the bytes, each times a power of `BASE`. Moving the gap on changes only one of them.
    let id = id.trim().as_bytes();
    let byte = |at: usize| u64::from(id.get(at).map_or(0, u8::to_ascii_lowercase));
    let mut sum = (1..id.len()).rev().fold(0u64, |sum, at| sum.wrapping_add(byte(at)).wrapping_mul(BASE));
    let (mut hashes, mut power) = (Vec::with_capacity(id.len() + 1), BASE);
    for gap in 0..=id.len() {
        hashes.push((sum >> 32) as u32);
        sum = sum.wrapping_add(byte(gap).wrapping_sub(byte(gap + 1)).wrapping_mul(power));
        power = power.wrapping_mul(BASE);
    }
    hashes
}

#[test]
fn each_hash_is_that_of_the_id_without_one_byte() {
    let whole = |id: &str| *hashes(id).last().unwrap();
    assert_eq!(hashes(" LaMp"), ["amp", "lmp", "lap", "lam", "lamp"].map(whole));
    assert_ne!(whole("lamp"), whole("palm"));
}
