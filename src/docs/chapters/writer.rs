//! What every topic of one reference is written from.

use std::collections::{HashMap, HashSet};

use super::variables::VariableSpeller;
use crate::docs::catalog::{Catalog, MemberId, SettingDoc};
use crate::docs::host::HostDetails;

/// Writes the topics of one reference.
pub(super) struct TopicWriter<'a> {
    pub catalog: &'a Catalog,
    pub host: &'a HostDetails,
    pub variables: VariableSpeller,
    pub settings: &'a [SettingDoc],
    /// The position of each property's first setting, whose entry also has the property's anchor.
    pub first_settings: HashMap<MemberId, usize>,
    /// The paths of the elements that have a section in the users' part.
    pub listed_elements: HashSet<String>,
}
