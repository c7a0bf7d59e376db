//! `#[enhance]` on a trait.

use enhance::prelude::*;
use enhance::{Element, Includes};

/// Something to run.
#[enhance]
trait Task: Managed {
    fn label(&self) -> String;
    fn rename(&mut self, label: &str);
    fn runs(&mut self) -> u8;

    fn visit<F: FnOnce()>(&mut self, visitor: F)
    where
        Self: Sized,
    {
        visitor();
    }
}

#[derive(Managed)]
struct Pack {
    label: String,
}

impl Task for Pack {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn rename(&mut self, label: &str) {
        label.clone_into(&mut self.label);
    }

    fn runs(&mut self) -> u8 {
        1
    }
}

#[test]
fn a_trait_object_is_an_element_type_that_includes_its_implementors() {
    fn view<T: ?Sized + Element + Includes<S>, S>(element: &mut S) -> &mut T {
        T::upcast_mut(element)
    }
    let mut pack = Pack { label: String::new() };
    pack.visit(|| ());
    let task = view::<dyn Task, _>(&mut pack);
    task.rename("pack");
    assert_eq!((task.label(), task.runs()), ("pack".to_owned(), 1));
}
