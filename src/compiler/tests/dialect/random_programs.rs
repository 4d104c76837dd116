//! Random programs must do the same compiled directly, compiled through MWScript, and when a plain evaluator that
//! shares nothing with the compiler walks them.

use fastrand::Rng;

enum Value {
    Number(i32),
    /// An index into [`NAMES`].
    Variable(usize),
    /// `crate->GetDisabled`, which is 0.
    Disabled,
    Binary(&'static str, Box<[Value; 2]>),
    Not(Box<Value>),
    Random(Box<Value>),
    /// `long(float(x) * 0.5)`
    Half(Box<Value>),
    Call(usize, Box<Value>),
}

enum Step {
    Set(usize, Value),
    Show(Value, Value),
    If(Vec<(Value, Vec<Step>)>, Vec<Step>),
    /// Counts to 3, while the value holds if there is one.
    Loop(Option<Value>, Vec<Step>),
    Break,
    Continue,
    Return(Value),
    Wait,
    Choice(&'static str, &'static str),
    Ask(Vec<Step>),
}

/// The script and every function have the first two, which get names from [`AWKWARD`]. In a function, the first
/// starts as its argument.
const NAMES: [&str; 6] = ["$a", "$b", "g", "h", "Gate.open", "ferryman.trips"];
/// Ids that the programs use, names that the compiler makes up, and names that need quotes.
const AWKWARD: [&str; 12] =
    ["a", "b", "gate", "gate_1", "CRATE", "ferryman", "test", "open", "state_1", "shown_1", "größe", "_"];
const LABELS: [&str; 8] = ["Stay", "Return", "end", "MessageBox", "Disable", "gate", "-1", "; no"];
const FUNCTIONS: usize = 3;
const FRAMES: usize = 6;

struct Maker {
    random: Rng,
    /// Those that can be called.
    functions: usize,
}

impl Maker {
    fn value(&mut self, depth: usize) -> Value {
        const OPERATORS: [&str; 11] = ["+", "-", "*", "/", "%", "<", "==", "and", "and", "or", "or"];
        match self.random.usize(..if depth == 0 { 3 } else { 11 }) {
            0 => Value::Number(self.random.i32(-2..6)),
            1 | 2 => Value::Variable(self.random.usize(..NAMES.len())),
            3 if self.random.bool() => Value::Disabled,
            3 => Value::Not(self.value(depth - 1).into()),
            4 => Value::Random(self.value(depth - 1).into()),
            5 => Value::Half(self.value(depth - 1).into()),
            6 | 7 if self.functions > 0 => {
                Value::Call(self.random.usize(..self.functions), self.value(depth - 1).into())
            }
            _ => match (self.random.choice(OPERATORS).unwrap(), self.value(depth - 1)) {
                (operator @ ("/" | "%"), left) if self.random.u8(..8) > 0 => {
                    Value::Binary(operator, [left, Value::Number(3)].into())
                }
                (operator, left) => Value::Binary(operator, [left, self.value(depth - 1)].into()),
            },
        }
    }

    fn steps(&mut self, depth: usize, in_loop: bool) -> Vec<Step> {
        let steps = (0..self.random.usize(1..4)).map(|_| {
            match self.random.usize(..if depth == 0 { 9 } else { 15 }) {
                0..=2 => Step::Set(self.random.usize(..NAMES.len()), self.value(2)),
                5 if in_loop => Step::Break,
                6 if in_loop => Step::Continue,
                7 if depth < 2 => Step::Return(self.value(1)),
                3 => Step::Choice(self.random.choice(LABELS).unwrap(), self.random.choice(LABELS).unwrap()),
                8 => Step::Wait,
                9..=11 => {
                    let branches = (0..self.random.usize(1..3))
                        .map(|_| (self.value(2), self.steps(depth - 1, in_loop)))
                        .collect();
                    Step::If(
                        branches,
                        if self.random.bool() { self.steps(depth - 1, in_loop) } else { Vec::new() },
                    )
                }
                12 | 13 => Step::Loop(self.random.bool().then(|| self.value(1)), self.steps(depth - 1, true)),
                14 => Step::Ask(self.steps(depth - 1, in_loop)),
                _ => Step::Show(self.value(1), self.value(1)),
            }
        });
        steps.collect()
    }
}

fn value_text(value: &Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Variable(index) => NAMES[*index].to_owned(),
        Value::Binary(operator, sides) => {
            format!("({} {operator} {})", value_text(&sides[0]), value_text(&sides[1]))
        }
        Value::Disabled => "crate->GetDisabled".to_owned(),
        Value::Not(inner) => format!("(not {})", value_text(inner)),
        Value::Random(inner) => format!("long(Random({}))", value_text(inner)),
        Value::Half(inner) => format!("long(float({}) * 0.5)", value_text(inner)),
        Value::Call(function, argument) => format!("f{function}({})", value_text(argument)),
    }
}

fn text(steps: &[Step], depth: usize, in_function: bool) -> String {
    let inner = |steps| text(steps, depth + 1, in_function);
    let lines = steps.iter().map(|step| match step {
        Step::Set(index, value) => format!("{} = {}\n", NAMES[*index], value_text(value)),
        Step::Show(first, second) => {
            format!("MessageBox \"{{{}}} {{{}}}\"\n", value_text(first), value_text(second))
        }
        Step::If(branches, otherwise) => {
            let branches =
                branches.iter().map(|(test, body)| format!("if {}\n{}", value_text(test), inner(body)));
            let otherwise =
                if otherwise.is_empty() { String::new() } else { format!("else\n{}", inner(otherwise)) };
            format!("{}{otherwise}endif\n", Vec::from_iter(branches).join("else"))
        }
        Step::Loop(None, body) => format!("for i{depth} = 1 to 3\n{}endfor\n", inner(body)),
        Step::Loop(Some(test), body) => {
            format!(
                "if true\nlong n{depth}\nwhile n{depth} < 3 and {}\nn{depth} += 1\n{}endwhile\nendif\n",
                value_text(test),
                inner(body)
            )
        }
        Step::Break => "break\n".to_owned(),
        Step::Continue => "continue\n".to_owned(),
        Step::Return(value) if in_function => format!("return {}\n", value_text(value)),
        Step::Return(_) => "return\n".to_owned(),
        Step::Wait => "wait 0\n".to_owned(),
        Step::Choice(first, second) => format!("Choice(\"{first}\", 1, \"{second}\", 2)\n"),
        Step::Ask(body) => format!("ask \"?\"\noption \"x\"\nDisable\noption \"y\"\n{}endask\n", inner(body)),
    });
    lines.collect()
}

enum Jump {
    Break,
    Continue,
    Return(i32),
    /// After the last frame, or a fault.
    Stop,
}

struct Evaluator<'a> {
    functions: &'a [Vec<Step>],
    variables: [i32; 6],
    in_function: bool,
    events: Vec<String>,
}

impl Evaluator<'_> {
    fn end_frame(&mut self) -> Result<(), Jump> {
        self.events.push("|".to_owned());
        if self.events.iter().filter(|event| *event == "|").count() == FRAMES {
            Err(Jump::Stop)
        } else {
            Ok(())
        }
    }

    fn value(&mut self, value: &Value) -> Result<i32, Jump> {
        Ok(match value {
            Value::Number(number) => *number,
            Value::Variable(index) => self.variables[*index],
            Value::Disabled => {
                self.events.push("crate->GetDisabled".to_owned());
                0
            }
            Value::Not(inner) => (self.value(inner)? == 0).into(),
            Value::Half(inner) => (self.value(inner)? as f32 * 0.5) as i32,
            Value::Random(inner) => {
                let limit = self.value(inner)?;
                self.events.push(format!("Random {limit}"));
                // The result is a float, and one that no long can hold becomes the lowest.
                let roll = limit.wrapping_sub(1) as f32;
                i32::try_from(roll as i64).unwrap_or(i32::MIN)
            }
            Value::Binary("and", sides) => {
                (self.value(&sides[0])? != 0 && self.value(&sides[1])? != 0).into()
            }
            Value::Binary("or", sides) => (self.value(&sides[0])? != 0 || self.value(&sides[1])? != 0).into(),
            Value::Binary(operator, sides) => {
                match (self.value(&sides[0])?, *operator, self.value(&sides[1])?) {
                    (_, "/" | "%", 0) => {
                        self.events.push("fault".to_owned());
                        return Err(Jump::Stop);
                    }
                    (a, "+", b) => a.wrapping_add(b),
                    (a, "-", b) => a.wrapping_sub(b),
                    (a, "*", b) => a.wrapping_mul(b),
                    (a, "/", b) => a.wrapping_div(b),
                    (a, "%", b) => a.wrapping_rem(b),
                    (a, "<", b) => (a < b).into(),
                    (a, _, b) => (a == b).into(),
                }
            }
            Value::Call(function, argument) => {
                let argument = self.value(argument)?;
                let caller = (self.variables[0], self.variables[1], self.in_function);
                (self.variables[0], self.variables[1], self.in_function) = (argument, 0, true);
                let ended = self.steps(&self.functions[*function]);
                let last = self.variables[0];
                (self.variables[0], self.variables[1], self.in_function) = caller;
                match ended {
                    Ok(()) => last,
                    Err(Jump::Return(result)) => result,
                    Err(jump) => return Err(jump),
                }
            }
        })
    }

    fn steps(&mut self, steps: &[Step]) -> Result<(), Jump> {
        steps.iter().try_for_each(|step| self.step(step))
    }

    fn step(&mut self, step: &Step) -> Result<(), Jump> {
        match step {
            Step::Set(index, value) => self.variables[*index] = self.value(value)?,
            Step::Show(first, second) => {
                let shown = format!("{} {}", self.value(first)?, self.value(second)?);
                self.events.push(shown);
            }
            Step::If(branches, otherwise) => {
                for (test, body) in branches {
                    if self.value(test)? != 0 {
                        return self.steps(body);
                    }
                }
                self.steps(otherwise)?;
            }
            Step::Loop(test, body) => {
                for _ in 0..3 {
                    if test.as_ref().map(|test| self.value(test)).transpose()? == Some(0) {
                        break;
                    }
                    match self.steps(body) {
                        Err(Jump::Break) => break,
                        Err(Jump::Continue) => {}
                        other => other?,
                    }
                }
            }
            Step::Break => return Err(Jump::Break),
            Step::Continue => return Err(Jump::Continue),
            Step::Return(value) => {
                return Err(Jump::Return(if self.in_function { self.value(value)? } else { 0 }));
            }
            Step::Wait => self.end_frame()?,
            Step::Choice(first, second) => self.events.push(format!("Choice {first} 1 {second} 2")),
            Step::Ask(body) => {
                self.events.push("?/x/y".to_owned());
                self.end_frame()?;
                self.steps(body)?;
            }
        }
        Ok(())
    }
}

#[test]
fn random_programs_do_the_same_every_way() {
    let count = super::random_program_count(300);
    for seed in 0..count {
        let mut maker = Maker { random: Rng::with_seed(seed), functions: 0 };
        let (mut functions, mut source) = (Vec::new(), "global long g\nglobal long h\n".to_owned());
        for number in 0..FUNCTIONS {
            functions.push(maker.steps(2 - number.min(1), false));
            source += &format!(
                "func f{number}(long x) -> long\nlong $a = x\nlong $b\n{}return $a\nendfunc\n",
                text(&functions[number], 0, true)
            );
            maker.functions += 1;
        }
        let body = maker.steps(3, false);
        source += &format!("begin Test\nlong $a = 1\nlong $b\n{}end\n", text(&body, 0, false));
        source += "begin Gate\nlong open\nend";
        let mut names = AWKWARD;
        maker.random.shuffle(&mut names);
        let source = source.replace("$a", names[0]).replace("$b", names[1]);

        let mut evaluator = Evaluator {
            functions: &functions,
            variables: [1, 0, 0, 0, 0, 0],
            in_function: false,
            events: Vec::new(),
        };
        while !matches!(evaluator.steps(&body), Err(Jump::Stop)) && evaluator.end_frame().is_ok() {}
        let locals = vec![evaluator.variables[0].to_string(), evaluator.variables[1].to_string()];
        assert_eq!(
            super::run_with_locals(&source, FRAMES, 2),
            (evaluator.events, locals),
            "seed {seed}:\n{source}"
        );
    }
}
