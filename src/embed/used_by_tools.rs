//! Names what the lower layers have only for the `tools` feature, so that it is not dead code without that feature.
//!
//! If a build with no features calls an item unused, and the tools use it, add it here. This file is left out of the
//! usual build, so it cannot hide an item that nothing uses.

use crate::base::diagnostic::{self, Diagnostic, DiagnosticCode, codes};
use crate::base::function::{Function, Functions};
use crate::base::limits;
use crate::base::name::{self, NameMap};
use crate::compiler::checked::{self, Module, Reference, Target};
use crate::compiler::environment::{Environment, RecordKind};
use crate::compiler::syntax::{self, dialect, mwscript};
use crate::compiler::{Analysis, Front, Role, lower, probes, typed};
use crate::runtime::bytecode::debug::{self, DebugInfo};
use crate::runtime::bytecode::{self, Op, Revision, Symbols};
use crate::runtime::vm::Program;

const _: () = {
    _ = (diagnostic::is_command, diagnostic::one_line, diagnostic::printable, codes::ALL);
    _ = (DiagnosticCode::summary, Diagnostic::safe_fix);
    _ = |diagnostic: Diagnostic| diagnostic.moved(|offset| offset);
    _ = (Functions::iter, Function::spelling_of);
    _ = (NameMap::<()>::is_empty, NameMap::<()>::values_mut, name::starts_with);
    _ = (limits::FILE_BYTES, limits::JSON_HEADER_BYTES, limits::TOPIC_BYTES, limits::MASTER_DEPTH);
    _ = (limits::CONFIG_FILES, limits::OBJECTS, limits::EVENTS, limits::WAIT_FRAMES, limits::RUNAWAYS);
    _ = (limits::LIST_DEPTH, limits::LIST_DRAWS, Environment::is_item);
    _ = (limits::ANSWERS, limits::NESTED_GREETINGS);

    _ = (Op::ALL, Op::mnemonic, Revision::ALL, Revision::join, Symbols::locals_of, bytecode::check_word);

    _ = (Environment::set_open, Environment::start_scripts, Environment::rename_member);
    _ = (Environment::is_start_script, Environment::record_ids);
    _ = (
        Environment::remove_global,
        Environment::remove_globals_of_morrowind_esm,
        Environment::remove_script,
    );
    _ = (Environment::store_record, Environment::delete_record, RecordKind::with_article);

    _ = (syntax::keywords, dialect::link, dialect::tokens, dialect::token::Token::nesting);
    _ = mwscript::token::Token::nesting;
    _ = (mwscript::tokens, mwscript::is_keyword, mwscript::script_name);
    _ = |source| syntax::each_name_in(source, |_, _| {});
    _ = |branch: mwscript::tree::Branch| branch.keyword;

    _ = (Role::DialogueResult { speaker: None }, Role::Dialect { script: None }, Analysis::name_span);
    _ = |analysis: Analysis| _ = (analysis.environment, analysis.front, analysis.script.calls);
    _ = |front: Front| match front {
        Front::Mwscript(_script) => {}
        Front::Dialect(_module) => {}
    };

    _ = (Module::own_functions, Module::evaluate, Module::reference_at, Module::resolve, lower::function);
    _ = |module: Module| _ = (module.parsed, module.uncalled, module.case_types);
    _ = |module: Module| _ = module.templates;
    _ = |template: checked::Template| _ = (template.script, template.fits);
    _ = |body: checked::Body| (body.walk_blocks(|_| {}), body.walk_expressions(|_| {}));
    _ = |reference: Reference| match reference.target {
        Target::Member { owner: _name } | Target::Argument { category: _name } => {}
        Target::Local { declared_at: _span } | Target::Definition { declared_at: _span } => {}
        Target::Type { declared_at: _span } | Target::Component { declared_at: _span } => {}
        Target::Template { declared_at: _span } => {}
        Target::Event(_event) => {}
        Target::EngineFunction(_function) => {}
        _ => {}
    };
    _ = checked::Statement::leaves_block;
    _ = (
        probes::insert,
        DebugInfo::callers,
        limits::FRAMES_TO_A_STOP,
        limits::FRAMES_OF_A_STEP,
        limits::EDITOR_MESSAGE_BYTES,
    );
    _ = |info: DebugInfo| {
        _ = (
            info.script,
            info.source,
            info.points,
            info.lasting,
            info.scoped,
            info.constants,
            info.types,
            info.task_states,
        )
    };
    _ = |point: debug::Point, call: debug::CallPoint| {
        _ = (point.line, point.is_after_statement, point.scope, point.task, call.function)
    };
    _ = |term: debug::IndexTerm, program: Program| _ = (term.stride, program.debug);
    _ = |column| if let debug::Column::Constants(_values) = column {};

    _ = (typed::Expression::call_of, typed::Argument::text, typed::Argument::number);
    _ = (typed::Element::local, typed::Call::known_reference, bytecode::Entry::is_for_passing);
    _ = |block| typed::walk::expressions(block, &mut |_| {});
    _ = |statement: typed::Statement| statement.origin;
    _ = |call: typed::InlinedCall| _ = (call.function, call.span, call.origin);
};

/// These modules are compiled for the compiler's own tests too.
#[cfg(test)]
const _: () = {
    use crate::compiler::backend::mwscript::GameNames;
    _ = (GameNames::renamed_in, GameNames::notes, crate::compiler::stages::Stage::is_lowering);
};
