//! Where data goes: to standard output, or to a file that appears only once it is whole.

use std::fs::File;
use std::io::{self, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, SpooledTempFile};

use crate::arguments::Out;
use crate::failure::Failure;
use crate::render::printable;

/// What is held back in memory before a temporary file takes over.
const SPOOL: usize = 8 << 20;

pub(crate) enum Output {
    Stream(Box<dyn Write>),
    /// For standard output, but only once all of it is known to be good.
    Held(SpooledTempFile),
    File(NamedTempFile, PathBuf),
}

impl Output {
    pub(crate) fn open(out: &Out) -> Result<Self, Failure> {
        let Some(path) = out.out.as_ref().filter(|path| *path != Path::new("-")) else {
            return Ok(Self::Stream(stdout()));
        };
        Self::create(path).map_err(|error| {
            let cause = match error.kind() {
                io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
                kind => kind.to_string(),
            };
            Failure::usage(format!("cannot be written: {cause}")).within(path.display())
        })
    }

    fn create(path: &Path) -> io::Result<Self> {
        // Replacing a link or a device would destroy it.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let old = path.metadata().ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self::Stream(Box::new(File::options().write(true).open(path)?)));
        }
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        old.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
        Ok(Self::File(file, path))
    }

    /// As [`open`](Self::open), but nothing goes to standard output before [`commit`](Self::commit).
    pub(crate) fn held(out: &Out) -> Result<Self, Failure> {
        if out.out.is_none() {
            Ok(Self::Held(SpooledTempFile::new(SPOOL)))
        } else {
            Self::open(out)
        }
    }

    pub(crate) fn commit(self) -> Result<(), Failure> {
        match self {
            Self::Stream(mut stream) => stream.flush()?,
            Self::Held(mut held) => {
                held.rewind()?;
                let mut out = stdout();
                io::copy(&mut held, &mut out)?;
                out.flush()?;
            }
            Self::File(file, path) => {
                _ = file
                    .persist(&path)
                    .map_err(|failure| Failure::from(failure.error).within(path.display()))?
            }
        }
        Ok(())
    }

    fn inner(&mut self) -> &mut dyn Write {
        match self {
            Self::Stream(stream) => stream,
            Self::Held(held) => held,
            Self::File(file, _) => file,
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.inner().write(bytes).map_err(of_output)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner().flush().map_err(of_output)
    }
}

/// The message will name the input that was being worked on, so it must say that this is not at fault.
fn of_output(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("the output cannot be written: {error}"))
}

fn stdout() -> Box<dyn Write> {
    Box::new(io::stdout().lock())
}

impl Out {
    pub(crate) fn is_terminal(&self) -> bool {
        self.out.is_none() && io::stdout().is_terminal()
    }

    /// Only on a terminal, and not under `NO_COLOR`.
    pub(crate) fn has_colour(&self) -> bool {
        self.out.is_none()
            && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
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
