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
/// | `range = 0..=9`, `length = 1..` | field | Limits on the final value |
/// | `renamed_from = ".."` | field, variant | An old name that still works, with a warning; repeatable |
/// | `env = ".."` | field | An environment variable that also sets it; repeatable |
/// | `flag`, `flag = ".."`, `short = 'x'` | field | A command-line flag for it |
/// | `example = EXPR`, `default_doc = ".."` | field | For the reference and starter files |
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
///
/// # Details
///
/// - A property's name is that of its field, without any `r#`. Traits decide what a field accepts,
///   so a type alias makes no difference.
/// - The cases of `rename_all` are `lowercase`, `UPPERCASE`, `PascalCase`, `camelCase`,
///   `snake_case`, `SCREAMING_SNAKE_CASE`, `kebab-case` and `SCREAMING-KEBAB-CASE`. They give the
///   same names as serde's, in which each capital of a variant starts a word.
/// - The unnamed field of a variant accepts `default`, `secret`, `range`, `length`, `validate`,
///   `verbatim`, `from_str`, `serde` and `with`. The field of a newtype accepts no option, and a
///   public newtype cannot wrap a private type.
/// - An enum with `from_str` or `with` can use a unit variant as its placeholder.
/// - A `serde` field parses a string from the environment as its type requests.
/// - Options may be spread over several attributes, and may appear in `cfg_attr`. Doc comments may
///   come from `include_str!` or `concat!`.
///
/// # Generic and recursive types
///
/// A type may have type and const parameters, but no lifetimes. It may contain itself through a
/// collection or an `Option<Box<_>>`. The derive puts its bounds on the fields' types, so `options:
/// B::Options` requires nothing of `B`.
///
/// Generic types that contain each other overflow the compiler's search for those bounds. Write `T:
/// enhance::Field` on each of them, or `T: enhance::Blank` if a `T` appears outside any `Option` or
/// collection. A bound that you write turns off the inference for that parameter.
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
///
/// # Generated methods
///
/// The attribute can come before or after the derive. Methods keep the field's Rust name and its
/// docs. A property called `set`, `add` or `get` hides the handle's method of that name, which
/// `Handle::set(handle, ..)` still reaches. An action takes only a closure, so use `set_x` to
/// replace the nested value.
///
/// # Exposed methods
///
/// A parameter is any property type `T`, or `&T`, `&str`, `&Path`, `&[T]`, an `Option` of such a
/// reference, `impl Into<T>` or `impl AsRef<T>`. A `&Scope` parameter is supplied by the library.
/// Mark a method `#[managed(skip)]` if it is generic, `async` or `unsafe`, or takes anything else.
/// What a method changes has its caller as the origin.
///
/// | The method returns | On the handle | By name |
/// |---|---|---|
/// | `()`, `&mut Self` | Chains | Null |
/// | `Result<(), E>` | Chains; an error fails the block | Null, or the error |
/// | A value `R` | `Option<R>`, which is `None` if an argument is rejected; `R` if it takes no argument | The value, or null if no property could hold it; an `Err` is an error |
/// | A borrow or `impl Trait` | With `&self`, the method itself through `Deref`; with `&mut self`, chains | The same |
///
/// The macro sees only how the signature is spelled, so write out hidden lifetimes, as in `Cow<'_,
/// str>`. If the impl block is in another module than the struct, import `SiteDsl` too, or write
/// `impl path::to::Site`. A generic block is callable by name only if its bounds follow from those
/// of the struct's fields.
///
/// A trait's methods get their arguments unconverted. One that returns nothing, or a borrow,
/// chains.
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
/// A function with no attribute is left alone. But one that takes a handle or has `#[at]` is a
/// compile error, because it would never run: put such a helper in another impl block.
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
///
/// # Details
///
/// - `#[cfg]` works on any block or statement. `#![managed(crate = path)]` means the same as `crate
///   = path;`.
/// - Each statement is the origin of its write. The handle's own methods are available too, and
///   calls chain: `extensions().create::<Signing>(..);`.
/// - A call after a dot, such as `log.push(x);`, is always Rust. So is `-=` on a name that starts
///   with a capital letter; quote the name to address a property. `-=` uses the name that files
///   use.
/// - A last `Err(reason)` fails the rule. `break` and `continue` cannot leave a nested block that
///   is typed or belongs to a container.
/// - A block's own variables move as usual. The blocks inside a container run later, and get clones
///   of the enclosing blocks' variables that they mention. So do those of an untyped block that
///   contains nothing but blocks.
/// - Wherever an input's type is written, `&T` and `Closed<T>` give exactly that. A `let` supplies
///   the type only if `$()` or `$("path")` is its whole value.
/// - Problems mask the secrets of the rule's subject and inputs, unless the rule has altered the
///   text.
/// - A block is a container's block if its type is written as `ModelMap<..>` or `ModelSet<..>`, or
///   if it creates an element or contains `all`, `before_each` or `after_each`. `all(Pack) { .. }`
///   means `all: Pack { .. }`.
/// - Quote an element's name if it is `all`. To create one, also quote `create`, `create_as`,
///   `named`, `named_as`, `with_type` and `validate_each`.
/// - If the container's type is written, the compiler checks that it can hold a created element.
///   Otherwise the element must have the container's element type, or one that is registered with
///   `model.register`.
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
