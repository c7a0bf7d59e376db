//! What a plugin does with lazy values: it maps an extension's settings to its tasks.

use std::path::Path;

use enhance::{Result, Value};

use super::*;

#[derive(Debug, Managed)]
#[enhance(setters)]
struct MyTask {
    #[managed(default = false)]
    enabled: Property<bool>,
    output_files: Property<Vec<PathBuf>>,
}

#[derive(Debug, Managed)]
#[enhance(extensible)]
struct Project {
    name: String,
}

#[test]
fn a_task_declares_its_properties_as_providers() -> Result<()> {
    let mut task = node::<MyTask>();
    assert_eq!((task.enabled.get()?, task.output_files.get()?), (false, vec![]));
    let build_dir = Provider::from_fn(|| PathBuf::from("build"));
    task.configure(|t| {
        t.set_enabled(Provider::of(true))
            .set_output_files(build_dir.map(|dir| vec![dir.join("output.txt")]));
    })?;
    assert!(task.enabled.get()?);
    assert_eq!(task.output_files.get()?, [Path::new("/srv/app/build/output.txt")]);
    Ok(())
}

#[test]
fn an_extensions_property_is_mapped_to_a_task_and_no_read_bypasses_it() -> Result<()> {
    let mut project = node::<Project>();
    project.configure(|p| {
        p.extensions().create::<Settings>("settings", |_| {});
    })?;
    let mut report = node::<Report>();
    report.convention("title", &project.extension::<Settings>()?.label)?;
    project.set("settings.label", "Nightly")?;
    assert_eq!(report.title.get()?, "Nightly");
    assert_eq!(report.get("title")?, Value::from("Nightly"));
    assert_eq!(report.export()?.get("title"), Some(&"Nightly".into()));
    Ok(())
}

#[test]
fn a_provider_brings_its_task_dependency() -> Result<()> {
    let mut generate = node::<MyTask>();
    let mut report = node::<Report>();
    report.configure(|r| {
        r.inputs(generate.output_files.built_by("tasks.generate"));
    })?;
    assert_eq!(report.producers(), ["tasks.generate"]);
    generate.add("output_files", "api.rs")?;
    assert_eq!(report.inputs.get()?, [Path::new("/srv/app/api.rs")]);
    Ok(())
}

#[test]
fn exported_inputs_change_exactly_when_a_mapped_value_does() -> Result<()> {
    let (mut settings, mut report) = (node::<Settings>(), node::<Report>());
    report.convention("title", settings.label.map(|label| label.to_lowercase()))?;
    let mut inputs_with = |label: &str| settings.set("label", label).and_then(|()| report.export());
    assert_eq!(inputs_with("a")?, inputs_with("A")?);
    assert_ne!(inputs_with("a")?, inputs_with("b")?);
    Ok(())
}

#[test]
fn conventions_and_providers_work_together_and_stop_changing_when_the_task_runs() -> Result<()> {
    let mut wanted = Property::<bool>::new();
    let mut task = node::<MyTask>();
    task.convention("enabled", true)?;
    task.set("enabled", wanted.or_else(false))?;
    assert!(!task.enabled.get()?);
    wanted.set(true)?;
    let running = task.close()?;
    assert!(running.enabled.get()?);
    wanted.set(false)?;
    assert!(running.enabled.get()?);
    Ok(())
}
