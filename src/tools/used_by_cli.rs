//! Names what a front end calls. The tools are no public API, so without `cli` they would all be dead code.
//!
//! If a build with only `tools` calls an item unused, and the command line uses it, add it here. This file is left out
//! of the usual build, so it cannot hide an item that nothing uses.

use super::convert::{Converted, Converter};
use super::debug::{self, Breakpoints, Debugger, FaultStops, Resume, Stride, Watch};
use super::ide::{Candidate, CandidateKind, Language, Outline};
use super::lint::{self, Linter, manual};
use super::project::file_system::{EntryKind, FileKind};
use super::project::files::{self, Stems};
use super::project::result_file::{self, Response};
use super::project::{
    self, Failure, Game, LiveProject, Loader, Manifest, OddFile, Progress, Project, Settings, extracted, text,
};
use super::testing::{
    self, Act, Case, Console, Coverage, Played, Record, Snapshot, Step, StepKind, Test, TestFile, TestRun,
};
use super::{assembler, format, reference};
use crate::base::diagnostic;
use crate::base::limits;
use crate::base::name::NameMap;
use crate::compiler::backend;
use crate::compiler::stages::{self, Stage};
use crate::game::plugin::write::{Change, Merged, Packed, Replacement};
use crate::game::plugin::{self, write};
use crate::game::world::{self, DryRun, Executable, TargetCode};
use crate::runtime::bytecode::{Listing, Revision};
use crate::runtime::vm16;

type World<'a> = world::World<'a, Record>;

type Session<'a> = debug::Session<'a, 'a, Record>;

const _: () = {
    _ = (Game::named, Outline::is_export);
    _ = (diagnostic::is_command, NameMap::<()>::values_mut);
    _ = (Revision::ALL, None::<Listing>, vm16::Image::from_bytes, vm16::Image::to_bytes, vm16::listing);
    _ = (stages::print, Stage::ALL, Stage::name, Stage::is_lowering, Stage::is_of_whole_file);
    _ = (
        backend::mwscript::write_among,
        backend::revision::compile,
        backend::vm16::compile,
        backend::z5::compile,
    );

    _ = (plugin::ignored_scripts, write::merge, write::is_packed, write::replacement, write::empty);
    _ = write::unwritable_character;
    _ = (write::replace_bytecode, backend::mwscript::original::write, backend::original::compile);
    _ = (project::BytecodeJudge::new, project::BytecodeJudge::judge, crate::runtime::original::listing);
    _ = (write::replace_results, format::is_same_result);
    _ = (Packed::script, Packed::global, Packed::start_script, Packed::noun, None::<Change>);
    _ = |merged: Merged| (merged.bytes, merged.changes, merged.compiled);
    _ = |replacement| {
        if let Replacement::Doubtful(_difference) | Replacement::Foreign(_difference) = replacement {}
    };

    _ = (
        World::new,
        World::unattended_frame,
        World::save,
        World::resume,
        World::start_alone,
        world::SAVE_HEADING,
    );
    _ = (
        World::has_run_any_script,
        World::locals,
        World::variables,
        DryRun::<Record>::new,
        TargetCode::Sixteen,
    );
    _ = (World::populate, |environment, store| world::Cast::new(environment, store, |_| true));
    _ = |executable: Executable| executable.wants_jit;

    _ = (
        FileKind::File { length: 0 },
        FileKind::Special,
        EntryKind::File,
        EntryKind::Folder,
        EntryKind::Link,
    );
    _ = (Loader::new, Loader::open, Loader::around, Settings::default, Manifest::code_page, Failure::all);
    _ = (
        Project::notes,
        Project::script,
        Project::linter,
        Project::lint_records,
        Project::damaged_dialogue,
        project::Unit::holder,
        Project::game_names,
        Project::skips_text_for_extender,
    );
    _ = (
        LiveProject::load,
        LiveProject::rescan,
        LiveProject::touch,
        LiveProject::focus,
        LiveProject::unfocus,
    );
    _ = (LiveProject::check, LiveProject::loose_files, LiveProject::loose_units, LiveProject::imports);
    _ = (Project::adopt_record_ids, Project::note_on_file_names, project::extender_note, OddFile::message);
    _ = (files::side_file, files::sources_in, files::uri_of, files::TEST_EXTENSION, Stems::claim);
    _ = (extracted::scripts, text::Storage::encode);
    _ = |fs, path| files::find(fs, path, |_| true);
    _ = |project: Project, progress: Progress| {
        (project.files, project.openmw_files, progress.done, progress.total)
    };

    _ = (
        Project::let_questions_take_turns,
        Project::note_on_turns,
        files::plugins_in,
        files::is_json_form_of,
    );
    _ = (Project::note_on_stray_results, Project::refuse_duplicate_results, |project: Project| {
        project.own_plugins
    });
    _ = (result_file::FOLDER, result_file::responses, result_file::Paths::claim, result_file::Heading::key);
    _ = (Response::file_text, Response::has_result, Response::is_in);
    _ = (plugin::texts_of_responses, write::PackedResult::new, World::speaker, World::tallies);
    _ = |mut coverage: Coverage, project, tallies| {
        (coverage.dialogue.start_project(project), coverage.dialogue.add(tallies))
    };

    _ = |project: Project| project.stray_scripts(std::iter::empty()).count();
    _ = (project::packing::script, project::packing::globals, project::packing::start_scripts);
    _ = super::ide::language_of;
    _ = |source, console, world: &mut World| testing::perform_typed(source, console, world);
    _ = (World::invite, testing::in_full, TestFile::steps, TestRun::play);
    _ = |run: TestRun, world| run.why_no_script_ran(&[], std::iter::empty(), world);
    _ = |played: Played| (played.errors, played.snapshots);

    _ = (Debugger::new, Debugger::new_id, Debugger::halt);
    _ = (
        Debugger::cancel_step,
        Debugger::rewind,
        Breakpoints::add,
        Watch::new,
        World::attach,
        World::is_in_menu,
    );
    _ = |mut debugger: Debugger, world: World| {
        (debugger.wants_another_frame(&world), debugger.breakpoints.remove(|_| true))
    };
    _ = (
        Session::frames,
        Session::scopes,
        Session::frame_for,
        Session::variables,
        Session::parts,
        Session::look_at,
        Session::watch_name,
    );
    _ = (
        None::<debug::Attached<()>>,
        None::<debug::Scope>,
        None::<debug::Breakpoint>,
        FaultStops::None,
        FaultStops::Only,
        world::Happening::Frame,
    );
    _ = [Resume::Continue, Resume::StepBack, Resume::ContinueBack, Resume::Restart, Resume::Quit];
    _ = (Resume::Step, Resume::goes_back, Stride::Into, Stride::Over, Stride::Out);
    _ = |source, span| world::Happening::Failure { source, span, message: "" };
    _ = |shown: debug::Shown| (shown.name, shown.type_name, shown.path, shown.whole);
    _ = |frame: debug::Frame| (frame.name, frame.place.map(|place| (place.column, place.text, place.source)));
    _ = (
        Record::heard_by,
        Record::forget_all,
        Record::unexpected_fault,
        None::<testing::Listener>,
        testing::check_typed,
    );
    _ = (limits::EDITOR_MESSAGE_BYTES, |console: Console, world: &World| console.show_variables("", world));

    _ = |unit, analyzer| debug::compile_with_probes(unit, analyzer, |_| None);
    _ = |project| debug::lines_with_code(project, |_| true);
    _ = (assembler::assemble, format::format, format::is_same_code);
    _ = (Converter::new, Converter::convert, Converter::assumed_globals);
    _ = |converted: Converted| (converted.text, converted.notes, converted.quoted_lines);
    _ = (lint::mend, lint::apply_fixes, Linter::check_in, manual::index, manual::entry);
    _ = (reference::signature, reference::description, reference::simulation);

    _ = (Outline::new, Outline::at, Outline::complete, Outline::extent_of, Outline::extent_of_test);
    _ = (Language::Declarations, Language::Test, format::format_indented, |source, project| {
        testing::mistakes_in(source, project, std::iter::empty())
    });
    _ = (Outline::is_enum, super::ide::Symbol::fits);
    _ = (Outline::parameter_names, Outline::conversions, None::<CandidateKind>);
    _ = |candidate: Candidate| _ = (candidate.name, candidate.kind, candidate.typed, candidate.description);
    _ = |outline: Outline, at| _ = outline.describe(at).map(|found| found.code);
    _ = |outline: Outline| {
        _ = outline.signature_at(0).map(|found| (found.description, found.parameters, found.active))
    };

    _ = (
        TestFile::parse,
        Step::parse,
        testing::junit,
        testing::open_blocks,
        testing::verbs,
        None::<(Act, Case, StepKind)>,
    );
    _ = (Coverage::instrument, Coverage::add, Coverage::summary, Record::transcript);
    _ = |coverage: Coverage| coverage.lcov(str::to_owned);
    _ = (Console::of_project, Console::show_global, Console::show_locals);
    _ = |console: Console, world: &mut World| console.look_at("", world);
    _ = |test: Test| test.name;
    _ = |snapshot| match snapshot {
        Snapshot::Transcript(text) | Snapshot::Code(text) => text,
    };
};
