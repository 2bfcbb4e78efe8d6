//! Dereferencing, building and unifying terms.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use orlog_compiler::wam::{Item, Operand, Place};

use super::super::sites::{Address, Seen};
use super::builder::*;
use super::state::{Kind, Term};
use super::{Flow, Translator};
use crate::machine::Machine;
use crate::term::{Cell, Functor, Tag};

/// In the order in which they are tested for.
const BOUND_TAGS: [Tag; 6] = [Tag::List, Tag::Struct, Tag::Int, Tag::Float, Tag::Symbol, Tag::Boxed];

/// Whether [`Translator::split`] must tell the tags of bound terms apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Tags,
    Modes,
}

const DECLINED: u64 = 2;

/// General unification, unless it wakes a goal. The bindings that it leaves then are among those
/// that the emulator will make.
extern "C" fn unify(m: &mut Machine, a: Cell, b: Cell, h: usize, trail_below: usize) -> u64 {
    m.h = h;
    let (mark, clock) = (m.tr, (m.clock_base, m.limits.slice_end));
    let own = std::mem::replace(&mut m.trail_below, trail_below);
    let unified = m.unify_unchecked(a, b);
    m.trail_below = own;
    if m.wakes.is_empty() {
        return unified.into();
    }
    m.undo_to(mark);
    (m.clock_base, m.limits.slice_end) = clock;
    DECLINED
}

impl Translator<'_> {
    /// Dereferences a term, and calls `case` for each kind that it may have. Both end their blocks.
    pub fn split(&mut self, term: Term, seen: Seen, detail: Detail, case: &mut dyn FnMut(&mut Self, Term)) {
        if !(term.kind == Kind::Any || term.kind == Kind::Top || (term.kind == Kind::Bound && detail == Detail::Tags)) {
            return case(self, term);
        }
        let may_be_var = term.kind != Kind::Bound;
        let (mut cell, mut again) = (term.cell, None);
        if may_be_var && seen.has_references() {
            let (block, parameters) = self.new_block(1);
            self.jump(block, &[cell]);
            (self.block, cell, again) = (block, parameters[0], Some(block));
        }
        let mut found = |t: &mut Self, kind: Kind| {
            let known = Term::new(cell, kind);
            t.state.learn(term.cell, known);
            t.state.miss = t.state.miss.filter(|_| again.is_none());
            case(t, known);
        };
        let tags: Vec<Tag> = BOUND_TAGS.into_iter().filter(|&tag| seen.has(tag)).collect();
        if detail == Detail::Modes && tags.len() > 1 {
            let is_bound = ins!(self, band_imm_s(cell, 3));
            self.fork(is_bound, true, |t| found(t, Kind::Bound));
        } else {
            for tag in tags {
                let lacks_tag = self.lacks_tag(cell, tag);
                self.fork(lacks_tag, false, |t| found(t, Kind::Is(tag)));
            }
        }
        if !(may_be_var && seen.has_variables()) {
            return self.give_up();
        }
        let is_other = ins!(self, band_imm_s(cell, if seen.has_attributes() { 3 } else { 7 }));
        self.expect(is_other, false);
        let offset = if seen.has_attributes() { ins!(self, band_imm_s(cell, !7)) } else { cell };
        let contents = self.load(HEAP, offset, 0);
        let is_unbound = ins!(self, icmp(IntCC::Equal, contents, cell));
        match again {
            Some(block) => self.fork(is_unbound, false, |t| t.jump(block, &[contents])),
            None => self.expect(is_unbound, true),
        }
        if seen.has_attributes() {
            let is_attributed = ins!(self, band_imm_s(cell, 7));
            self.fork(is_attributed, true, |t| found(t, Kind::Is(Tag::Attributed)));
        }
        if seen.has(Tag::Ref) { found(self, Kind::Is(Tag::Ref)) } else { self.give_up() }
    }

    /// [`Translator::split`] for two terms.
    pub fn split_both(
        &mut self,
        terms: [Term; 2],
        seen: [Seen; 2],
        detail: Detail,
        case: &mut dyn FnMut(&mut Self, Term, Term),
    ) {
        self.split(terms[0], seen[0], detail, &mut |t, a| {
            let second = if terms[1].cell == terms[0].cell { a } else { terms[1] };
            t.split(second, seen[1], detail, &mut |t, b| case(t, a, b));
        });
    }

    pub fn bind(&mut self, var: Term, value: Term) {
        if var.kind != Kind::Fresh {
            self.mark_trail();
            let done = self.state.pending.is_none().then(|| self.new_block(0).0);
            if let Some(done) = done {
                let (cell, trail_below) = (var.cell, self.field(TRAIL_BELOW));
                let is_old = ins!(self, icmp(IntCC::UnsignedLessThan, cell, trail_below));
                self.branch(is_old, false, done);
            }
            let tr = self.field(TR);
            self.store(TRAIL, tr, 0, var.cell);
            let tr = self.plus(tr, 8);
            self.set_field(TR, tr);
            if let Some(done) = done {
                self.jump(done, &[]);
                self.block = done;
            }
        }
        self.store(HEAP, var.cell, 0, value.cell);
        let is_own = var.kind.implies(Kind::Own);
        self.state.change_kinds(|kind| {
            if kind.is_unbound() && !(is_own && kind.implies(Kind::Own)) { Kind::Any } else { kind }
        });
        self.state.places.iter_mut().filter(|(_, term)| term.cell == var.cell).for_each(|(_, term)| *term = value);
    }

    /// Appends a block to the heap, and returns its offset.
    pub fn build(&mut self, items: &[Item]) -> Value {
        let (h, mut made) = (self.state.h.cell, Vec::new());
        for (i, &item) in items.iter().enumerate() {
            let cell = match item {
                Item::Known(Operand::Constant(cell)) => self.constant(cell.0),
                Item::Known(Operand::Place(place)) => self.get(place).cell,
                Item::Inner(tag, index) => self.plus(h, Cell::pointer(tag, index).0 as i64),
                Item::New(place) => {
                    // Even the first cell needs a value of its own, since values name variables.
                    let var = ins!(self, iadd_imm_s(h, 8 * i as i64));
                    made.push((place, Term::new(var, Kind::Fresh)));
                    var
                }
            };
            self.store(HEAP, h, 8 * i as i64, cell);
        }
        made.into_iter().for_each(|(place, var)| self.set(place, var));
        self.state.h.cell = self.plus(h, 8 * items.len() as i64);
        h
    }

    fn pointer(&mut self, offset: Value, tag: Tag) -> Term {
        Term::new(self.plus(offset, tag as i64), Kind::Is(tag))
    }

    pub fn build_into(&mut self, to: Option<(Place, Tag)>, items: &[Item]) {
        let block = self.build(items);
        if let Some((to, tag)) = to {
            let pointer = self.pointer(block, tag);
            self.set(to, pointer);
        }
    }

    /// False if the terms never unify here, and the block has ended.
    pub fn unify(&mut self, terms: [Term; 2], seen: [Seen; 2]) -> bool {
        let paths =
            self.survivors_of(|t| t.split_both(terms, seen, Detail::Modes, &mut |t, a, b| t.unify_split([a, b], seen)));
        self.merge(paths)
    }

    fn unify_split(&mut self, [a, b]: [Term; 2], seen: [Seen; 2]) {
        let [x, y] = [a.cell, b.cell];
        match (a.kind, b.kind) {
            _ if x == y => {}
            (Kind::Is(Tag::Attributed), _) | (_, Kind::Is(Tag::Attributed)) => return self.leave(),
            (left, right) if left.is_unbound() && right.is_unbound() => {
                let is_same = ins!(self, icmp(IntCC::Equal, x, y));
                self.fork(is_same, true, Self::survive);
                let (younger, older) = (ins!(self, umax(x, y)), ins!(self, umin(x, y)));
                self.bind(Term::new(younger, Kind::Is(Tag::Ref)), Term::any(older));
            }
            (left, _) if left.is_unbound() => self.bind(a, b),
            (_, right) if right.is_unbound() => self.bind(b, a),
            (Kind::Is(left), Kind::Is(right)) if left != right => return self.fail(),
            (left, right) => {
                let is_same = ins!(self, icmp(IntCC::Equal, x, y));
                if left.is_immediate() || right.is_immediate() {
                    self.fork(is_same, false, Self::fail);
                } else {
                    self.fork(is_same, true, Self::survive);
                    return self.unify_bound([a, b], seen);
                }
            }
        }
        self.survive();
    }

    /// Whether two bound cells that differ are sure to be different terms.
    pub fn clash(&mut self, x: Value, y: Value, clashed: &mut dyn FnMut(&mut Self)) {
        let (different, (block, _)) = (ins!(self, bxor(x, y)), self.new_block(0));
        // The tags differ, or the first is no pointer.
        let (tags, immediate) = (ins!(self, band_imm_s(different, 7)), ins!(self, band_imm_s(x, 4)));
        let clashes = ins!(self, bor(tags, immediate));
        self.branch(clashes, true, block);
        self.within(block, clashed);
    }

    fn unify_bound(&mut self, [a, b]: [Term; 2], seen: [Seen; 2]) {
        let [x, y] = [a.cell, b.cell];
        match (a.kind, b.kind) {
            // Most that fail do so at their first arguments.
            (Kind::Is(tag @ (Tag::List | Tag::Struct)), Kind::Is(_)) => {
                let (mut first, (general, _)) = (0, self.new_block(0));
                if tag == Tag::Struct {
                    let [f, g] = [x, y].map(|term| self.part(term, tag, 0));
                    let is_same = ins!(self, icmp(IntCC::Equal, f, g));
                    self.fork(is_same, false, Self::fail);
                    let arity = ins!(self, band_imm_s(f, (Functor::MAX_ARITY << 5) as i64));
                    self.branch(arity, false, general);
                    first = 1;
                }
                let [p, q] = [x, y].map(|term| self.part(term, tag, first));
                let both = ins!(self, band(p, q));
                let (tags, is_same) = (ins!(self, band_imm_s(both, 7)), ins!(self, icmp(IntCC::Equal, p, q)));
                let are_immediate = self.compare(IntCC::UnsignedGreaterThan, tags, Tag::Attributed as u8);
                self.branch(are_immediate, false, general);
                self.branch(is_same, true, general);
                self.within(self.block, Self::fail);
                self.block = general;
            }
            _ => {
                self.clash(x, y, &mut Self::fail);
                if !BOUND_TAGS
                    .into_iter()
                    .any(|tag| !Kind::Is(tag).is_immediate() && seen.iter().all(|seen| seen.has(tag)))
                {
                    return self.give_up();
                }
            }
        }
        self.mark_trail();
        let trail_below = match &self.state.pending {
            Some(pending) => pending.h.cell,
            None => self.field(TRAIL_BELOW),
        };
        let outcome = self.call_helper(unify as *const (), &[x, y, self.state.h.cell, trail_below]);
        let has_decided = self.compare(IntCC::NotEqual, outcome, DECLINED);
        self.leave_unless(has_decided);
        self.fork(outcome, false, Self::fail);
        self.state.change_kinds(|kind| if kind.is_unbound() { Kind::Any } else { kind });
        self.survive();
    }

    fn unifying(&mut self, terms: [Term; 2]) -> Flow {
        if self.unify(terms, [self.seen(0), self.seen(1)]) { Flow::Next } else { Flow::Ended }
    }

    pub fn unify_operands(&mut self, left: Place, right: Operand) -> Flow {
        let terms = [self.get(left), self.operand(right)];
        self.unifying(terms)
    }

    fn argument(&mut self, index: u32) -> Term {
        Term::any(self.load(HEAP, self.state.s.expect("in a read stream"), 8 * i64::from(index)))
    }

    pub fn match_argument(&mut self, index: u32, value: Operand) -> Flow {
        let terms = [self.argument(index), self.operand(value)];
        self.unifying(terms)
    }

    pub fn load_arguments(&mut self, loads: &[(Place, u32)]) {
        for &(to, index) in loads {
            let term = self.argument(index);
            self.set(to, term);
        }
    }

    pub fn get_list(&mut self, from: Place, parts: [Item; 2]) {
        let term = self.get(from);
        self.split(term, self.seen(0), Detail::Tags, &mut |t, list| match list.kind {
            Kind::Is(Tag::List) => {
                let cells = [0, 1].map(|i| Term::any(t.part(list.cell, Tag::List, i)));
                for (i, part) in parts.into_iter().enumerate() {
                    if let Item::Known(operand) = part {
                        let terms = [cells[i], t.operand(operand)];
                        if !t.unify(terms, [t.seen(1 + 2 * i), t.seen(2 + 2 * i)]) {
                            return;
                        }
                    }
                }
                for (part, cell) in parts.into_iter().zip(cells) {
                    if let Item::New(to) = part {
                        t.set(to, cell);
                    }
                }
                t.survive();
            }
            Kind::Is(Tag::Attributed) => t.leave(),
            kind if kind.is_unbound() => {
                let pointer = t.pointer(t.state.h.cell, Tag::List);
                t.bind(list, pointer);
                t.build(&parts);
                t.survive();
            }
            _ => t.fail(),
        });
    }

    pub fn get_compound(&mut self, from: Place, functor: Functor, write: Address) {
        let (term, tag) = (self.get(from), if functor == Functor::CONS { Tag::List } else { Tag::Struct });
        self.split(term, self.seen(0), Detail::Tags, &mut |t, term| match term.kind {
            Kind::Is(own) if own == tag => {
                if tag == Tag::Struct {
                    let own = t.part(term.cell, tag, 0);
                    let is_same = t.compare(IntCC::Equal, own, functor.cell().0);
                    t.fork(is_same, false, Self::fail);
                }
                t.state.s = Some(t.plus(term.cell, if tag == Tag::List { 0 } else { 8 } - tag as i64));
                t.survive();
            }
            Kind::Is(Tag::Attributed) => t.leave(),
            // The variable points past the heap until the write stream has run.
            kind if kind.is_unbound() && t.is_reached(write) => {
                let pointer = t.pointer(t.state.h.cell, tag);
                t.bind(term, pointer);
                t.run_from(write);
            }
            kind if kind.is_unbound() => t.give_up(),
            _ => t.fail(),
        });
    }
}
