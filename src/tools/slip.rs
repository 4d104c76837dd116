//! Tells a slip of the hand in an id from another id that only looks like it.

/// Whether one character is wrong, missing, too many or swapped with the next, or there are stray blanks at an end.
pub(super) fn is_slip(written: &str, known: &str) -> bool {
    /// Among shorter words, such as `fish` and `dish`, one letter makes another word.
    const SHORTEST: usize = 6;
    let (written, known) = (written.trim(), known.trim());
    if written.chars().count().abs_diff(known.chars().count()) > 1 {
        return false;
    }
    let [written, known] = [written, known].map(str::to_ascii_lowercase);
    written == known
        || strsim::osa_distance(&written, &known) == 1
            && (written.len().max(known.len()) >= SHORTEST
                || sorted_letters(&written) == sorted_letters(&known))
            && !are_siblings(&written, &known)
}

fn sorted_letters(id: &str) -> Vec<u8> {
    let mut letters = id.as_bytes().to_vec();
    letters.sort_unstable();
    letters
}

/// Whether they are two of a series, as `chest_01` and `chest_02` are, or `boot_l` and `boot_r`.
pub(super) fn are_siblings(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(str::to_ascii_lowercase);
    let parts = |id: &str| -> (String, String) { id.chars().partition(char::is_ascii_digit) };
    let ((number, rest), (other_number, other_rest)) = (parts(&one), parts(&other));
    if rest == other_rest {
        // `gold_01` is a slip for `gold_001`.
        return number.trim_start_matches('0') != other_number.trim_start_matches('0');
    }
    let (shorter, longer) = if one.len() > other.len() { (other, one) } else { (one, other) };
    let (shorter, longer) = (shorter.as_bytes(), longer.as_bytes());
    // Otherwise they must differ in one character, which is a digit or a letter that stands alone.
    let at = shorter.iter().zip(longer).take_while(|(a, b)| a == b).count();
    let is_replaced = shorter.len() == longer.len();
    if shorter[at + usize::from(is_replaced)..] != longer[at + 1..] {
        return false;
    }
    let is_letter = |at: Option<usize>| at.and_then(|at| longer.get(at)).is_some_and(u8::is_ascii_alphabetic);
    let is_number = longer[at].is_ascii_digit() || is_replaced && shorter[at].is_ascii_digit();
    is_number || is_letter(Some(at)) && !is_letter(at.checked_sub(1)) && !is_letter(Some(at + 1))
}
