//! The `scrib` command: files, terminals and JSON.

mod asm;
mod build;
mod check;
mod convert;
mod dap;
mod debug;
mod dis;
mod disk;
mod doc;
mod explain;
mod extract;
mod fmt;
mod interrupt;
mod launch;
mod lsp;
mod new;
mod output;
mod pack;
mod program;
mod progress;
mod recompile;
mod repl;
mod report;
mod run;
mod settings;
mod terminal;
mod test;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use clap::{CommandFactory, Parser, Subcommand};

use crate::base::diagnostic::{counted, one_line, printable};
use crate::base::source::Source;
use crate::compiler::environment::Environment;
use crate::tools::project::{Failure, Game, Loader};

/// Checks, compiles and runs MWScript.
#[derive(Parser)]
#[command(name = "scrib", bin_name = "scrib", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

// Only the command that is run builds its options. A doc comment on a struct of them would replace its summary.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Run scripts in a simulated game
    Run(run::Arguments),
    /// Report the mistakes in scripts, folders or plugins
    Check(check::Arguments),
    /// Compile scripts, folders or plugins to bytecode files
    Build(build::Arguments),
    /// List the bytecode of a script or a bytecode file
    Dis(dis::Arguments),
    /// Make a bytecode file of a listing
    Asm(asm::Arguments),
    /// Run the tests in .mwtest files
    Test(test::Arguments),
    /// Type statements at a simulated game
    Repl(repl::Arguments),
    /// Write a project as a plugin that the game loads
    Pack(pack::Arguments),
    /// Compile a plugin's scripts for the original engine, Morrowind.exe
    Recompile(recompile::Arguments),
    /// Tidy the layout of scripts
    Fmt(fmt::Arguments),
    /// Serve an editor over standard input and output
    Lsp {
        /// What editors pass by habit
        #[arg(long, hide = true)]
        stdio: bool,
        /// Whose functions and globals exist: morrowind or none [default: from scrib.toml]
        #[arg(long, value_name = "GAME", value_parser = Game::named)]
        game: Option<Game>,
    },
    /// Debug scripts for an editor, over standard input and output
    Dap,
    /// Print a shell's completions for this command
    Completions { shell: clap_complete::Shell },
    /// Explain a diagnostic's code
    Explain(explain::Arguments),
    /// Describe an engine function
    Doc(doc::Arguments),
    /// Start a project
    New(new::Arguments),
    /// Write a plugin's scripts to files
    Extract(extract::Arguments),
    /// Turn MWScript into the dialect
    Convert(convert::Arguments),
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args_os());
    let is_from_explorer = launch::is_from_explorer(&arguments);
    let outcome = if is_from_explorer && arguments.len() <= 1 {
        launch::welcome()
    } else {
        launch::command_line(arguments).and_then(|line| perform(Arguments::parse_from(line).command))
    };
    let status = exit_status(outcome);
    if is_from_explorer {
        launch::keep_window_open();
    }
    status
}

fn perform(command: Command) -> Outcome {
    match command {
        Command::Run(arguments) => run::main(&arguments),
        Command::Dis(arguments) => dis::main(&arguments),
        Command::Check(arguments) => check::main(&arguments),
        Command::Build(arguments) => build::main(&arguments),
        Command::Asm(arguments) => asm::main(&arguments),
        Command::Test(arguments) => test::main(&arguments),
        Command::Repl(arguments) => repl::main(&arguments),
        Command::Pack(arguments) => pack::main(&arguments),
        Command::Recompile(arguments) => recompile::main(&arguments),
        Command::Fmt(arguments) => fmt::main(&arguments),
        Command::Lsp { game, .. } => lsp::serve(game, io::stdin(), &mut io::stdout().lock())
            .map(|is_orderly| Verdict::failed_if(!is_orderly)),
        Command::Dap => dap::main(),
        Command::Completions { shell } => completions(shell),
        Command::Explain(arguments) => explain::main(&arguments),
        Command::Doc(arguments) => doc::main(&arguments),
        Command::New(arguments) => new::main(&arguments),
        Command::Extract(arguments) => extract::main(&arguments),
        Command::Convert(arguments) => convert::main(&arguments),
    }
}

fn exit_status(outcome: Outcome) -> ExitCode {
    match outcome {
        Ok(Verdict::Success) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Verdict::ScriptFailed) => ExitCode::from(1),
        // What shells report for a process that Ctrl-C ended.
        Ok(Verdict::Interrupted) => ExitCode::from(130),
        Err(failure) => {
            // There is nowhere left to report a failure to write this.
            let _ = writeln!(io::stderr(), "error: {}", printable(&failure.to_string()));
            ExitCode::from(2)
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "scrib", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Verdict::Success)
}

/// The scripts at `path` and the names that they see, as `scrib build` gathers them. For the benchmarks only.
pub fn scripts_at(path: &Path) -> Result<(Environment, Vec<Source>), String> {
    let project = Loader::new(&disk::Disk).open(&[path.to_owned()]).map_err(|failure| failure.to_string())?;
    let scripts = project.units.into_iter().filter(|unit| unit.is_script());
    Ok((project.environment, scripts.map(|unit| Arc::unwrap_or_clone(unit.source)).collect()))
}

/// How a command that could do its work ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    Success,
    /// A script has an error, or faulted.
    ScriptFailed,
    /// Ctrl-C ended it early.
    Interrupted,
}

impl Verdict {
    fn failed_if(failed: bool) -> Verdict {
        if failed { Verdict::ScriptFailed } else { Verdict::Success }
    }
}

type Outcome<T = Verdict> = Result<T, Failure>;

/// For output that explains a verdict, which stands even if its reader has gone.
fn even_if_unread(written: Result<(), impl Into<Failure>>) -> Outcome<()> {
    match written.map_err(Into::into) {
        Err(Failure::ClosedPipe) => Ok(()),
        other => other,
    }
}

fn print_notes(notes: &[String]) -> Outcome<()> {
    even_if_unread(notes.iter().try_for_each(|note| writeln!(io::stderr(), "note: {}", one_line(note))))
}

/// A unified diff of a file's text.
fn diff(path: &Path, old: &str, new: &str) -> String {
    let name = path.display().to_string();
    let lines = similar::TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(old, new);
    printable(&lines.unified_diff().header(&name, &name).to_string()).into_owned()
}
