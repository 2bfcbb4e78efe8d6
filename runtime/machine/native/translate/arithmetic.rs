//! Arithmetic on small integers and unboxed floats. Every other case and every error is the emulator's.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use orlog_compiler::wam::{Function, Operand, Place, Relation};

use super::super::sites::Address;
use super::Translator;
use super::builder::*;
use super::state::{Kind, Term};
use super::terms::Detail;
use crate::term::{Cell, Tag};

const INT: Kind = Kind::Is(Tag::Int);
const FLOAT: Kind = Kind::Is(Tag::Float);
const TAG: i64 = Tag::Int as i64;

pub fn integer_condition(relation: Relation) -> IntCC {
    use IntCC::*;
    [SignedLessThan, Equal, SignedLessThanOrEqual, SignedGreaterThan, NotEqual, SignedGreaterThanOrEqual]
        [relation.0 as usize - 1]
}

fn float_condition(relation: Relation) -> FloatCC {
    use FloatCC::*;
    [LessThan, Equal, LessThanOrEqual, GreaterThan, NotEqual, GreaterThanOrEqual][relation.0 as usize - 1]
}

impl Translator<'_> {
    pub fn tagged(&mut self, number: Value) -> Term {
        let shifted = ins!(self, ishl_imm_s(number, 3));
        Term::new(self.plus(shifted, TAG), INT)
    }

    fn integer(&mut self, term: Term) -> Value {
        match term.constant.and_then(Cell::as_small) {
            Some(number) => self.constant(number),
            None => ins!(self, sshr_imm_s(term.cell, 3)),
        }
    }

    fn float(&mut self, term: Term) -> Value {
        if let Some(number) =
            term.constant.and_then(|cell| cell.as_inline_float().or(cell.as_small().map(|n| n as f64)))
        {
            return ins!(self, f64const(number));
        }
        if term.kind == INT {
            let number = self.integer(term);
            return ins!(self, fcvt_from_sint(F64, number));
        }
        term.float.unwrap_or_else(|| {
            let rotated = ins!(self, rotr_imm_s(term.cell, 5));
            let bits = self.plus(rotated, (Cell::FLOAT_BIAS as i64).wrapping_neg());
            ins!(self, bitcast(F64, MemFlagsData::new(), bits))
        })
    }

    /// Calls `case` for operands that are both small integers or unboxed floats. Ends the block.
    fn numbers(&mut self, left: Place, right: Operand, case: &mut dyn FnMut(&mut Self, Term, Term)) {
        let (terms, seen) = ([self.get(left), self.operand(right)], [self.seen(0), self.seen(1)]);
        let (mut others, is_number) = (Vec::new(), |term: Term| term.kind == INT || term.kind == FLOAT);
        let (start, site) = (self.state.clone(), self.site);
        self.split(terms[0], seen[0], Detail::Tags, &mut |t, a| {
            if !is_number(a) {
                return others.push(t.block);
            }
            let second = if terms[1].cell == terms[0].cell { a } else { terms[1] };
            t.split(second, seen[1], Detail::Tags, &mut |t, b| {
                if is_number(b) { case(t, a, b) } else { others.push(t.block) }
            });
        });
        if !others.is_empty() {
            let (block, _) = self.new_block(0);
            others.into_iter().for_each(|other| self.within(other, |t| t.jump(block, &[])));
            (self.block, self.state, self.site) = (block, start, site);
            self.leave();
        }
    }

    pub fn compute(&mut self, function: Function, to: Place, left: Place, right: Operand) {
        self.numbers(left, right, &mut |t, a, b| {
            let result = if a.kind == INT && b.kind == INT {
                t.on_integers(function, a, b)
            } else {
                t.on_floats(function, a, b)
            };
            let Some(result) = result else { return t.leave() };
            t.set(to, result);
            t.survive();
        });
    }

    fn checked(&mut self, (result, overflows): (Value, Value)) -> Value {
        self.expect(overflows, false);
        result
    }

    /// The operand's value, which must be at least `least` and below `end`.
    fn bounded(&mut self, term: Term, least: i64, end: i64) -> Value {
        let number = self.integer(term);
        if !term.constant.and_then(Cell::as_small).is_some_and(|known| (least..end).contains(&known)) {
            let above = self.plus(number, -least);
            let is_inside = self.compare(IntCC::UnsignedLessThan, above, end - least);
            self.expect(is_inside, true);
        }
        number
    }

    fn on_integers(&mut self, function: Function, a: Term, b: Term) -> Option<Term> {
        let (left, right) = (a.cell, b.cell);
        let cell = match function {
            Function::Add | Function::Subtract => {
                let plain = self.plus(right, -TAG);
                let sum = if function == Function::Add {
                    ins!(self, sadd_overflow(left, plain))
                } else {
                    ins!(self, ssub_overflow(left, plain))
                };
                self.checked(sum)
            }
            Function::Multiply => {
                let (plain, factor) = (self.plus(left, -TAG), self.integer(b));
                let product = ins!(self, smul_overflow(plain, factor));
                let product = self.checked(product);
                self.plus(product, TAG)
            }
            Function::Divide => return None,
            Function::Quotient | Function::FloorDivide | Function::Modulo | Function::Remainder => {
                return Some(self.divide(function, a, b));
            }
            Function::ShiftLeft => {
                let (plain, count) = (self.plus(left, -TAG), self.bounded(b, 0, 60));
                let shifted = ins!(self, ishl(plain, count));
                let back = ins!(self, sshr(shifted, count));
                let fits = ins!(self, icmp(IntCC::Equal, back, plain));
                self.expect(fits, true);
                self.plus(shifted, TAG)
            }
            Function::ShiftRight => {
                let count = self.bounded(b, 0, 64);
                let shifted = ins!(self, sshr(left, count));
                ins!(self, bor_imm_s(shifted, TAG))
            }
            Function::And => ins!(self, band(left, right)),
            Function::Or => ins!(self, bor(left, right)),
            Function::Xor => {
                let different = ins!(self, bxor(left, right));
                self.plus(different, TAG)
            }
            Function::Min => ins!(self, smin(left, right)),
            Function::Max => ins!(self, smax(left, right)),
            Function::Negate | Function::Abs => {
                let twice = self.constant(2 * TAG);
                let negated = ins!(self, ssub_overflow(twice, left));
                let negated = self.checked(negated);
                if function == Function::Abs { ins!(self, smax(left, negated)) } else { negated }
            }
            Function::Value => return Some(a),
        };
        Some(Term::new(cell, INT))
    }

    /// For a positive divisor.
    fn divide(&mut self, function: Function, a: Term, b: Term) -> Term {
        let power = b.constant.and_then(Cell::as_small).filter(|&divisor| divisor > 0 && divisor.count_ones() == 1);
        if let (Function::Modulo, Some(power)) = (function, power) {
            return Term::new(ins!(self, band_imm_s(a.cell, Cell::small(power - 1).0 as i64)), INT);
        }
        let (x, y) = (self.integer(a), self.bounded(b, 1, Cell::MAX_SMALL));
        let quotient = ins!(self, sdiv(x, y));
        let product = ins!(self, imul(quotient, y));
        let remainder = ins!(self, isub(x, product));
        let sign = ins!(self, sshr_imm_s(remainder, 63));
        let result = match function {
            Function::Quotient => quotient,
            Function::Remainder => remainder,
            Function::FloorDivide => ins!(self, iadd(quotient, sign)),
            _ => {
                let correction = ins!(self, band(y, sign));
                ins!(self, iadd(remainder, correction))
            }
        };
        self.tagged(result)
    }

    fn on_floats(&mut self, function: Function, a: Term, b: Term) -> Option<Term> {
        let (x, y) = (self.float(a), self.float(b));
        let result = match function {
            Function::Add => ins!(self, fadd(x, y)),
            Function::Subtract => ins!(self, fsub(x, y)),
            Function::Multiply => ins!(self, fmul(x, y)),
            Function::Divide => ins!(self, fdiv(x, y)),
            Function::Negate => ins!(self, fneg(x)),
            Function::Abs => ins!(self, fabs(x)),
            Function::Value => x,
            _ => return None,
        };
        // The floats of ordinary magnitude have one of two patterns in their exponent's first five bits.
        let (bits, (fits, _)) = (ins!(self, bitcast(I64, MemFlagsData::new(), result)), self.new_block(0));
        let exponent = ins!(self, ushr_imm_s(bits, 58));
        let exponent = self.plus(exponent, -15);
        let is_unusual = ins!(self, band_imm_s(exponent, 30));
        self.fork(is_unusual, true, |t| {
            t.function.layout.set_cold(t.block);
            let is_nonzero = ins!(t, ishl_imm_s(bits, 1));
            t.expect(is_nonzero, false);
            // An integer over infinity is an integer.
            if function == Function::Divide {
                let (size, largest) = (ins!(t, fabs(y)), ins!(t, f64const(f64::MAX)));
                let is_finite = ins!(t, fcmp(FloatCC::LessThanOrEqual, size, largest));
                t.expect(is_finite, true);
            }
            t.jump(fits, &[]);
        });
        self.jump(fits, &[]);
        self.block = fits;
        let biased = self.plus(bits, Cell::FLOAT_BIAS as i64);
        Some(Term { float: Some(result), ..Term::new(ins!(self, rotl_imm_s(biased, 5)), FLOAT) })
    }

    pub fn compare_numbers(&mut self, relation: Relation, left: Place, right: Operand, otherwise: Address) {
        self.numbers(left, right, &mut |t, a, b| {
            let holds = if a.kind == INT && b.kind == INT {
                ins!(t, icmp(integer_condition(relation), a.cell, b.cell))
            } else {
                // A larger integer would lose digits as a float.
                [a, b]
                    .into_iter()
                    .filter(|term| term.kind == INT)
                    .for_each(|term| _ = t.bounded(term, -1 << 53, 1 << 53));
                let (x, y) = (t.float(a), t.float(b));
                ins!(t, fcmp(float_condition(relation), x, y))
            };
            t.fork(holds, false, |t| t.goto(otherwise));
            t.survive();
        });
    }
}
