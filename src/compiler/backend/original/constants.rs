//! The names that the code stores as numbers. Each list has one name a line, in the order of the numbers, from 0.

/// The game settings that name the magic effects.
pub(crate) fn effect_names() -> std::str::Lines<'static> {
    include_str!("effects.txt").lines()
}

pub(super) fn effect(name: &str) -> Option<usize> {
    effect_names().position(|known| known.eq_ignore_ascii_case(name))
}

pub(super) fn animation_group(name: &str) -> Option<usize> {
    include_str!("animations.txt").lines().position(|known| known.eq_ignore_ascii_case(name))
}
