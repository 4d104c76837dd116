//! Which lines the tests reach. Each statement is given one before it that tells the world its number.

use std::collections::{BTreeMap, BTreeSet};

use super::dialogue::DialogueCoverage;
use super::headers;
use crate::base::diagnostic::one_line;
use crate::base::source::Source;
use crate::compiler::typed::{Action, Block, Origin};
use crate::compiler::{Analysis, Front, lower};
use crate::game::world::{coverage_probe, coverage_variable};

#[derive(Default)]
pub(crate) struct Coverage {
    /// By the number that each statement's probe reports.
    statements: Vec<Counter>,
    scripts: usize,
    pub(crate) dialogue: DialogueCoverage,
}

/// How often a statement ran.
struct Counter {
    file: String,
    line: usize,
    /// Whether it counts how often the block that its line starts was entered.
    is_header: bool,
    copy: CopyOfLine,
    times: u64,
}

/// Tells the copies of a line apart: a template has one for each script, a function for each call, and an option for
/// each value of its `for`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct CopyOfLine {
    script: usize,
    call: Option<u32>,
    /// The number of the nearest header above it.
    header: Option<usize>,
}

impl Coverage {
    pub(crate) fn instrument(&mut self, analysis: &mut Analysis) {
        if let Front::Dialect(module) = &analysis.front
            && !analysis.diagnostics.has_errors()
            && let Some(script) = module.script(analysis.script_name())
        {
            match lower::adjusted_script(module, script, |inlined| {
                headers::mark(&mut inlined.body.to_mut().statements, module.source)
            }) {
                Ok(marked) => analysis.script = marked,
                Err(excess) => analysis.diagnostics.push(*excess),
            }
        }
        self.scripts += 1;
        self.instrument_block(&mut analysis.script.body, analysis.source, None);
    }

    fn instrument_block(&mut self, block: &mut Block, source: &Source, mut header: Option<usize>) {
        let probe = coverage_variable();
        for mut statement in std::mem::take(block) {
            let (span, number) = (statement.span, self.statements.len());
            let is_header = matches!(&statement.action, Action::Set(variable, _) if *variable == probe);
            if is_header {
                header = Some(number);
            }
            if statement.origin != Origin::Generated {
                let call = if let Origin::Inlined { call } = statement.origin { Some(call) } else { None };
                self.statements.push(Counter {
                    file: source.name_at(span.start).to_owned(),
                    line: source.line_at(span.start),
                    is_header,
                    copy: CopyOfLine { script: self.scripts, call, header },
                    times: 0,
                });
                block.push(coverage_probe(number, span));
            }
            for inner in statement.blocks_mut() {
                self.instrument_block(inner, source, header);
            }
            if !is_header {
                block.push(statement);
            }
        }
    }

    pub(crate) fn add(&mut self, reached: &[u64]) {
        for (counter, times) in self.statements.iter_mut().zip(reached) {
            counter.times += times;
        }
    }

    fn by_file(&self) -> BTreeMap<&str, BTreeMap<usize, u64>> {
        let headers = self.statements.iter().filter(|counter| counter.is_header);
        let header_lines: BTreeSet<_> = headers.map(|counter| (&counter.file, counter.line)).collect();
        let mut copies = BTreeMap::<_, u64>::new();
        for Counter { file, line, is_header, copy, times } in &self.statements {
            // A handler's line also has the statements that look for its event in every frame.
            if *is_header || !header_lines.contains(&(file, *line)) {
                // One line of the dialect can be many statements.
                let most = copies.entry((&**file, *line, *copy)).or_default();
                *most = (*times).max(*most);
            }
        }
        let mut files = BTreeMap::<_, BTreeMap<_, u64>>::new();
        for ((file, line, _), times) in copies {
            *files.entry(file).or_default().entry(line).or_default() += times;
        }
        files
    }

    pub(crate) fn summary(&self) -> String {
        let mut summary = String::new();
        let mut total_missed = 0;
        let mut total_lines = 0;
        for (file, lines) in self.by_file() {
            let missed: Vec<_> =
                lines.iter().filter(|&(_, &times)| times == 0).map(|(line, _)| line.to_string()).collect();
            summary += &summary_row(file, &missed, lines.len());
            total_missed += missed.len();
            total_lines += lines.len();
        }
        summary + &share("lines in all", total_missed, total_lines) + "\n" + &self.dialogue.summary()
    }

    /// `path_of` gives the path to write for a source's name.
    pub(crate) fn lcov(&self, path_of: impl Fn(&str) -> String) -> String {
        let scripts: String =
            self.by_file().iter().map(|(file, lines)| lcov_record(&path_of(file), lines)).collect();
        scripts + &self.dialogue.lcov(path_of)
    }
}

fn share(name: &str, missed: usize, all: usize) -> String {
    let percent = 100.0 * (all - missed) as f64 / all.max(1) as f64;
    format!("{percent:5.1}%  {:>9}  {name}", format!("{}/{all}", all - missed))
}

pub(super) fn summary_row(name: &str, missed: &[String], all: usize) -> String {
    /// More would not fit a line.
    const SHOWN: usize = 10;
    let listed = match missed.len() {
        0 => String::new(),
        1..=SHOWN => format!("  (not reached: {})", missed.join(", ")),
        _ => format!("  (not reached: {}, ...)", missed[..SHOWN].join(", ")),
    };
    share(name, missed.len(), all) + &listed + "\n"
}

/// `lines` has how often each line ran.
pub(super) fn lcov_record(path: &str, lines: &BTreeMap<usize, u64>) -> String {
    let mut out = format!("SF:{}\n", one_line(path));
    for (line, times) in lines {
        out += &format!("DA:{line},{times}\n");
    }
    let hit = lines.values().filter(|&&times| times > 0).count();
    out + &format!("LF:{}\nLH:{hit}\nend_of_record\n", lines.len())
}
