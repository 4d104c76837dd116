//! Watches a script being lowered, and prints what one of the passes makes.

use super::page::Page;
use super::{Stage, checked, typed};
use crate::compiler::checked::{Module, Script};
use crate::compiler::lower::flow::Flow;
use crate::compiler::lower::inline::Inlined;
use crate::compiler::lower::locals::Locals;
use crate::compiler::lower::{self, Observer};
use crate::compiler::typed::Block;

/// `None` if an error stops the script before `wanted`.
pub(super) fn print<'a>(module: &Module<'a>, script: &Script<'a>, wanted: Stage) -> Option<String> {
    if module.diagnostics.has_errors() || script.diagnostics.has_errors() {
        return None;
    }
    let mut watcher = Watcher { module, script, wanted, page: Page::new(module.source), is_reached: false };
    // The analysis has reported any limit that this meets. The passes before that one can still be shown.
    let _ = lower::observed_script(module, script, &mut watcher);
    watcher.is_reached.then(|| watcher.page.finish())
}

struct Watcher<'w, 'a> {
    module: &'w Module<'a>,
    script: &'w Script<'a>,
    wanted: Stage,
    page: Page<'a>,
    is_reached: bool,
}

impl<'a> Watcher<'_, 'a> {
    fn print_if_wanted(&mut self, stage: Stage, body: &[impl typed::Step], locals: &Locals<'a>) {
        if stage == self.wanted {
            let locals = locals.named(self.module.environment);
            typed::print_script(&mut self.page, Some(self.script.name), &locals, body);
            self.is_reached = true;
        }
    }
}

impl<'a> Observer<'a> for Watcher<'_, 'a> {
    fn after_inline(&mut self, inlined: &Inlined<'_, 'a>) {
        // The origins in all the later passes refer to these.
        self.page.set_calls(&inlined.calls);
        if self.wanted == Stage::Inlined {
            checked::print_inlined(&mut self.page, self.module, self.script, &inlined.body);
            self.is_reached = true;
        }
    }

    fn after_order(&mut self, body: &[Flow<'a>], locals: &Locals<'a>) {
        self.print_if_wanted(Stage::Ordered, body, locals);
    }

    fn after_exits(&mut self, body: &[Flow<'a>], locals: &Locals<'a>) {
        self.print_if_wanted(Stage::Exits, body, locals);
    }

    fn after_waits(&mut self, body: &Block<'a>, locals: &Locals<'a>) {
        self.print_if_wanted(Stage::Waits, body, locals);
    }
}
