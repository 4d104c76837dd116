//! Keeps all the nodes of one type in one vector, so that a tree costs a few allocations however large it is.

use std::marker::PhantomData;
use std::ops::Index;

#[derive(Debug)]
pub(crate) struct Arena<T> {
    slots: Vec<Slot<T>>,
}

#[derive(Debug)]
struct Slot<T> {
    node: T,
    /// The position of the next node of the same list, if there is one.
    next: u32,
}

/// A node of an [`Arena`].
#[derive(Debug)]
pub(crate) struct Id<T> {
    position: u32,
    of: PhantomData<T>,
}

/// A sequence of nodes. They are linked, because the nodes of nested lists come between them.
#[derive(Debug)]
pub(crate) struct List<T> {
    first: u32,
    last: u32,
    length: u32,
    of: PhantomData<T>,
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Arena::with_capacity(0)
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        List { first: 0, last: 0, length: 0, of: PhantomData }
    }
}

impl<T> Arena<T> {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Arena { slots: Vec::with_capacity(capacity) }
    }

    /// Positions fit in 32 bits because of [`SOURCE_BYTES`](crate::base::limits::SOURCE_BYTES).
    #[inline(always)]
    pub(super) fn add(&mut self, node: T) -> Id<T> {
        let position = self.slots.len() as u32;
        self.slots.push(Slot { node, next: 0 });
        Id { position, of: PhantomData }
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self, id: &Id<T>) -> &mut T {
        &mut self.slots[id.position as usize].node
    }

    /// A list of one node.
    #[inline(always)]
    pub(super) fn list(&mut self, node: T) -> List<T> {
        self.append(List::default(), node)
    }

    #[inline(always)]
    pub(super) fn append(&mut self, list: List<T>, node: T) -> List<T> {
        let id = self.add(node);
        self.link(list, id)
    }

    /// Appends a node that has been added already.
    #[inline(always)]
    pub(super) fn link(&mut self, mut list: List<T>, Id { position, .. }: Id<T>) -> List<T> {
        if list.length == 0 {
            list.first = position;
        } else {
            self.slots[list.last as usize].next = position;
        }
        List { last: position, length: list.length + 1, ..list }
    }

    pub(crate) fn iter(&self, list: &List<T>) -> impl ExactSizeIterator<Item = &T> {
        let mut position = list.first;
        (0..list.length).map(move |_| {
            let slot = &self.slots[position as usize];
            position = slot.next;
            &slot.node
        })
    }
}

impl<T> Index<&Id<T>> for Arena<T> {
    type Output = T;

    fn index(&self, id: &Id<T>) -> &T {
        &self.slots[id.position as usize].node
    }
}
