//! A script's locals, while a back end rewrites it and adds hidden ones.

use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::typed::{Local, Script, Variable};

pub(super) struct AddedLocals<'a> {
    /// The script's own come first.
    all: Vec<Local<'a>>,
    counts: [u32; 3],
    /// For each type, the locals that hold a value within one statement, and how many the current one has taken.
    temporaries: [Vec<Variable<'a>>; 3],
    taken: [usize; 3],
}

impl<'a> AddedLocals<'a> {
    pub(super) fn after(script: &Script<'a>) -> Self {
        AddedLocals {
            all: script.locals.clone(),
            counts: script.local_counts(),
            temporaries: Default::default(),
            taken: [0; 3],
        }
    }

    pub(super) fn add(&mut self, name: String, ty: Type) -> Variable<'a> {
        let index = self.counts[ty as usize];
        self.counts[ty as usize] += 1;
        self.all.push(Local { name: name.into(), ty, index, declared_at: Span::default(), is_hidden: true });
        Variable::local(ty, index)
    }

    /// One that the current statement has not taken yet. `new_name` is asked only if it has to be added.
    pub(super) fn temporary(&mut self, ty: Type, new_name: impl FnOnce() -> String) -> Variable<'a> {
        let position = self.taken[ty as usize];
        self.taken[ty as usize] += 1;
        if position == self.temporaries[ty as usize].len() {
            let added = self.add(new_name(), ty);
            self.temporaries[ty as usize].push(added);
        }
        self.temporaries[ty as usize][position].clone()
    }

    pub(super) fn release_temporaries(&mut self) {
        self.taken = [0; 3];
    }

    pub(super) fn finish(self) -> Vec<Local<'a>> {
        self.all
    }
}
