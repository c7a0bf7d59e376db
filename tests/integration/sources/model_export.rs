//! A model's export loads back, today and from files that earlier releases wrote.

use enhance::config::Format;
use enhance::prelude::*;
use enhance::{Map, Value};
use proptest::prelude::*;

use super::export::{FORMATS, seeded, text, value};
use super::project::*;

fn table<const N: usize>(entries: [(&str, Value); N]) -> Value {
    Map::from_iter(entries).into()
}

fn task() -> impl Strategy<Value = Value> {
    prop_oneof![
        (text(), any::<u8>()).prop_map(|(label, level)| table([
            ("type", "pack".into()),
            ("label", label.into()),
            ("level", level.into())
        ])),
        prop::collection::vec(text(), 0..3)
            .prop_map(|hosts| table([("type", "upload".into()), ("hosts", hosts.into())])),
    ]
}

prop_compose! {
    fn settings()(
        tasks in prop::collection::vec(task(), 0..4),
        target in any::<prop::sample::Index>(),
        (name, title, key) in (text(), text(), text()),
        proxy in prop::option::of(text()),
        mirrors in prop::collection::vec(text(), 0..3),
        extras in prop::collection::vec(("x[a-z_-]{0,3}", value()), 0..3),
    ) -> Value {
        let built_by = (!tasks.is_empty()).then(|| format!("tasks.t{}", tasks.len() - target.index(tasks.len())));
        let names = (1..=tasks.len()).rev().map(|n| format!("t{n}"));
        let archive = table([
            ("name", name.into()),
            ("title", title.into()),
            ("proxy", proxy.into()),
            ("built_by", built_by.into()),
            ("mirrors", mirrors.into_iter().map(|url| table([("url", url.into())])).collect()),
            ("signing", table([("key", key.into())])),
            ("ext", Map::from_iter(extras).into()),
        ]);
        table([("plugins", ["tasks"].into()), ("archive", archive), ("tasks", names.zip(tasks).collect::<Map>().into())])
    }
}

/// The Rust values, which an export that lost something could not fake.
fn contents(model: &Model) -> String {
    let archive = model.get::<Archive>("archive").unwrap();
    let tasks = model.get::<ModelMap<dyn Task>>("tasks").unwrap();
    let tasks: Vec<_> = tasks.iter().map(|(name, task)| format!("{name} {:?}", &**task)).collect();
    let mirrors: Vec<_> = archive.mirrors.iter().map(|mirror| &mirror.url).collect();
    let built_by = archive.built_by.as_ref().map(|task| format!("{:?}", &**task.get().unwrap()));
    let signing = Closed::extension::<Signing>(&archive).unwrap();
    format!(
        "{:?}",
        (
            &archive.name,
            archive.title.get().unwrap(),
            &archive.proxy,
            built_by,
            mirrors,
            signing,
            tasks
        )
    )
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_model_loads_back_equal(settings in settings()) {
        let original = loaded([Source::value(settings.clone())]);
        let export = original.export().unwrap();
        for (name, extra) in settings["archive"]["ext"].as_map().unwrap() {
            prop_assert_eq!(&export["archive"]["ext"][name.as_str()], extra);
        }
        for format in FORMATS {
            let written = format.write(&export).unwrap();
            let copy = loaded([Source::text(format, &written)]);
            prop_assert_eq!(contents(&copy), contents(&original), "{}", written);
            prop_assert_eq!(&copy.export().unwrap(), &export, "{}", written);
        }
    }
}

/// Never edit these files. If the shape changes, add new ones beside them.
const FROZEN: [(Format, &str); 3] = [
    (Format::Toml, include_str!("frozen/export-1.toml")),
    (Format::Json, include_str!("frozen/export-1.json")),
    (Format::Yaml, include_str!("frozen/export-1.yaml")),
];

#[cfg(unix)]
#[test]
fn frozen_exports_still_load() {
    for (format, text) in FROZEN {
        let model = loaded([Source::text(format, text)]);
        let archive = model.get::<Archive>("archive").unwrap();
        assert_eq!((&*archive.name, archive.retries, &archive.proxy), ("1.10", 5, &None));
        assert_eq!(
            (archive.dir.as_deref(), archive.timeout.as_secs()),
            (Some("/srv/app/out".as_ref()), 5400)
        );
        assert_eq!(
            (&archive.packing, archive.title.get().unwrap()),
            (&Packing::Zip { level: 9 }, "no".to_owned())
        );
        assert_eq!(archive.built_by.as_ref().unwrap().path(), "tasks.zip");
        assert_eq!(
            archive.mirrors.iter().map(|mirror| &*mirror.url).collect::<Vec<_>>(),
            ["eu", "us"]
        );
        assert_eq!(model.value("archive.signing.key").unwrap(), "release.asc");
        assert_eq!(model.value("archive.channel").unwrap(), "beta");
        assert_eq!(model.names("tasks").unwrap(), ["zip", "send"]);
        assert_eq!(model.get::<Pack>("tasks.zip").unwrap().label, "é \"x\"\n");
        assert_eq!(model.get::<Upload>("tasks.send").unwrap().hosts, ["a", "b"]);
    }
}
