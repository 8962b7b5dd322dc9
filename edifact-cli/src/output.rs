//! Where data goes: to standard output, or to a file that appears only once it is whole.

use std::io::{self, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

use edifact_dirs::internal::Destination;
use same_file::Handle;
use tempfile::SpooledTempFile;

use crate::arguments::Out;
use crate::failure::{Failure, Status};
use crate::render::{self, printable};

/// What is held back in memory before a temporary file takes over.
const SPOOL: usize = 8 << 20;

pub(crate) struct Output {
    /// `None` for standard output.
    file: Option<(Destination, PathBuf)>,
    /// For a stream, what may go out only once all of it is known to be good.
    held: Option<SpooledTempFile>,
    length: u64,
}

impl Output {
    pub(crate) fn open(out: &Out) -> Result<Self, Failure> {
        let open = |path: &Path| {
            crate::signals::watch();
            let destination = Destination::open(path).map_err(|error| {
                let cause = match error.kind() {
                    io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
                    kind => kind.to_string(),
                };
                Failure::usage(format!("cannot be written: {cause}")).within(path.display())
            })?;
            Ok::<_, Failure>((destination, path.to_owned()))
        };
        Ok(Self { file: out.path().map(open).transpose()?, held: None, length: 0 })
    }

    /// As [`open`](Self::open), but nothing goes to a stream before [`commit`](Self::commit).
    pub(crate) fn held(out: &Out) -> Result<Self, Failure> {
        let output = Self::open(out)?;
        Ok(Self { held: (!output.is_file()).then(|| SpooledTempFile::new(SPOOL)), ..output })
    }

    /// Whether this is a file that appears only on [`commit`](Self::commit).
    pub(crate) fn is_file(&self) -> bool {
        self.file.as_ref().is_some_and(|(destination, _)| destination.is_file())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The bytes that have been written.
    pub(crate) fn len(&self) -> u64 {
        self.length
    }

    pub(crate) fn commit(mut self) -> Result<(), Failure> {
        if let Some(mut held) = self.held.take() {
            held.rewind()?;
            io::copy(&mut held, &mut self)?;
        }
        self.flush()?;
        let Some((destination, path)) = self.file else { return Ok(()) };
        destination.commit().map_err(|error| Failure::from(error).within(path.display()))
    }

    /// Without a result, a file stays as it was.
    pub(crate) fn commit_if(mut self, has_result: bool) -> Result<(), Failure> {
        match &self.file {
            _ if has_result => return self.commit(),
            Some((_, path)) if self.is_file() => render::warn(&render::note(&format!(
                "{}: not written, as there is no complete result",
                path.display()
            ))),
            _ => self.flush()?,
        }
        Ok(())
    }

    fn with<T>(&mut self, act: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        match (&mut self.held, &mut self.file) {
            (Some(held), _) => act(held),
            (None, Some((destination, _))) => act(destination),
            (None, None) => act(&mut io::stdout().lock()),
        }
        .map_err(of_output)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.with(|out| out.write(bytes)).inspect(|count| self.length += *count as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(|out| out.flush())
    }
}

/// The message will name the input that was being worked on, so it must say that this is not at fault.
fn of_output(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("the output cannot be written: {error}"))
}

impl Out {
    /// The file, unless this is standard output.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.out.as_deref().filter(|path| *path != Path::new("-"))
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.path().is_none() && io::stdout().is_terminal()
    }

    /// Only on a terminal that takes ANSI colours, and not under `NO_COLOR`. Opening the stream
    /// switches them on in a console of Windows.
    pub(crate) fn has_colour(&self) -> bool {
        self.path().is_none()
            && anstream::stdout().current_choice() == anstream::ColorChoice::AlwaysAnsi
    }

    /// The input that is the same plain file as this output, under any name.
    pub(crate) fn input_among<'p>(
        &self,
        inputs: impl IntoIterator<Item = &'p Path>,
    ) -> Option<&'p Path> {
        // Opening anything but a plain file could wait for ever.
        let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok())?;
        let is_plain = |handle: &Handle| handle.as_file().metadata().is_ok_and(|it| it.is_file());
        let own = self.path().map_or_else(|| Handle::stdout().ok().filter(is_plain), handle)?;
        inputs.into_iter().find(|input| {
            let input = if *input == Path::new("-") { Handle::stdin().ok() } else { handle(input) };
            input.is_some_and(|input| input == own)
        })
    }

    /// Refuses to write over one of the inputs.
    pub(crate) fn spare<'p>(
        &self,
        inputs: impl IntoIterator<Item = &'p Path>,
    ) -> Result<(), Failure> {
        self.input_among(inputs).map_or(Ok(()), |input| {
            let message = "is both an input and the output; write to another file";
            Err(Failure::usage(message).within(input.display()))
        })
    }

    /// Writes all of `text`.
    pub(crate) fn write(&self, text: &str) -> Result<(), Failure> {
        let mut output = Output::open(self)?;
        output.write_all(text.as_bytes())?;
        output.commit()
    }
}

/// Passes an interchange on. On a terminal, its control characters are shown as pictures.
pub(crate) struct Guarded<W> {
    pub(crate) inner: W,
    pub(crate) is_terminal: bool,
}

impl<W: Write> Write for Guarded<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_terminal {
            return self.inner.write(bytes);
        }
        let lines: Vec<String> =
            String::from_utf8_lossy(bytes).split('\n').map(printable).collect();
        self.inner.write_all(lines.join("\n").as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// Drops what is written once the reader of a pipe has gone, so that the work can go on.
pub(crate) struct Persistent<W> {
    pub(crate) inner: W,
    pub(crate) is_closed: bool,
}

impl<W: Write> Write for Persistent<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_closed {
            match self.inner.write(bytes) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
                outcome => return outcome,
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.is_closed { Ok(()) } else { self.inner.flush() }
    }
}

pub(crate) const STANDARD_OUTPUT: Out = Out { out: None };

pub(crate) fn print(out: &Out, text: &str) -> Result<Status, Failure> {
    out.write(text).map(|()| Status::Sound)
}
