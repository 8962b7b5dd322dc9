//! The files to read, and the progress through them.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::failure::Failure;
use crate::render::{self, printable};
use crate::threads::{ReadAt, Share};

/// Work that is over sooner needs no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

pub(crate) struct Input {
    path: PathBuf,
}

impl Input {
    /// The files named, and those in the folders named, in order. What is left out gets a note.
    pub(crate) fn all(paths: &[PathBuf]) -> Result<Vec<Self>, Failure> {
        let mut inputs = Vec::new();
        for path in paths {
            let before = inputs.len();
            Self::gather(path, &mut inputs)
                .map_err(|error| Failure::from(error).within(path.display()))?;
            if inputs.len() == before {
                return Err(Failure::usage("this folder holds no files").within(path.display()));
            }
        }
        Ok(inputs)
    }

    fn gather(path: &Path, inputs: &mut Vec<Self>) -> io::Result<()> {
        if !path.is_dir() {
            inputs.push(Self { path: path.to_owned() });
            return Ok(());
        }
        let mut entries = path.read_dir()?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_key(|entry| entry.file_name());
        // A link to a folder could lead round in a circle, and a pipe could wait for ever.
        let (entries, others): (Vec<_>, Vec<_>) = entries.into_iter().partition(|entry| {
            let is_plain = entry.path().is_file() || entry.file_type().is_ok_and(|it| it.is_dir());
            is_plain && !entry.file_name().to_string_lossy().starts_with('.')
        });
        for other in others {
            let path = other.path();
            render::warn(&render::note(&format!(
                "{}: skipped, because it is hidden or not a regular file; name it to have it read",
                path.display()
            )));
        }
        entries.iter().try_for_each(|entry| Self::gather(&entry.path(), inputs))
    }

    pub(crate) fn path(&self) -> std::borrow::Cow<'_, str> {
        self.path.to_string_lossy()
    }

    pub(crate) fn as_path(&self) -> &Path {
        &self.path
    }

    /// Its bytes, if it is a plain file.
    pub(crate) fn size(&self) -> Option<u64> {
        self.path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len())
    }

    /// The path, safe to print.
    pub(crate) fn name(&self) -> String {
        printable(&self.path())
    }

    pub(crate) fn open<'p>(&self, progress: &'p Progress) -> Result<impl Share + use<'p>, Failure> {
        if self.path == Path::new("-") {
            return Ok(Opened::Stream(Box::new(progress.watch(io::stdin()))));
        }
        let mut file = File::open(&self.path)?;
        let is_plain = file.metadata()?.is_file() && file.stream_position().is_ok_and(|at| at == 0);
        Ok(match is_plain {
            true => Opened::Plain(Plain { file, progress, furthest: AtomicU64::new(0) }, 0),
            false => Opened::Stream(Box::new(progress.watch(file))),
        })
    }
}

enum Opened<'p> {
    Stream(Box<dyn Read + 'p>),
    /// With the offset of the next byte, since on Windows every read moves the file's own.
    Plain(Plain<'p>, u64),
}

impl Read for Opened<'_> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Stream(stream) => stream.read(room),
            Self::Plain(file, offset) => {
                file.read_at(room, *offset).inspect(|count| *offset += *count as u64)
            }
        }
    }
}

impl Share for Opened<'_> {
    fn share(&self) -> Option<&dyn ReadAt> {
        match self {
            Self::Stream(_) => None,
            Self::Plain(file, _) => Some(file),
        }
    }
}

struct Plain<'p> {
    file: File,
    progress: &'p Progress,
    /// The end of the bytes that any thread has read.
    furthest: AtomicU64,
}

impl ReadAt for Plain<'_> {
    fn read_at(&self, room: &mut [u8], offset: u64) -> io::Result<usize> {
        #[cfg(unix)]
        let count = std::os::unix::fs::FileExt::read_at(&self.file, room, offset)?;
        #[cfg(windows)]
        let count = std::os::windows::fs::FileExt::seek_read(&self.file, room, offset)?;
        let end = if count > 0 { offset + count as u64 } else { 0 };
        self.progress.advance(end.saturating_sub(self.furthest.fetch_max(end, Relaxed)));
        Ok(count)
    }
}

/// A bar on standard error, if that is a terminal and the work takes a while.
pub(crate) struct Progress {
    bar: ProgressBar,
    start: Instant,
    is_wanted: bool,
}

impl Progress {
    pub(crate) fn new(inputs: &[Input], is_wanted: bool) -> Self {
        Self::of_size(inputs.iter().map(Input::size).sum(), is_wanted)
    }

    pub(crate) fn of_size(total: Option<u64>, is_wanted: bool) -> Self {
        let template = if total.is_some() {
            "{bar:40} {bytes} of {total_bytes}, {eta} left"
        } else {
            "{spinner} {bytes}"
        };
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
        bar.set_style(
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        Self {
            bar,
            start: Instant::now(),
            is_wanted: is_wanted && io::IsTerminal::is_terminal(&io::stderr()),
        }
    }

    /// Counts what is read from `source`.
    pub(crate) fn watch(&self, source: impl Read + 'static) -> impl Read {
        Watched { file: source, progress: self }
    }

    fn advance(&self, bytes: u64) {
        if self.is_wanted {
            if self.bar.is_hidden() && self.start.elapsed() > PATIENCE {
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            self.bar.inc(bytes);
        }
    }

    /// Takes the bar away while `print` runs.
    pub(crate) fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

struct Watched<'p, R> {
    file: R,
    progress: &'p Progress,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        self.file.read(room).inspect(|count| self.progress.advance(*count as u64))
    }
}
