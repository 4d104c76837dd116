//! Compiles a response's result when it is first needed, and runs it on the speaker.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;
use std::sync::Arc;

use super::{Line, ResponseId, Tally};
use crate::base::diagnostic::Severity;
use crate::base::source::Source;
use crate::base::value::Type;
use crate::compiler::environment::Environment;
use crate::compiler::typed::{Action, Block, Member, Place, Term, Variable, walk};
use crate::compiler::{Analysis, Options, Role, analyze, probes};
use crate::game::plugin::store::Response;
use crate::game::world::object::ObjectIndex;
use crate::game::world::{Executable, Observer, World, coverage_probe};
use crate::runtime::bytecode::Scope;
use crate::runtime::bytecode::debug::DebugInfo;
use crate::runtime::vm::{Fault, HostError, Instance, Program};

/// The owner by which a result names a local of whichever reference is speaking. No script can write this id.
pub(in crate::game::world) const SPEAKER: &str = "\"speaker";

/// The lines of a response's result that hold a statement.
pub(crate) fn lines_of_result(response: &Response, environment: &Environment) -> BTreeSet<usize> {
    let source = Source::new("", response.result.clone().unwrap_or_default());
    let analysis =
        analyze(&source, Role::DialogueResult { speaker: response.speaker.as_deref() }, environment);
    let mut lines = BTreeSet::new();
    walk::statements(&analysis.script.body, &mut |statement| {
        lines.insert(source.line_at(statement.span.start));
    });
    lines
}

/// The compiler gives a result its own copy of the speaker's locals. This makes it use the speaker's.
fn share_locals<'a>(analysis: &mut Analysis<'a>, speaker: &str) {
    let environment: &'a Environment = analysis.environment;
    let Some(members) =
        environment.script_on(speaker).flatten().and_then(|script| environment.script(script))
    else {
        return;
    };
    // They are the first locals, in this order.
    let locals = analysis.script.locals.iter().map(|local| (local.ty, local.index));
    let names: HashMap<(Type, u32), &'a str> = locals.zip(members.names()).collect();
    let share = |variable: &mut Variable<'a>| {
        if let Place::Local(index) = variable.place
            && let Some(name) = names.get(&(variable.ty, index))
        {
            variable.place = Place::Member(Box::new(Member { scope: Scope::Member, owner: SPEAKER, name }));
        }
    };
    walk::statements_mut(&mut analysis.script.body, &mut |statement| {
        if let Action::Set(variable, _) = &mut statement.action {
            share(variable);
        }
    });
    walk::expressions_mut(&mut analysis.script.body, &mut |expression| {
        if let Term::Load(variable) = &mut expression.term {
            share(variable);
        }
    });
}

/// Makes each statement first tell the world its line, for coverage.
fn insert_probes(block: &mut Block, line_at: &mut impl FnMut(u32) -> usize) {
    for mut statement in std::mem::take(block) {
        block.push(coverage_probe(line_at(statement.span.start), statement.span));
        for inner in statement.blocks_mut() {
            insert_probes(inner, line_at);
        }
        block.push(statement);
    }
}

fn compile(
    line: Line,
    text: &str,
    speaker: &str,
    environment: &Environment,
    is_debugged: bool,
) -> Result<Executable, Fault> {
    let in_plugin = || format!("{}/{}/{}", line.response.plugin, line.topic.id, line.response.id);
    let source = Arc::new(Source::new(line.response.result_file.clone().unwrap_or_else(in_plugin), text));
    let mut analysis = analyze(&source, Role::DialogueResult { speaker: Some(speaker) }, environment);
    share_locals(&mut analysis, speaker);
    let mut debug = None;
    if is_debugged {
        debug = probes::insert(&mut analysis, Arc::clone(&source));
    } else {
        insert_probes(&mut analysis.script.body, &mut source.line_finder());
    }
    let compilation = analysis.generate(&Options::default());
    if let Some(mut compiled) = compilation.script {
        compiled.symbols.script.clone_from(&line.topic.id);
        let debug = debug.map(|info| Arc::new(DebugInfo { script: line.topic.id.clone(), ..info }));
        return Ok(Executable { debug, ..compiled.into() });
    }
    let error = compilation.diagnostics.iter().find(|found| found.severity == Severity::Error);
    let (cause, at) = error.map_or(("", 0), |error| (error.message(), error.span.start));
    Err(Fault::before_running(
        format!("the result does not compile: {cause}"),
        source.name(),
        source.line_at(at),
    ))
}

impl<'a, O: Observer> World<'a, O> {
    /// A fault ends the result, and nothing else.
    pub(super) fn run_result(&mut self, line: Line<'a>, speaker: ObjectIndex) -> Result<(), HostError> {
        let Some(text) = &line.response.result else { return Ok(()) };
        let outcome = self.result_program(line, text, speaker)?.and_then(|program| {
            let outer = self.dialogue.running.replace(line);
            if outer.is_none() {
                self.dialogue.nested_greetings = 0;
            }
            let outcome = self.execute(&program, &mut Instance::new(), None, Some(speaker));
            self.dialogue.running = outer;
            outcome.map_err(Rc::new)
        });
        match outcome {
            Ok(()) => Ok(()),
            Err(fault) => self.report_fault(fault, Some(speaker)),
        }
    }

    fn result_program(
        &mut self,
        line: Line<'a>,
        text: &str,
        speaker: ObjectIndex,
    ) -> Result<Result<Rc<Program>, Rc<Fault>>, HostError> {
        let key = (line.id(), self.state.objects[speaker].id.clone());
        if let Some(known) = self.dialogue.results.get(&key) {
            return Ok(known.clone());
        }
        let program = match compile(line, text, &key.1, self.environment, self.debugging.is_on) {
            Ok(executable) => Ok(Rc::new(executable.load(self.environment.functions(), self)?)),
            Err(fault) => Err(Rc::new(fault)),
        };
        self.dialogue.results.insert(key, program.clone());
        Ok(program)
    }

    pub(in crate::game::world) fn forget_compiled_results(&mut self) {
        self.dialogue.results.clear();
    }

    pub(in crate::game::world) fn is_running_result(&self) -> bool {
        self.dialogue.running.is_some()
    }

    /// Counts a line of the result that is running.
    pub(in crate::game::world) fn tally_line(&mut self, number: usize) {
        if let Some(line) = self.dialogue.running {
            *self.dialogue.tallies.entry(line.id()).or_default().lines.entry(number).or_default() += 1;
        }
    }

    /// The responses that have been given, and the journal entries that have been written.
    pub(crate) fn tallies(&self) -> &HashMap<ResponseId, Tally> {
        &self.dialogue.tallies
    }
}
