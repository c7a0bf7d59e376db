//! A coverage plugin. It wires its report task to its extension before the user has set anything,
//! and the task follows whatever the user sets later.

use std::path::PathBuf;

use enhance::Result;
use enhance::prelude::*;

/// The host's project, which knows nothing of coverage.
#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
struct Project {
    #[managed(default = "app")]
    name: Property<String>,
    #[managed(default = "build")]
    build_dir: Property<PathBuf>,
}

/// The settings that the plugin adds to a project.
#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Coverage {
    /// The directory for all coverage reports.
    reports_dir: Property<PathBuf>,
}

/// The task that writes the report.
#[derive(Debug, Managed)]
#[enhance(coerce)]
struct CoverageReport {
    title: Property<String>,
    /// What the tests recorded.
    profiles: Property<Vec<PathBuf>>,
    destination: Property<PathBuf>,
}

/// Adds the extension to `project`, and returns the report task.
fn apply_coverage_plugin(project: &mut Node<Project>) -> Result<Node<CoverageReport>> {
    let reports_dir = project.build_dir.map(|dir| dir.join("reports/coverage"));
    project.configure(|project| {
        project.extensions().create::<Coverage>("coverage", |coverage| {
            coverage.reports_dir(Convention(reports_dir));
        });
    })?;

    let coverage = project.extension::<Coverage>()?;
    let mut report = Node::<CoverageReport>::new(project.scope().clone());
    let title = project.name.map(|name| format!("Coverage of {name}"));
    let profile = project.build_dir.map(|dir| dir.join("test.profraw")).built_by("tasks.test");
    let destination = coverage.reports_dir.map(|dir| dir.join("index.html"));
    report.configure(|report| {
        report.title(Convention(title));
        report.profiles(profile);
        report.destination(Convention(destination));
    })?;
    Ok(report)
}

fn main() -> Result<()> {
    let mut project = Node::<Project>::new(Scope::project("."));
    let report = apply_coverage_plugin(&mut project)?;
    println!("by convention:      {}", report.destination.get()?.display());

    project.set("build_dir", "target")?;
    println!("after build_dir:    {}", report.destination.get()?.display());

    project.load(Source::args(["name=shop", "coverage.reports_dir=site/coverage"]))?;
    println!("after reports_dir:  {}", report.destination.get()?.display());
    println!("the task runs after {}", report.producers().join(", "));

    // From here on, each property keeps the first value that is read.
    let report = report.finish()?;
    println!("writing \"{}\" from {:?}", report.title.get()?, report.profiles.get()?);
    Ok(())
}
