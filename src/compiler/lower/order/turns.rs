//! Lets questions take turns, because the game has one message box and gives its answer to whoever reads it first.
//!
//! The shared global holds the ticket of the open question. When that has been answered, it holds the same number
//! below zero, so no ticket is given out twice. Mods of any release play together, so these rules must not change.

use super::Orderer;
use super::wait::query;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::value::Type;
use crate::compiler::checked::Turns;
use crate::compiler::lower::flow::{Branch, Flow, Flows, Site};
use crate::compiler::typed::{Action, Expression, Place, Variable};

/// The ticket of a question that has not been shown. It is not 0, since a game that was saved before questions took
/// turns has 0 both there and in the global, and its box is open.
const NO_TICKET: i32 = -1;
/// Tickets are even, so the global never holds [`NO_TICKET`].
const TICKET_STEP: i32 = 2;
/// After this many frames without a menu, the open question has lost its box or its asker.
const PATIENCE: i32 = 3;

pub(super) struct Question<'a> {
    /// Opens its box.
    pub(super) show: Flow<'a>,
    pub(super) button_count: Expression<'a>,
    /// Stores the game's answer in `pressed`.
    pub(super) read_answer: Flow<'a>,
    pub(super) pressed: Variable<'a>,
}

/// One question's place in the queue.
struct Asker<'a> {
    /// The global.
    open_ticket: Variable<'a>,
    ticket: Variable<'a>,
    /// How many frames in a row have had no menu.
    idle: Variable<'a>,
    site: Site,
}

impl<'a> Orderer<'a, '_, '_> {
    /// Joins the queue in `out`, and gives a poll that returns until the question has been shown and answered.
    pub(super) fn poll_in_turn(
        &mut self,
        Question { show, button_count, read_answer, pressed }: Question<'a>,
        Turns { global, menu_mode }: Turns<'a>,
        site: Site,
        out: &mut Flows<'a>,
    ) -> Flows<'a> {
        let span = site.span;
        // They are floats because an integer that outlasts a frame makes more updates restart the wait.
        let asker = self.scoped(|orderer| Asker {
            open_ticket: Variable { ty: global.ty, place: Place::Global(&global.name) },
            ticket: orderer.locals.temporary("scrib_ticket", Type::Float),
            idle: orderer.locals.temporary("scrib_idle", Type::Float),
            site,
        });
        out.extend([site.store_int(&asker.ticket, NO_TICKET), site.store_int(&asker.idle, 0)]);

        let one_more = asker.idle.load(span).plus(1);
        let idle_frames = one_more.with(Operator::Multiply, query(menu_mode, span).logical_not());
        // A button that this question lacks belongs to a box that has displaced it.
        let is_foreign = pressed.load(span).compared(Comparison::GreaterOrEqual, button_count);
        let is_unanswered =
            pressed.load(span).compared_to(Comparison::Less, 0).with(Operator::Add, is_foreign);
        vec![
            site.store(&asker.idle, idle_frames),
            site.store_int(&pressed, -1),
            asker.look_at_turn(read_answer),
            site.when(is_unanswered, vec![asker.take_turn_if_due(show), site.act(Action::Return)]),
            site.store(&asker.open_ticket, asker.ticket.load(span).negated()),
        ]
    }
}

impl<'a> Asker<'a> {
    /// Only the open question reads the answer. If none is open, there is no need for patience.
    fn look_at_turn(&self, read_answer: Flow<'a>) -> Flow<'a> {
        let span = self.site.span;
        let is_ours = self.open_ticket.load(span).compared(Comparison::Equal, self.ticket.load(span));
        let is_free = self.open_ticket.load(span).compared_to(Comparison::LessOrEqual, 0);
        let branches = vec![
            Branch { condition: is_ours, body: vec![read_answer] },
            Branch { condition: is_free, body: vec![self.site.store_int(&self.idle, PATIENCE)] },
        ];
        Flow::If { branches, otherwise: Vec::new(), site: self.site }
    }

    fn take_turn_if_due(&self, show: Flow<'a>) -> Flow<'a> {
        let (site, span) = (self.site, self.site.span);
        let open = || self.open_ticket.load(span);
        let take_turn = vec![
            site.when(
                open().compared_to(Comparison::Less, 0),
                vec![site.store(&self.open_ticket, open().negated())],
            ),
            site.store(&self.open_ticket, open().plus(TICKET_STEP)),
            site.store(&self.ticket, open()),
            site.store_int(&self.idle, 0),
            show,
        ];
        site.when(self.idle.load(span).compared_to(Comparison::GreaterOrEqual, PATIENCE), take_turn)
    }
}
