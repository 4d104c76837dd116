//! Links, and the calls that lead from one to the next. This module holds all of the interpreter's `unsafe`.
//!
//! [`Chain::new`] verifies every field of every link, whichever operation will use it. So an [`Operation`] is safe code,
//! and a wrong one can compute nonsense but cannot stray. The guarantees, which the uses below cite:
//!
//! 1. A link's registers, and its array, are within the first `cell_count` cells. A run has that many.
//! 2. A link's target, and the `arms` links after that target, are links that were given.
//! 3. Two more links follow those that were given, and their handler only stops.
#![expect(unsafe_code)]

use std::hint::cold_path;

use crate::runtime::vm::instruction::Register;
use crate::runtime::vm::requests::Requests;

/// What an operation works on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Fields {
    /// Three operands, then the result. An array starts at the third.
    pub(super) registers: [Register; 4],
    pub(super) constants: [u32; 2],
    pub(super) array_length: u16,
    /// In a switch, the number of links in its table, leaving aside the last, which is for every other value.
    pub(super) arms: u8,
    /// In a division by a constant.
    pub(super) shift: u8,
}

pub(super) const ARRAY: usize = 2;
pub(super) const RESULT: usize = 3;

/// A link that has not been verified.
#[derive(Clone, Copy)]
pub(super) struct Draft {
    pub(super) handler: Handler,
    pub(super) fields: Fields,
    pub(super) target: usize,
}

#[derive(Debug)]
struct Link {
    handler: Handler,
    fields: Fields,
    /// From this link to its target.
    distance_in_bytes: i32,
}

/// One step's work.
pub(super) trait Operation: 'static {
    fn perform(state: &mut State<'_, '_>) -> Flow;
}

/// Where a run goes after an operation.
pub(super) enum Flow {
    Next,
    /// To the link's target, as this operation always does.
    Jump,
    /// As `Jump`, for the end of a loop.
    Repeat,
    /// To the link's target, as this operation sometimes does.
    Branch,
    /// To the target of this entry in the table at the link's target.
    Arm(u32),
    Finish,
    Fail,
    Pause,
}

/// Why a run came back. `Place` is a link, or its index.
pub(super) enum Stop<Place = usize> {
    Finished,
    /// The link's operation has changed nothing.
    Failed(Place),
    Paused(Place),
}

/// Does one or two operations, and ends by calling the next link's handler.
#[derive(Clone, Copy, Debug)]
pub(super) struct Handler(unsafe fn(*const Link, *mut u32, u32, f32, &mut Context<'_>) -> Stop<*const Link>);

impl Handler {
    pub(super) const fn single<A: Operation>() -> Handler {
        Handler(single::<A>)
    }

    /// `B` is the operation of the link that `A` goes on to, by [`Flow::Next`], [`Flow::Jump`] or [`Flow::Repeat`].
    pub(super) const fn pair<A: Operation, B: Operation>() -> Handler {
        Handler(pair::<A, B>)
    }
}

#[derive(Debug)]
pub(super) struct Chain {
    links: Box<[Link]>,
    cell_count: usize,
}

impl Chain {
    /// `None` if a link breaks a guarantee, or its target is too far away.
    pub(super) fn new(drafts: &[Draft], cell_count: usize) -> Option<Chain> {
        let mut links = Vec::with_capacity(drafts.len() + 2);
        for (index, &Draft { handler, fields, target }) in drafts.iter().enumerate() {
            let array_end = usize::from(fields.registers[ARRAY].0) + usize::from(fields.array_length);
            if fields.registers.iter().any(|register| usize::from(register.0) >= cell_count)
                || array_end > cell_count
                || target.checked_add(fields.arms.into())? >= drafts.len()
            {
                return None;
            }
            let distance = i32::try_from(target.checked_signed_diff(index)?).ok()?;
            let distance_in_bytes = distance.checked_mul(size_of::<Link>() as i32)?;
            links.push(Link { handler, fields, distance_in_bytes });
        }
        for _ in 0..2 {
            let handler = Handler(|_, _, _, _, _| Stop::Finished);
            links.push(Link { handler, fields: Fields::default(), distance_in_bytes: 0 });
        }
        (cell_count > 0).then(|| Chain { links: links.into(), cell_count })
    }

    /// Runs from the link at `start`, with `handler` in place of its own if there is one.
    #[inline(always)]
    pub(super) fn run(
        &self,
        start: usize,
        handler: Option<Handler>,
        cells: &mut [u32],
        fuel: &mut u64,
        requests: &mut dyn Requests,
    ) -> Stop {
        assert!(start + 2 < self.links.len() && cells.len() >= self.cell_count);
        let handler = handler.unwrap_or(self.links[start].handler);
        let first = self.links.as_ptr();
        let mut context =
            Context { cell_count: self.cell_count, fuel: *fuel, requests, head: first, head_address: 0 };
        // SAFETY: the assertion shows that the link is one that was given, and that there are enough cells. Both are
        // borrowed until the handler returns.
        let stop = unsafe { handler.0(first.add(start), cells.as_mut_ptr(), 0, 0.0, &mut context) };
        *fuel = context.fuel;
        let index = |link: *const Link| (link.addr() - first.addr()) / size_of::<Link>();
        match stop {
            Stop::Finished => Stop::Finished,
            Stop::Failed(link) => Stop::Failed(index(link)),
            Stop::Paused(link) => Stop::Paused(index(link)),
        }
    }
}

/// What is needed too seldom to travel in the processor's registers.
struct Context<'a> {
    cell_count: usize,
    fuel: u64,
    requests: &'a mut dyn Requests,
    /// Where the last loop went back to, and the same as a number. See [`State::head`].
    head: *const Link,
    head_address: usize,
}

/// A run, at one link. It exists only inside a handler, whose arguments are its fields.
pub(super) struct State<'a, 'b> {
    link: *const Link,
    cells: *mut u32,
    /// The last results, which are carried along so that they need not be read back from memory.
    pub(super) int: u32,
    pub(super) float: f32,
    context: &'a mut Context<'b>,
}

/// # Safety
///
/// `link` points into a chain's links, at one that was given. `cells` points at as many cells as the chain needs,
/// which nothing else uses. `context` has their count.
unsafe fn single<A: Operation>(
    link: *const Link,
    cells: *mut u32,
    int: u32,
    float: f32,
    context: &mut Context<'_>,
) -> Stop<*const Link> {
    let mut state = State { link, cells, int, float, context };
    let flow = A::perform(&mut state);
    state.follow(flow)
}

/// # Safety
///
/// As for [`single`].
unsafe fn pair<A: Operation, B: Operation>(
    link: *const Link,
    cells: *mut u32,
    int: u32,
    float: f32,
    context: &mut Context<'_>,
) -> Stop<*const Link> {
    let mut state = State { link, cells, int, float, context };
    state.link = match A::perform(&mut state) {
        Flow::Next => link.wrapping_add(1),
        Flow::Jump => state.target(),
        Flow::Repeat => state.head(),
        other => return state.follow(other),
    };
    let flow = B::perform(&mut state);
    state.follow(flow)
}

impl State<'_, '_> {
    #[inline]
    fn link(&self) -> &Link {
        // SAFETY: a handler starts at a link that was given. By guarantee 2, a jump or a table leads to another such
        // link. It moves on by one at most twice, which guarantee 3 allows for.
        unsafe { &*self.link }
    }

    #[inline]
    pub(super) fn fields(&self) -> &Fields {
        &self.link().fields
    }

    /// The cell of the link's register at `position`.
    #[inline]
    pub(super) fn cell(&mut self, position: usize) -> &mut u32 {
        // SAFETY: guarantee 1.
        unsafe { &mut *self.cells.add(self.fields().registers[position].0.into()) }
    }

    /// An element of the link's array. The bits of a negative index are too large.
    #[inline]
    pub(super) fn element(&mut self, index: u32) -> Option<&mut u32> {
        let Fields { registers, array_length, .. } = self.fields();
        if index >= u32::from(*array_length) {
            return None;
        }
        // SAFETY: guarantee 1, and the test above.
        Some(unsafe { &mut *self.cells.add(registers[ARRAY].0.into()).add(index as usize) })
    }

    /// The way to the host, and all the cells.
    #[inline]
    pub(super) fn requests(&mut self) -> (&mut dyn Requests, &mut [u32]) {
        // SAFETY: guarantee 1. No other use of the cells is possible while `self` is borrowed.
        (self.context.requests, unsafe {
            std::slice::from_raw_parts_mut(self.cells, self.context.cell_count)
        })
    }

    #[inline]
    pub(super) fn fuel(&mut self) -> &mut u64 {
        &mut self.context.fuel
    }

    #[inline]
    fn target(&self) -> *const Link {
        self.link.wrapping_byte_offset(self.link().distance_in_bytes as isize)
    }

    /// The same as `target`. Each link is found from the one before, so a turn of a loop would have to wait for every
    /// jump of the last turn. A remembered copy, which the compiler cannot see to be equal, lets the turns overlap.
    #[inline]
    fn head(&mut self) -> *const Link {
        let target = self.target();
        if target.addr() == self.context.head_address {
            return self.context.head;
        }
        cold_path();
        (self.context.head, self.context.head_address) = (target, target.addr());
        target
    }

    #[cfg_attr(optimized, inline(always))]
    fn follow(mut self, flow: Flow) -> Stop<*const Link> {
        self.link = match flow {
            Flow::Next => self.link.wrapping_add(1),
            Flow::Jump => self.target(),
            Flow::Branch => {
                // This keeps it a real branch. With a conditional move, every later step would wait for the comparison.
                cold_path();
                self.target()
            }
            Flow::Repeat => self.head(),
            Flow::Arm(arm) => {
                self.link = self.target().wrapping_add(arm.min(self.fields().arms.into()) as usize);
                self.target()
            }
            Flow::Finish => return Stop::Finished,
            Flow::Fail => {
                cold_path();
                return Stop::Failed(self.link);
            }
            Flow::Pause => return Stop::Paused(self.link),
        };
        // SAFETY: by guarantee 2 this link was given, unless it is one of the two that guarantee 3 adds, whose handler
        // needs nothing. The cells are the same.
        unsafe { self.link().handler.0(self.link, self.cells, self.int, self.float, self.context) }
    }
}

#[test]
fn a_link_that_could_stray_is_refused() {
    let handler = Handler::single::<super::operations::Return>();
    let is_sound = |fields, target| Chain::new(&[Draft { handler, fields, target }; 2], 4).is_some();
    let fields = Fields { registers: [3, 3, 1, 3].map(Register), array_length: 3, ..Fields::default() };
    assert!(is_sound(fields, 1) && is_sound(Fields { arms: 1, ..fields }, 0));
    assert!(!is_sound(fields, 2) && !is_sound(Fields { arms: 1, ..fields }, 1));
    assert!(!is_sound(Fields { array_length: 4, ..fields }, 0));
    assert!(!is_sound(Fields { registers: [0, 0, 0, 4].map(Register), ..fields }, 0));
}
