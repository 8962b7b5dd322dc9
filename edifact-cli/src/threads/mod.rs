//! One large input on several threads, with the output and the findings in their order.
//!
//! Each thread takes the next part, and works on it from a guess at the parser's state. It then
//! waits for its *turn*: the true parser and the output, which the threads hand round in the order
//! of the parts. If the guess was right, it passes on what it holds. If not, it does the part again.

mod attempt;
mod bytes;
mod cuts;
#[cfg(test)]
mod tests;
mod work;

use std::io::Write;
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::Builder;

use attempt::Held;
use bytes::Tail;
pub(crate) use bytes::{ReadAt, Share};
use cuts::{Cut, Cutter};
use edifact_core::internal::{Guess, Part};
use edifact_runtime::{Error, Parser};
pub(crate) use work::{Report, Task, Work};

/// Each takes memory.
const MOST_THREADS: usize = 4;
/// A smaller file is done before threads pay.
const LEAST_SIZE: u64 = 4 << 20;

/// The threads for a file of this size, while so many `files` are read at the same time.
pub(crate) fn for_file(size: Option<u64>, files: usize) -> usize {
    match size {
        Some(LEAST_SIZE..) => (cores() / files).clamp(1, MOST_THREADS),
        _ => 1,
    }
}

pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

struct Turn<'a> {
    /// It has come to the end of the last part.
    parser: Parser,
    out: &'a mut (dyn Write + Send),
    report: Report<'a>,
}

/// The parts that no thread has taken yet.
struct Rest<'a> {
    /// Where the first of them starts, and how it will get its turn.
    next: Option<(Cut, Receiver<Turn<'a>>)>,
    cutter: Cutter,
    guess: Arc<Guess>,
}

/// Does a task, and returns how many parts were guessed rightly.
pub(crate) fn run<'a, W: Work>(
    task: &Task<'_, W>,
    (input, threads): (&mut dyn Share, usize),
    out: &'a mut (dyn Write + Send),
    report: Report<'a>,
) -> Result<usize, Error> {
    let mut parser = Parser::new(task.options);
    let Some(file) = input.share().filter(|_| threads > 1) else {
        return task.walk(&mut parser, input, out, report).map(|()| 0);
    };
    let mut turn = Turn { parser, out, report };
    turn.walk(task, file, 0)?;
    let Some(guess) = Guess::from(&mut turn.parser) else {
        return turn.walk(task, file, u64::MAX).map(|()| 0);
    };
    let (hand_on, first_turn) = sync_channel(1);
    _ = hand_on.send(turn);
    let next = Some((Cut { offset: 0, is_header: false }, first_turn));
    let rest = Mutex::new(Rest { next, cutter: Cutter::default(), guess: guess.into() });
    let take_parts = || take_parts(task, file, &rest);
    std::thread::scope(|scope| {
        // Where no thread can be had, the others do its share.
        let spawn = |_| Builder::new().spawn_scoped(scope, take_parts).ok();
        let others: Vec<_> = (1..threads).filter_map(spawn).collect();
        let own = take_parts();
        let joined = others.into_iter().map(|other| other.join());
        joined.map(|it| it.unwrap_or_else(|it| std::panic::resume_unwind(it))).chain([own]).sum()
    })
}

/// A thread that ends drops the turn, or its way to the next thread, which then ends too.
fn take_parts<W: Work>(
    task: &Task<'_, W>,
    file: &dyn ReadAt,
    rest: &Mutex<Rest<'_>>,
) -> Result<usize, Error> {
    let (mut held, mut guessed) = (Held::default(), 0);
    loop {
        let (mut waiting, (hand_on, next_turn)) = (lock(rest), sync_channel(1));
        let Some((start, own_turn)) = waiting.next.take() else { return Ok(guessed) };
        let cut = waiting.cutter.find(file, start.offset + W::PART, W::PART);
        waiting.next = cut.map(|cut| (cut, next_turn));
        let (guess, end) = (waiting.guess.clone(), cut.map_or(u64::MAX, |cut| cut.offset));
        drop(waiting);

        let attempt = start.is_header.then(|| held.attempt(task, &guess, file, start.offset..end));
        let Ok(mut turn) = own_turn.recv() else { return Ok(guessed) };
        let findings = held.findings.iter_mut().map(|(finding, _)| finding);
        if attempt.flatten().is_some_and(|(part, it)| part.join(&mut turn.parser, it, findings)) {
            turn.pass_on(&mut held)?;
            guessed += 1;
        } else {
            lock(rest).cutter.look_harder();
            turn.walk(task, file, end)?;
        }
        // There is none at the end of the input.
        let Some(guess) = Guess::from(&mut turn.parser) else { return Ok(guessed) };
        lock(rest).guess = guess.into();
        _ = hand_on.send(turn);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Turn<'_> {
    /// Goes on to the first pause behind `end`.
    fn walk(
        &mut self,
        task: &Task<'_, impl Work>,
        file: &dyn ReadAt,
        end: u64,
    ) -> Result<(), Error> {
        let input = &mut Tail { file, offset: Part::next_offset(&self.parser), limit: u64::MAX };
        Part::end_behind(&mut self.parser, end);
        task.walk(&mut self.parser, input, self.out, self.report)
    }

    fn pass_on(&mut self, held: &mut Held) -> Result<(), Error> {
        held.findings.drain(..).try_for_each(|(finding, times)| (self.report)(finding, times))?;
        Ok(self.out.write_all(&held.output)?)
    }
}
