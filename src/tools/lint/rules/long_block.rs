use super::prelude::*;

lint! {
    /// A branch or a loop has more than 255 statements. The original engine's bytecode counts them in one byte.
    Original "long-block"
}

fn check(context: &Context, found: &mut Diagnostics) {
    found.extend(context.original_flaws(&[FlawKind::LongBlock], &LINT).into_iter());
}
