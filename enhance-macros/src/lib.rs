//! The macros of `enhance`. Depend on `enhance-dsl`, which re-exports them.
//!
//! Each macro parses its input into structs of its own, checks them, and expands them. It collects
//! errors on the way and still expands the parts that are correct, so that one mistake gives one
//! error.

// Imports run one way: `enhance` uses `managed`, and every macro uses `common`.
mod common;
mod enhance;
mod managed;
mod model;
mod rules;
#[cfg(test)]
mod tests;

use std::panic::{AssertUnwindSafe, catch_unwind};

use proc_macro::TokenStream;

/// Gives a type a schema, so that it can be created, read and written by name, and exported. A
/// struct `X` also gets the *handle* `XDsl`, through which Rust code configures it.
///
/// | `#[managed(..)]` | On | Meaning |
/// |---|---|---|
/// | `default = EXPR` | field | Any expression that a setter with `coerce` accepts |
/// | `default` | type, variant | Start from `Default::default()`; the default variant |
/// | `required` | field | Finishing without setting it is an error |
/// | `rename = ".."` | field, variant, type | The name in files, scripts, errors and docs |
/// | `alias = ".."` | field, variant | Another name that is accepted; repeatable |
/// | `rename_all = ".."` | type, variant | The letter case of the names inside, as in serde |
/// | `read_only` | field | Cannot be replaced |
/// | `skip` | field | Not a property; any `Default` type |
/// | `flatten` | field | Its properties or keys appear on the owner |
/// | `append` | field | Later sources add to the list |
/// | `secret` | field | Masked in messages and left out of exports |
/// | `validate = EXPR` | field, type | A function that checks the final value, and may return an error |
/// | `internal` | field | For Rust code only, and undocumented |
/// | `incubating` | field, variant, type | Using it gives a warning |
/// | `name` | field | Filled with the element's name in its `ModelMap` |
/// | `with = Type` | field, type | A `Converter` that reads and writes it |
/// | `from_str` | field, type | A scalar, through `FromStr` and `Display` |
/// | `serde` | field | One opaque value, through `Serialize` and `Deserialize`; needs the `serde` feature |
/// | `verbatim` | field | Paths inside it are kept as written; `verbatim = false` resolves them again |
/// | `tag = ".."` | enum | The key that holds the variant's name |
/// | `untagged` | enum | The value itself selects the variant |
/// | `shorthand = ".."` | struct | The key that receives a value which is not a table |
/// | `one_or_many` | field | A single value is a list of one |
/// | `replace` | field, type | A later table replaces the value instead of merging into it |
/// | `like_serde` | type | Follow the type's `#[serde]` attributes |
/// | `retired("..")` | struct | Former keys, which give a warning instead of an error |
/// | `crate = path` | type | Where `enhance` is re-exported |
///
/// ```
/// use enhance::prelude::*;
///
/// #[derive(Managed)]
/// struct Server {
///     /// How many requests are served at once.
///     #[managed(default = 4, alias = "threads")]
///     workers: u16,
///     #[managed(secret)]
///     token: Option<String>,
/// }
///
/// assert!(Server::schema().property("token").unwrap().is_secret());
/// ```
#[proc_macro_derive(Managed, attributes(managed, serde))]
pub fn derive_managed(input: TokenStream) -> TokenStream {
    catch_panic(TokenStream::new(), || managed::expand(input.into()))
}

/// Adds conveniences to a managed type, exposes the methods of an `impl` block, or lets containers
/// hold a `dyn Trait`.
///
/// | On a type | Gives |
/// |---|---|
/// | `setters` | `set_retries(5)`. On a collection it replaces the content |
/// | `set_methods` | `retries(5)`. On a collection it adds one element or many |
/// | `actions` | `compression(\|c\| { .. })` for every nested struct |
/// | `coerce` | Coerced values, and names in any letter case. It implies the three above |
/// | `extensible` | Extra properties and extensions |
///
/// On one `impl` block of a managed struct, it exposes each public `&self` or `&mut self` method
/// on the handle and by name, with coerced arguments. A method can be marked
/// `#[managed(incubating)]`, `#[managed(internal)]` or `#[managed(skip)]`.
///
/// On `trait Task: Managed`, it makes the handle `TaskDsl` and lets containers hold `dyn Task`.
///
/// Every form takes `crate = path`, for hosts that re-export `enhance`.
///
/// ```
/// use enhance::prelude::*;
///
/// #[derive(Managed)]
/// #[enhance(coerce)]
/// struct Fetch {
///     retries: u32,
///     mirrors: Vec<String>,
/// }
///
/// let mut fetch = Node::<Fetch>::new(Scope::global());
/// fetch.configure(|f| {
///     f.retries("5").mirrors("eu").mirrors(["us", "jp"]);
/// })?;
/// assert_eq!((fetch.retries, fetch.mirrors.len()), (5, 3));
/// # Ok::<(), enhance::Error>(())
/// ```
#[proc_macro_attribute]
pub fn enhance(arguments: TokenStream, item: TokenStream) -> TokenStream {
    catch_panic(item.clone(), || enhance::expand(arguments.into(), item.into()))
}

/// Does the work of `#[enhance]` on a type, once the compiler has resolved `cfg` and `cfg_attr`.
#[doc(hidden)]
#[proc_macro_derive(Enhanced, attributes(managed, __enhance))]
pub fn derive_enhanced(input: TokenStream) -> TokenStream {
    catch_panic(TokenStream::new(), || enhance::types::expand_derive(input.into()))
}

/// Turns an impl block into a plugin, whose rules are the block's functions.
///
/// | On a function | It |
/// |---|---|
/// | `#[model]`, `#[model("name")]` | Creates an element, through a handle or by returning it |
/// | `#[defaults]`, `#[mutate]`, `#[finalize]` | Changes its first parameter, a `&mut Dsl<T>` |
/// | `#[validate]` | Checks its first parameter, a `&T` or a `Closed<T>` |
/// | `#[setup]` | Gets the `&mut Model` when the plugin is applied |
///
/// A rule's other parameters are inputs, each a `&T` or a `Closed<T>`. A parameter binds by its
/// type, or by `#[at("path")]`. A rule may return a `Result` whose error implements `Display`.
///
/// The options are `id = ".."`, `cacheable` to promise that the rules are pure, `incubating`, and
/// `crate = path`. Applying an incubating plugin warns, as does a `#[deprecated]` on the impl block.
///
/// A rule may take `&self` first, for the plugin's own settings. Such a rule is cached only if the
/// plugin implements `Hash`, which must cover every setting that the rule reads.
///
/// ```
/// use enhance::prelude::*;
/// use std::path::PathBuf;
///
/// #[derive(Managed)]
/// #[enhance(coerce)]
/// struct Site {
///     output: PathBuf,
/// }
///
/// struct SitePlugin;
///
/// #[rules(id = "site")]
/// impl SitePlugin {
///     #[model]
///     fn site(site: &mut Dsl<Site>, layout: &Layout) {
///         site.output(layout.build_dir.join("site"));
///     }
/// }
///
/// let mut model = Model::new(Scope::project("/srv/app"));
/// model.apply(SitePlugin)?;
/// assert!(model.get::<Site>("site")?.output.ends_with("build/site"));
/// # Ok::<(), enhance::Error>(())
/// ```
#[proc_macro_attribute]
pub fn rules(arguments: TokenStream, item: TokenStream) -> TokenStream {
    catch_panic(item.clone(), || rules::expand(arguments.into(), item.into()))
}

/// Blocks of configuration, as a `Block` that can be applied to any number of models.
///
/// | Statement | Meaning |
/// |---|---|
/// | `path { .. }`, `path: Type { .. }` | A block that is checked by name, or by the compiler |
/// | `name(Type) { .. }` | Creates an element |
/// | `all { .. }`, `before_each { .. }`, `after_each { .. }` | Blocks for a container's elements |
/// | `name = value;`, `name += value;`, `name(a, b);` | Sets, adds, or calls a set-method |
/// | `$("path")`, `$("path", Type)`, `$(Type)`, `let x: Type = $();` | Inputs: other elements, which are finished before the block runs |
///
/// Anything else in a block is Rust. A leading `crate = path;` says where `enhance` is re-exported.
///
/// ```
/// use enhance::prelude::*;
///
/// #[derive(Managed)]
/// #[enhance(coerce)]
/// struct Stage {
///     retries: u32,
/// }
///
/// let mut model = Model::new(Scope::global());
/// model.apply(model! {
///     deploy(Stage) { retries = $("test", Stage).retries + 1; }
///     test(Stage) { retries = 2; }
/// })?;
/// assert_eq!(model.get::<Stage>("deploy")?.retries, 3);
/// # Ok::<(), enhance::Error>(())
/// ```
#[proc_macro]
pub fn model(input: TokenStream) -> TokenStream {
    catch_panic(TokenStream::new(), || model::expand(input.into()))
}

/// Runs a macro. If it panics, emits an error and `fallback`, so that the user's item still exists.
fn catch_panic(
    fallback: TokenStream,
    expand: impl FnOnce() -> proc_macro2::TokenStream,
) -> TokenStream {
    if let Ok(expansion) = catch_unwind(AssertUnwindSafe(expand)) {
        return expansion.into();
    }
    let message = "this macro failed unexpectedly; this is a bug in `enhance`";
    let error = syn::Error::new(proc_macro2::Span::call_site(), message);
    let mut tokens = TokenStream::from(error.into_compile_error());
    tokens.extend(fallback);
    tokens
}
