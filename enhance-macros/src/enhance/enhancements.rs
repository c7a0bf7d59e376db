//! Which of the features of `#[enhance]` a type gets.

use super::options::EnhanceTypeOptions;

/// The options of `#[enhance]` on a type, together with those that they imply.
pub struct Enhancements {
    pub setters: bool,
    pub set_methods: bool,
    pub actions: bool,
    pub coerce: bool,
    pub extensible: bool,
}

impl Enhancements {
    /// `coerce` implies all three kinds of method, if the type has a handle to put them on.
    pub fn from_options(options: &EnhanceTypeOptions, has_handle: bool) -> Self {
        let coerce = options.coerce.is_present();
        let all_methods = coerce && has_handle;
        Self {
            setters: options.setters.is_present() || all_methods,
            set_methods: options.set_methods.is_present() || all_methods,
            actions: options.actions.is_present() || all_methods,
            coerce,
            extensible: options.extensible.is_present(),
        }
    }

    /// Everything that the type can have.
    pub fn all(has_handle: bool) -> Self {
        Self {
            setters: has_handle,
            set_methods: has_handle,
            actions: has_handle,
            coerce: true,
            extensible: true,
        }
    }
}
