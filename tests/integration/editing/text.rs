//! Exactly what becomes of the text.

use super::fixtures::{assert_edits, rejection};

#[test]
fn toml_keeps_everything_else() {
    assert_edits(
        "toml",
        &[
            ("", "server.port=1", "[server]\nport = 1\n"),
            ("# a\nLINE_WIDTH   =  1  # b", "width=2", "# a\nLINE_WIDTH   =  2  # b"),
            ("name = 'a'\n", "name=b", "name = 'b'\n"),
            (
                "server . host = 'h'\nfix = true\nserver.port = 1\n",
                "server.port=2",
                "server . host = 'h'\nfix = true\nserver.port = 2\n",
            ),
            (
                "server.host = 'h'\nfix = true\n",
                "server.port=2",
                "server.host = 'h'\nserver.port = 2\nfix = true\n",
            ),
            ("#:schema s\n# c\n[server]\n", "fix=yes", "#:schema s\nfix = true\n\n# c\n[server]\n"),
            ("[server] # c\n\n[env]\n", "server.port=1", "[server] # c\nport = 1\n\n[env]\n"),
            ("server = {host='h'}\n", "server.port=1", "server = {host='h', port = 1}\n"),
            ("server = { host = 'h', port = 1 }\n", "server.port", "server = { host = 'h' }\n"),
            ("server = { host = 'h', port = 1 }\n", "server.host", "server = { port = 1 }\n"),
            (
                "big = 18446744073709551615\n",
                "env.\"a.b\"=1",
                "big = 18446744073709551615\n\n[env]\n\"a.b\" = \"1\"\n",
            ),
            (
                "tags = [\n  'a', # x\n  'b', # y\n]\n",
                "tags=a,c",
                "tags = [\n  'a', # x\n  # y\n  \"c\",\n]\n",
            ),
            ("tags = ['a', 'b']\n", "tags=c", "tags = [\"c\"]\n"),
            ("tags = [\n  'a', # x\n]\nfix = true\n", "tags", "# x\nfix = true\n"),
            ("# a\nfix = true # b\nbig = 1\n", "fix", "# a\n# b\nbig = 1\n"),
            ("fix = true\n\n[server]\nport = 1\n\n[env]\n", "server", "fix = true\n\n[env]\n"),
            ("[server]\nport = 1\n", "server.port", "[server]\n"),
            ("server.port = 1\n", "server.port", ""),
            ("fix = true\ntimeout.retries = 1\n", "timeout.retries", "fix = true\ntimeout = {}\n"),
            (
                "[[peer]]\nport = 1\n[env]\n",
                "peer[1].port=2",
                "[[peer]]\nport = 1\n\n[[peer]]\nport = 2\n[env]\n",
            ),
            ("[[peer]]\nport = 1\n[[peer]]\nport = 2\n", "peer[0]", "[[peer]]\nport = 2\n"),
            (
                "[[peer]]\nport = 1\n[[peer]]\n",
                "peer[0].host=h",
                "[[peer]]\nport = 1\nhost = \"h\"\n[[peer]]\n",
            ),
            ("[[peer]]\nport = 1\n", "peer=", "peer = []\n"),
            ("proxy = 'p'\n", "proxy=", "proxy = {}\n"),
        ],
    );
}

#[test]
fn json_keeps_everything_else() {
    assert_edits(
        "json",
        &[
            ("", "server.port=1", "{\n  \"server\": {\n    \"port\": 1\n  }\n}\n"),
            ("// c\n{}", "fix=1", "// c\n{\n  \"fix\": true\n}"),
            ("{\"width\": /* a */ 1}", "line-width=2", "{\"width\": /* a */ 2}"),
            ("{\"big\":1}", "server.port=1", "{\"big\":1, \"server\": { \"port\": 1 }}"),
            (
                "{\n\t\"big\": 1 // a, b\n}\n",
                "env.k=v",
                "{\n\t\"big\": 1, // a, b\n\t\"env\": {\n\t\t\"k\": \"v\"\n\t}\n}\n",
            ),
            (
                "{\n  \"big\": 1, /* a\n b */\n}\n",
                "proxy=",
                "{\n  \"big\": 1, /* a\n b */\n  \"proxy\": null,\n}\n",
            ),
            ("{\n  \"big\": 1, // a\n  \"fix\": true\n}\n", "fix", "{\n  \"big\": 1 // a\n}\n"),
            ("{\n  \"big\": 1,\n  \"fix\": true\n}\n", "big", "{\n  \"fix\": true\n}\n"),
            ("{\"server\": null}", "server.port=1", "{\"server\": { \"port\": 1 }}"),
        ],
    );
}

#[test]
fn yaml_keeps_everything_else() {
    assert_edits(
        "yaml",
        &[
            ("", "server.port=1", "server:\n  port: 1\n"),
            ("---\n# c\n", "name=no", "---\n# c\nname: \"no\"\n"),
            ("name:   'a'  # c\n", "name=1.10", "name:   '1.10'  # c\n"),
            ("name: \"é\"\n", "name=b", "name: \"b\"\n"),
            ("name: | # c\n  a\n  # b\n\nfix: true\n", "name=x", "# c\nname: x\n\nfix: true\n"),
            ("name: >-\n  a\n", "fix=true", "name: >-\n  a\nfix: true\n"),
            (
                "server:\n    host: h # c\nfix: true\n",
                "server.port=1",
                "server:\n    host: h # c\n    port: 1\nfix: true\n",
            ),
            ("server: # c\nfix: true\n", "server.port=1", "server: # c\n  port: 1\nfix: true\n"),
            ("proxy:\nfix: true\n", "proxy=p", "proxy: p\nfix: true\n"),
            ("server: {host: h}\n", "server.port=1", "server: {host: h, port: 1}\n"),
            ("tags:\n- a # x\n- b\n", "tags=a,c", "tags:\n- a # x\n- c\n"),
            ("tags:\n  - a\n", "tags=", "tags: []\n"),
            ("peer:\n  - host: h\n    port: 1\n", "peer[0].host", "peer:\n  - port: 1\n"),
            ("peer:\n  - host: h\n", "peer[0].port=1", "peer:\n  - host: h\n    port: 1\n"),
            ("peer:\n  - host: h\n", "peer[0].host", "peer:\n  - {}\n"),
            ("server: # c\n  port: 1\n", "server.port", "server: {} # c\n"),
            ("server:\n  # c\n  port: 1\nfix: true\n", "server", "# c\nfix: true\n"),
            ("fix: true\n", "fix", ""),
            ("name: &n a\ntoken: *n\n", "token=b", "name: &n a\ntoken: b\n"),
            (
                "server: &s\n  port: 1\nbackup:\n  <<: *s\n",
                "backup.port=2",
                "server: &s\n  port: 1\nbackup:\n  <<: *s\n  port: 2\n",
            ),
        ],
    );
}

#[test]
fn yaml_that_shares_a_value_is_left_alone() {
    let aliased = "server: &s\n  port: 1\nbackup: *s\n";
    assert!(rejection("yaml", aliased, "backup.port=2").contains("inside a YAML alias"));
    assert!(rejection("yaml", aliased, "server.port=2").contains("anchor"));
    assert!(rejection("yaml", aliased, "server").contains("anchor"));
    let merged = "server: &s\n  port: 1\nbackup:\n  <<: *s\n";
    assert!(rejection("yaml", merged, "backup.port").contains("merge key"));
}

#[test]
fn a_comment_in_a_yaml_flow_list_stays_a_comment() {
    assert_edits("yaml", &[("tags: [a, # c\n  b]\n", "tags[0]", "tags: [ # c\n  b]\n")]);
}

#[test]
fn yaml_with_unusual_ends_is_edited() {
    assert_edits(
        "yaml",
        &[
            ("name: |+\n  a\n\n", "fix=true", "name: |+\n  a\n\nfix: true\n"),
            ("---\n# c\n...\n", "fix=true", "---\n# c\nfix: true\n...\n"),
        ],
    );
}

#[test]
fn another_variant_says_which_keys_are_in_its_way() {
    let before = "[store]\ntype = 'cloud'\nregion = 'eu'\n";
    assert!(rejection("toml", before, "store.type=disk").contains("first unset `store.region`"));
}
