//! What the fuzzers in `fuzz/` do with an input. Each panics if a promise is broken. `cargo test` replays their
//! findings, which are in `tests/data/findings`.

use std::sync::LazyLock;

use encoding_rs::WINDOWS_1252;

use crate::base::diagnostic::{Diagnostic, codes, printable};
use crate::base::source::Source;
use crate::compiler::backend;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::dialect::ParsedModule;
use crate::compiler::{self, Analysis, Options, Role};
use crate::game::plugin;
use crate::game::plugin::store::Store;
use crate::game::plugin::write::{Packed, merge};
use crate::game::world::{DryRun, Event, Executable, Library, Observer, TargetCode, World};
use crate::runtime::bytecode::{Bytecode, FormatError, Listing, Revision};
use crate::runtime::vm::{HostError, Instance, Machine};
use crate::runtime::vm16;
use crate::tools::assembler::assemble;
use crate::tools::format::{GIVING_UP, format};
use crate::tools::ide::{Language, Outline};
use crate::tools::lint::{GameEngine, Levels, Linter, Usage};
use crate::tools::project::text;
use crate::tools::testing::TestFile;

type Target = fn(&[u8]);

/// Each fuzzer by its name.
pub const TARGETS: [(&str, Target); 10] = [
    ("mwscript", mwscript),
    ("dialect", dialect),
    ("plugin", plugin),
    ("json", json),
    ("container", container),
    ("assembler", assembler),
    ("vm16", vm16),
    ("original", original),
    ("state", state),
    ("formatter", formatter),
];

const FUEL: u64 = 200_000;

fn environment() -> &'static Environment {
    static ENVIRONMENT: LazyLock<Environment> = LazyLock::new(|| {
        let mut environment = Environment::morrowind();
        environment.set_open(true);
        environment
    });
    &ENVIRONMENT
}

fn text(bytes: &[u8]) -> String {
    text::decode(bytes, WINDOWS_1252).0
}

impl Observer for Vec<String> {
    fn on_event(&mut self, event: Event) -> Result<(), HostError> {
        self.push(event.to_string());
        Ok(())
    }
}

/// What two frames did.
#[derive(Debug)]
struct Trace {
    events: Vec<String>,
    is_out_of_fuel: bool,
}

/// Fails if the verifier refuses the code.
fn trace(code: TargetCode) -> Result<Trace, FormatError> {
    let mut host = DryRun::new(vec![3, 0, 1, -2], Vec::new());
    let program = Executable { code, symbols: None, wants_jit: false, debug: None }
        .load(environment().functions(), &mut host)?;
    let (mut machine, mut instance) = (Machine::new(), Instance::new());
    let fault = (0..2).try_for_each(|_| machine.run(&program, &mut instance, &mut host, FUEL)).err();
    let mut trace = Trace { events: host.observer, is_out_of_fuel: false };
    match fault {
        Some(fault) if fault.is_out_of_fuel() => trace.is_out_of_fuel = true,
        // The targets without arrays and text values stop at the same place, but can only divide by zero there.
        Some(fault) if ["out of range", "is empty"].iter().any(|cause| fault.reason().contains(cause)) => {
            trace.events.push("division by zero".to_owned());
        }
        Some(fault) => trace.events.push(fault.reason()),
        None => {}
    }
    Ok(trace)
}

/// Each machine counts fuel its own way, so a run that had too little must only be the start of the other.
fn assert_alike(expected: &Trace, code: TargetCode) {
    let actual = &trace(code).expect("compiled code loads");
    let is_start_of = |a: &Trace, b: &Trace| a.is_out_of_fuel && b.events.starts_with(&a.events);
    assert!(
        expected.events == actual.events || is_start_of(expected, actual) || is_start_of(actual, expected),
        "{expected:?}\n{actual:?}"
    );
}

/// A target may refuse a script that compiles, but only for being more than that target can hold or say.
fn unless_beyond_target<T>(compiled: Result<T, Box<Diagnostic>>) -> Option<T> {
    if let Err(refusal) = &compiled {
        assert!(
            [&codes::LIMIT_EXCEEDED, &codes::UNSUPPORTED_BY_TARGET, &codes::HIDDEN_ID]
                .contains(&refusal.code),
            "{refusal:?}"
        );
    }
    compiled.ok()
}

fn draw(diagnostics: &[Diagnostic], source: &Source) {
    for diagnostic in diagnostics.iter().take(20) {
        assert!(!diagnostic.render(source).is_empty());
    }
}

/// Lints it, and has every target that can run here do the same with it.
fn exercise<'a>(source: &Source, environment: &Environment, analyze: impl Fn() -> Analysis<'a>) {
    let linter = Linter { levels: Levels::new(GameEngine::Original), usage: Usage::default() };
    draw(&linter.check(analyze()), source);
    let language = if source.is_dialect() { Language::Dialect } else { Language::Mwscript };
    let outline = Outline::new(source, language, environment);
    let middle = source.own_text().floor_char_boundary(source.own_text().len() * 2 / 3) as u32;
    drop((outline.signature_at(middle), outline.parameter_names(), outline.complete(middle)));
    for found in outline.occurrences.iter().take(20) {
        outline.describe(&found.symbol);
    }

    let Some(literal) = analyze().generate(&Options { optimize: false, ..Options::default() }).script else {
        return;
    };
    let expected = trace(TargetCode::Words(literal.bytecode)).expect("compiled code loads");
    analyze().finish(&Options::default(), |analysis| {
        let optimized = analysis.words(&Options::default()).expect("what compiles can be optimised");
        assert_alike(&expected, TargetCode::Words(optimized.bytecode));
        if let Some((image, _)) = unless_beyond_target(backend::vm16::compile(analysis)) {
            assert_alike(&expected, TargetCode::Sixteen(image));
        }
        if let Some(text) = unless_beyond_target(backend::mwscript::write(analysis)) {
            let shipped = crate::compile(&Source::new("", text), environment).script;
            assert_alike(&expected, TargetCode::Words(shipped.expect("written MWScript compiles").bytecode));
        }
        Ok(())
    });
}

fn mwscript(bytes: &[u8]) {
    let source = Source::new("a", text(bytes));
    exercise(&source, environment(), || compiler::analyze(&source, Role::Script, environment()));
    let as_result = compiler::analyze(&source, Role::DialogueResult { speaker: None }, environment());
    draw(&as_result.diagnostics.into_sorted(), &source);
    draw(&TestFile::parse(&source, environment()).errors, &source);
    if let Err(error) = Environment::new().declare(&source) {
        draw(&[*error], &source);
    }
}

fn dialect(bytes: &[u8]) {
    let (source, mut environment) = (Source::dialect("a", text(bytes)), environment().clone());
    let parsed = ParsedModule::parse(&source);
    compiler::check::dialect::declare(&source, &parsed, &mut environment);
    let script = parsed.own_scripts().last().map(|script| script.name.read(source.text()).text);
    exercise(&source, &environment, || compiler::analyze(&source, Role::Dialect { script }, &environment));
}

fn json(bytes: &[u8]) {
    // A header that fits gets far more inputs past the first check.
    let records_only = [br#"[{"type":"Header","masters":[]},"#, bytes, b"]"].concat();
    for file in [bytes, &records_only] {
        plugin::json::looks_like_plugin(file);
        let masters = plugin::masters(file, WINDOWS_1252);
        assert!(plugin::read(file, WINDOWS_1252).is_err() || masters.is_ok());
    }
}

fn plugin(bytes: &[u8]) {
    // Only the binary form can be written to.
    if !bytes.starts_with(b"TES3") {
        return json(bytes);
    }
    let (Ok(_), Ok(old)) = (plugin::masters(bytes, WINDOWS_1252), plugin::read(bytes, WINDOWS_1252)) else {
        return;
    };
    let mut store = Store::default();
    store.add_plugin("a.esp", bytes, WINDOWS_1252).expect("what can be read can be stored");
    store.decode_all();
    assert!(merge(bytes, &[], WINDOWS_1252).is_ok_and(|same| same.bytes == bytes));
    let script = Vec::from_iter(Packed::script("a", "Begin a\nEnd", &[], WINDOWS_1252));
    let merged = merge(bytes, &script, WINDOWS_1252).expect("what can be read can be added to");
    assert!(plugin::read(&merged.bytes, WINDOWS_1252).is_ok_and(|new| new.len() >= old.len()));
}

fn round_trip_and_run(bytecode: Bytecode) {
    let functions = environment().functions();
    let listing = Listing { bytecode: &bytecode, symbols: None, functions }.to_string();
    let assembled = assemble(&Source::new("", printable(&listing)), bytecode.revision, functions);
    assert_eq!(assembled.as_ref(), Ok(&bytecode));
    // The verifier may well refuse these bytes. It must only not panic.
    drop(trace(TargetCode::Words(bytecode)));
}

fn revision_for(bytes: &[u8]) -> Revision {
    if bytes.last_chunk() == Some(b"2\0") { Revision::Second } else { Revision::Third }
}

fn container(bytes: &[u8]) {
    // A header that fits gets far more inputs past the first check.
    let code_only = [
        &((bytes.len() / 4) as u32).to_le_bytes()[..],
        &[0; 8],
        &[2, 0, 0, 0],
        &bytes[..bytes.len() / 4 * 4],
        b"%d\0a%s\0\0",
    ]
    .concat();
    for mut bytecode in [bytes, &code_only].into_iter().flat_map(Bytecode::from_bytes) {
        bytecode.revision = revision_for(bytes);
        round_trip_and_run(bytecode);
    }
}

fn assembler(bytes: &[u8]) {
    let source = Source::new("a", text(bytes));
    match assemble(&source, revision_for(bytes), environment().functions()) {
        Ok(bytecode) => round_trip_and_run(bytecode),
        Err(errors) => draw(&errors, &source),
    }
}

fn vm16(bytes: &[u8]) {
    let Ok(image) = vm16::Image::from_bytes(bytes) else { return };
    assert_eq!(image.to_bytes(), bytes);
    vm16::listing(&image, None, environment().functions());
    drop(trace(TargetCode::Sixteen(image)));
}

/// The input is a script's stored code, and serves as the names of its locals too.
fn original(bytes: &[u8]) {
    use crate::runtime::original::{Program, listing, reader};
    let count = |position: usize| bytes.iter().rev().nth(position).map_or(0, |&byte| u32::from(byte).pow(4));
    let program = Program { counts: [0, 1, 2].map(count), names: bytes.to_vec(), code: bytes.to_vec() };
    let reading = reader::read(bytes);
    assert!(reading.statements.is_sorted_by(|earlier, later| earlier.offset < later.offset));
    let text = listing(&program, &|text| String::from_utf8_lossy(text).into_owned());
    assert_eq!(text.lines().count(), reading.statements.len() + usize::from(reading.damage.is_some()));
}

/// Every id is a script that touches much of the world.
struct Busy(Executable);

impl Library for Busy {
    fn script(&self, _: &str) -> Option<Executable> {
        Some(self.0.clone())
    }
}

fn state(bytes: &[u8]) {
    const SCRIPT: &str = "Begin A\nshort n\nfloat f\nset n to n + OnActivate + GetButtonPressed + ( GetItemCount oar ) + Random 9\n\
        set f to GetDistance player\nAddItem oar 1\nplayer->Drop oar 1\nMove x f\nModHealth -1\nPCRaiseRank\nActivate\n\
        set other.n to n\nMessageBox \"^Cell ^Name ^Day\"\nEnd";
    static LIBRARY: LazyLock<Busy> = LazyLock::new(|| {
        Busy(crate::compile(&Source::new("", SCRIPT), environment()).script.expect("it is sound").into())
    });
    let mut world = World::new(environment(), &*LIBRARY, 0, Vec::new());
    if world.resume(&text(bytes)).is_ok() {
        world.frame().expect("this observer never fails");
        let saved = world.save().expect("any world can be saved");
        world.resume(&saved).expect("what was saved can be resumed");
        assert_eq!(world.save().ok(), Some(saved));
    }
}

fn formatter(bytes: &[u8]) {
    let text = text(bytes);
    for is_dialect in [false, true] {
        let once = match format(&text, is_dialect, environment()) {
            Ok(once) => once,
            Err(errors) => {
                assert!(errors.iter().all(|error| error.message != GIVING_UP), "the formatter gave up");
                continue;
            }
        };
        let code = |text: &str| {
            let source = if is_dialect { Source::dialect("", text) } else { Source::new("", text) };
            crate::compile(&source, environment()).script.map(|script| script.bytecode)
        };
        assert_eq!(code(&text), code(&once));
        assert_eq!(format(&once, is_dialect, environment()).as_ref(), Ok(&once));
    }
}

#[test]
fn what_the_fuzzers_found_stays_mended() {
    let findings = std::fs::read_dir("tests/data/findings").unwrap().map(|entry| entry.unwrap().path());
    for finding in findings {
        let (_, target) = TARGETS.iter().find(|(name, _)| finding.extension().unwrap() == *name).unwrap();
        println!("{}", finding.display());
        target(&std::fs::read(&finding).unwrap());
    }
}
