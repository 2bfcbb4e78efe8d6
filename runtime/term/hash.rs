//! Hashes of terms. They depend on the term as it is written, never on atom numbers, addresses or
//! sharing, so they are the same in every run.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use super::sha1::sha1;
use super::walk::{fold, is_ground, variables};
use super::{Cell, Functor, Terms};

/// Where a term cannot be hashed whole, only this many nodes count, taken level by level.
const PREFIX_NODES: usize = 4096;

/// `None` unless the term is ground.
pub fn term_hash(cells: &[Cell], term: Cell) -> Option<u64> {
    let mut ground = true;
    let whole = fold(cells, term, |node, arguments| {
        ground &= !node.is_var();
        arguments.iter().fold(node_hash(cells, node, 0), |hash, &argument| mix(hash, argument))
    });
    match whole {
        Some(hash) => ground.then_some(hash),
        None => is_ground(cells, term).then(|| prefix_hash(cells, term, usize::MAX)),
    }
}

/// A hash of the top `depth` levels; `None` if a variable is among them.
pub fn term_hash_to_depth(cells: &[Cell], term: Cell, depth: usize) -> Option<u64> {
    let (mut level, mut seen) = (vec![cells.deref(term)], HashSet::new());
    for levels_below in (0..depth).rev() {
        if level.iter().any(|node| node.is_var()) {
            return None;
        }
        if level.is_empty() || levels_below == 0 {
            break;
        }
        level.retain(|&node| node.is_compound() && seen.insert(node));
        level = level.iter().flat_map(|&node| cells.arguments(node)).map(|&argument| cells.deref(argument)).collect();
    }
    Some(prefix_hash(cells, term, depth))
}

fn prefix_hash(cells: &[Cell], term: Cell, depth: usize) -> u64 {
    let (mut queue, mut room, mut hash) = (VecDeque::from([(term, depth)]), PREFIX_NODES, 0);
    while let Some((node, levels @ 1..)) = queue.pop_front() {
        hash = mix(hash, node_hash(cells, cells.deref(node), 0));
        let arguments = cells.arguments(node);
        let taken = arguments.len().min(room);
        queue.extend(arguments[..taken].iter().map(|&argument| (argument, levels - 1)));
        room -= taken;
    }
    hash
}

/// The same for terms that are variants; `None` if the term is cyclic.
pub fn variant_hash(cells: &[Cell], term: Cell) -> Option<u64> {
    let number_of = variable_numbers(cells, term);
    fold(cells, term, |node, arguments| {
        arguments.iter().fold(node_hash(cells, node, number_of(node)), |hash, &argument| mix(hash, argument))
    })
}

/// Like [`variant_hash`], but long enough to stand for the term: each node's digest is the SHA-1
/// of its label and its arguments' digests.
pub fn variant_digest(cells: &[Cell], term: Cell) -> Option<[u8; 20]> {
    let number_of = variable_numbers(cells, term);
    let mut message = Vec::new();
    fold(cells, term, |node, arguments: &[[u8; 20]]| {
        let (word, text) = label(cells, node, number_of(node));
        message.clear();
        message.extend(word.to_le_bytes().iter().chain(text).chain(arguments.as_flattened()));
        sha1(&message)
    })
}

fn variable_numbers(cells: &[Cell], term: Cell) -> impl Fn(Cell) -> u64 {
    let numbers: HashMap<Cell, u64> = variables(cells, term).into_iter().zip(0..).collect();
    move |node| if node.is_var() { numbers[&node] } else { 0 }
}

/// What tells a dereferenced node from all others, apart from its arguments: the cell, with any
/// atom number or address taken out, and the text that it stood for.
#[inline]
fn label(cells: &[Cell], node: Cell, variable_number: u64) -> (u64, &[u8]) {
    const WITHOUT_ATOM: u64 = u32::MAX as u64;
    if node.is_var() {
        return (variable_number << 3, &[]);
    }
    match (cells.functor(node), node.as_atom(), cells.boxed(node)) {
        (Some(Functor::CONS), ..) => (node.tag() as u64, &[]),
        (Some(functor), ..) => (functor.cell().0 & WITHOUT_ATOM, functor.name().text().as_bytes()),
        (_, Some(atom), _) => (node.0 & WITHOUT_ATOM, atom.text().as_bytes()),
        (.., Some((_, bytes))) => (cells[node.index()].0, bytes),
        _ => (node.0, &[]),
    }
}

#[inline]
fn node_hash(cells: &[Cell], node: Cell, variable_number: u64) -> u64 {
    let (word, text) = label(cells, node, variable_number);
    text.chunks(8).fold(mix(text.len() as u64, word), |hash, chunk| {
        mix(hash, chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)))
    })
}

#[inline]
fn mix(hash: u64, word: u64) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let product = u128::from(hash.wrapping_mul(ODD).wrapping_add(ODD) ^ word) * u128::from(ODD);
    (product >> 64) as u64 ^ product as u64
}
