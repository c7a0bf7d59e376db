//! Several projects that are released together. Each has a model of its own.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use dist_core::{Archive, Project};
use enhance::Error;
use enhance::prelude::*;
use enhance::script::Compiler;

/// The settings file of a member, which may be missing.
const MEMBER_FILE: &str = "dist.toml";

/// Other projects that are released with this one.
#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Workspace {
    /// The directories of the members. Each may have a `dist.toml`, and can read this project's
    /// `project` as `root`. A member is named after its directory and has this project's version,
    /// unless it sets its own.
    pub members: Vec<PathBuf>,
    /// A script that configures every member, before the member's own file does. Relative paths in
    /// it are resolved in each member.
    pub script: Option<PathBuf>,
}

/// Adds `workspace`.
pub struct WorkspacePlugin;

/// Releases several projects together.
#[rules(id = "workspace")]
impl WorkspacePlugin {
    /// Other projects that are released with this one.
    #[model]
    fn workspace(_: &mut Dsl<Workspace>) {}
}

struct MemberDefaults;

#[rules]
impl MemberDefaults {
    /// A member is named after its directory, and has the root's version.
    #[defaults]
    fn follow_root(project: &mut Dsl<Project>, layout: &Layout, #[at("root")] root: &Project) {
        project.name(name_of(&layout.project_dir)).version(&root.version);
    }
}

/// One project of a workspace.
#[derive(Debug)]
pub struct Member {
    /// The name of its directory.
    pub name: String,
    /// Its settings and tasks.
    pub model: Model,
}

/// The members of a root project. A project that is not a workspace has none.
#[derive(Debug)]
pub struct Members(Vec<Member>);

impl Members {
    /// Loads the members that `root` lists. `new_model` makes each one's model from its directory,
    /// and `overrides` are loaded after its own settings.
    ///
    /// # Errors
    ///
    /// The root's `workspace` or `project` is invalid, or the settings of a member cannot be loaded.
    pub fn load(
        root: &Model,
        new_model: impl Fn(&Path) -> enhance::Result<Model>,
        overrides: &[Source],
    ) -> enhance::Result<Self> {
        let workspace = root.get::<Workspace>("workspace")?;
        check_directories(&workspace)?;
        let root_project = root.get::<Project>("project")?;
        // It is compiled once, however many members there are.
        let script = shared_script(&workspace)?;

        let load_member = |dir: &Path| {
            let mut model = new_model(dir)?;
            model.import("root", &root_project)?;
            model.apply(MemberDefaults)?;
            if let Some(script) = &script {
                model.apply(script)?;
            }
            let file = Source::file(dir.join(MEMBER_FILE)).optional();
            model.load(file.allow_extends().interpolate())?;
            for source in overrides {
                model.load(source.clone())?;
            }
            reject_nested_workspace(&model)?;
            Ok(Member { name: name_of(dir), model })
        };
        let members = workspace.members.iter().map(|dir| (name_of(dir), load_member(dir)));
        collect_all(members).map(Self)
    }

    /// Keeps only the member called `name`.
    ///
    /// # Errors
    ///
    /// There is no such member.
    pub fn select(mut self, name: &str) -> enhance::Result<Member> {
        if let Some(position) = self.0.iter().position(|member| member.name == name) {
            return Ok(self.0.swap_remove(position));
        }
        let names: Vec<_> = self.iter().map(|member| member.name.as_str()).collect();
        let help = if names.is_empty() {
            "list the members' directories in `workspace.members`".to_owned()
        } else {
            format!("the members are: {}", names.join(", "))
        };
        let message = format!("there is no member `{name}`");
        Err(Problem::new(ProblemKind::UnknownName, message).with_help(help).into())
    }

    /// The members, in the order in which they are listed.
    pub fn iter(&self) -> impl Iterator<Item = &Member> {
        self.0.iter()
    }

    /// Calls `work` on each member's model.
    ///
    /// # Errors
    ///
    /// The problems of every member for which it fails, each with a note that names the member.
    pub fn try_map<T>(
        &self,
        work: impl Fn(&Model) -> enhance::Result<T>,
    ) -> enhance::Result<Vec<T>> {
        collect_all(self.iter().map(|member| (member.name.clone(), work(&member.model))))
    }

    /// Whether `root` is released too. It is not if it has members and no sources of its own.
    ///
    /// # Errors
    ///
    /// The root's `archive` is invalid.
    pub fn include_root(&self, root: &Model) -> enhance::Result<bool> {
        Ok(self.0.is_empty() || !root.get::<Archive>("archive")?.sources.is_empty())
    }
}

fn name_of(dir: &Path) -> String {
    dir.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn check_directories(workspace: &Closed<Workspace>) -> enhance::Result<()> {
    let mut names = HashSet::new();
    let mut problems = Vec::new();
    for (position, dir) in workspace.members.iter().enumerate() {
        let problem = if !dir.is_dir() {
            Problem::new(
                ProblemKind::Io,
                format!("the member `{}` is not a directory", dir.display()),
            )
        } else if !names.insert(name_of(dir)) {
            Problem::new(
                ProblemKind::Duplicate,
                format!("two members are named `{}`", name_of(dir)),
            )
            .with_help("list each member once, and give their directories different names")
        } else {
            continue;
        };
        let path = format!("members[{position}]");
        problems.push(
            problem
                .with_origin(Closed::origin(workspace, &path))
                .with_path(format!("workspace.{path}")),
        );
    }
    Error::check(problems)
}

fn shared_script(workspace: &Closed<Workspace>) -> enhance::Result<Option<Script>> {
    let Some(path) = &workspace.script else { return Ok(None) };
    if !path.exists() {
        let problem = Problem::new(
            ProblemKind::Io,
            format!("the script `{}` does not exist", path.display()),
        );
        return Err(problem
            .with_origin(Closed::origin(workspace, "script"))
            .with_path("workspace.script")
            .into());
    }
    Ok(Some(Compiler::new().allow_apply_from().file(path)?.relative_to_scope()))
}

fn reject_nested_workspace(member: &Model) -> enhance::Result<()> {
    let workspace = member.get::<Workspace>("workspace")?;
    // `--set workspace.members=..` reaches every project, and is meant for the root.
    let origin = Closed::origin(&workspace, "members").filter(|origin| origin.file().is_some());
    if origin.is_none() || workspace.members.is_empty() {
        return Ok(());
    }
    let problem = Problem::new(ProblemKind::Unsupported, "a member cannot have members of its own")
        .with_help("list them in the root's `workspace.members`");
    Err(problem.with_origin(origin).with_path("workspace.members").into())
}

/// The results of the members, or the problems of all those that failed.
fn collect_all<T>(
    results: impl Iterator<Item = (String, enhance::Result<T>)>,
) -> enhance::Result<Vec<T>> {
    let mut values = Vec::new();
    let mut problems = Vec::new();
    for (name, result) in results {
        match result {
            Ok(value) => values.push(value),
            Err(error) => {
                for problem in error.into_problems() {
                    problems.push(problem.with_note(format!("in the member `{name}`")));
                }
            }
        }
    }
    Error::check(problems).map(|()| values)
}
