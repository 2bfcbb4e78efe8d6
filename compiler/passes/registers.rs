//! Register allocation.
//!
//! An argument stays in the register that it came in. A value that a call will pass is computed
//! straight into that argument's register when nothing live is there. Everything else goes above
//! the arguments, and a parallel move before each call puts the rest right.

use super::variables::Lives;
use crate::wam::{Instruction as I, Live, Operand, Place, REGISTERS};

/// Breaks cycles of moves. The three registers above it carry an inline built-in's arguments.
const SPARE: Place = Place::X(REGISTERS as u32 - 4);

pub fn allocate(code: Vec<I>, lives: &Lives, arity: usize) -> Vec<I> {
    let homes = assign(&code, lives, arity);
    let slots = lives.permanent.iter().filter(|&&permanent| permanent).count() as u32;
    let has_environment =
        slots > 0 || code.iter().any(|instruction| matches!(instruction, I::Call { .. } | I::Try { .. }));
    let locate = |map: &mut Live| {
        let places = std::mem::take(&mut map.registers);
        let mut slots = Vec::new();
        for place in places {
            match homes[place as usize] {
                Place::Y(slot) => slots.push(slot),
                Place::X(register) | Place::Virtual(register) => map.registers.push(register),
            }
        }
        map.slots = has_environment.then_some(slots);
    };

    let mut result = Vec::from_iter(has_environment.then_some(I::Allocate(slots)));
    for &argument in lives.at_entry.iter().filter(|&&argument| lives.permanent[argument as usize]) {
        result.push(I::Move { to: homes[argument as usize], from: Operand::Place(Place::X(argument)) });
    }
    for mut instruction in code {
        instruction.visit_places(|place, _| {
            if let Place::Virtual(n) = *place {
                *place = homes[n as usize];
            }
        });
        match &mut instruction {
            I::Move { to, from } if *from == Operand::Place(*to) => continue,
            I::Call { arguments, live, .. } => {
                pass(std::mem::take(arguments), &mut result);
                locate(live);
            }
            I::Execute { arguments, deallocate, .. } => {
                pass(std::mem::take(arguments), &mut result);
                *deallocate = has_environment;
            }
            I::Proceed { deallocate } => *deallocate = has_environment,
            I::Else(_, live, _) | I::Wake(live) | I::Cut(_, live) | I::Arg { live, .. } | I::Inline { live, .. } => {
                locate(live)
            }
            _ => {}
        }
        result.push(instruction);
    }
    result
}

fn assign(code: &[I], lives: &Lives, arity: usize) -> Vec<Place> {
    let mut homes: Vec<Option<Place>> = vec![None; lives.permanent.len()];
    let permanent = (0..homes.len()).filter(|&place| lives.permanent[place]);
    permanent.enumerate().for_each(|(slot, place)| homes[place] = Some(Place::Y(slot as u32)));
    for (i, home) in homes.iter_mut().enumerate().take(arity) {
        home.get_or_insert(Place::X(i as u32));
    }
    let is_free = |homes: &[Option<Place>], place: usize, register: Place| {
        lives.conflicts[place].iter().all(|&other| homes[other as usize] != Some(register))
    };

    let mut widest = arity;
    for instruction in code {
        let (I::Call { arguments, .. } | I::Execute { arguments, .. }) = instruction else { continue };
        widest = widest.max(arguments.len());
        for (i, argument) in arguments.iter().enumerate() {
            if let Operand::Place(Place::Virtual(place)) = *argument
                && is_free(&homes, place as usize, Place::X(i as u32))
            {
                homes[place as usize].get_or_insert(Place::X(i as u32));
            }
        }
    }
    for place in 0..homes.len() {
        if homes[place].is_none() {
            let mut taken: Vec<u32> = lives.conflicts[place]
                .iter()
                .filter_map(|&other| match homes[other as usize] {
                    Some(Place::X(register)) => Some(register),
                    _ => None,
                })
                .collect();
            taken.sort_unstable();
            let register = taken.into_iter().fold(widest as u32, |first, taken| first + u32::from(taken == first));
            assert!((register as usize) < REGISTERS - 4, "crowded places have gone to the environment");
            homes[place] = Some(Place::X(register));
        }
    }
    homes.into_iter().flatten().collect()
}

/// Moves each argument to its register, without overwriting one that is still to be read.
fn pass(arguments: Vec<Operand>, code: &mut Vec<I>) {
    let numbered = arguments.into_iter().enumerate().map(|(i, from)| (Place::X(i as u32), from));
    let mut moves: Vec<(Place, Operand)> = numbered.filter(|&(to, from)| from != Operand::Place(to)).collect();
    while let Some(&(blocked, _)) = moves.first() {
        match moves.iter().position(|&(to, _)| moves.iter().all(|&(_, from)| from != Operand::Place(to))) {
            Some(ready) => {
                let (to, from) = moves.remove(ready);
                code.push(I::Move { to, from });
            }
            None => {
                code.push(I::Move { to: SPARE, from: Operand::Place(blocked) });
                for (_, from) in moves.iter_mut().filter(|(_, from)| *from == Operand::Place(blocked)) {
                    *from = Operand::Place(SPARE);
                }
            }
        }
    }
}
