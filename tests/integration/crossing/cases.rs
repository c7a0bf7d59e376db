//! The table. Values are in JSON, and each way in translates them.

use serde_json::{Value, json};

/// Any value with this word in it is a secret.
pub const SECRET: &str = "hunter2";

pub struct Case {
    /// The property of `Shapes`.
    pub key: &'static str,
    /// What is written, as a table of `Shapes`.
    pub given: Value,
    /// What the property holds afterwards.
    pub expected: Value,
    /// An old name in `given`, which must cause a warning.
    pub old_name: Option<&'static str>,
}

fn case(key: &'static str, given: Value, expected: Value) -> Case {
    Case { key, given: json!({key: given}), expected, old_name: None }
}

fn same(key: &'static str, value: Value) -> Case {
    case(key, value.clone(), value)
}

fn renamed(old_name: &'static str, key: &'static str, given: Value, expected: Value) -> Case {
    Case { key, given, expected, old_name: Some(old_name) }
}

pub fn timeout(period: &str, terminate_after: Option<u32>) -> Value {
    json!({"period": period, "terminate-after": terminate_after})
}

pub fn git(url: &str, branch: Option<&str>, token: Option<&str>) -> Value {
    json!({"url": url, "branch": branch, "token": token})
}

/// One case for each property. The typed setters and `model!` write these.
pub fn short_forms() -> Vec<Case> {
    vec![
        same("threads", json!(4)),
        case("timeout", json!("30s"), timeout("30s", None)),
        same("package", json!(["../a", "b/"])),
        case("login", json!("hunter2!"), json!({"token": "hunter2!"})),
        case("retries", json!({"jitter": true}), json!({"count": 1, "jitter": true})),
        case("tags", json!("x"), json!(["x"])),
        same("report", json!("./r.xml")),
        same("address", json!("10.0.0.1")),
        same("port", json!(80)),
        case("peers", json!("::2"), json!(["::2"])),
        case("home", json!("https://a.test"), json!("https://a.test/")),
        same("label", json!("4")),
        case("junit", json!({"outFile": "../j"}), json!({"outFile": "../j", "depth": 0})),
        same("directory", json!("../d")),
        same("pools", json!([1, "num-cpus"])),
        case("limits", json!({"a": "5s"}), json!({"a": timeout("5s", None)})),
        same("packages", json!({"a": 80, "b": "::3"})),
        same("services", json!({"web": 443})),
        same("threads_lazily", json!(4)),
        case("timeout_lazily", json!("30s"), timeout("30s", None)),
        same("package_lazily", json!(["../a", "b/"])),
        same("address_lazily", json!("::4")),
    ]
}

pub fn accepted() -> Vec<Case> {
    let with_token = json!({"token": SECRET, "url": "uu"});
    let mut cases = short_forms();
    cases.extend([
        same("threads", json!("num-cpus")),
        same("timeout", timeout("1h", Some(1))),
        same("package", json!(80)),
        same("package", json!("::3")),
        case("package", with_token.clone(), git("uu", None, Some(SECRET))),
        case("package_lazily", with_token, git("uu", None, Some(SECRET))),
        same("tags", json!(["x", "y"])),
        renamed("jobs", "threads", json!({"jobs": 4}), json!(4)),
        renamed("auto", "threads", json!({"threads": "auto"}), json!("num-cpus")),
        renamed("slow", "timeout", json!({"slow": "2s"}), timeout("2s", None)),
        renamed("every", "timeout", json!({"timeout": {"every": "2s"}}), timeout("2s", None)),
        renamed("repo", "package", json!({"package": {"repo": "uu"}}), git("uu", None, None)),
        renamed("ip", "address", json!({"ip": "::5"}), json!("::5")),
        renamed("socket", "port", json!({"socket": 81}), json!(81)),
    ]);
    cases
}

/// Tables of `Shapes`, each with words that its error must have.
pub fn rejected() -> Vec<(Value, &'static str)> {
    vec![
        (json!({"threads": 65}), "from 1 to 64"),
        (json!({"threads": "num-cpu"}), "did you mean `num-cpus`"),
        (json!({"pools": [1, 0]}), "pools[1]"),
        (json!({"threads_lazily": 0}), "from 1 to 64"),
        (json!({"timeout": "2h"}), "from 1s to 1h"),
        (json!({"timeout_lazily": "2h"}), "from 1s to 1h"),
        (json!({"limits": {"a": {"period": "1s", "terminate-after": 0}}}), "at least 1"),
        (json!({"package": {"url": "u", "token": SECRET}}), "at least 2 characters"),
        (json!({"package": {"branch": "b", "token": SECRET}}), "package.url"),
        (json!({"login": SECRET}), "at least 8 characters"),
        (json!({"retries": {"count": 10}}), "at most 9"),
        (json!({"tags": ["x", "y", "z"]}), "at most 2 elements"),
        (json!({"peers": ["::1", "::2", "::3"]}), "at most 2 elements"),
        (json!({"address": "nowhere"}), "invalid IP address"),
        (json!({"port": 0}), "nonzero"),
        (json!({"label": "longer"}), "at most 4 characters"),
        (json!({"junit": {"outFile": "j", "depth": 4}}), "at most 3"),
    ]
}
