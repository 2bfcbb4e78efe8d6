//! Tables that are being filled. `library/system/tabling.pl` drives them.
//!
//! Only the root has any, and nothing is stolen from it meanwhile, which fixes the order of answers.
//! They form a stack, oldest first. A call of one suspends, and joins all that are younger to its
//! component. The oldest table of a component is its leader: once the leader's clauses have run, it
//! feeds answers to the suspended calls until none is new, and then the whole component is complete.

mod bottom_up;
mod continuation;

use std::hash::BuildHasher;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use hashbrown::{DefaultHashBuilder, HashSet, HashTable};

use super::ranges::{END, NEXT, TAKEN, range, small};
use super::{Level, Machine, emulator};
use crate::program::{PredicateRef, Rows, Table};
use crate::term::spelled::{spell, unspell};
use crate::term::{Atom, Cell, Error, Functor, Outcome, Store, Tag, Terms, atom};
use continuation::Continuation;

struct Incomplete {
    id: Cell,
    variant: Box<[Cell]>,
    answers: Rows,
    /// The numbers of the answers, by the hash of their keys. Without modes, an answer is its key.
    index: HashTable<u32>,
    /// In a moded table, the length of each answer's key, or `None` once a better one has replaced it.
    keys: Vec<Option<u32>>,
    consumers: Vec<usize>,
    /// While its clauses run or it feeds consumers, the youngest choicepoint when it was made.
    running_since: Option<Level>,
    /// The lengths of the evaluation's lists when it was made.
    first_consumer: usize,
    first_due: usize,
    bytes: usize,
}

struct Consumer {
    table: usize,
    /// The next answer to give it.
    next: usize,
    is_due: bool,
    continuation: Arc<Continuation>,
}

#[derive(Default)]
pub struct Evaluation {
    tables: Vec<Incomplete>,
    by_variant: HashTable<usize>,
    hasher: DefaultHashBuilder,
    leaders: Vec<usize>,
    consumers: Vec<Consumer>,
    /// Consumers that may have answers to take.
    due: Vec<usize>,
    bytes: usize,
    /// What the completed tables leave of the flag `table_space`, as of the last new table.
    room: usize,
    spelling: Vec<Cell>,
    /// The completed table that was read last.
    recent: Option<Arc<Table>>,
}

impl Evaluation {
    pub fn is_under_way(&self) -> bool {
        !self.tables.is_empty()
    }

    fn position(&self, id: Cell) -> Option<usize> {
        self.tables.binary_search_by_key(&id.0, |table| table.id.0).ok()
    }

    fn find(&self, variant: &[Cell]) -> Option<usize> {
        self.by_variant.find(self.hasher.hash_one(variant), |&at| *self.tables[at].variant == *variant).copied()
    }

    /// Removes the tables from a position on, with the consumers that have suspended since.
    fn remove(&mut self, first: usize) -> Vec<Incomplete> {
        let removed = self.tables.split_off(first);
        for (table, at) in removed.iter().zip(first..) {
            let entry = self.by_variant.find_entry(self.hasher.hash_one(&*table.variant), |&own| own == at);
            entry.expect("every table is listed").remove();
            self.bytes -= table.bytes;
        }
        for consumer in self.consumers.split_off(removed[0].first_consumer).into_iter().rev() {
            self.bytes -= consumer.continuation.bytes();
            self.tables.get_mut(consumer.table).and_then(|older| older.consumers.pop());
        }
        self.due.truncate(removed[0].first_due);
        self.leaders.truncate(self.leaders.partition_point(|&leader| leader < first));
        removed
    }

    fn account(&mut self, bytes: usize) -> Result<(), Error> {
        self.bytes += bytes;
        if self.bytes > self.room {
            return Err(Error::resource("table_space").with_message("the tables pass the flag table_space"));
        }
        Ok(())
    }

    /// Adds the spelled answer, whose key is its first cells, in place of any that has that key.
    /// False if it is known.
    fn add(&mut self, at: usize, key: Option<usize>) -> Result<bool, Error> {
        let Incomplete { answers, index, keys, consumers, bytes, .. } = &mut self.tables[at];
        let (answer, hasher, number) = (&self.spelling[..], &self.hasher, answers.count());
        let key_of = |known: u32| {
            let row = answers.get(known as usize);
            &row[..keys.get(known as usize).copied().flatten().map_or(row.len(), |length| length as usize)]
        };
        let own = &answer[..key.unwrap_or(answer.len())];
        let number = u32::try_from(number).map_err(|_| Error::resource("table_space"))?;
        match index.entry(hasher.hash_one(own), |&known| key_of(known) == own, |&known| hasher.hash_one(key_of(known)))
        {
            hashbrown::hash_table::Entry::Vacant(entry) => _ = entry.insert(number),
            hashbrown::hash_table::Entry::Occupied(entry) if answers.get(*entry.get() as usize) == answer => {
                return Ok(false);
            }
            hashbrown::hash_table::Entry::Occupied(mut entry) => {
                keys[std::mem::replace(entry.get_mut(), number) as usize] = None
            }
        }
        keys.extend(key.map(|length| Some(length as u32)));
        answers.push(answer);
        for &consumer in &*consumers {
            if !std::mem::replace(&mut self.consumers[consumer].is_due, true) {
                self.due.push(consumer);
            }
        }
        let size = 8 * answer.len() + 16;
        *bytes += size;
        self.account(size).map(|()| true)
    }
}

/// What a call finds.
pub enum Status {
    Complete,
    Incomplete,
    /// Its clauses are to be run.
    Fresh,
}

impl Machine {
    /// What the completed tables leave of the flag `table_space`, in bytes.
    pub fn table_room(&self) -> usize {
        let flag = self.world.flags.get(atom!("table_space")).and_then(|flag| flag.value.as_small());
        flag.map_or(usize::MAX, |bytes| bytes as usize).saturating_sub(self.world.tables.bytes())
    }

    fn spell_terms(&mut self, terms: &[Cell]) -> Result<Vec<Cell>, Error> {
        self.tabling.spelling.clear();
        let variables =
            spell(self.heap.slice(self.h), terms, &mut self.tabling.spelling, self.settings.stack_limit / 8);
        self.charge(self.tabling.spelling.len() / 16);
        variables
    }

    /// The table of a goal's variant, made if it is new, and the goal's variables in the order of
    /// its answers. By default that is the order in which they occur.
    pub fn find_table(
        &mut self,
        predicate: PredicateRef,
        goal: Cell,
        order: Option<Vec<Cell>>,
    ) -> Result<(Cell, Status, Vec<Cell>), Error> {
        static MADE: AtomicI64 = AtomicI64::new(1 << 56);
        let variables = order.unwrap_or(self.spell_terms(&[predicate.module.into(), goal])?);
        if let Some(at) = self.tabling.find(&self.tabling.spelling) {
            return Ok((self.tabling.tables[at].id, Status::Incomplete, variables));
        }
        if let Some(table) = self.world.tables.find(&self.tabling.spelling) {
            return Ok((self.tabling.recent.insert(table).id, Status::Complete, variables));
        }
        self.require_leftmost()?;
        let (id, variant): (Cell, Box<[Cell]>) =
            (Cell::small(MADE.fetch_add(1, Relaxed)), self.tabling.spelling[..].into());
        if let Some(cells) = bottom_up::answers(self, predicate, goal, &variables)? {
            let answers = Rows::of_width(variables.len(), cells.len() / variables.len().max(1), cells);
            self.world.tables.add(Table { id, variant, answers });
            return Ok((id, Status::Complete, variables));
        }
        self.tabling.room = self.table_room();
        let bytes = 2 * size_of::<Incomplete>() + size_of_val(&*variant);
        let Evaluation { tables, by_variant, hasher, leaders, consumers, due, .. } = &mut self.tabling;
        let (hash, at) = (hasher.hash_one(&*variant), tables.len());
        let (answers, index, keys) = Default::default();
        let (first_consumer, first_due, running_since) = (consumers.len(), due.len(), Some(self.b));
        tables.push(Incomplete {
            id,
            variant,
            answers,
            index,
            keys,
            consumers: Vec::new(),
            running_since,
            first_consumer,
            first_due,
            bytes,
        });
        by_variant.insert_unique(hash, at, |&at| hasher.hash_one(&*tables[at].variant));
        leaders.push(at);
        self.tabling.account(bytes).map(|()| (id, Status::Fresh, variables))
    }

    /// Drops the tables whose evaluation an exception is ending.
    pub(super) fn abandon_tables(&mut self, level: Level) {
        let running =
            self.tabling.tables.iter().enumerate().rev().filter_map(|(at, table)| Some((at, table.running_since?)));
        if let Some((first, _)) = running.take_while(|&(_, since)| since >= level).last() {
            self.tabling.remove(first);
        }
    }

    fn incomplete(&self, id: Cell) -> Result<usize, Error> {
        self.tabling.position(id).ok_or_else(|| Error::existence("table", id))
    }

    /// Spells a structure of a table's variables. The first `keys` of them are an answer's key.
    fn spell_answer(&mut self, variables: Cell, keys: Option<usize>) -> Result<Option<usize>, Error> {
        let (cells, most) = (self.heap.slice::<Cell>(self.h), self.settings.stack_limit / 8);
        let (values, out) = (cells.arguments(variables), &mut self.tabling.spelling);
        let mut spelled = |terms: &[Cell]| {
            out.clear();
            spell(cells, terms, out, most).map(|_| out.len())
        };
        let key = keys.map(|keys| spelled(&values[..keys.min(values.len())])).transpose()?;
        let length = spelled(values)?;
        self.charge(length / 16);
        Ok(key)
    }

    pub fn add_answer(&mut self, id: Cell, variables: Cell, keys: Option<usize>) -> Outcome {
        let (at, key) = (self.incomplete(id)?, self.spell_answer(variables, keys)?);
        self.tabling.add(at, key)
    }

    /// The answer of a moded table that has the same key.
    pub fn rival_answer(&mut self, id: Cell, variables: Cell, keys: usize) -> Result<Option<Cell>, Error> {
        let (at, key) = (self.incomplete(id)?, self.spell_answer(variables, Some(keys))?.unwrap_or(0));
        let Evaluation { tables, hasher, spelling, .. } = &mut self.tabling;
        let (Incomplete { answers, index, .. }, key) = (&tables[at], &spelling[..key]);
        let Some(&number) = index.find(hasher.hash_one(key), |&known| answers.get(known as usize).starts_with(key))
        else {
            return Ok(None);
        };
        let (row, functor) = (answers.get(number as usize).to_vec(), self.functor(variables).unwrap_or(Functor::CONS));
        let at = self.allocate(1);
        self.cells_mut()[at] = functor.cell();
        unspell(self, &row, functor.arity());
        Ok(Some(Cell::pointer(Tag::Struct, at)))
    }

    /// Notes that what is running needs the answers of an incomplete table.
    pub fn wait_for_answers(&mut self, id: Cell, variables: Cell) -> Result<(), Error> {
        let (table, continuation) = (self.incomplete(id)?, Arc::new(self.capture(variables)?));
        let (evaluation, bytes) = (&mut self.tabling, continuation.bytes());
        evaluation.leaders.truncate(evaluation.leaders.partition_point(|&leader| leader <= table));
        evaluation.tables[table].consumers.push(evaluation.consumers.len());
        evaluation.due.push(evaluation.consumers.len());
        evaluation.consumers.push(Consumer { table, next: 0, is_due: true, continuation });
        self.charge(bytes / 128);
        self.tabling.account(bytes)
    }

    /// The next consumer that a leader has to feed. When there is none, its component is complete.
    pub fn next_consumer(&mut self, id: Cell) -> Result<Option<usize>, Error> {
        let (at, evaluation) = (self.incomplete(id)?, &mut self.tabling);
        if evaluation.leaders.last() != Some(&at) {
            evaluation.tables[at].running_since = None;
            return Ok(None);
        }
        while let Some(&number) = evaluation.due[evaluation.tables[at].first_due..].last() {
            let consumer = &mut evaluation.consumers[number];
            if consumer.next < evaluation.tables[consumer.table].answers.count() {
                return Ok(Some(number));
            }
            consumer.is_due = false;
            evaluation.due.pop();
        }
        for Incomplete { id, variant, mut answers, keys, .. } in evaluation.remove(at) {
            if keys.contains(&None) {
                let all = std::mem::take(&mut answers);
                (0..all.count())
                    .filter(|&number| keys[number].is_some())
                    .for_each(|number| answers.push(all.get(number)));
            }
            answers.shrink();
            self.world.tables.add(Table { id, variant, answers });
        }
        Ok(None)
    }

    /// Ends a built-in by going on with a consumer, for each answer that it has not had.
    pub fn feed(&mut self, number: usize) -> Outcome {
        let Some(continuation) = self.tabling.consumers.get(number).map(|consumer| consumer.continuation.clone())
        else {
            return Ok(false);
        };
        let variables = self.reinstate(&continuation);
        self.call_system(Functor::new(atom!("$table_feed"), 2), &[Cell::small(number as i64), variables]);
        Ok(true)
    }

    /// Binds a consumer's variables to its next answer.
    pub fn take_answer(&mut self, number: usize, variables: Cell) -> Option<bool> {
        let Evaluation { tables, consumers, spelling, .. } = &mut self.tabling;
        let consumer = consumers.get_mut(number)?;
        let Incomplete { answers, keys, .. } = &tables[consumer.table];
        let found = (consumer.next..answers.count()).find(|&answer| keys.get(answer) != Some(&None));
        consumer.next = found.map_or(answers.count(), |found| found + 1);
        let mut row = std::mem::take(spelling);
        row.clear();
        row.extend_from_slice(answers.get(found?));
        let unified = self.unify_answer(&row, variables);
        self.tabling.spelling = row;
        Some(unified)
    }

    #[inline(always)]
    fn unify_answer(&mut self, row: &[Cell], variables: Cell) -> bool {
        let (count, first) = (self.arguments(variables).len(), variables.index() + 1);
        if row.len() == count
            && row.iter().all(|cell| !cell.is_var() && cell.as_functor().is_none() && !cell.is_header())
        {
            return row.iter().enumerate().all(|(i, &value)| {
                let argument = self.follow(self.cells()[first + i]);
                if argument.is_var() {
                    self.bind(argument, value);
                }
                argument.is_var() || argument == value
            });
        }
        let built = unspell(self, row, count);
        (0..count).all(|i| self.unify_unchecked(self.cells()[first + i], self.cells()[built + i]))
    }

    /// Looks at a completed table.
    #[inline(always)]
    fn reading<T>(&mut self, id: Cell, read: impl FnOnce(&mut Machine, &Table) -> T) -> Option<T> {
        let table =
            self.tabling.recent.take().filter(|table| table.id == id).or_else(|| self.world.tables.named(id))?;
        let result = read(self, &table);
        self.tabling.recent = Some(table);
        Some(result)
    }

    /// `None` if the table is not complete.
    pub fn answer_count(&mut self, id: Cell) -> Option<usize> {
        self.reading(id, |_, table| table.answers.count())
    }

    pub fn has_answers_so_far(&self, id: Cell) -> bool {
        self.tabling.position(id).is_some_and(|at| self.tabling.tables[at].answers.count() > 0)
    }

    /// Gives each answer of a completed table in turn. Abolishing finds the id in the choicepoint.
    pub fn enumerate_answers(&mut self, id: Cell, variables: Cell) -> bool {
        let count = self.answer_count(id).unwrap_or(0);
        if count > 1 {
            let [next, end, taken, share] = range(1, count as i64);
            self.push_choice(0, &[id, variables, next, end, taken, share], emulator::NEXT_ANSWER.pc(), 0);
        }
        count > 0 && self.give_answer(id, 0, variables)
    }

    #[inline(always)]
    pub(super) fn next_answer(&mut self) {
        if !self.tick_retry() {
            return;
        }
        let (id, variables) = (self.saved(self.b)[0], self.saved(self.b)[1]);
        let range = self.range_of(self.b);
        let number = small(range[NEXT]);
        (range[NEXT], range[TAKEN].0) = (Cell::small(number + 1), range[TAKEN].0 + 8);
        if range[NEXT] == range[END] {
            self.pop_choice();
        }
        self.conclude(|m| m.give_answer(id, number as usize, variables));
    }

    #[inline(always)]
    fn give_answer(&mut self, id: Cell, number: usize, variables: Cell) -> bool {
        self.reading(id, |m, table| m.unify_answer(table.answers.get(number), variables)).unwrap_or(false)
    }

    /// Each completed table, as `Id-(Module:Goal)`.
    pub fn completed_tables(&mut self) -> Vec<Cell> {
        let tables = self.world.tables.all();
        let describe = |table: Arc<Table>| {
            let at = unspell(self, &table.variant, 2);
            let goal = self.compound(Atom::COLON, &[self.cells()[at], self.cells()[at + 1]]);
            self.compound(Atom::MINUS, &[table.id, goal])
        };
        tables.into_iter().map(describe).collect()
    }

    /// Removes these completed tables, or all. A call that is giving one's answers goes on.
    pub fn abolish_tables(&mut self, ids: Option<HashSet<Cell>>) {
        let stacks = self.frames.slice::<Cell>(self.frames_top()).iter().chain(self.choices.slice(self.b.0));
        let named: HashSet<Cell> =
            stacks.copied().filter(|cell| cell.as_small().is_some_and(|n| n >= 1 << 56)).collect();
        self.tabling.recent = None;
        self.world
            .tables
            .abolish(|table| ids.as_ref().is_none_or(|ids| ids.contains(&table.id)), |id| named.contains(&id));
    }
}
