use std::path::{Path, PathBuf};

use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
pub struct Project {
    #[managed(default = "1.2.3")]
    pub version: String,
    pub note: String,
}

#[derive(Managed)]
#[enhance(coerce)]
pub struct Series {
    pub major: String,
}

#[derive(Managed)]
#[enhance(coerce)]
pub struct Banner {
    pub text: String,
    #[managed(default = "out")]
    pub dir: PathBuf,
}

pub struct Release;

#[rules(cacheable)]
impl Release {
    #[model]
    fn project(_project: &mut Dsl<Project>) {}

    #[model]
    fn series(series: &mut Dsl<Series>, project: &Project) {
        series.major(project.version.split('.').next().unwrap_or_default());
    }

    #[model]
    fn banner(banner: &mut Dsl<Banner>, series: &Series) {
        banner.text(format!("series {}", series.major));
    }

    #[validate]
    fn has_text(banner: &Banner) -> Result<(), &'static str> {
        if banner.text.is_empty() { Err("no text") } else { Ok(()) }
    }
}

pub fn cached(dir: &Path) -> Model {
    let mut model = Model::new(Scope::project("/base"));
    model.cache(dir);
    model
}

/// A closed model of the `Release` plugin and one file.
pub fn release(dir: &Path, toml: &str) -> Model {
    let mut model = cached(dir);
    model.apply(Release).unwrap();
    model.load(Source::toml(toml)).unwrap();
    model.close_all().unwrap();
    model
}

/// The elements on which any rule ran, sorted.
pub fn ran(model: &Model) -> Vec<String> {
    let mut elements: Vec<_> =
        model.profile().timings().iter().map(|it| it.element().to_owned()).collect();
    elements.retain(|element| element != "layout");
    elements.sort();
    elements.dedup();
    elements
}

pub fn entries(dir: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> =
        std::fs::read_dir(dir).unwrap().map(|file| file.unwrap().path()).collect();
    files.sort();
    files
}
