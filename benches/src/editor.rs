//! From an edit of a long script to its diagnostics, through `scrib lsp`.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use crate::Result;

const LINES: usize = 5_000;
const EDITS: usize = 50;
const SCRIPTS_OF_LARGE_PROJECT: usize = 2_000;
const OBJECTS_OF_LARGE_PROJECT: usize = 100_000;

const MWSCRIPT: &str =
    r#"if ( n < 10 )\nset n to n + ( player->GetItemCount oar )\nMessageBox \"%d oars\" n\nendif\n"#;
const DIALECT: &str =
    r#"if n < 10 and not MenuMode\nn += player->GetItemCount(\"oar\")\nMessageBox \"{n} oars\"\nendif\n"#;

pub fn run() -> Result {
    let scratch = std::env::temp_dir().join(format!("scrib-editor-{}", std::process::id()));
    for (project, scripts, objects) in
        [("alone", 0, 0), ("large project", SCRIPTS_OF_LARGE_PROJECT, OBJECTS_OF_LARGE_PROJECT)]
    {
        write_project(&scratch, scripts, objects)?;
        for (extension, lines) in [("mwscript", MWSCRIPT), ("scrib", DIALECT)] {
            let file = scratch.join("long").with_extension(extension);
            std::fs::write(&file, "")?;
            let mut server = Server::start(&file, lines)?;
            // A new name for a local changes what every other file can see.
            for (edit, line, column, typed) in [("statement", LINES / 2, 0, " "), ("declaration", 2, 7, "x")]
            {
                let times = (0..EDITS).map(|_| server.type_at(line, column, typed));
                let mut times = times.collect::<Result<Vec<_>>>()?;
                times.sort_by(f64::total_cmp);
                let (median, slowest) = (times[EDITS / 2], times[EDITS - 1]);
                println!(
                    "{project:13} {extension:8} {edit:11} median {median:.1} ms, slowest {slowest:.1} ms"
                );
            }
            drop(server.child.stdin.take());
            std::io::copy(&mut server.output, &mut std::io::sink())?;
            server.child.wait()?;
            std::fs::remove_file(file)?;
        }
        std::fs::remove_dir_all(&scratch)?;
    }
    Ok(())
}

fn write_project(folder: &Path, scripts: usize, objects: usize) -> Result {
    let chunk = |tag: &str, flags: &[u8], body: &[u8]| {
        [tag.as_bytes(), &(body.len() as u32).to_le_bytes(), flags, body].concat()
    };
    let mut master = chunk("TES3", &[0; 8], &[]);
    for id in (0..objects).map(|number| format!("thing{number}")).chain(["oar".to_owned()]) {
        master.extend(chunk("MISC", &[0; 8], &chunk("NAME", &[], id.as_bytes())));
    }
    std::fs::create_dir_all(folder)?;
    std::fs::write(folder.join("Base.esm"), master)?;
    std::fs::write(folder.join("scrib.toml"), "masters = [\"Base.esm\"]")?;
    for number in 0..scripts {
        let next = (number + 1) % scripts;
        let locals = "short state\nshort doOnce\nlong count\nfloat timer";
        let text =
            format!("Begin s{number}\n{locals}\nif ( s{next}.state )\nStartScript s{next}\nendif\nEnd");
        std::fs::write(folder.join(format!("s{number}.mwscript")), text)?;
    }
    Ok(())
}

struct Server {
    child: Child,
    output: BufReader<ChildStdout>,
    /// The fields that name the open file.
    document: String,
}

impl Server {
    fn start(file: &Path, lines: &str) -> Result<Server> {
        let program = std::env::var("SCRIB").unwrap_or("scrib".to_owned());
        let mut child =
            Command::new(program).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(child.stdout.take().ok_or("no output")?);
        let path = file.to_string_lossy().replace('\\', "/");
        let document = format!(r#""uri":"file:///{}","version":1"#, path.trim_start_matches('/'));
        let text = format!(r"begin A\nlong n\nshort spare\n{}end", lines.repeat(LINES / 4));
        let opened = format!(r#"{{"textDocument":{{{document},"languageId":"","text":"{text}"}}}}"#);
        let mut server = Server { child, output, document };
        server.exchange(r#""id":1,"method":"initialize""#, r#"{"capabilities":{}}"#)?;
        server.exchange(r#""method":"textDocument/didOpen""#, &opened)?;
        Ok(server)
    }

    fn type_at(&mut self, line: usize, column: usize, typed: &str) -> Result<f64> {
        let place = format!(r#"{{"line":{line},"character":{column}}}"#);
        let change = format!(r#"{{"range":{{"start":{place},"end":{place}}},"text":"{typed}"}}"#);
        let edit = format!(r#"{{"textDocument":{{{}}},"contentChanges":[{change}]}}"#, self.document);
        self.exchange(r#""method":"textDocument/didChange""#, &edit)
    }

    /// Gives the milliseconds until the server's next message.
    fn exchange(&mut self, head: &str, params: &str) -> Result<f64> {
        let (message, start) = (format!(r#"{{"jsonrpc":"2.0",{head},"params":{params}}}"#), Instant::now());
        let input = self.child.stdin.as_mut().ok_or("no input")?;
        input.write_all(format!("Content-Length: {}\r\n\r\n{message}", message.len()).as_bytes())?;
        let mut header = String::new();
        self.output.read_line(&mut header).and_then(|_| self.output.read_line(&mut header))?;
        self.output.read_exact(&mut vec![0; header.trim_start_matches("Content-Length:").trim().parse()?])?;
        Ok(start.elapsed().as_secs_f64() * 1e3)
    }
}
