//! Views, references and the order of a container, from a script.

use super::*;

#[enhance]
trait Compiles: Managed {}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Cc {
    flags: Vec<String>,
    depends_on: Vec<ModelRef<dyn Task>>,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Rustc {
    flags: Vec<String>,
}

impl Task for Cc {}
impl Task for Rustc {}
impl Compiles for Cc {}
impl Compiles for Rustc {}

fn model_with(statements: &str) -> enhance::Result<Model> {
    let mut model = new_model();
    model.register::<dyn Task, Cc>("cc")?;
    model.register::<dyn Task, Rustc>("rustc")?;
    model.register_view::<dyn Compiles, Cc>()?;
    model.register_view::<dyn Compiles, Rustc>()?;
    let text =
        format!("model {{ tasks {{ c(cc) {{ }} r(rustc) {{ }} p(pack) {{ }} }}\n{statements} }}");
    model.apply(Script::compile("build.rhai", text)?)?;
    model.close_all()?;
    Ok(model)
}

#[test]
fn with_type_selects_by_a_view() {
    for name in ["Compiles", "compiles"] {
        let model = model_with(&format!(r#"tasks.with_type({name}) {{ flags "-O" }}"#)).unwrap();
        for path in ["tasks.c.flags", "tasks.r.flags"] {
            assert_eq!(model.value(path).unwrap(), Value::from(["-O"]));
        }
    }
    let error = model_with("tasks.with_type(Compile) { }").unwrap_err();
    assert_problem(&error, ProblemKind::UnknownName, &["`Compiles`"]);
}

#[test]
fn a_block_can_check_for_a_view() {
    let model =
        model_with(r#"main(cc) { } main: Compiles { flags "-g" } tasks.r: Task { }"#).unwrap();
    assert_eq!(model.get::<Cc>("main").unwrap().flags, ["-g"]);
    let error = model_with("tasks.p: Compiles { }").unwrap_err();
    assert_problem(&error, ProblemKind::WrongType, &["tasks.p", "Compiles"]);
}

#[test]
fn a_container_can_be_ordered() {
    for statement in [r#"tasks { order "p", "c" }"#, r#"tasks.order("p", "c")"#] {
        let tasks = model_with(statement).unwrap().get::<ModelMap<dyn Task>>("tasks").unwrap();
        assert_eq!(tasks.iter().map(|(name, _)| name).collect::<Vec<_>>(), ["r", "p", "c"]);
    }
    let error = model_with(r#"tasks { order "p", "c"; order "c", "p" }"#).unwrap_err();
    assert_problem(&error, ProblemKind::Cycle, &["build.rhai:2"]);
}

#[test]
fn a_task_depends_on_another_through_an_input() {
    for statement in [
        r#"tasks.c { depends_on $("tasks.r"), $("tasks.p") }"#,
        r#"tasks { with_type(cc) { depends_on = [$("tasks.r"), $("tasks.p")] } }"#,
    ] {
        let task = model_with(statement).unwrap().get::<Cc>("tasks.c").unwrap();
        let paths: Vec<_> = task.depends_on.iter().map(ModelRef::path).collect();
        assert_eq!(paths, ["tasks.r", "tasks.p"]);
    }
}
