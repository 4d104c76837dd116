//! Generates the parsers from `grammar/` and the table of engine functions from `stdlib/engine/`, and says how
//! to link the command.

// The files below belong to the library, which uses the parts that this script does not.
#![expect(dead_code)]

#[path = "src/base"]
mod base {
    pub(crate) mod checksum;
    #[path = "function/signature.rs"]
    pub(crate) mod function;
    pub(crate) mod opcode;
    pub(crate) mod value;
}
#[path = "src/compiler/environment/declarations.rs"]
mod declarations;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use base::function::{Function, Parameter};
use declarations::{Event, Global};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=grammar");
    println!("cargo::rerun-if-changed=stdlib/engine");
    // The interpreter lets its calls go deeper where their stack frames are small.
    if env::var("OPT_LEVEL")? != "0" {
        println!("cargo::rustc-cfg=optimized");
    }
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&out).process()?;
    quick_parser(&out)?;
    fs::write(out.join("engine.rs"), engine_tables(Path::new("stdlib/engine"))?)?;
    if let Some(archive) = static_unwinder() {
        println!("cargo::rustc-link-arg-bins=-Wl,--push-state,--whole-archive,{archive},--pop-state");
    }
    Ok(())
}

/// GCC's unwinder as an archive, if this is a plain Linux build that has one. With it, the command does not load
/// `libgcc_s`, which is nearly a tenth of its start-up.
fn static_unwinder() -> Option<String> {
    let variable = |name| env::var(name).unwrap_or_default();
    let is_plain = variable("TARGET").ends_with("-linux-gnu")
        && variable("TARGET") == variable("HOST")
        && variable("RUSTC_LINKER").is_empty()
        && !variable("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    if !is_plain {
        return None;
    }
    let answer = Command::new("cc").arg("-print-file-name=libgcc_eh.a").output().ok()?;
    let path = String::from_utf8(answer.stdout).ok()?.trim().to_owned();
    (Path::new(&path).is_file() && !path.contains(',')).then_some(path)
}

/// MWScript's grammar once more, as code rather than tables. LALRPOP cannot recover from a mistake in that form.
fn quick_parser(out: &Path) -> Result<(), Box<dyn Error>> {
    let grammar = fs::read_to_string("grammar/mwscript.lalrpop")?;
    let rules: String = grammar.split_inclusive('\n').filter(|line| !line.contains("// recovery")).collect();
    let copy = out.join("mwscript_quick.lalrpop");
    fs::write(&copy, rules.replacen("\ngrammar<", "\n#[recursive_ascent] grammar<", 1))?;
    lalrpop::Configuration::new().process_file(copy)
}

fn engine_tables(folder: &Path) -> Result<String, Box<dyn Error>> {
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    let (mut functions, mut globals, mut objects) = (String::new(), String::new(), Vec::new());
    let mut events = String::new();
    for path in paths {
        let text = fs::read_to_string(&path)?;
        let declared = declarations::parse(&text).map_err(|expected| {
            let line = text[..expected.range.start].split('\n').count();
            format!("{}:{line}: expected {}", path.display(), expected.what)
        })?;
        functions.extend(declared.functions.iter().map(function_entry));
        globals.extend(declared.globals.iter().map(global_entry));
        events.extend(declared.events.iter().map(event_entry));
        objects.extend(declared.objects.into_iter().map(|(id, _)| id));
    }
    Ok(format!(
        "pub(super) static FUNCTIONS: &[Function] = &[\n{functions}];\n\
         pub(super) static GLOBALS: &[Global] = &[\n{globals}];\n\
         pub(super) static EVENTS: &[Event] = &[\n{events}];\n\
         pub(super) static OBJECTS: &[&str] = &{objects:?};\n"
    ))
}

fn function_entry(function: &Function) -> String {
    let Function {
        name,
        aliases,
        parameters,
        result,
        result_type,
        opcode,
        opcode_with_reference,
        documentation,
    } = function;
    let aliases: String = aliases.iter().map(|alias| format!("Borrowed({alias:?}),")).collect();
    let parameters: String = parameters.iter().map(parameter_entry).collect();
    format!(
        "Function {{ name: Borrowed({name:?}), aliases: Borrowed(&[{aliases}]), \
         parameters: Borrowed(&[{parameters}]), result: {result:?}, \
         result_type: Borrowed({result_type:?}), opcode: {opcode:?}, \
         opcode_with_reference: {opcode_with_reference:?}, documentation: Borrowed({documentation:?}) }},\n"
    )
}

fn parameter_entry(Parameter { name, input, refers_to, optional }: &Parameter) -> String {
    format!(
        "Parameter {{ name: Borrowed({name:?}), input: {input:?}, refers_to: Borrowed({refers_to:?}), \
         optional: {optional} }},"
    )
}

fn global_entry(Global { name, ty, initial, documentation }: &Global) -> String {
    format!(
        "Global {{ name: Borrowed({name:?}), ty: Type::{ty:?}, initial: {initial:?}, \
         documentation: Borrowed({documentation:?}) }},\n"
    )
}

fn event_entry(Event { name, signal, through, parameters, documentation }: &Event) -> String {
    let parameters: String = parameters.iter().map(parameter_entry).collect();
    format!(
        "Event {{ name: Borrowed({name:?}), signal: Signal::{signal:?}, through: Borrowed({through:?}), \
         parameters: Borrowed(&[{parameters}]), \
         documentation: Borrowed({documentation:?}) }},\n"
    )
}
