//! The output and the findings of a part, on their way to the thread that prints them.

use std::io::{self, Write};
use std::sync::mpsc::{self, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};

use edifact_runtime::{Error, Finding};

use super::bytes::BrokenOff;

/// Takes a finding, and how many times it has come.
pub(crate) type Report<'a> = &'a mut dyn FnMut(Finding, u64) -> io::Result<()>;

/// What is sent at a time: enough that the printing thread seldom has to wake.
const BYTES: usize = 256 << 10;
const FINDINGS: usize = 256;
/// How many of those may wait for the parts before them.
const AHEAD: usize = 8;

/// Memory that is used again, since fresh pages cost more than filling them. Each thread has its
/// own, which is still in its core's cache.
#[derive(Clone, Default)]
pub(super) struct Pool(Arc<Mutex<Vec<Vec<u8>>>>);

impl Pool {
    fn take(&self) -> Vec<u8> {
        self.0.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_default()
    }

    fn give(&self, mut block: Vec<u8>) {
        block.clear();
        if let Some(mut spare) = self.0.lock().ok().filter(|_| block.capacity() > 0) {
            spare.push(block);
        }
    }
}

pub(super) enum Piece {
    /// With where the memory goes back to.
    Bytes(Vec<u8>, Pool),
    Findings(Vec<(Finding, u64)>),
    End(Result<(), Error>),
}

pub(super) type Receiver = mpsc::Receiver<Piece>;

pub(super) struct Results {
    sender: SyncSender<Piece>,
    pool: Pool,
    bytes: Vec<u8>,
}

fn send(sender: &SyncSender<Piece>, piece: Piece) -> io::Result<()> {
    sender.send(piece).map_err(|_| io::Error::other(BrokenOff))
}

impl Results {
    pub(super) fn new() -> (Self, Receiver) {
        let (sender, receiver) = sync_channel(AHEAD);
        (Self { sender, pool: Pool::default(), bytes: Vec::new() }, receiver)
    }

    /// Sends all that `work` gives. Returns whether later parts are still wanted.
    pub(super) fn gather(
        mut self,
        pool: &Pool,
        work: impl FnOnce(&mut dyn Write, Report<'_>) -> Result<(), Error>,
    ) -> bool {
        self.pool = pool.clone();
        let (sender, mut findings) = (self.sender.clone(), Vec::new());
        let outcome = work(&mut self, &mut |finding, times| {
            findings.push((finding, times));
            match findings.len() {
                FINDINGS => send(&sender, Piece::Findings(std::mem::take(&mut findings))),
                _ => Ok(()),
            }
        });
        let is_sound = outcome.is_ok();
        let findings = (!findings.is_empty()).then_some(Piece::Findings(findings));
        let bytes = (!self.bytes.is_empty()).then_some(Piece::Bytes(self.bytes, self.pool));
        let mut rest = [findings, bytes, Some(Piece::End(outcome))].into_iter().flatten();
        rest.all(|piece| sender.send(piece).is_ok()) && is_sound
    }
}

impl Write for Results {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() == BYTES {
            send(&self.sender, Piece::Bytes(std::mem::take(&mut self.bytes), self.pool.clone()))?;
        }
        if self.bytes.capacity() == 0 {
            self.bytes = self.pool.take();
            self.bytes.reserve_exact(BYTES);
        }
        let count = bytes.len().min(BYTES - self.bytes.len());
        self.bytes.extend_from_slice(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) enum Delivery {
    Whole,
    /// A part has ended early, because another thread has stopped.
    BrokenOff,
}

/// Passes on the results of all parts, up to the first that has failed.
pub(super) fn deliver(
    parts: mpsc::Receiver<Receiver>,
    out: &mut dyn Write,
    report: Report<'_>,
) -> Result<Delivery, Error> {
    let is_broken_off = |error: &Error| {
        error.io().and_then(io::Error::get_ref).is_some_and(|it| it.is::<BrokenOff>())
    };
    for part in parts {
        loop {
            match part.recv() {
                Ok(Piece::Bytes(bytes, pool)) => {
                    out.write_all(&bytes)?;
                    pool.give(bytes);
                }
                Ok(Piece::Findings(findings)) => {
                    findings.into_iter().try_for_each(|(finding, times)| report(finding, times))?
                }
                Ok(Piece::End(Ok(()))) => break,
                Ok(Piece::End(Err(error))) if !is_broken_off(&error) => return Err(error),
                Ok(Piece::End(Err(_))) | Err(_) => return Ok(Delivery::BrokenOff),
            }
        }
    }
    Ok(Delivery::Whole)
}
