//! The final layout: write streams out of line, neighbours joined, and room reserved.

use crate::wam::{Instruction as I, UNRESERVED_CELLS};

pub fn finish(code: Vec<I>) -> Vec<I> {
    join(move_write_streams(reserve(code)))
}

/// The read stream then runs straight on, with no jump over the write stream.
fn move_write_streams(code: Vec<I>) -> Vec<I> {
    let (mut main, mut aside) = (Vec::new(), Vec::new());
    for instruction in code {
        if let I::Label(end) = instruction {
            match main[..] {
                [.., I::Jump(target), I::Label(_), I::Build { to: None, .. }] if target == end => {
                    let stream = main.split_off(main.len() - 2);
                    aside.extend(stream.into_iter().chain(main.pop()));
                }
                [.., I::Jump(target)] if target == end => drop(main.pop()),
                _ => {}
            }
        }
        main.push(instruction);
    }
    main.extend(aside);
    main
}

fn join(code: Vec<I>) -> Vec<I> {
    let mut joined: Vec<I> = Vec::new();
    for instruction in code {
        let pair = match (joined.last(), &instruction) {
            (Some(&I::Move { to: a, from: x }), &I::Move { to: b, from: y }) => I::MovePair([(a, x), (b, y)]),
            (Some(&I::Load { to: a, index: i }), &I::Load { to: b, index: j }) => I::LoadPair([(a, i), (b, j)]),
            _ => {
                joined.push(instruction);
                continue;
            }
        };
        joined.pop();
        joined.push(pair);
    }
    joined
}

/// The most cells that an instruction adds to any one stack without checking for room.
fn appetite(instruction: &I) -> usize {
    match instruction {
        I::Build { items, .. } => items.len(),
        I::Allocate(slots) => *slots as usize + 2,
        I::Try { .. } => 10,
        I::GetList { .. } => 2,
        I::Fresh(_) | I::Unify(..) | I::Match { .. } | I::GetCompound { .. } => 1,
        _ => 0,
    }
}

/// The most that any one path through the code takes. All jumps still go forwards.
fn greatest_appetite(code: &[I]) -> usize {
    let (mut from_labels, mut from_here) = (hashbrown::HashMap::new(), 0);
    for instruction in code.iter().rev() {
        let branch = instruction.branch().map_or(0, |label| from_labels[&label]);
        from_here = appetite(instruction) + branch.max(if instruction.falls_through() { from_here } else { 0 });
        if let I::Label(label) | I::Else(label, ..) = *instruction {
            from_labels.insert(label, from_here);
        }
    }
    from_here
}

/// A large clause checks for room wherever other code may have run before it.
fn reserve(code: Vec<I>) -> Vec<I> {
    let total = greatest_appetite(&code);
    if total <= UNRESERVED_CELLS {
        return code;
    }
    let mut result = vec![I::Reserve(total)];
    for instruction in code {
        let resumes = matches!(instruction, I::Call { .. } | I::Else(..) | I::Wake(_) | I::Cut(..) | I::Arg { .. });
        result.push(instruction);
        result.extend(resumes.then_some(I::Reserve(total)));
    }
    result
}
