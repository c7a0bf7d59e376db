//! Replacing a file so that a full disk, a kill or a second writer loses nothing.
//!
//! The new content goes into a temporary file in the same directory, which is synced and then
//! renamed over the old one. Editors take turns through a lock. A program that does not know the
//! lock is noticed by reading the file again just before the rename.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use enhance_runtime::secrecy::Secrecy;
use tempfile::NamedTempFile;

use crate::config::decode::read_bytes;

/// As on Linux.
const MOST_LINKS: usize = 40;
const LONGEST_WAIT: Duration = Duration::from_secs(30);
const PAUSE: Duration = Duration::from_millis(5);

/// The file that a path leads to. It need not exist.
pub(super) struct StoredFile {
    path: PathBuf,
    max_size: usize,
    /// The system releases it when the process ends, however that happens.
    lock: Option<File>,
}

/// What became of a write.
pub(super) enum WriteAttempt {
    Written,
    /// The file no longer has the content that was edited.
    Outdated,
}

impl StoredFile {
    /// Follows symbolic links, even broken ones, so that the link itself is never replaced.
    pub fn at(path: &Path, max_size: usize) -> io::Result<Self> {
        let mut path = std::path::absolute(path)?;
        for _ in 0..MOST_LINKS {
            let Ok(target) = path.read_link() else {
                return Ok(Self { path, max_size, lock: None });
            };
            path.pop();
            path.push(target);
        }
        Err(io::Error::other("its symbolic links form a loop"))
    }

    fn metadata(&self) -> io::Result<Option<Metadata>> {
        match self.path.metadata() {
            Ok(metadata) if metadata.is_file() => Ok(Some(metadata)),
            Ok(_) => Err(io::Error::other("it is not a regular file")),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// The content, which is empty if there is no file.
    pub fn read(&self) -> io::Result<Vec<u8>> {
        if self.metadata()?.is_none() {
            return Ok(Vec::new());
        }
        read_bytes(&self.path, self.max_size)?
            .ok_or_else(|| io::Error::other(format!("it is larger than {} bytes", self.max_size)))
    }

    /// Whether the file has other names, which a rename leaves with the old content.
    pub fn has_hard_links(&self) -> bool {
        matches!(self.metadata(), Ok(Some(metadata)) if platform::has_hard_links(&metadata))
    }

    /// Replaces the content `old` with `new`. The lock is kept, so that another attempt succeeds.
    pub fn replace(
        &mut self,
        old: &[u8],
        new: &[u8],
        secrecy: Secrecy,
    ) -> io::Result<WriteAttempt> {
        let directory = self.path.parent().unwrap_or(Path::new(".")).to_owned();
        fs::create_dir_all(&directory)?;
        self.wait_for_lock(&directory)?;
        let existing = self.metadata()?;
        if let Some(metadata) = &existing {
            // A rename would succeed on a file that the user may not write.
            if metadata.permissions().readonly() {
                return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
            }
            File::options().write(true).open(&self.path)?;
        }

        let mut temporary = temporary_file(&directory, existing.is_some() || secrecy.is_secret())?;
        temporary.as_file_mut().write_all(new)?;
        if let Some(metadata) = &existing {
            platform::copy_owner(metadata, temporary.as_file());
            temporary.as_file().set_permissions(metadata.permissions())?;
        }
        temporary.as_file().sync_all()?;
        if self.read()? != old {
            return Ok(WriteAttempt::Outdated);
        }
        temporary.persist(&self.path).map_err(|error| error.error)?;
        // This makes the rename durable. Some systems cannot sync a directory, and the edit is made anyway.
        _ = File::open(&directory).and_then(|directory| directory.sync_all());
        Ok(WriteAttempt::Written)
    }

    fn wait_for_lock(&mut self, directory: &Path) -> io::Result<()> {
        let start = Instant::now();
        while self.lock.is_none() {
            match platform::try_lock(directory) {
                Ok(lock) => self.lock = Some(lock),
                // Some network file systems have no locks. Reading again still protects the file.
                Err(error) if error.kind() != ErrorKind::WouldBlock => break,
                Err(_) if start.elapsed() < LONGEST_WAIT => std::thread::sleep(PAUSE),
                Err(_) => return Err(io::Error::other("another program has locked its directory")),
            }
        }
        Ok(())
    }
}

fn temporary_file(directory: &Path, is_private: bool) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".settings-").suffix(".tmp");
    if !is_private && let Some(permissions) = platform::usual_permissions() {
        builder.permissions(permissions);
    }
    builder.tempfile_in(directory)
}

#[cfg(unix)]
mod platform {
    use std::fs::{File, Metadata, Permissions};
    use std::io;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    use std::path::Path;

    use rustix::fs::{FlockOperation, flock};

    /// Locks the directory, since the file is about to be replaced, and may not exist.
    pub fn try_lock(directory: &Path) -> io::Result<File> {
        let lock = File::open(directory)?;
        flock(&lock, FlockOperation::NonBlockingLockExclusive)?;
        Ok(lock)
    }

    /// Only root can give a file away, but any member of its group can keep that.
    pub fn copy_owner(from: &Metadata, to: &File) {
        _ = fchown(to, Some(from.uid()), Some(from.gid()))
            .or_else(|_| fchown(to, None, Some(from.gid())));
    }

    pub fn has_hard_links(metadata: &Metadata) -> bool {
        metadata.nlink() > 1
    }

    /// The umask narrows these.
    pub fn usual_permissions() -> Option<Permissions> {
        Some(Permissions::from_mode(0o666))
    }
}

#[cfg(not(unix))]
mod platform {
    use std::fs::{File, Metadata, Permissions};
    use std::io::{self, ErrorKind};
    use std::path::Path;

    /// Opens a file that nobody else can open, and that is deleted when it is closed.
    #[cfg(windows)]
    pub fn try_lock(directory: &Path) -> io::Result<File> {
        use std::os::windows::fs::OpenOptionsExt;
        const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
        const ERROR_SHARING_VIOLATION: i32 = 32;

        let mut options = File::options();
        options.write(true).create(true).share_mode(0).custom_flags(FILE_FLAG_DELETE_ON_CLOSE);
        options.open(directory.join(".settings.lock")).map_err(|error| match error.raw_os_error() {
            Some(ERROR_SHARING_VIOLATION) => ErrorKind::WouldBlock.into(),
            _ => error,
        })
    }

    #[cfg(not(windows))]
    pub fn try_lock(_: &Path) -> io::Result<File> {
        Err(ErrorKind::Unsupported.into())
    }

    pub fn copy_owner(_: &Metadata, _: &File) {}

    pub fn has_hard_links(_: &Metadata) -> bool {
        false
    }

    pub fn usual_permissions() -> Option<Permissions> {
        None
    }
}
