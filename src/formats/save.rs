//! Writing a file whole or not at all.

use std::{
    fs::{File, Permissions},
    io::{self, BufWriter, Read, Write},
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use tempfile::TempPath;

/// A file that could not even be begun. Any other fault of the output comes after the work is done.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct NotCreated(String);

impl NotCreated {
    pub fn is(fault: &io::Error) -> bool {
        fault.get_ref().is_some_and(|cause| cause.is::<Self>())
    }

    pub fn at(path: &Path) -> impl Fn(io::Error) -> io::Error + Copy {
        move |fault| io::Error::other(Self(format!("{}: {}; check the path", path.display(), fault.kind())))
    }
}

/// Written beside its place and moved there at the end, so that a failure leaves the old file as it was.
///
/// It may hold every member's positions, so only its owner can read it. A file that it replaces keeps its mode.
pub struct NewFile {
    path: PathBuf,
    draft: Option<TempPath>,
    out: BufWriter<File>,
}

impl NewFile {
    /// One wrong path must not destroy a key or other evidence, so only a file of the same kind is replaced.
    pub fn replacing_only(path: &Path, kind: &str, is_same_kind: fn(&str) -> bool) -> io::Result<Self> {
        let mut start = Vec::new();
        if path.is_file() {
            File::open(path)
                .and_then(|file| file.take(64).read_to_end(&mut start))
                .map_err(NotCreated::at(path))?;
        }
        if start.is_empty() || is_same_kind(&String::from_utf8_lossy(&start)) {
            return Self::create(path);
        }
        Err(io::Error::other(NotCreated(format!(
            "{} exists and is no {kind}; choose another name",
            path.display()
        ))))
    }

    pub fn create(path: &Path) -> io::Result<Self> {
        let named = NotCreated::at(path);
        let (file, draft, path) = match path.metadata() {
            // A pipe or a device must not be replaced.
            Ok(metadata) if !metadata.is_file() => {
                (File::create(path).map_err(named)?, None, path.to_owned())
            }
            found => {
                let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
                let mut builder = tempfile::Builder::new();
                builder
                    .prefix(".exdate-")
                    .permissions(found.map_or(Permissions::from_mode(0o600), |old| old.permissions()));
                let (file, draft) =
                    builder.tempfile_in(path.parent().unwrap_or(Path::new("."))).map_err(named)?.into_parts();
                (file, Some(draft), path)
            }
        };
        Ok(Self { path, draft, out: BufWriter::with_capacity(1 << 18, file) })
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.out.flush()?;
        if let Some(draft) = self.draft {
            self.out.get_ref().sync_all()?;
            draft.persist(&self.path)?;
        }
        Ok(())
    }
}

impl Write for NewFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.out.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
