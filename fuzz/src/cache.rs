//! Cache entries. The input is a list of edits to a real entry, which then gets a valid checksum.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use enhance::prelude::*;
use sha2::{Digest, Sha256};

use crate::oracles;
use crate::subject::{self, Rich};

const SETTINGS: &str = include_str!("../seeds/yaml/app.yaml");
const CHECKSUM: usize = 32;

struct Cached;

#[rules(cacheable)]
impl Cached {
    #[model]
    fn app(app: &mut Dsl<Rich>) {
        subject::extend(app);
    }

    #[validate]
    fn has_jobs(app: &Rich) -> Result<(), &'static str> {
        if app.jobs == 0 { Err("no jobs") } else { Ok(()) }
    }
}

/// The entry for `app`, as a model wrote it.
struct Entry {
    name: PathBuf,
    header: Vec<u8>,
    payload: Vec<u8>,
}

static ENTRY: LazyLock<Entry> = LazyLock::new(|| {
    let dir = tempfile::tempdir().unwrap();
    model(dir.path()).close_all().unwrap();
    let file = fs::read_dir(&dir).unwrap().next().expect("`app` should be cached").unwrap();
    let bytes = fs::read(file.path()).unwrap();
    let (header, rest) = bytes.split_at(bytes.iter().position(|byte| *byte == b'\n').unwrap() + 1);
    let entry = Entry {
        name: file.file_name().into(),
        header: header.into(),
        payload: rest[CHECKSUM..].into(),
    };
    // Were this not restored, the target would test nothing but the checksum.
    entry.write(dir.path(), &entry.payload);
    let warm = model(dir.path());
    warm.close_all().unwrap();
    assert_eq!(warm.profile().restored().collect::<Vec<_>>(), ["app"]);
    entry
});

impl Entry {
    fn write(&self, dir: &Path, payload: &[u8]) {
        let hex = self.name.file_stem().unwrap().to_str().unwrap();
        let byte = |at: usize| u8::from_str_radix(&hex[2 * at..2 * at + 2], 16).unwrap();
        let key: Vec<u8> = (0..hex.len() / 2).map(byte).collect();
        let mut sum = Sha256::new();
        for part in [&key[..], payload] {
            sum.update((part.len() as u64).to_le_bytes());
            sum.update(part);
        }
        fs::write(dir.join(&self.name), [&self.header[..], &sum.finalize(), payload].concat())
            .unwrap();
    }
}

fn model(dir: &Path) -> Model {
    let mut model = Model::new(subject::scope());
    model.cache(dir);
    model.apply(Cached).unwrap();
    model.load(Source::yaml(SETTINGS).named("a").warn_on_unknown_keys()).unwrap();
    model
}

/// Each edit is a position in two bytes, how much to remove, how much to insert, and that.
fn edited(payload: &[u8], mut edits: &[u8]) -> Vec<u8> {
    let mut payload = payload.to_vec();
    while let [low, high, removed, inserted, rest @ ..] = edits {
        let start = usize::from(u16::from_le_bytes([*low, *high])) % (payload.len() + 1);
        let end = payload.len().min(start + usize::from(*removed));
        let (inserted, rest) = rest.split_at(rest.len().min(usize::from(*inserted)));
        payload.splice(start..end, inserted.iter().copied());
        edits = rest;
    }
    payload
}

pub fn check(input: &[u8]) {
    let dir = tempfile::tempdir().unwrap();
    ENTRY.write(dir.path(), &edited(&ENTRY.payload, input));
    let model = model(dir.path());
    oracles::check_closing(&model);
    if model.profile().restored().next().is_none() {
        static EXPECTED: LazyLock<enhance::Value> =
            LazyLock::new(|| self::model(tempfile::tempdir().unwrap().path()).export().unwrap());
        assert_eq!(model.export().unwrap(), *EXPECTED);
    } else if let Some(story) = oracles::shown(model.explain("app")) {
        oracles::check_output(&story.to_string());
    }
}
