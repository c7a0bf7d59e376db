//! An outside validator and the loader agree.

use enhance::docs::Reference;
use enhance::prelude::*;
use enhance::{Blank, Result};
use serde_json::{Value, json};

use super::fixtures::{Archive, ArchivePlugin, Everything, Mirror, SigningPlugin, extend, model};

#[track_caller]
fn agree(reference: &Reference, load: impl Fn(Source) -> Result<()>, good: Value, bad: Value) {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    let schema = serde_json::from_str(&reference.json_schema()).unwrap();
    compiler.add_resource("urn:settings", schema).unwrap();
    let schema = compiler.compile("urn:settings", &mut schemas).unwrap();
    let mut wrong = Vec::new();
    for (files, is_good) in [(good, true), (bad, false)] {
        for file in files.as_array().unwrap() {
            let loaded = load(Source::json(file.to_string())).map_err(|it| it.to_string());
            let validated = schemas.validate(file, schema).map_err(|it| format!("{it:#}"));
            if (loaded.is_ok(), validated.is_ok()) != (is_good, is_good) {
                wrong.push(format!("{file}\n  loader: {loaded:?}\n  validator: {validated:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[track_caller]
fn agree_on<T: Managed + Blank>(good: Value, bad: Value) {
    let load = |source| {
        let mut node = Node::<T>::new(Scope::project("/srv/app"));
        node.load(source)?;
        node.finish().map(drop)
    };
    agree(&Reference::of::<T>(), load, good, bad);
}

#[test]
fn scalars() {
    agree_on::<Everything>(
        json!([
            {}, {"$schema": "a.json"}, {"small": -128}, {"small": 127}, {"small": 1.0}, {"large": u64::MAX}, {"odd": -1},
            {"ratio": 1}, {"ratio": -2.5}, {"flag": true}, {"letter": "é"}, {"home": "a/b"},
            {"pause": "1h 30m"}, {"pause": "1.5s"}, {"pause": "0"}, {"pause": "2 weeks"},
            {"ip": "10.0.0.255"}, {"ip": "::1"}, {"share": 7}, {"packing": "tar-gz"},
            {"packing": "tgz"}, {"title": "x"}, {"with space": 1}, {"free": {"a": [1, null]}},
        ]),
        json!([
            [], 1, {"small": -129}, {"small": 128}, {"small": 1.5}, {"small": "1"}, {"large": -1},
            {"odd": 0}, {"ratio": "1"}, {"flag": 1}, {"flag": "true"}, {"letter": ""},
            {"letter": "ab"}, {"home": ""}, {"home": 1}, {"pause": 5}, {"pause": "5"},
            {"pause": "soon"}, {"pause": "1M"}, {"ip": "10.0.0.256"}, {"ip": "localhost"},
            {"share": 256}, {"packing": "zip"}, {"packing": "TarGz"}, {"title": 1}, {"spaced": 1},
            {"unknown": 1}, {"ext": {}},
        ]),
    );
}

#[test]
fn only_optional_values_take_null() {
    agree_on::<Everything>(
        json!([
            {"odd": null}, {"home": null}, {"packing": null}, {"figure": null}, {"free": null},
            {"tree": {"next": null}},
        ]),
        json!([{"small": null}, {"tags": null}, {"pdf": null}, {"store": null}, {"levels": null}, {"title": null}]),
    );
}

#[test]
fn lists_and_maps() {
    agree_on::<Everything>(
        json!([
            {"pair": [1, 2]}, {"tags": ["a", "a"]}, {"by_port": {"80": "http"}},
            {"levels": {"any key": {}, "b": {"level": 1}}},
            {"mirrors": [{"address": "10.0.0.1:80"}, {"address": "[::1]:65535", "weight": 1}]},
        ]),
        json!([
            {"pair": [1]}, {"pair": [1, 2, 3]}, {"tags": "a"}, {"tags": [1]}, {"by_port": {"x": "y"}},
            {"by_port": {"80": 1}}, {"levels": {"a": {"lvl": 1}}}, {"levels": []},
            {"mirrors": [{"weight": 1}]}, {"mirrors": [{"address": "10.0.0.1"}]},
            {"mirrors": [{"address": "10.0.0.1:65536"}]},
        ]),
    );
}

#[test]
fn externally_tagged_enums() {
    agree_on::<Everything>(
        json!([
            {"target": "console"}, {"target": {"console": {}}}, {"target": {"console": null}},
            {"target": {"file": "a"}}, {"target": "pipe"}, {"target": {"pipe": {"buffer": 1}}},
        ]),
        json!([
            {"target": "file"}, {"target": {}}, {"target": {"file": "a", "port": 1}},
            {"target": {"port": 70000}}, {"target": {"pipe": {"size": 1}}}, {"target": "tape"},
            {"target": {"console": {"a": 1}}},
        ]),
    );
}

#[test]
fn internally_tagged_enums() {
    agree_on::<Everything>(
        json!([
            {"store": {}}, {"store": {"dir": "a"}}, {"store": {"kind": "local", "dir": "a"}},
            {"store": {"kind": "remote", "region": "a"}}, {"store": {"kind": "bucket"}},
            {"store": {"kind": "packed", "level": 1}}, {"store": {"kind": "nowhere"}},
            {"store": "nowhere"}, {"store": "packed"}, {"figure": {"shape": "circle", "radius": 1}},
        ]),
        json!([
            {"store": {"region": "a"}}, {"store": {"kind": "remote", "dir": "a"}},
            {"store": {"kind": "cloud"}}, {"store": {"kind": "nowhere", "dir": "a"}},
            {"store": {"kind": "packed", "level": -1}}, {"store": {"kind": 1}}, {"store": "cloud"},
            {"figure": {"radius": 1}}, {"figure": {}}, {"figure": {"shape": "square", "radius": 1}},
        ]),
    );
}

#[test]
fn flattened_structs_maps_and_enums() {
    agree_on::<Everything>(
        json!([
            {"sink": {"id": 1}}, {"sink": {"id": 1, "port": 9}}, {"sink": {"console": {}}},
            {"vault": {"id": 1}}, {"vault": {"id": 1, "dir": "a"}},
            {"vault": {"id": 1, "kind": "remote", "region": "a"}},
            {"labels": {"level": 1, "anything": true}},
        ]),
        json!([
            {"sink": {"id": 1, "stray": 9}}, {"sink": {"port": 9, "file": "a"}}, {"sink": {"to": "console"}},
            {"sink": {"port": "9"}}, {"vault": {"region": "a"}}, {"vault": {"kind": "remote", "stray": 1}},
            {"vault": {"kind": "remote", "id": -1}}, {"labels": {"level": true}}, {"labels": {"anything": 1}},
        ]),
    );
}

#[test]
fn recursive_and_same_named_types() {
    agree_on::<Everything>(
        json!([{"tree": {"next": {"children": [{"weight": 1}]}}}, {"pdf": {"dpi": 1}, "toc": {"depth": 1}}]),
        json!([{"tree": {"next": {"children": [{"weight": 999}]}}}, {"pdf": {"depth": 1}}, {"toc": {"dpi": 1}}]),
    );
}

#[test]
fn aliases_retired_keys_read_only_and_internal_properties() {
    agree_on::<Archive>(
        json!([{"tries": 1}, {"threads": [1]}, {"revision": 2}, {"zip": true}, {"ext": {"a": [1]}}]),
        json!([
            {"tries": 1, "retries": 1}, {"tries": 256}, {"revision": 3}, {"scratch": "a"}, {"ext": 1},
            {"signing": {}}, {"stray": 1},
        ]),
    );
}

#[test]
fn one_layer_need_not_set_what_is_required() {
    let load = |source| Node::<Mirror>::new(Scope::global()).load(source);
    agree(&Reference::of::<Mirror>(), load, json!([{"weight": 1}]), json!([{"address": null}]));
}

#[test]
fn the_extensions_of_a_node() {
    let node = || {
        let mut node = Node::<Archive>::new(Scope::project("/srv/app"));
        node.configure(extend).unwrap();
        node
    };
    agree(
        &Reference::of_node(&node()),
        |source| node().load(source),
        json!([
            {"signing": {"key": "a"}}, {"channel": "stable"}, {"ext": {"channel": 1, "new": 2}},
            {"verbose": true}, {"legacy": {"verbose": true}}, {"maven": {"optional": true}},
        ]),
        json!([{"signing": {"keys": "a"}}, {"signing": 1}, {"key": "a"}, {"verbose": 1}, {"maven": {"other": 1}},
            {"ext": {"retries": 1}}, {"ext": {"tries": 1}}, {"ext": {"signing": 1}}, {"ext": {"ext": 1}},
            {"ext": {"": 1}}]),
    );
}

#[test]
fn a_model_with_containers_and_plugins() {
    let load = |source| {
        let mut model = model("/srv/app");
        model.load(source)?;
        model.close_all()
    };
    agree(
        &Reference::of_model(&model("/srv/app")).unwrap(),
        load,
        json!([
            {}, {"$schema": "a.json"}, {"plugins": ["archive", "signing"]}, {"layout": {"build_dir": "out"}},
            {"plugins": "archive"}, {"plugins": null},
            {"archive": {"retries": 1, "signing": {"key": "a"}}},
            {"tasks": {"pack": {"label": "a"}}}, {"tasks": {"pack": {"type": "pack"}}},
            {"tasks": {"pack": {"signing": {"key": "a"}}}},
            {"tasks": {"more": {"type": "pack", "signing": {"key": "a"}, "ext": {"a": 1}}}},
            {"tasks": {"send": {"type": "upload", "to": {"kind": "remote"}}}},
            {"site": {"pages": {"a": {}, "b-2": {"level": 1}}}},
            {"site": {"hooks": [{"type": "upload"}]}},
        ]),
        json!([
            {"plugins": ["nothing"]}, {"plugins": [1]}, {"plugins": "nothing"}, {"archiv": {}}, {"archive": 1},
            {"archive": {"signing": {"keys": "a"}}}, {"tasks": []}, {"tasks": {"more": {}}},
            {"tasks": {"more": {"type": "zip"}}}, {"tasks": {"pack": {"type": "upload"}}},
            {"tasks": {"more": {"type": "upload", "label": "a"}}},
            {"tasks": {"more": {"type": "upload", "signing": {}}}},
            {"tasks": {"not a name": {"type": "pack"}}}, {"site": {"pages": {"a": {"lvl": 1}}}},
            {"site": {"pages": {"a": {"type": "pack"}}}}, {"site": {"hooks": [{}]}},
        ]),
    );
}

#[test]
fn a_plugin_that_is_only_registered_can_be_named() {
    let model = || {
        let mut model = Model::new(Scope::project("/srv/app"));
        model.register_plugin(ArchivePlugin).unwrap();
        model.register_plugin(SigningPlugin).unwrap();
        model
    };
    let load = |source| {
        let mut model = model();
        model.load(source)?;
        model.close_all()
    };
    agree(
        &Reference::of_model(&model()).unwrap(),
        load,
        json!([{"plugins": ["archive"], "archive": {"retries": 1}}]),
        json!([{"plugins": ["archive"], "archive": {"retires": 1}}, {"plugins": ["nothing"]}]),
    );
}

#[test]
fn editors_get_docs_defaults_and_marks() {
    let schema: Value = serde_json::from_str(&Reference::of::<Archive>().json_schema()).unwrap();
    assert_eq!(schema["$schema"], "https://json-schema.org/draft/2020-12/schema");
    let properties = &schema["properties"];
    assert_eq!(properties["retries"]["description"], "How often a failed write is tried again.");
    assert_eq!(properties["output_dir"]["default"], "build/dist");
    assert_eq!(properties["zip"]["deprecated"], true);
    assert_eq!(properties["revision"]["readOnly"], true);
    assert_eq!(properties["token"]["default"], Value::Null);
}

#[test]
fn a_table_with_collections_that_merge_can_replace_them() {
    agree_on::<Everything>(
        json!([{"$replace": ["levels"], "levels": {"a": {}}}, {"$replace": []}]),
        json!([{"$replace": [1]}, {"pdf": {"$replace": ["dpi"]}}]),
    );
}

#[test]
fn an_optional_table_does_not_make_the_table_around_it_required() {
    #[derive(Managed)]
    struct Bench {
        slow: Option<Mirror>,
    }
    #[derive(Managed)]
    struct Rule {
        bench: Bench,
    }
    #[derive(Managed)]
    struct Rules {
        rules: Vec<Rule>,
    }
    agree_on::<Rules>(
        json!([{"rules": [{}]}, {"rules": [{"bench": {}}]}]),
        json!([{"rules": [{"bench": {"slow": {}}}]}]),
    );
}

#[test]
fn coerced_values_and_other_spellings_are_accepted_and_still_checked() {
    agree_on::<Archive>(
        json!([{"outputDir": "a"}, {"sources": "a"}, {"RETRIES": "5"}, {"format": "TAR_GZ"}]),
        json!([{"outputDir": []}, {"out_put_dir": "a"}, {"retries": "many"}, {"compression": {"LEVEL": 1}}]),
    );
}

#[test]
fn extends_and_references_are_accepted_where_the_host_allows_them() {
    let reading = |source: Source| source.allow_extends().interpolate();
    let load = |source| Node::<Everything>::new(Scope::project("/srv/app")).load(reading(source));
    let reference = Reference::of::<Everything>().read_like(&reading(Source::json("{}")));
    agree(
        &reference,
        load,
        json!([{"extends": []}, {"small": "${large}"}]),
        json!([{"extends": 1}, {"small": "large"}]),
    );
}
