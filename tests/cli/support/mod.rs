//! Runs the binary in a scratch folder, and builds plugins for it to read.

mod records;

use std::cell::Cell;
use std::fs;
use std::io::Write;
use std::panic::Location;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

pub use records::*;

pub struct Scratch(tempfile::TempDir);

/// A run that did not crash. It must have succeeded, unless the test asserts another status.
pub struct Ran {
    exit: Exit,
    pub out: String,
    pub err: String,
}

/// Fails the test when it is dropped, if it is a failure that the test never asked about.
struct Exit {
    status: i32,
    was_asked_for: Cell<bool>,
    complaint: String,
}

impl Drop for Exit {
    fn drop(&mut self) {
        if self.status != 0 && !self.was_asked_for.get() && !std::thread::panicking() {
            panic!("{}", self.complaint);
        }
    }
}

impl Ran {
    /// 0, 1 or 2. Compare it with the exact value.
    #[must_use]
    pub fn status(&self) -> i32 {
        self.exit.was_asked_for.set(true);
        self.exit.status
    }

    /// Asserts the exit status, and that standard error holds each of `parts`.
    #[track_caller]
    pub fn ends(self, status: i32, parts: &[&str]) -> Ran {
        assert_eq!(self.status(), status, "{}", self.err);
        for part in parts {
            assert!(self.err.contains(part), "`{part}` is not in:\n{}", self.err);
        }
        self
    }

    /// Like [`Ran::ends`], but for standard output.
    #[track_caller]
    pub fn reports(self, status: i32, parts: &[&str]) -> Ran {
        let is_right = self.status() == status && parts.iter().all(|part| self.out.contains(part));
        assert!(is_right, "{parts:?}\n{}{}", self.out, self.err);
        self
    }

    pub fn rows(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    /// With a copy of one of the repository's folders.
    pub fn copy_of(folder: &str) -> Scratch {
        let (scratch, root) = (Scratch::new(), PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(folder));
        for entry in walkdir::WalkDir::new(&root).into_iter().flatten().filter(|entry| entry.path().is_file())
        {
            scratch.write(
                entry.path().strip_prefix(&root).unwrap().to_str().unwrap(),
                fs::read(entry.path()).unwrap(),
            );
        }
        scratch
    }

    pub fn of_examples() -> Scratch {
        Scratch::copy_of("examples")
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Scratch {
        self.write(name, contents);
        self
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// For a test that needs more control than [`Scratch::scrib`] gives.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_scrib"));
        command.args(arguments.split(' ')).current_dir(self.path(""));
        command
    }

    /// Gives the exit status and standard error of a shell command, in which `$0` is scrib.
    #[cfg(unix)]
    pub fn shell(&self, command: &str) -> (Option<i32>, String) {
        let ran = Command::new("sh")
            .args(["-c", command, env!("CARGO_BIN_EXE_scrib")])
            .current_dir(self.path(""))
            .output()
            .unwrap();
        (ran.status.code(), String::from_utf8(ran.stderr).unwrap())
    }

    #[track_caller]
    pub fn scrib(&self, arguments: &str) -> Ran {
        self.scrib_with_input(arguments, "")
    }

    #[track_caller]
    pub fn scrib_with_input(&self, arguments: &str, input: &str) -> Ran {
        self.scrib_in("", arguments, input.as_bytes())
    }

    /// Standard output and standard error, in the order in which they were written. The run must succeed.
    #[track_caller]
    pub fn scrib_with_one_output(&self, arguments: &str, input: &str) -> String {
        self.write(".input", input);
        let output = fs::File::create(self.path(".output")).unwrap();
        let status = self
            .command(arguments)
            .stdin(fs::File::open(self.path(".input")).unwrap())
            .stdout(output.try_clone().unwrap())
            .stderr(output)
            .status()
            .unwrap();
        let output = self.text(".output");
        assert!(status.success(), "`scrib {arguments}` ended with {status}\n{output}");
        output
    }

    #[track_caller]
    pub fn scrib_in(&self, folder: &str, arguments: &str, input: &[u8]) -> Ran {
        let mut child = self
            .command(arguments)
            .current_dir(self.path(folder))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // From a thread, or a full pipe in each direction would stop both sides. A command may not read at all.
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        let (out, err) =
            (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
        let complaint =
            format!("{}: `scrib {arguments}` ended with {}\n{err}", Location::caller(), output.status);
        // Any other status is a panic or a signal.
        let Some(status @ 0..=2) = output.status.code() else { panic!("{complaint}") };
        Ran { exit: Exit { status, was_asked_for: Cell::new(false), complaint }, out, err }
    }
}

/// Each diagnostic as `id: code`, with the topic before the id of a result.
pub fn findings(ran: &Ran, status: i32) -> Vec<String> {
    assert_eq!(ran.status(), status, "{}", ran.err);
    let mut found = Vec::new();
    for row in ran.rows() {
        let topic = row["topic"].as_str().map(|topic| format!("{topic}/")).unwrap_or_default();
        for diagnostic in row["diagnostics"].as_array().unwrap() {
            found.push(format!(
                "{topic}{}: {}",
                row["id"].as_str().unwrap(),
                diagnostic["code"].as_str().unwrap()
            ));
        }
    }
    found
}

pub fn holds(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

pub fn script(body: &str) -> String {
    format!("Begin Test\n{body}\nEnd\n")
}
