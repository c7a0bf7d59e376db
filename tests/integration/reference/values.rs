//! The page of a model's values.

use enhance::docs::values_html;
use enhance::prelude::*;

use super::fixtures::{Everything, Mirror, model};
use super::pages::*;

fn row<'h>(html: &'h str, path: &str) -> &'h str {
    let (_, rest) = html.split_once(&format!("data-name=\"{path}\"")).expect(path);
    rest.split("</tr>").next().unwrap()
}

#[test]
fn each_value_has_its_origin() {
    let mut model = model("/srv/app");
    let file = "[archive]\nretries = 5\nsigning.key = '/etc/key'\n[[site.hooks]]\ntype = 'upload'";
    model.load(Source::toml(file).named("dist.toml")).unwrap();
    model.load(Source::env_from("APP", [("APP_ARCHIVE_FORMAT", "tgz")])).unwrap();
    model.load(Source::args(["archive.retries=7"])).unwrap();
    let html = values_html(&model).unwrap();
    let retries =
        ["<code>7</code>", "argument archive.retries", "set <code>5</code> at <code>dist.toml:2:1"];
    assert_has(row(&html, "archive.retries"), &retries);
    assert_has(row(&html, "archive.format"), &["tar-gz", "APP_ARCHIVE_FORMAT"]);
    assert_has(row(&html, "archive.output_dir"), &["&quot;build/dist&quot;", "default"]);
    assert_has(
        row(&html, "archive.sources"),
        &["[&quot;src&quot;]", "fixtures.rs:", "model.create"],
    );
    assert_has(row(&html, "archive.signing.key"), &["&quot;/etc/key&quot;", "dist.toml:3:"]);
    assert_has(row(&html, "archive.ext.channel"), &["beta"]);
    assert_has(row(&html, "tasks.pack.label"), &["Release"]);
    assert_has(row(&html, "site.hooks[0].to"), &["local"]);
    assert_links_resolve(&html);
}

#[test]
fn secrets_are_masked_and_internal_properties_are_left_out() {
    let mut model = model("/srv/app");
    model.load(Source::toml("archive.token = 'first-secret'")).unwrap();
    model.load(Source::args(["archive.token=second-secret"])).unwrap();
    let html = values_html(&model).unwrap();
    assert_has(row(&html, "archive.token"), &[">secret<", "argument archive.token"]);
    assert_lacks(&html, &["hunter2", "first-secret", "second-secret", "scratch", "for-rust-only"]);
}

#[test]
fn every_kind_of_value_has_a_row() {
    let mut model = Model::new(Scope::project("/srv/app"));
    model.create::<Everything>("all", |_| {}).unwrap();
    model
        .load(Source::toml("[all]\nsink.port = 9\nmirrors = [{ address = '10.0.0.1:80' }]"))
        .unwrap();
    let html = values_html(&model).unwrap();
    assert_has(row(&html, "all.title"), &["not set"]);
    assert_has(row(&html, "all.sink.port"), &["<code>9</code>"]);
    assert_has(row(&html, "all.vault.kind"), &["local"]);
    assert_has(row(&html, "all.mirrors[0].address"), &["10.0.0.1:80"]);
    assert_links_resolve(&html);
}

#[test]
fn a_model_that_does_not_close_is_an_error() {
    let mut model = Model::new(Scope::project("/srv/app"));
    model.create::<Mirror>("mirror", |_| {}).unwrap();
    assert_eq!(values_html(&model).unwrap_err().problems()[0].kind(), ProblemKind::Missing);
}

#[test]
fn what_the_user_set_is_marked_and_overridden_writes_are_struck_out() {
    let mut model = model("/srv/app");
    model.load(Source::toml("archive.retries = 5").named("dist.toml")).unwrap();
    model.load(Source::args(["archive.retries=7", "archive.sources+=/docs"])).unwrap();
    let html = values_html(&model).unwrap();
    let marked: Vec<_> = between(&html, "<tr class=\"changed\" id=\"value-", "\"").collect();
    assert_eq!(marked, ["archive.retries", "archive.sources"]);
    assert_has(
        row(&html, "archive.retries"),
        &["<del>set <code>5</code>", "(overridden)", "<small>set <code>7</code>"],
    );
    assert_lacks(row(&html, "archive.sources"), &["<del>"]);
}
