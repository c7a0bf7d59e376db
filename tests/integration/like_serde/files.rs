//! Generates valid files for `Settings`.

use serde_json::{Map, Value, json};

pub struct Generator {
    state: u64,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { state: seed }
    }

    /// A number below `limit`, from a linear congruential generator.
    fn below(&mut self, limit: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_041);
        (self.state >> 33) as usize % limit
    }

    fn one_of(&mut self, choices: Value) -> Value {
        choices[self.below(choices.as_array().unwrap().len())].clone()
    }

    fn several(&mut self, choices: Value) -> Value {
        (0..self.below(4)).map(|_| self.one_of(choices.clone())).collect()
    }

    /// `required`, with about half the keys of `optional`.
    fn table(&mut self, required: Value, optional: Value) -> Value {
        let mut table: Map<_, _> = required.as_object().unwrap().clone();
        for (key, value) in optional.as_object().unwrap() {
            if self.below(2) == 0 {
                table.insert(key.clone(), value.clone());
            }
        }
        table.into()
    }

    fn path(&mut self) -> Value {
        self.one_of(json!(["a/b", "./a/../b/", "~/x", "/abs", "", "file:///x"]))
    }

    fn limits(&mut self) -> Value {
        let soft = self.below(256);
        self.table(json!({"soft": soft}), json!({"hard": 1, "unknown": [1]}))
    }

    pub fn settings(&mut self) -> Value {
        let name = self.one_of(json!(["appName", "title"]));
        let required =
            json!({name.as_str().unwrap(): "app", "tags": self.several(json!(["a", ""]))});
        let build = json!({
            "out-dir": self.path(), "is-fast": false, "limits": self.limits(), "retries": 1,
            "kept": 1, "colour": "red",
        });
        let tuning = json!({"depth": 0, "paths": [self.path()]});
        let stores = json!([
            {"kind": "in-memory"}, {"kind": "in-memory", "extra": 1},
            {"kind": "disk-cache", "maxSize": 1}, {"kind": "disk-cache", "maxSize": 1, "port": 2},
            {"kind": "remote", "BASE_DIR": self.path()}, {"kind": "limited", "soft": 1},
        ]);
        let actions = json!(["Stop", {"Open": self.path()}, {"Wait": {"seconds": 1}}]);
        let shapes = json!([
            null, 1, -5, 1.0, 2.5, "Nothing", "4", [], [1], ["1"], {"on": true},
            {"on": true, "why": "w"}, {"x": 1}, {"x": 1, "y": 2}, {"x": "a"}, {"x": "a", "y": 2},
        ]);
        let plugin =
            self.one_of(json!([{"id": 1}, {"id": 2, "soft": 1}, {"id": 3, "soft": 1, "hard": 2}]));
        let optional = json!({
            "in": self.path(),
            "port": self.one_of(json!([1, 65535, 0, null])),
            "ratio": self.one_of(json!([1, -0.5, 1e10])),
            "wait": {"secs": self.below(100_000), "nanos": self.below(1_000_000_000)},
            "headers": self.table(json!({}), json!({"a.b": "x", "agent": "other"})),
            "limits": self.limits(),
            "build": self.table(json!({}), build),
            "tuning": self.table(json!({}), tuning),
            "strict": {"on": false},
            "level": self.one_of(json!(["VeryLoud", "hush", "q"])),
            "stores": self.several(stores),
            "actions": self.several(actions),
            "shapes": self.several(shapes),
            "jobs": self.one_of(json!(["num-cpus", 4])),
            "label": "text",
            "plugin": self.table(plugin, json!({"colour": "blue", "other": 3})),
            "pair": self.table(json!({"first": [1]}), json!({"second": [2]})),
            "computed": 1,
            "derived": 1,
            "out": "ignored",
        });
        self.table(required, optional)
    }
}
