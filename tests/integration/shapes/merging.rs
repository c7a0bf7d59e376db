//! What a later source does to a value with several shapes.

use std::collections::BTreeMap;

use enhance::prelude::*;

use super::fixtures::*;

fn layers(texts: &[&str]) -> Node<Profile> {
    loaded(texts.iter().copied().map(Source::toml))
}

#[test]
fn the_current_variant_stays_while_it_knows_the_keys() {
    let base = "dep = { url = 'u', branch = 'b' }";
    let profile = layers(&[base, "\ndep.features = ['x']"]);
    assert_eq!(profile.dep, Some(git("u", Some("b"), &["x"])));
    assert_eq!(profile.origin("dep.url").unwrap().line(), Some(1));
    assert_eq!(profile.origin("dep.features").unwrap().line(), Some(2));

    let switched = Dependency::Registry { version: "1".into(), features: vec![] };
    assert_eq!(layers(&[base, "dep.version = '1'"]).dep, Some(switched));
    assert_eq!(layers(&[base, "dep = '1'"]).dep, Some(Dependency::Version("1".into())));

    let mut profile = layers(&[base]);
    profile.load(Source::toml("dep.colour = 1").warn_on_unknown_keys()).unwrap();
    profile.load(Source::toml("dep.version = '1'\nthreads = true")).unwrap_err();
    assert_eq!(profile.dep, Some(git("u", Some("b"), &[])));
}

#[test]
fn keys_that_arrive_one_at_a_time_make_one_table() {
    let sources = [
        env(&[("APP_DEP_FEATURES", "a,b"), ("APP_DEP_URL", "u")]),
        Source::args(["dep.features=a,b", "dep.url=u"]),
    ];
    for source in sources {
        assert_eq!(loaded::<Profile>([source]).dep, Some(git("u", None, &["a", "b"])));
    }
}

#[test]
fn a_list_variant_can_be_indexed_and_added_to() {
    let profile: Node<Profile> =
        loaded([Source::toml("dep = ['a']"), Source::args(["dep+=b", "dep[0]=c"])]);
    assert_eq!(profile.dep, Some(Dependency::Mirrors(vec!["c".into(), "b".into()])));
    assert_eq!(profile.get("dep[1]").unwrap(), "b");
}

#[test]
fn a_shorthand_merges_like_its_table() {
    let profile = layers(&["timeout = { period = '1s', terminate-after = 2 }", "\ntimeout = '5s'"]);
    assert_eq!(profile.timeout, Some(timeout(5, Some(2))));
    assert_eq!(profile.origin("timeout.period").unwrap().line(), Some(2));
    assert_eq!(rejected::<Profile>(Source::toml("timeout = 5")).path(), "timeout.period");
}

#[test]
fn a_table_replaces_and_one_key_edits() {
    let base = "retries = { count = 5, jitter = true }\nenv.A = 'a'";
    assert_eq!(layers(&[base]).env, BTreeMap::from([("A".into(), "a".into())]));

    let mut profile = layers(&[base, "retries.jitter = false\nenv.B = 'b'"]);
    assert_eq!(profile.retries, Retries { count: 1, jitter: false });
    assert_eq!(profile.origin("retries.count"), None);
    profile.load(Source::args(["retries.count=3", "env.C=c"])).unwrap();
    profile.load(env(&[("APP_RETRIES_JITTER", "true")])).unwrap();
    profile.load(Source::toml("retries = {}\nenv.D = 1")).unwrap_err();
    assert_eq!(profile.retries, Retries { count: 3, jitter: true });
    assert_eq!(Vec::from_iter(profile.env.keys()), ["B", "C"]);
}

#[test]
fn replacing_keeps_what_no_table_can_supply() {
    #[derive(Managed)]
    #[managed(replace)]
    struct Job {
        #[managed(name)]
        name: String,
        first: u8,
        second: u8,
    }
    #[derive(Managed)]
    struct Queue {
        jobs: ModelMap<Job>,
    }
    let mut model = Model::new(Scope::project("/base"));
    model.apply(&model! { queue(Queue) {} }).unwrap();
    model.load(Source::toml("queue.jobs.a.first = 1")).unwrap();
    model.load(Source::toml("queue.jobs.a.second = 2")).unwrap();
    let job = model.get::<Job>("queue.jobs.a").unwrap();
    assert_eq!((&*job.name, job.first, job.second), ("a", 0, 2));
}

#[test]
fn inside_a_property() {
    let first = "threads = 3\ntimeout = { period = '1s', terminate-after = 2 }\ndep.url = 'u'\n\
                 retries.count = 5\nenv.A = 'a'";
    let second = "timeout = '5s'\ndep.branch = 'b'\ntags = 'x'\nretries.jitter = true\nenv.B = 'b'";
    let profile: Node<LazyProfile> =
        loaded([Source::toml(first), Source::toml(second), Source::args(["env.C=c"])]);
    assert_eq!(profile.threads.get().unwrap(), Threads::Count(3));
    assert_eq!(profile.timeout.get().unwrap(), timeout(5, Some(2)));
    assert_eq!(profile.dep.get().unwrap(), git("u", Some("b"), &[]));
    assert_eq!(profile.tags.get().unwrap(), ["x"]);
    assert_eq!(profile.retries.get().unwrap(), Retries { count: 1, jitter: true });
    assert_eq!(Vec::from_iter(profile.env.get().unwrap().into_keys()), ["B", "C"]);
}

#[derive(Debug, PartialEq, Managed)]
#[managed(shorthand = "period")]
pub struct Step {
    name: String,
    #[managed(flatten)]
    timeout: Timeout,
    #[managed(flatten)]
    source: Option<Dependency>,
}

#[derive(Debug, PartialEq, Managed)]
pub struct Steps {
    steps: Vec<Step>,
}

#[test]
fn flattened() {
    let text = "steps = ['5s', { name = 'n', url = 'u', features = ['a'] }]";
    let steps: Node<Steps> = loaded([Source::toml(text), Source::args(["steps[1].branch=b"])]);
    assert_eq!((&steps.steps[0].timeout, &steps.steps[0].source), (&timeout(5, None), &None));
    assert_eq!(steps.steps[1].source, Some(git("u", Some("b"), &["a"])));
    assert_eq!(*loaded::<Steps>([Source::value(steps.export().unwrap())]), *steps);
}
