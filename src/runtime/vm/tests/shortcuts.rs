//! The patterns that the interpreter does in fewer steps must behave as they do on the plain path, to the line of a
//! fault and the last unit of fuel.

use fastrand::Rng;

use super::*;
use crate::{Compiled, Source, compile};

const INTS: [&str; 4] = ["a", "b", "c", "s"];
const CONSTANTS: [i32; 14] = [0, 1, 1, 2, 3, 4, 5, 7, 10, -1, -3, 65_537, i32::MAX, i32::MIN + 1];
const COMPARISONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];

/// Writes scripts in the dialect.
struct Writer(Rng);

impl Writer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    fn int(&mut self) -> String {
        if self.0.bool() { self.pick(&INTS).to_owned() } else { format!("({})", self.pick(&CONSTANTS)) }
    }

    fn element(&mut self) -> String {
        let [i, j] = [(); 2].map(|()| self.pick(&["a", "b", "c", "s", "a + 1", "b - 1", "c % 3"]));
        if self.0.bool() { format!("list[{i}]") } else { format!("grid[{i}][{j}]") }
    }

    fn value(&mut self) -> String {
        let (variable, a, b) = (self.pick(&INTS), self.int(), self.int());
        let divisor = self.pick(&["b", "2", "3", "7", "16", "(-1)", "(-5)", "2147483647"]);
        match self.0.u8(..9) {
            0 => format!("{variable} % {divisor}"),
            1 => format!("{variable} / {divisor}"),
            2 => format!("{variable} - {divisor} * ({variable} / {divisor})"),
            3 => format!("{variable} * {a} + {b}"),
            4 => self.element(),
            5 => format!("{variable} - {a}"),
            _ => format!("({variable} + {}) % 4", self.0.u8(..3)),
        }
    }

    fn comparison(&mut self) -> String {
        let (variable, comparison) = (self.pick(&INTS), self.pick(&COMPARISONS));
        let float = self.pick(&["0.0", "0.5", "1.0", "(-1.0)", "g"]);
        match self.0.u8(..6) {
            0 => format!("f {comparison} {float}"),
            1 => format!("{float} {comparison} f"),
            2 => format!("{} {comparison} {variable}", self.int()),
            3 => format!("{} {comparison} {}", self.value(), self.int()),
            _ => format!("{variable} {comparison} {}", self.int()),
        }
    }

    fn condition(&mut self) -> String {
        let parts = Vec::from_iter((0..self.0.u8(1..4)).map(|_| self.comparison()));
        match self.0.u8(..4) {
            0 => parts.join(" or "),
            1 => format!("({})", parts.join(") * (")),
            _ => parts.join(" and "),
        }
    }

    fn block(&mut self, depth: u32) -> String {
        (0..self.0.u8(1..4)).map(|_| self.statement(depth)).collect()
    }

    fn statement(&mut self, depth: u32) -> String {
        match self.0.u8(..if depth == 0 { 9 } else { 16 }) {
            0..3 => format!("{} = {}\n", self.pick(&INTS), self.value()),
            3 => format!("{} = {}\n", self.element(), self.value()),
            4 => format!("{} += 1\n", self.element()),
            5 => format!("f = {}\n", self.pick(&["f - 0.5", "f * 0.5 + g", "g", "a", "GetScale", "0.5 + f"])),
            6 => format!("g = {}\n", self.pick(&["f", "g - f", "1.0 - g * f", "-g"])),
            7 => format!("{} = GetLevel\n", self.pick(&INTS)),
            8 => "MessageBox \"{a} {b} {c} {s} {f} {g}\"\n".to_owned(),
            9..12 => format!("if {}\n{}endif\n", self.condition(), self.block(depth - 1)),
            12 => format!("while {}\n{}c += 1\nendwhile\n", self.condition(), self.block(depth - 1)),
            _ => {
                let (tested, mut text) = (self.pick(&INTS), String::new());
                for arm in 0..self.0.u8(3..8) {
                    let (keyword, value) = (if arm == 0 { "if" } else { "elseif" }, self.0.i32(-2..7));
                    text += &format!("{keyword} {tested} == {value}\n{}", self.statement(0));
                }
                text + &format!("else\n{}endif\n", self.block(depth - 1))
            }
        }
    }
}

fn compiled(body: &str) -> Compiled {
    let locals = "long a\nlong b\nlong c\nshort s\nfloat f\nfloat g\nlong list[5]\nlong grid[4][3]";
    let source = Source::dialect("test.scrib", format!("begin Test\n{locals}\n{body}end"));
    compile(&source, &Environment::morrowind()).script.unwrap_or_else(|| panic!("{body}"))
}

/// What each of some frames does, how it ends, and the locals that it leaves.
fn frames(program: &Program, fuel: u64) -> Vec<String> {
    let (mut machine, mut instance, mut host) = (Machine::new(), Instance::new(), Recorder::default());
    for frame in 0..6 {
        instance.set(program.local(INTS[frame % INTS.len()]).unwrap(), Value::Int(frame as i32 - 1));
        let ended = machine.run(program, &mut instance, &mut host, fuel);
        host.events.push(ended.map_or_else(|fault| fault.to_string(), |()| "finished".to_owned()));
        let locals = program.locals().map(|(_, local)| instance.get(local));
        host.events.push(format!("{:?}", Vec::from_iter(locals)));
    }
    host.events
}

fn frames_on_every_path(body: &str, fuel: u64) -> Vec<String> {
    let (Compiled { bytecode, symbols, .. }, environment) = (compiled(body), Environment::morrowind());
    let plain = Program::load_plain(&bytecode, Some(symbols.clone()), environment.functions());
    let expected = frames(&plain, fuel * plain::SLOWDOWN);
    let program =
        Program::load(&bytecode, Some(symbols), environment.functions(), &mut Recorder::default()).unwrap();
    assert!(!program.is_plain());
    with_and_without_jit(program, |program| assert_eq!(frames(program, fuel), expected, "{body}"));
    expected
}

#[test]
fn random_shortcuts_behave_as_the_plain_path_does() {
    let mut events = Vec::new();
    for seed in 0..400 {
        let mut writer = Writer(Rng::with_seed(seed));
        let body: String = (0..4).map(|_| writer.statement(2)).collect();
        events.extend(frames_on_every_path(&body, 3_000 + seed * 37));
    }
    for ending in ["finished", "out of fuel", "out of range", "division by zero"] {
        assert!(events.iter().filter(|event| event.contains(ending)).count() > 20, "{ending}");
    }
}

fn steps(body: &str) -> String {
    let Tier::Registers(code, _) = load(&compiled(body).bytecode).unwrap().tier else {
        panic!("it is translated")
    };
    let names = code.steps.iter().map(|step| format!("{step:?}").split('(').next().unwrap().to_owned());
    Vec::from_iter(names).join(" ")
}

#[test]
fn common_patterns_take_few_steps() {
    assert_eq!(steps("a = b % c\n"), "Remainder Return");
    assert_eq!(steps("a = b * 2 + 1\n"), "WithProduct Return");
    assert_eq!(steps("if (a < b) * (f > g)\nc = 1\nendif\n"), "Unless Unless Copy Return");
    assert_eq!(steps("list[a] += 1\n"), "LoadElement Arithmetic StoreElement Return");
    assert_eq!(steps("grid[a][b] = 1\ngrid[a][b] += 2\n").matches("Check").count(), 2);
}

/// A test build makes no tail calls, so this fails if the calls do not unwind.
#[test]
fn long_code_and_long_loops_need_little_stack() {
    let skips = "if c >= 0\na += 1\nelse\na += 2\nb = a / 3\nendif\n".repeat(3_000);
    let body = format!("c = 0\n{skips}while c < 20000\nc += 1\nendwhile\nMessageBox \"{{c}}\"\n");
    let program = load(&compiled(&body).bytecode).unwrap();
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(move || events(&program));
    assert_eq!(thread.unwrap().join().unwrap(), ["20000"; 2]);
}

#[test]
fn a_loop_and_a_chain_of_tests_may_cross_windows() {
    let arms: String = (0..400).map(|n| format!("elseif c == {n}\na += {n}\nb = a % 7\n")).collect();
    let body =
        format!("c = 0\nwhile c < 420\nif c == 1000\n{arms}endif\nc += 1\nendwhile\nMessageBox \"{{a}}\"\n");
    assert_eq!(frames_on_every_path(&body, 10_000_000)[0], (399 * 400 / 2 - 1).to_string());
}
