//! Names, which ignore ASCII case everywhere in the language.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use indexmap::{Equivalent, IndexMap};
use rustc_hash::FxBuildHasher;

/// A name that compares and hashes without regard to ASCII case.
#[derive(Clone, Copy, Debug)]
struct Caseless<T>(T);

impl<T: AsRef<str>> Hash for Caseless<T> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Setting bit 5 folds letters eight at a time. It merges a few marks too, which only costs a probe.
        const FOLD: u64 = 0x2020_2020_2020_2020;
        let bytes = self.0.as_ref().as_bytes();
        let tail = match (bytes.last_chunk::<8>(), bytes.first_chunk::<4>(), bytes.last_chunk::<4>()) {
            // Ids often differ only at the end, and the hasher spreads the low bits best.
            (Some(last), ..) => u64::from_be_bytes(*last),
            (None, Some(first), Some(last)) => {
                u64::from(u32::from_le_bytes(*first)) << 32 | u64::from(u32::from_le_bytes(*last))
            }
            _ => bytes.iter().fold(0, |packed, &byte| packed << 8 | u64::from(byte)),
        };
        for chunk in bytes.as_chunks::<8>().0 {
            state.write_u64(u64::from_le_bytes(*chunk) | FOLD);
        }
        state.write_u64(tail | FOLD);
    }
}

impl<T: AsRef<str>> PartialEq for Caseless<T> {
    fn eq(&self, other: &Self) -> bool {
        same(self.0.as_ref(), other.0.as_ref())
    }
}

impl<T: AsRef<str>> Eq for Caseless<T> {}

impl Equivalent<Caseless<Cow<'_, str>>> for Caseless<&str> {
    #[inline]
    fn equivalent(&self, key: &Caseless<Cow<'_, str>>) -> bool {
        same(self.0, &key.0)
    }
}

/// Whether two names are the same but for case. It compares eight bytes at a time where it can.
#[inline]
pub(crate) fn same(a: &str, b: &str) -> bool {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    if a.len() != b.len() {
        return false;
    }
    let (Some(a_last), Some(b_last)) = (a.last_chunk::<8>(), b.last_chunk::<8>()) else {
        return a.iter().zip(b).all(|(a, b)| a == b || a.eq_ignore_ascii_case(b));
    };
    same_chunks(a_last, b_last) && a.as_chunks().0.iter().zip(b.as_chunks().0).all(|(a, b)| same_chunks(a, b))
}

/// Looks only at the bytes that differ, each of which must be a letter in the other case.
#[inline(always)]
fn same_chunks(a: &[u8; 8], b: &[u8; 8]) -> bool {
    let mut difference = u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b);
    while difference != 0 {
        let at = difference.trailing_zeros() as usize / 8;
        if a[at] ^ b[at] != 0x20 || !a[at].is_ascii_alphabetic() {
            return false;
        }
        difference &= difference - 1;
    }
    true
}

/// A map from names to values that keeps the order of insertion and the first spelling of each name.
#[derive(Clone, Debug)]
pub(crate) struct NameMap<'a, V>(IndexMap<Caseless<Cow<'a, str>>, V, FxBuildHasher>);

impl<V> Default for NameMap<'_, V> {
    fn default() -> Self {
        NameMap(IndexMap::default())
    }
}

impl<'a, N: Into<Cow<'a, str>>, V> FromIterator<(N, V)> for NameMap<'a, V> {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(entries: I) -> Self {
        NameMap(entries.into_iter().map(|(name, value)| (Caseless(name.into()), value)).collect())
    }
}

impl<'a, V> NameMap<'a, V> {
    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<&V> {
        self.0.get(&Caseless(name))
    }

    /// `name` as the map spells it.
    #[cfg(feature = "tools")]
    pub(crate) fn spelling_of(&self, name: &str) -> Option<&str> {
        self.0.get_key_value(&Caseless(name)).map(|(name, _)| &*name.0)
    }

    pub(crate) fn get_mut(&mut self, name: &str) -> Option<&mut V> {
        self.0.get_mut(&Caseless(name))
    }

    pub(crate) fn or_default(&mut self, name: impl Into<Cow<'a, str>>) -> &mut V
    where
        V: Default,
    {
        self.0.entry(Caseless(name.into())).or_default()
    }

    /// The entry at a position in the order of insertion.
    pub(crate) fn at_mut(&mut self, position: usize) -> Option<&mut V> {
        self.0.get_index_mut(position).map(|(_, value)| value)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn contains(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub(crate) fn insert(&mut self, name: impl Into<Cow<'a, str>>, value: V) {
        self.0.insert(Caseless(name.into()), value);
    }

    pub(crate) fn remove(&mut self, name: &str) {
        self.0.swap_remove(&Caseless(name));
    }

    /// Slower than `remove`, which moves the last entry into the gap.
    pub(crate) fn remove_in_order(&mut self, name: &str) -> Option<V> {
        self.0.shift_remove(&Caseless(name))
    }

    /// Drops the newest entries.
    #[cfg(feature = "tools")]
    pub(crate) fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn reserve(&mut self, additional: usize) {
        self.0.reserve(additional);
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &V)> {
        self.0.iter().map(|(name, value)| (&*name.0, value))
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = (&str, &mut V)> {
        self.0.iter_mut().map(|(name, value)| (&*name.0, value))
    }

    pub(crate) fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.0.values_mut()
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(|name| &*name.0)
    }
}

/// Whether `name` starts with `prefix`, but for case.
pub(crate) fn starts_with(name: &str, prefix: &str) -> bool {
    name.get(..prefix.len()).is_some_and(|start| same(start, prefix))
}

/// `name` in ASCII lower case, as ids are stored in bytecode.
pub(crate) fn lower_case(name: &str) -> Cow<'_, str> {
    if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        Cow::Owned(name.to_ascii_lowercase())
    } else {
        Cow::Borrowed(name)
    }
}

/// A name as a script must write it: in quotes, unless it is one plain word.
pub(crate) fn spelling(name: &str) -> String {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_plain { name.to_owned() } else { format!("\"{name}\"") }
}

/// The candidate that `name` is most likely a misspelling of, if any is close.
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// Longer names are not typos of anything, and comparing them takes quadratic time.
    const LONGEST: usize = 64;
    if name.len() > LONGEST {
        return None;
    }
    let name = lower_case(name);
    let allowed = (name.len() / 3).min(3);
    let own = character_set(&name);
    let mut best = None;
    for candidate in candidates {
        if candidate.len().abs_diff(name.len()) > allowed {
            continue;
        }
        // An edit brings in one character at most and takes out one, which rules out most candidates cheaply.
        let other = character_set(candidate);
        let differing = (own & !other).count_ones().max((other & !own).count_ones());
        if differing as usize > allowed || unmatched(&name, candidate) > allowed {
            continue;
        }
        let distance = strsim::osa_distance(&name, &lower_case(candidate));
        if distance <= allowed && best.is_none_or(|(least, _)| distance < least) {
            best = Some((distance, candidate));
        }
    }
    best.map(|(_, candidate)| candidate)
}

/// A bit for each byte that `text` has, whatever its case. Some bytes share a bit.
fn character_set(text: &str) -> u64 {
    text.bytes().fold(0, |set, byte| set | 1 << ((byte | 0x20) % 64))
}

/// A lower bound of the edit distance: the bytes of `a` that `b` has no match for, in any order and case. Only
/// ASCII counts, since one edit changes several bytes of any other character.
fn unmatched(a: &str, b: &str) -> usize {
    let slot = |byte: u8| usize::from(byte % 32);
    let mut spare = [0u8; 32];
    for byte in b.bytes() {
        spare[slot(byte)] = spare[slot(byte)].saturating_add(1);
    }
    let mut missing = 0;
    for byte in a.bytes().filter(u8::is_ascii) {
        match spare[slot(byte)].checked_sub(1) {
            Some(left) => spare[slot(byte)] = left,
            None => missing += 1,
        }
    }
    missing
}

/// The end of a message about an unknown name. It is empty if no candidate is near.
pub(crate) fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    nearest(name, candidates).map(|similar| format!("; did you mean `{similar}`?")).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_every_length_ignore_ascii_case_only() {
        let mut map = NameMap::default();
        let alphabet = "AbCdEfGhIjKlMnOpQrStUvWxYz";
        for length in 0..=alphabet.len() {
            map.insert(&alphabet[..length], length);
        }
        map.insert("Größe", 99);
        for length in 0..=alphabet.len() {
            assert_eq!(map.get(&alphabet[..length].to_uppercase()), Some(&length));
        }
        assert_eq!(map.get("gRößE"), Some(&99));
        assert_eq!(map.get("GRÖßE"), None);
    }

    #[test]
    fn names_may_differ_at_any_place_by_the_case_of_a_letter_only() {
        for at in 0..20 {
            let with = |character| format!("{}{character}{}", "x".repeat(at), "Y".repeat(19 - at));
            for (a, b) in [('a', 'A'), ('Z', 'z'), ('a', 'b'), ('a', 'C'), ('@', '`'), ('[', '{'), ('é', 'É')]
            {
                assert_eq!(same(&with(a), &with(b)), a.eq_ignore_ascii_case(&b), "{a} and {b} at {at}");
            }
        }
    }

    #[test]
    fn the_bound_is_never_above_the_edit_distance() {
        let word =
            || (0..fastrand::usize(..7)).map(|_| ['a', 'b', 'é'][fastrand::usize(..3)]).collect::<String>();
        fastrand::seed(1);
        for _ in 0..5_000 {
            let (a, b) = (word(), word());
            assert!(unmatched(&a, &b) <= strsim::osa_distance(&a, &b), "{a} and {b}");
        }
    }

    #[test]
    fn only_close_names_are_suggested() {
        assert_eq!(nearest("Tiemr", ["state", "timer"]), Some("timer"));
        assert_eq!(nearest("x", ["y"]), None);
        assert_eq!(nearest("lantern", ["state", "timer"]), None);
    }
}
