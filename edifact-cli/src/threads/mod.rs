//! One large input on several threads, with the output and the findings in their order.
//!
//! The *cutter* reads the input, and cuts it into parts behind messages. While the helpers have
//! enough to do it works on a part itself; otherwise it skims the part, and leaves it to a
//! helper. The calling thread takes the results of one part after another. All queues are bounded,
//! and a part flows through them in blocks, so not even one huge message is held.

mod bytes;
mod results;
#[cfg(test)]
mod tests;

use std::io::{self, Read, Write};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread::Builder;

use bytes::{BrokenOff, Counted, Source, Tee};
pub(crate) use bytes::{ReadAt, Share};
use edifact_runtime::{Error, Finding, Parser, ReadOptions, Reader};
pub(crate) use results::Report;
use results::{Delivery, Pool, Results};

/// More would only wait for the cutter, and each takes memory.
const MOST_THREADS: usize = 4;
/// A smaller file is done before threads pay.
const LEAST_SIZE: u64 = 4 << 20;

/// What a command does with a part of its input. Each thread has one, and gives it parts in their
/// order, though not all. A part starts where the input does, or behind a message.
pub(crate) trait Work: Send {
    /// The bytes of a part. Its output should stay below two megabytes.
    const PART: u64;

    /// What it gives depends on findings, so it must see every one.
    const HEEDS_FINDINGS: bool = false;

    /// Takes all steps of the `reader`.
    fn part(
        &mut self,
        reader: &mut Reader<&mut dyn Read>,
        out: &mut dyn Write,
        report: &mut dyn FnMut(Finding) -> io::Result<()>,
    ) -> Result<(), Error>;
}

/// How to read one input.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    pub(crate) options: &'a ReadOptions,
    /// A finding that says the same as an earlier one may come late, with its count and no place.
    pub(crate) counts_repeats: bool,
}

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

/// A part that waits for a helper.
struct Job {
    parser: Box<Parser>,
    source: Source,
    results: Results,
}

impl Plan<'_> {
    /// Uses a thread for each of the `works`, of which there must be one.
    pub(crate) fn run(
        self,
        input: &mut dyn Share,
        works: &mut [impl Work],
        out: &mut dyn Write,
        report: Report<'_>,
    ) -> Result<(), Error> {
        let (mut parser, threads) = (Parser::new(self.options), works.len());
        let (own, others) = works.split_first_mut().expect("there is a work");
        let Some(shared) = input.share().filter(|_| !others.is_empty() && parser.can_fork()) else {
            return self.walk(&mut parser, input, own, out, report);
        };
        let waiting = &AtomicUsize::new(0);
        std::thread::scope(|scope| {
            let (announce, parts) = sync_channel(2 * threads);
            let (offer, jobs) = sync_channel(threads);
            let jobs = std::iter::repeat_n(Arc::new(Mutex::new(jobs)), others.len());
            for (jobs, work) in jobs.zip(others) {
                Builder::new().spawn_scoped(scope, move || self.help(&jobs, waiting, work))?;
            }
            let cutter = Builder::new().spawn_scoped(scope, move || {
                let queues = Queues { announce, offer, threads, waiting };
                self.cut(parser, &mut Counted { input, shared, offset: 0 }, own, &queues)
            })?;
            let delivered = results::deliver(parts, out, report);
            let cut = cutter.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            // A part is broken off when the cutter fails, which knows why.
            match delivered? {
                Delivery::Whole => cut,
                Delivery::BrokenOff => cut.and(Err(io::Error::other(BrokenOff).into())),
            }
        })
    }

    fn walk<W: Work>(
        self,
        parser: &mut Parser,
        input: &mut dyn Read,
        work: &mut W,
        out: &mut dyn Write,
        report: Report<'_>,
    ) -> Result<(), Error> {
        if self.counts_repeats && !W::HEEDS_FINDINGS {
            parser.count_repeats();
        }
        let mut reader = Reader::with_options(input, self.options);
        std::mem::swap(reader.parser(), parser);
        let outcome = work.part(&mut reader, out, &mut |finding| report(finding, 1));
        std::mem::swap(reader.parser(), parser);
        let mut repeats = parser.take_repeats().into_iter();
        let counted = repeats.try_for_each(|(finding, times)| report(finding, times));
        outcome.and(counted.map_err(Error::from))
    }

    fn cut<W: Work>(
        self,
        mut parser: Parser,
        input: &mut Counted<'_>,
        work: &mut W,
        queues: &Queues<'_>,
    ) -> Result<(), Error> {
        let pool = &Pool::default();
        while !parser.is_at_end() {
            let (results, receiver) = Results::new();
            if queues.announce.send(receiver).is_err() {
                break;
            }
            parser.begin_part(W::PART);
            if queues.waiting.load(Relaxed) >= queues.threads {
                if !results
                    .gather(pool, |out, report| self.walk(&mut parser, input, work, out, report))
                {
                    break;
                }
            } else {
                queues.waiting.fetch_add(1, Relaxed);
                let fork = Box::new(parser.fork());
                let mut tee = Tee::new(input, |source| {
                    _ = queues.offer.send(Job { parser: fork, source, results });
                });
                let skimmed = parser.skim(&mut tee);
                tee.pass_on();
                skimmed?;
            }
        }
        Ok(())
    }

    fn help(self, jobs: &Mutex<Receiver<Job>>, waiting: &AtomicUsize, work: &mut impl Work) {
        let (mut earlier, pool) = (None::<Box<Parser>>, &Pool::default());
        while let Some(job) = jobs.lock().ok().and_then(|jobs| jobs.recv().ok()) {
            waiting.fetch_sub(1, Relaxed);
            let Job { mut parser, mut source, results } = job;
            earlier.take().into_iter().for_each(|earlier| parser.learn_from(*earlier));
            if !results
                .gather(pool, |out, report| self.walk(&mut parser, &mut source, work, out, report))
            {
                break;
            }
            earlier = Some(parser);
        }
    }
}

/// The cutter's ends of the queues.
struct Queues<'a> {
    /// For the results of each part, in order.
    announce: SyncSender<results::Receiver>,
    offer: SyncSender<Job>,
    threads: usize,
    /// The jobs that no helper has begun.
    waiting: &'a AtomicUsize,
}
