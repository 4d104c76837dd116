//! What a debugger knows of a script that was compiled with probes. It is only ever in memory.
//!
//! A probe is a read of a global that no script can name. It gives 1, and the interpreter tells the host its number.

use std::sync::Arc;

use super::variables::{VariableType, Variables};
use crate::base::source::Source;
use crate::base::value::{Type, Value};

/// The name of a probe's global is this and then its number.
pub(crate) const PROBE_PREFIX: &str = "\"point ";

#[derive(Debug)]
pub(crate) struct DebugInfo {
    pub(crate) script: String,
    pub(crate) source: Arc<Source>,
    /// By the number of each probe.
    pub(crate) points: Vec<Point>,
    pub(crate) calls: Vec<CallPoint>,
    /// A template's parameters, and the variables that last from frame to frame.
    pub(crate) lasting: Vec<Binding>,
    /// The variables of blocks and functions.
    pub(crate) scoped: Vec<Binding>,
    /// Those of the script's file, and then those that it uses of its imports.
    pub(crate) constants: Vec<Binding>,
    /// The definitions and the texts that the bindings refer to.
    pub(crate) types: Variables,
    /// Each task that can wait, with the position of the local that is not 0 while it does.
    pub(crate) task_states: Vec<(usize, usize)>,
}

/// A place in the source at which the code has a probe.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Point {
    pub(crate) offset: u32,
    pub(crate) line: usize,
    /// Such a point is only for seeing what a statement has changed. The others come before their statements.
    pub(crate) is_after_statement: bool,
    /// The inlined call that it is in.
    pub(crate) call: Option<usize>,
    /// The newest of the scoped variables that it sees.
    pub(crate) scope: Option<usize>,
    /// The script's body is task 0, and each handler has a number of its own.
    pub(crate) task: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct CallPoint {
    pub(crate) function: String,
    /// Where the call stands in its caller.
    pub(crate) from: Point,
}

/// A variable, and where its value is. As in lowering, an array or a record has one column for each plain field.
#[derive(Clone, Debug)]
pub(crate) struct Binding<T = VariableType> {
    pub(crate) name: String,
    pub(crate) ty: T,
    /// The scoped variable that was declared before it, and is still in scope.
    pub(crate) previous: Option<usize>,
    pub(crate) columns: Vec<Column>,
    /// Its place in those columns, counted in values of its type, is this plus each term.
    pub(crate) base: u32,
    pub(crate) terms: Vec<IndexTerm>,
}

#[derive(Clone, Debug)]
pub(crate) enum Column {
    /// `first` is a position among the script's locals.
    Locals {
        ty: Type,
        first: usize,
    },
    Constants(Vec<Constant>),
    /// A part of another script's array or record, which was passed to a function.
    Foreign,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Constant {
    Number(Value),
    Text(String),
}

/// The value of a local, times `stride`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct IndexTerm {
    pub(crate) ty: Type,
    pub(crate) local: usize,
    pub(crate) stride: u32,
}

impl<T> Binding<T> {
    /// One that is all of its columns, and outside any block.
    pub(crate) fn new(name: &str, ty: T, columns: Vec<Column>) -> Self {
        Binding { name: name.to_owned(), ty, previous: None, columns, base: 0, terms: Vec::new() }
    }
}

impl DebugInfo {
    /// `point`, and then the place of each call that has led to it.
    pub(crate) fn callers(&self, point: Point) -> impl Iterator<Item = Point> {
        std::iter::successors(Some(point), |point| Some(self.calls[point.call?].from))
    }
}
