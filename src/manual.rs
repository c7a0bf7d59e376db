//! Makes every snippet of the README and the manual a doctest. `dist-core` does this for
//! docs/plugins.md, whose example depends on that crate.

macro_rules! pages {
    ($($module:ident = $path:literal,)*) => {$(
        #[doc = include_str!($path)]
        mod $module {}
    )*};
}

pages! {
    readme = "../README.md",
    caching = "../docs/caching.md",
    command_line = "../docs/command-line.md",
    concepts = "../docs/concepts.md",
    enhancements = "../docs/enhancements.md",
    export = "../docs/export.md",
    extensions = "../docs/extensions.md",
    from_serde = "../docs/from-serde.md",
    generated_docs = "../docs/generated-docs.md",
    hosts = "../docs/hosts.md",
    lazy_values = "../docs/lazy-values.md",
    metadata = "../docs/metadata.md",
    model = "../docs/model.md",
    model_macro = "../docs/model-macro.md",
    nodes = "../docs/nodes.md",
    problems = "../docs/problems.md",
    projects = "../docs/projects.md",
    renaming = "../docs/renaming.md",
    scripts = "../docs/scripts.md",
    secrets = "../docs/secrets.md",
    sources = "../docs/sources.md",
    troubleshooting = "../docs/troubleshooting.md",
    tutorial = "../docs/tutorial.md",
    types = "../docs/types.md",
}
