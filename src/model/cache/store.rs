//! The directory of entries. Each is one file, named by its key and never changed in place, so any
//! number of processes can share the directory.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::codec::{Coded, Reader};
use super::entry::Entry;
use super::key::{Digest, Key};

/// Starts every entry. The number changes with the format.
const HEADER: &[u8] = b"enhance cache 1\n";
const SUFFIX: &str = ".entry";
const UNFINISHED: &str = ".unfinished-entry-";
/// An unfinished file this old was left by a process that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

pub(in crate::model) struct Store {
    dir: PathBuf,
    limit: u64,
    /// The size of the entries as far as this process knows, once it has written one.
    size: Option<u64>,
}

impl Store {
    pub fn new(dir: &Path, limit: u64) -> Self {
        Self { dir: std::path::absolute(dir).unwrap_or_else(|_| dir.to_owned()), limit, size: None }
    }

    pub fn dir(&self) -> &Path {
        &self.dir
    }

    fn path(&self, key: &Digest) -> PathBuf {
        self.dir.join(
            key.iter()
                .map(|byte| format!("{byte:02x}"))
                .chain([SUFFIX.to_owned()])
                .collect::<String>(),
        )
    }

    /// The entry for `key`, if there is one. `Err` says what is wrong with it.
    pub fn read(&self, key: &Digest) -> Result<Option<Entry>, String> {
        let path = self.path(key);
        let bytes = match self.read_file(&path) {
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                return Ok(None);
            }
            bytes => bytes.map_err(|error| format!("cannot be read: {error}"))?,
        };
        let body =
            bytes.strip_prefix(HEADER).ok_or("is damaged, or was not written by this version")?;
        let intact =
            body.split_first_chunk().filter(|(sum, payload)| **sum == checksum(key, payload));
        let entry = intact.and_then(|(_, payload)| Reader::whole(payload)).ok_or("is damaged")?;
        // Pruning goes by this time. A cache that is read-only still serves.
        drop(
            File::options()
                .write(true)
                .open(&path)
                .and_then(|file| file.set_modified(SystemTime::now())),
        );
        Ok(Some(entry))
    }

    fn read_file(&self, path: &Path) -> io::Result<Vec<u8>> {
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::other("it is not a file"));
        }
        let mut bytes = Vec::new();
        File::open(path)?.take(self.limit).read_to_end(&mut bytes).map(|_| bytes)
    }

    pub fn write(&mut self, key: &Digest, entry: &Entry) -> io::Result<()> {
        let mut payload = Vec::new();
        entry.write(&mut payload);
        let bytes = [HEADER, &checksum(key, &payload), &payload].concat();
        fs::create_dir_all(&self.dir)?;
        let mut file = tempfile::Builder::new().prefix(UNFINISHED).tempfile_in(&self.dir)?;
        file.write_all(&bytes)?;
        file.persist(self.path(key))?;
        self.size = Some(match self.size.map(|size| size + bytes.len() as u64) {
            Some(size) if size <= self.limit => size,
            _ => self.prune()?,
        });
        Ok(())
    }

    /// Past the limit, removes the entries that were used longest ago, and gives the size that is
    /// left. It makes some room, so that not every write has to list the directory.
    fn prune(&self) -> io::Result<u64> {
        let mut entries = Vec::new();
        for file in fs::read_dir(&self.dir)?.flatten() {
            let (Ok(name), Ok(facts)) = (file.file_name().into_string(), file.metadata()) else {
                continue;
            };
            let used = facts.modified().unwrap_or(SystemTime::UNIX_EPOCH);
            if name.strip_suffix(SUFFIX).is_some_and(|key| {
                key.len() == 64 && key.bytes().all(|byte| byte.is_ascii_hexdigit())
            }) {
                entries.push((used, facts.len(), file.path()));
            } else if name.starts_with(UNFINISHED)
                && used.elapsed().is_ok_and(|age| age > ABANDONED_AFTER)
            {
                drop(fs::remove_file(file.path()));
            }
        }
        let mut size: u64 = entries.iter().map(|(_, length, _)| length).sum();
        if size > self.limit {
            entries.sort();
            for (_, length, path) in entries {
                if size <= self.limit / 4 * 3 {
                    break;
                }
                // Another process may have been quicker.
                drop(fs::remove_file(path));
                size -= length;
            }
        }
        Ok(size)
    }
}

/// It covers the key, so that an entry under another's name counts as damaged.
fn checksum(key: &Digest, payload: &[u8]) -> Digest {
    let mut sum = Key::default();
    sum.bytes(key).bytes(payload);
    sum.finish()
}
