//! What an [`App`] tells the generated reference about itself.

use std::path::Path;

use super::App;
use super::host::AppFacts;

impl AppFacts {
    /// `extensions` are those of the formats that this build reads.
    pub fn of(app: &App, extensions: &[&str]) -> Self {
        let name = |path: &Path| path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        let mut files = Vec::new();
        if let Some(path) = &app.user_file {
            let location = if path.has_root() || path.starts_with("~") {
                "the user's own file"
            } else {
                "in `$XDG_CONFIG_HOME`, or else in `~/.config`, `~/Library/Application Support` or `%APPDATA%`"
            };
            files.push((name(path), location.to_owned()));
        }
        for (path, table) in &app.manifests {
            files.push((name(path), format!("the table `{table}` in the nearest one that has it")));
        }
        if let Some((first, others)) = app.project_files.split_first() {
            let mut location: String =
                others.iter().map(|other| format!("or `{}`, ", name(other))).collect();
            location.push_str("the nearest from the working directory upwards");
            location.extend(
                app.config_option.iter().map(|option| format!(", unless `--{option}` is given")),
            );
            let own = first.extension().unwrap_or_default();
            let others: Vec<_> = extensions.iter().copied().filter(|other| *other != own).collect();
            if extensions.len() > others.len() && !others.is_empty() {
                location.push_str(&format!(". It can also end in `.{}`", others.join("`, `.")));
            }
            files.push((name(first), location));
        }
        Self {
            files,
            schema_command: app
                .config_command
                .as_ref()
                .map(|config| format!("{} {config} schema", app.name)),
            set_option: app.set_option.clone(),
            reads_environment: app.host.env_prefix.is_some(),
        }
    }
}
