//! A script as a plugin.

use std::borrow::Borrow;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind, Result};

use super::Script;
use crate::model::{Model, Plugin};

struct ScriptPlugin {
    id: String,
    script: Script,
}

impl Plugin for ScriptPlugin {
    fn id(&self) -> Option<&str> {
        Some(&self.id)
    }

    fn apply(&self, model: &mut Model) -> Result<()> {
        model.apply(&self.script)
    }
}

impl Model {
    /// Makes a script known as the plugin `id`, without applying it. As with any plugin,
    /// [`apply_id`](Self::apply_id), a file's `plugins = [..]` or a script's `apply(..)` then
    /// applies it, at most once. Its blocks run with the user's, in the order of application.
    /// The generated reference lists its id, and leaves out what it adds, as for any script.
    ///
    /// ```
    /// use enhance::prelude::*;
    ///
    /// let script = Script::compile("out.rhai", r#"model { layout.build_dir = "out" }"#)?;
    /// let mut model = Model::new(Scope::project("/srv/app"));
    /// model.register_script("out-dir", &script)?;
    /// model.apply_id("out-dir")?;
    /// assert!(model.get::<Layout>("layout")?.build_dir.ends_with("app/out"));
    /// # Ok::<(), enhance::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Another plugin or script has the same id.
    #[track_caller]
    pub fn register_script(&mut self, id: &str, script: impl Borrow<Script>) -> Result<()> {
        let script = script.borrow();
        let text = &script.program.tree.text;
        if let Some(known) = self.scripts().plugins.get(id)
            && (known.name() != text.name() || known.text() != text.text())
        {
            let message =
                format!("two scripts have the id `{id}`: `{}` and `{}`", known.name(), text.name());
            let problem = Problem::new(ProblemKind::Duplicate, message)
                .with_help("give one of them another id");
            return Err(problem.with_origin(Origin::caller()).into());
        }
        self.register_plugin(ScriptPlugin { id: id.to_owned(), script: script.clone() })?;
        self.scripts().plugins.insert(id.to_owned(), text.clone());
        Ok(())
    }
}
