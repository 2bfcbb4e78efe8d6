//! The protocol of `board.rs` under a model checker.
