//! What Explorer and Windows' shells do to a command line: dropped files, and a window that closes at once.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::{Outcome, Verdict};
use crate::tools::project::{Failure, files};

/// Whether the arguments are files rather than a command, as when they were dropped on the program.
fn are_files(arguments: &[OsString]) -> bool {
    arguments.get(1).map(Path::new).is_some_and(|first| first.is_absolute() || files::is_plugin(first))
}

/// The command line that was meant. Like `arguments`, it starts with the program.
pub(super) fn command_line(mut arguments: Vec<OsString>) -> Outcome<Vec<OsString>> {
    if are_files(&arguments) {
        arguments.insert(1, "check".into());
    }
    if cfg!(windows) { arguments.into_iter().map(without_stray_quote).collect() } else { Ok(arguments) }
}

/// Windows reads the `\"` of `"Data Files\"` as a quotation mark, and joins on whatever follows it.
fn without_stray_quote(argument: OsString) -> Outcome<OsString> {
    let Some((before, after)) = argument.to_str().and_then(|text| text.split_once('"')) else {
        return Ok(argument);
    };
    let folder = match before.split_once('=') {
        Some((option, value)) if option.starts_with("--") => value,
        _ => before,
    };
    if folder.ends_with(' ') || !Path::new(folder).is_dir() {
        Ok(argument)
    } else if after.is_empty() {
        Ok(format!(r"{before}\").into())
    } else {
        let cause = r#"Windows does not end a quoted path at `\"`; leave out the last backslash"#;
        Err(Failure::on("use", Path::new(folder), cause))
    }
}

/// Whether someone started the program from Explorer, so that its window will close when it ends.
pub(super) fn is_from_explorer(arguments: &[OsString]) -> bool {
    (arguments.len() <= 1 || are_files(arguments)) && has_own_console() && io::stdin().is_terminal()
}

/// For someone who double-clicked the program.
pub(super) fn welcome() -> Outcome {
    let mut out = io::stdout();
    writeln!(out, "To check a plugin, a script or a mod's folder, drop it on scrib.exe.")?;
    writeln!(out, r"For everything else, open a terminal in this folder and type: .\scrib --help")?;
    Ok(Verdict::Success)
}

pub(super) fn keep_window_open() {
    // If the window cannot be written or read, there is nothing to keep open.
    let _ = write!(io::stderr(), "\nPress Enter to close this window.");
    let _ = io::stdin().read_line(&mut String::new());
}

#[cfg(windows)]
#[expect(unsafe_code)]
fn has_own_console() -> bool {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetConsoleProcessList(processes: *mut u32, most: u32) -> u32;
    }
    let mut process = 0;
    // SAFETY: it writes at most one id, and `process` has room for one.
    unsafe { GetConsoleProcessList(&mut process, 1) == 1 }
}

#[cfg(not(windows))]
fn has_own_console() -> bool {
    false
}
