//! What `ModelMap` and `ModelSet` have in common.

use std::collections::HashMap;
use std::marker::PhantomData;
use std::sync::{Arc, PoisonError};

use enhance_engine::handle::{Closed, Element};
use enhance_engine::read::{ContainerOps, Sealed};
use enhance_engine::write::ElementBuilder;
use enhance_runtime::data::Item;
use enhance_runtime::erased::{Boxed, Erased, cast, cast_mut};
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::Actor;

use crate::model::graph::build_alone;
use crate::model::request::{Request, Requested, Requests};

pub(super) struct ElementStore<T: ?Sized> {
    requests: Requests,
    pub elements: Vec<Closed<T>>,
    /// Positions by name, for a `ModelMap`.
    positions: HashMap<Box<str>, usize>,
    /// The pairs of names that were ordered, which an export has to repeat.
    order: Vec<[String; 2]>,
}

impl<T: ?Sized> ElementStore<T> {
    pub fn get(&self, name: &str) -> Option<&Closed<T>> {
        self.elements.get(*self.positions.get(name)?)
    }
}

impl<T: ?Sized> Default for ElementStore<T> {
    fn default() -> Self {
        Self {
            requests: Requests::default(),
            elements: Vec::new(),
            positions: HashMap::new(),
            order: Vec::new(),
        }
    }
}

/// Requests hold closures, so only the built elements are cloned.
impl<T: ?Sized> Clone for ElementStore<T> {
    fn clone(&self) -> Self {
        Self {
            elements: self.elements.clone(),
            positions: self.positions.clone(),
            order: self.order.clone(),
            ..Self::default()
        }
    }
}

pub(super) fn read_as<S: ?Sized + Element, T: ?Sized + Element>(element: &Closed<T>) -> Option<&S> {
    let view = Closed::view(element);
    S::read(view.value, view.cast)
}

/// A container type.
pub(super) trait HasStore: Default + Send + Sync + 'static {
    type Element: ?Sized + Element;
    const IS_NAMED: bool;

    fn store(&self) -> &ElementStore<Self::Element>;
    fn store_mut(&mut self) -> &mut ElementStore<Self::Element>;
}

pub(super) struct Ops<C>(pub PhantomData<fn() -> C>);

impl<C: HasStore> ContainerOps for Ops<C> {
    fn constructor(&self) -> fn() -> Boxed {
        || Box::new(C::default())
    }

    fn queue(
        &self,
        container: &mut Erased,
        item: Item,
        source: &SourceOptions,
        actor: Option<Arc<dyn Actor>>,
    ) {
        let requests = &mut cast_mut::<C>(container).store_mut().requests;
        let request = Request::Write(item, source.clone());
        requests
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner)
            .push(Requested { request, actor });
    }

    fn requests<'a>(&self, container: &'a mut Erased) -> &'a mut Erased {
        &mut cast_mut::<C>(container).store_mut().requests
    }

    fn fill(&self, container: &mut Erased, elements: Vec<Arc<Sealed>>, order: Vec<[String; 2]>) {
        let store = cast_mut::<C>(container).store_mut();
        store.order = order;
        for sealed in elements {
            if C::IS_NAMED {
                store.positions.insert(sealed.name().into(), store.elements.len());
            }
            store.elements.extend(Closed::of(&sealed, &[]));
        }
    }

    fn order<'a>(&self, container: &'a Erased) -> &'a [[String; 2]] {
        &cast::<C>(container).store().order
    }

    fn pending(&self, container: &Erased) -> usize {
        cast::<C>(container).store().requests.lock().unwrap_or_else(PoisonError::into_inner).len()
    }

    fn truncate_pending(&self, container: &mut Erased, count: usize) {
        cast_mut::<C>(container)
            .store_mut()
            .requests
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner)
            .truncate(count);
    }

    fn builder(&self) -> &'static Erased {
        &ElementBuilder(build_alone)
    }

    fn elements<'a>(&self, container: &'a Erased) -> Vec<&'a Arc<Sealed>> {
        cast::<C>(container).store().elements.iter().map(Closed::sealed).collect()
    }

    fn get<'a>(&self, container: &'a Erased, name: &str) -> Option<&'a Arc<Sealed>> {
        cast::<C>(container).store().get(name).map(Closed::sealed)
    }
}

/// Makes `$container<T>` a field type with the handle `$handle`.
macro_rules! container {
    ($container:ident, $handle:ident, named: $is_named:literal) => {
        const _: () = {
            use enhance_engine::handle::Configurable;
            use enhance_engine::handle::Handle;
            use enhance_engine::read::ErasedContainerOps;
            use enhance_runtime::field::Managed;
            use enhance_runtime::field::role;
            use enhance_runtime::field::{Blank, Field};
            use enhance_runtime::schema::{ContainerShape, ElementType, Schema, Shape};

            use super::handle::{ContainerHandle, OfContainer};
            use super::store::{HasStore, Ops};

            impl<T: ?Sized + Element> $container<T> {
                /// An empty container.
                pub fn new() -> Self {
                    Self(ElementStore::default())
                }

                /// How many elements it has.
                pub fn len(&self) -> usize {
                    self.0.elements.len()
                }

                /// Whether it has none.
                pub fn is_empty(&self) -> bool {
                    self.0.elements.is_empty()
                }
            }

            impl<T: ?Sized + Element> Default for $container<T> {
                fn default() -> Self {
                    Self::new()
                }
            }

            /// Shares the elements that have been built.
            impl<T: ?Sized + Element> Clone for $container<T> {
                fn clone(&self) -> Self {
                    Self(self.0.clone())
                }
            }

            impl<T: ?Sized + Element> std::fmt::Debug for $container<T> {
                fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    f.debug_list().entries(&self.0.elements).finish()
                }
            }

            impl<T: ?Sized + Element> std::fmt::Debug for $handle<'_, T> {
                fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    f.debug_tuple(stringify!($handle)).field(&self.0.path()).finish()
                }
            }

            impl<T: ?Sized + Element> HasStore for $container<T> {
                type Element = T;
                const IS_NAMED: bool = $is_named;

                fn store(&self) -> &ElementStore<T> {
                    &self.0
                }

                fn store_mut(&mut self) -> &mut ElementStore<T> {
                    &mut self.0
                }
            }

            impl<T: ?Sized + Element> Managed for $container<T> {
                fn schema() -> &'static Schema {
                    const {
                        &Schema::plain::<Self>(Shape::Container(ContainerShape {
                            element: T::TYPE,
                            is_named: $is_named,
                            ops: &ErasedContainerOps(&Ops::<Self>(PhantomData)),
                        }))
                    }
                }
            }

            impl<T: ?Sized + Element> Field for $container<T> {
                type Role = role::Block<Self>;
                type Final = Self;

                fn field_schema() -> &'static Schema {
                    Self::schema()
                }
            }

            impl<T: ?Sized + Element> Blank for $container<T> {
                fn blank() -> Self {
                    Self::new()
                }
            }

            impl<T: ?Sized + Element> Configurable for $container<T> {
                type Dsl<'a> = $handle<'a, T>;
                const TYPE: ElementType = ElementType {
                    schema: Some(Self::field_schema),
                    ..ElementType::of_trait::<Self>("")
                };

                fn handle(cursor: Cursor<'_>) -> $handle<'_, T> {
                    $handle(cursor, PhantomData)
                }
            }

            #[diagnostic::do_not_recommend]
            impl<T: ?Sized + Element> Element for $container<T> {}

            impl<T: ?Sized + Element> Handle for $handle<'_, T> {
                type Subject = $container<T>;

                fn __cursor(&self) -> &Cursor<'_> {
                    &self.0
                }

                fn __cursor_mut(&mut self) -> Cursor<'_> {
                    self.0.reborrow()
                }
            }

            impl<T: ?Sized + Element> OfContainer for $handle<'_, T> {}

            impl<T: ?Sized + Element> ContainerHandle<T> for $handle<'_, T> {}
        };
    };
}
pub(super) use container;
