//! The details that a host gives for its reference.

use crate::docs::catalog::{Catalog, Ty};

#[derive(Clone, Default)]
pub(in crate::docs) struct HostDetails {
    pub title: Option<String>,
    pub env_prefix: Option<String>,
    pub command: Option<String>,
}

impl HostDetails {
    pub fn title(&self, catalog: &Catalog) -> String {
        match (&self.title, &catalog.root, &self.command) {
            (Some(title), ..) => title.clone(),
            (None, Some(Ty::Named(root)), _) => format!("{} settings", catalog[*root].name),
            (None, _, Some(command)) => format!("{command} settings"),
            (None, _, None) => "Settings".to_owned(),
        }
    }
}
