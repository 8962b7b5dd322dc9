//! The compiled check: specs and profiles as tables and short programs.
//!
//! A plan only passes what is surely right, and finds the codes that no list has. Whatever it
//! doubts goes to the plain checker, which says what is wrong. It depends on nothing but the specs,
//! so it is compiled once for the process, and only as far as it is used.

mod compile;
mod number;
mod program;
mod quick;
mod runner;
mod slots;
mod states;
mod values;

pub(super) use runner::Runner;
pub(crate) use runner::Verdict;
pub(crate) use values::Values;
