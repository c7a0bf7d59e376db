//! Makes every snippet of the README and the manual a doctest.

macro_rules! pages {
    ($($module:ident = $path:literal,)*) => {$(
        #[doc = include_str!($path)]
        mod $module {}
    )*};
}

pages! {
    readme = "../README.md",
    caching = "../docs/caching.md",
    coming_from = "../docs/coming-from.md",
    command_line = "../docs/command-line.md",
    conversion = "../docs/conversion.md",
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
    options = "../docs/options.md",
    plugins = "../docs/plugins.md",
    problems = "../docs/problems.md",
    projects = "../docs/projects.md",
    scripts = "../docs/scripts.md",
    sources = "../docs/sources.md",
    troubleshooting = "../docs/troubleshooting.md",
    tutorial = "../docs/tutorial.md",
    types = "../docs/types.md",
}
