//! Register code to Cranelift's IR.
//!
//! A local is written to its cell whenever it changes, so stopping costs nothing. Those that loops use are also kept
//! in machine registers, unless an index can change them. A temporary reaches its cell only before a request.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, I16, I32, I64};
use cranelift_codegen::ir::{AbiParam, Block, InstBuilder, MemFlagsData, Type, Value, immediates::Ieee32};
use cranelift_codegen::isa::TargetFrontendConfig;
use cranelift_frontend::{FunctionBuilder, Switch, Variable};
use indexmap::IndexMap;

use crate::base::arithmetic::{self, Comparison, Operator, Unary};
use crate::base::value::Kind;
use crate::runtime::vm::instruction::{Array, Operand, Register, RegisterCode, Step};

/// Each is loaded on every entry, and a processor has no more registers than this.
const PROMOTED_LOCALS: usize = 24;

pub(super) fn lower(code: &RegisterCode, mut builder: FunctionBuilder<'_>, target: TargetFrontendConfig) {
    builder.func.signature.params =
        [I32, target.pointer_type(), target.pointer_type()].map(AbiParam::new).into();
    builder.func.signature.returns = vec![AbiParam::new(I32)];
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let [start, cells, fuel_address] = [0, 1, 2].map(|position| builder.block_params(entry)[position]);

    let resumes = |index: usize| index == 0 || matches!(code.steps[index - 1], Step::Request(_));
    let mut blocks = Vec::with_capacity(code.steps.len());
    for (index, is_target) in code.jump_targets().into_iter().enumerate() {
        blocks.push((is_target || resumes(index)).then(|| builder.create_block()));
    }
    let fuel = builder.declare_var(I64);
    let mut lowering = Lowering {
        builder,
        code,
        blocks,
        cells,
        fuel_address,
        fuel,
        promoted: IndexMap::new(),
        temporaries: IndexMap::new(),
        index: 0,
    };
    lowering.enter();

    // The code is entered at its first step, or just after a request.
    let mut switch = Switch::new();
    for index in (1..code.steps.len()).filter(|&index| resumes(index)) {
        switch.set_entry(index as u128, lowering.block(index));
    }
    let first = lowering.block(0);
    switch.emit(&mut lowering.builder, start, first);

    let mut reachable = false;
    for (index, &step) in code.steps.iter().enumerate() {
        if let Some(block) = lowering.blocks[index] {
            if reachable {
                lowering.builder.ins().jump(block, &[]);
            }
            lowering.builder.switch_to_block(block);
            lowering.temporaries.clear();
            reachable = true;
        }
        lowering.index = index;
        reachable = reachable && lowering.step(step);
    }
    lowering.builder.seal_all_blocks();
    lowering.builder.finalize(target);
}

struct Lowering<'a> {
    builder: FunctionBuilder<'a>,
    code: &'a RegisterCode,
    /// For each step, its block if it can be entered from elsewhere.
    blocks: Vec<Option<Block>>,
    cells: Value,
    fuel_address: Value,
    fuel: Variable,
    promoted: IndexMap<Register, (Variable, Kind)>,
    /// Those computed in this block.
    temporaries: IndexMap<Register, Value>,
    /// The step being lowered.
    index: usize,
}

impl Lowering<'_> {
    /// Loads the fuel and the locals that loops compute with.
    fn enter(&mut self) {
        let code = self.code;
        let fuel = self.builder.ins().load(I64, MemFlagsData::trusted(), self.fuel_address, 0);
        self.builder.def_var(self.fuel, fuel);
        let is_indexed = changed_by_index(code);
        let mut loop_start = usize::MAX;
        for (index, step) in code.steps.iter().enumerate().rev() {
            if let Step::Loop(target, _) = *step {
                loop_start = loop_start.min(target as usize);
            }
            if index < loop_start {
                continue;
            }
            let (operands, kind) = step.inputs();
            // A value that is only moved says nothing of its kind.
            let typed = match step {
                Step::Copy(..) => &[],
                Step::StoreElement(..) => &operands[..1],
                _ => operands,
            };
            let typed_inputs = typed.iter().map(|&operand| (operand, kind));
            let output = step.output().map(|(to, kind)| (Operand::Register(to), kind));
            for (operand, kind) in typed_inputs.chain(output) {
                if let Operand::Register(local) = operand
                    && !self.is_temporary(local)
                    && !is_indexed[usize::from(local.0)]
                    && !self.promoted.contains_key(&local)
                    && self.promoted.len() < PROMOTED_LOCALS
                {
                    let variable = self.builder.declare_var(ir_type(kind));
                    let value = self.read(operand, kind);
                    self.builder.def_var(variable, value);
                    self.promoted.insert(local, (variable, kind));
                }
            }
        }
    }

    /// Whether the next step follows.
    fn step(&mut self, step: Step) -> bool {
        let (operands, kind) = match &step {
            Step::Copy(to, from) => {
                (std::slice::from_ref(from), self.promoted.get(to).map_or(Kind::Int, |local| local.1))
            }
            _ => step.inputs(),
        };
        let inputs: Vec<_> = operands.iter().map(|&operand| self.read(operand, kind)).collect();
        let (to, result) = match step {
            Step::Return | Step::Request(_) => {
                if let Step::Request(_) = step {
                    self.prepare_request();
                }
                self.stop();
                return false;
            }
            Step::Jump(target) | Step::Loop(target, _) => {
                if let Step::Loop(_, cost) = step {
                    self.charge(cost);
                }
                let target = self.block(target as usize);
                self.builder.ins().jump(target, &[]);
                return false;
            }
            Step::Unless(comparison, .., target) => {
                let holds = self.compare(comparison, kind, inputs[0], inputs[1]);
                let (next, target) = (self.builder.create_block(), self.block(target as usize));
                self.builder.ins().brif(holds, next, &[], target, &[]);
                self.builder.switch_to_block(next);
                self.temporaries.clear();
                return true;
            }
            Step::Check(_, count, _) => {
                self.check(inputs[0], count);
                return true;
            }
            Step::StoreElement(array, _) => {
                let (address, offset) = self.element(array, inputs[0]);
                self.builder.ins().store(MemFlagsData::trusted(), inputs[1], address, offset);
                return true;
            }
            Step::LoadElement(to, kind, array, _) => {
                let (address, offset) = self.element(array, inputs[0]);
                (to, self.builder.ins().load(ir_type(kind), MemFlagsData::trusted(), address, offset))
            }
            Step::Copy(to, _) => (to, inputs[0]),
            Step::Unary(to, unary, _) => (to, self.unary(unary, inputs[0])),
            Step::Arithmetic(to, operator, ..) => (to, self.arithmetic(operator, kind, inputs[0], inputs[1])),
            Step::WithProduct(to, operator, ..) => {
                let product = self.arithmetic(Operator::Multiply, kind, inputs[1], inputs[2]);
                (to, self.arithmetic(operator, kind, inputs[0], product))
            }
            Step::Remainder(to, _) => {
                self.stop_if_zero(Kind::Int, inputs[1]);
                (to, self.builder.ins().srem(inputs[0], inputs[1]))
            }
            Step::Compare(to, comparison, ..) => {
                let holds = self.compare(comparison, kind, inputs[0], inputs[1]);
                (to, self.builder.ins().uextend(I32, holds))
            }
        };
        self.write(to, result);
        true
    }

    fn check(&mut self, index: Value, count: u32) {
        let count = self.constant(Kind::Int, count);
        let is_outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, count);
        self.stop_if(is_outside);
    }

    /// Checks the index, and gives the element's address as a value and a constant to add.
    fn element(&mut self, array: Array, index: Value) -> (Value, i32) {
        self.check(index, array.length);
        let pointer = self.builder.func.dfg.value_type(self.cells);
        let index = if pointer == I32 { index } else { self.builder.ins().uextend(pointer, index) };
        let shift = self.constant(Kind::Int, size_of::<u32>().ilog2());
        let distance = self.builder.ins().ishl(index, shift);
        (self.builder.ins().iadd(self.cells, distance), self.offset(array.first, array.length))
    }

    fn charge(&mut self, cost: u32) {
        let (fuel, cost) = (self.builder.use_var(self.fuel), self.builder.ins().iconst(I64, i64::from(cost)));
        let exhausted = self.builder.ins().icmp(IntCC::UnsignedLessThan, fuel, cost);
        self.stop_if(exhausted);
        let left = self.builder.ins().isub(fuel, cost);
        self.builder.def_var(self.fuel, left);
    }

    fn unary(&mut self, unary: Unary, a: Value) -> Value {
        match unary {
            Unary::ToFloat => self.builder.ins().fcvt_from_sint(F32, a),
            Unary::NegateInt => self.builder.ins().ineg(a),
            Unary::NegateFloat => self.builder.ins().fneg(a),
            Unary::ToInt => {
                let fits =
                    self.compare_with(Comparison::Less, Kind::Float, a, arithmetic::INT_RANGE_END.to_bits());
                let int = self.builder.ins().fcvt_to_sint_sat(I32, a);
                let lowest = self.constant(Kind::Int, i32::MIN as u32);
                self.builder.ins().select(fits, int, lowest)
            }
            Unary::SquareRoot => {
                let negative = self.compare_with(Comparison::Less, Kind::Float, a, 0);
                self.stop_if(negative);
                self.builder.ins().sqrt(a)
            }
            Unary::Narrow => {
                let short = self.builder.ins().ireduce(I16, a);
                self.builder.ins().sextend(I32, short)
            }
        }
    }

    fn arithmetic(&mut self, operator: Operator, kind: Kind, a: Value, b: Value) -> Value {
        if operator == Operator::Divide {
            self.stop_if_zero(kind, b);
        }
        match (operator, kind) {
            (Operator::Add, Kind::Int) => self.builder.ins().iadd(a, b),
            (Operator::Subtract, Kind::Int) => self.builder.ins().isub(a, b),
            (Operator::Multiply, Kind::Int) => self.builder.ins().imul(a, b),
            (Operator::Divide, Kind::Int) => {
                // The lowest long over -1 would trap, so that divisor negates instead.
                let negates = self.compare_with(Comparison::Equal, kind, b, -1i32 as u32);
                let (negated, one) = (self.builder.ins().ineg(a), self.constant(kind, 1));
                let a = self.builder.ins().select(negates, negated, a);
                let b = self.builder.ins().select(negates, one, b);
                self.builder.ins().sdiv(a, b)
            }
            (Operator::Add, Kind::Float) => self.builder.ins().fadd(a, b),
            (Operator::Subtract, Kind::Float) => self.builder.ins().fsub(a, b),
            (Operator::Multiply, Kind::Float) => self.builder.ins().fmul(a, b),
            (Operator::Divide, Kind::Float) => self.builder.ins().fdiv(a, b),
        }
    }

    fn compare(&mut self, comparison: Comparison, kind: Kind, a: Value, b: Value) -> Value {
        let (int, float) = match comparison {
            Comparison::Equal => (IntCC::Equal, FloatCC::Equal),
            Comparison::NotEqual => (IntCC::NotEqual, FloatCC::NotEqual),
            Comparison::Less => (IntCC::SignedLessThan, FloatCC::LessThan),
            Comparison::LessOrEqual => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            Comparison::Greater => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            Comparison::GreaterOrEqual => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        };
        if kind == Kind::Int {
            self.builder.ins().icmp(int, a, b)
        } else {
            self.builder.ins().fcmp(float, a, b)
        }
    }

    fn compare_with(&mut self, comparison: Comparison, kind: Kind, a: Value, bits: u32) -> Value {
        let b = self.constant(kind, bits);
        self.compare(comparison, kind, a, b)
    }

    fn constant(&mut self, kind: Kind, bits: u32) -> Value {
        match kind {
            Kind::Int => self.builder.ins().iconst(I32, i64::from(bits)),
            Kind::Float => self.builder.ins().f32const(Ieee32::with_bits(bits)),
        }
    }

    fn read(&mut self, operand: Operand, kind: Kind) -> Value {
        let register = match operand {
            Operand::Constant(bits) => return self.constant(kind, bits),
            Operand::Register(register) => register,
        };
        let value = match (self.temporaries.get(&register), self.promoted.get(&register)) {
            (Some(&value), _) => value,
            (_, Some(&(variable, _))) => self.builder.use_var(variable),
            _ => {
                let offset = self.offset(register, 1);
                self.builder.ins().load(ir_type(kind), MemFlagsData::trusted(), self.cells, offset)
            }
        };
        self.reinterpret(value, kind)
    }

    fn write(&mut self, register: Register, value: Value) {
        if self.is_temporary(register) {
            self.temporaries.insert(register, value);
            return;
        }
        self.store(register, value);
        if let Some(&(variable, kind)) = self.promoted.get(&register) {
            let value = self.reinterpret(value, kind);
            self.builder.def_var(variable, value);
        }
    }

    fn reinterpret(&mut self, value: Value, kind: Kind) -> Value {
        let is_already = self.builder.func.dfg.value_type(value) == ir_type(kind);
        if is_already { value } else { self.builder.ins().bitcast(ir_type(kind), MemFlagsData::new(), value) }
    }

    /// Returns the current step's index to `Native::run`.
    fn stop(&mut self) {
        let index = self.constant(Kind::Int, self.index as u32);
        self.builder.ins().return_(&[index]);
    }

    /// Stores what the request needs, and what the code after it will.
    fn prepare_request(&mut self) {
        for (register, value) in std::mem::take(&mut self.temporaries) {
            self.store(register, value);
        }
        let fuel = self.builder.use_var(self.fuel);
        self.builder.ins().store(MemFlagsData::trusted(), fuel, self.fuel_address, 0);
    }

    fn stop_if(&mut self, condition: Value) {
        let (stop, next) = (self.builder.create_block(), self.builder.create_block());
        self.builder.ins().brif(condition, stop, &[], next, &[]);
        self.builder.set_cold_block(stop);
        self.builder.switch_to_block(stop);
        self.stop();
        self.builder.switch_to_block(next);
    }

    fn stop_if_zero(&mut self, kind: Kind, divisor: Value) {
        let is_zero = self.compare_with(Comparison::Equal, kind, divisor, 0);
        self.stop_if(is_zero);
    }

    fn is_temporary(&self, register: Register) -> bool {
        usize::from(register.0) >= self.code.local_count
    }

    /// In bytes from the first cell. Every access comes through here, so none can be out of bounds.
    fn offset(&self, first: Register, length: u32) -> i32 {
        assert!(usize::from(first.0) + length as usize <= self.code.cell_count);
        i32::from(first.0) * size_of::<u32>() as i32
    }

    fn store(&mut self, register: Register, value: Value) {
        let offset = self.offset(register, 1);
        self.builder.ins().store(MemFlagsData::trusted(), value, self.cells, offset);
    }

    fn block(&self, index: usize) -> Block {
        self.blocks[index].expect("every target and every step after a request has a block")
    }
}

/// For each local, whether it is in an array that the code stores into.
fn changed_by_index(code: &RegisterCode) -> Vec<bool> {
    let mut longest_from = vec![0; code.local_count];
    for step in &code.steps {
        if let Step::StoreElement(array, _) = step {
            let longest = &mut longest_from[usize::from(array.first.0)];
            *longest = array.length.max(*longest);
        }
    }
    let mut left = 0u32;
    let covered = longest_from.into_iter().map(|length| {
        left = left.saturating_sub(1).max(length);
        left > 0
    });
    covered.collect()
}

fn ir_type(kind: Kind) -> Type {
    if kind == Kind::Int { I32 } else { F32 }
}
