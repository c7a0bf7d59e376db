//! Rhai, set up so that a script can only compute, and only within its limits.

mod errors;
mod meter;
mod values;

use std::any::TypeId;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

pub(super) use errors::{innermost, problem_of};
pub(super) use meter::{Meter, StackMark};
pub(super) use values::{Converter, Unfit, to_dynamic};

use enhance_runtime::problem::wording::panic_text;
use enhance_runtime::problem::{Problem, ProblemKind};
use rhai::packages::{self, Package};
use rhai::{
    AST, Dynamic, Engine, EvalAltResult, ImmutableString, LexError, Module, NativeCallContext,
    Position, Token,
};

use super::Program;
use super::compiler::HostFunction;
use super::limits::{Limit, Limits};
use super::syntax::{SPELLED_FUNCTION, Tree, is_set_free};

pub(super) type Evaluated<T = Dynamic> = Result<T, Box<EvalAltResult>>;

/// The plugins that `apply(..)` has named since they were last taken.
pub(super) type Plugins = Arc<Mutex<Vec<(ImmutableString, Position)>>>;

/// Rhai's standard functions, less the clock, byte arrays, and the core package with its `sleep`.
static LIBRARY: LazyLock<Arc<Module>> = LazyLock::new(|| {
    let mut library = Module::new();
    packages::ArithmeticPackage::init(&mut library);
    packages::LogicPackage::init(&mut library);
    packages::BasicMathPackage::init(&mut library);
    packages::BasicStringPackage::init(&mut library);
    packages::MoreStringPackage::init(&mut library);
    packages::BasicIteratorPackage::init(&mut library);
    packages::BasicFnPackage::init(&mut library);
    packages::BasicArrayPackage::init(&mut library);
    packages::BasicMapPackage::init(&mut library);
    values::register_exact(&mut library);
    library.build_index();
    Arc::new(library)
});

/// A raw engine has no functions, imports no files and prints nowhere.
fn limited_engine(limits: &Limits) -> Engine {
    let mut engine = Engine::new_raw();
    // To Rhai, 0 means no limit.
    let depth = limits.expression_depth.max(1);
    engine
        .set_optimization_level(rhai::OptimizationLevel::None)
        .set_max_expr_depths(depth, depth)
        // The meter comes first, since a script can catch Rhai's error where it passes a callback.
        .set_max_call_levels(limits.call_depth.saturating_add(2))
        .set_max_string_size(limits.string_size.max(1))
        .set_max_array_size(limits.array_size.max(1))
        .set_max_map_size(limits.map_size.max(1))
        .set_fail_on_invalid_map_property(true);
    engine
}

/// Compiles the Rhai code of a script.
#[allow(deprecated, reason = "Rhai marks its hooks so to say that they may change")]
pub(super) fn compile(tree: &Tree, limits: &Limits) -> Result<AST, Problem> {
    let mut engine = limited_engine(limits);
    let meter = Arc::new(Meter::new(*limits, Arc::default()));
    let watcher = Arc::clone(&meter);
    engine.on_parse_token(move |token, _, _| match token {
        // Rhai's parser does not expect an error in the place of a string's later part.
        Token::StringConstant(_) | Token::InterpolatedString(_) => token,
        _ if watcher.spend(0).is_err() => {
            Token::LexError(Box::new(LexError::Runtime(String::new())))
        }
        Token::Reserved(word) if is_set_free(&word) => Token::Identifier(word),
        token => token,
    });
    match guarded(|| engine.compile(&tree.rhai.text))
        .map_err(|problem| problem.with_origin(tree.origin_at(0)))?
    {
        Ok(ast) if ast.statements().len() == tree.rhai.statements => Ok(ast),
        Ok(_) => Err(Problem::new(ProblemKind::Syntax, "a string or a comment is malformed")
            .with_origin(tree.origin_at(0))),
        Err(error) => {
            let problem = meter.passed().map_or_else(
                || errors::syntax_problem(&error.0, limits),
                |limit| limits.exceeded(limit),
            );
            let offset = tree.rhai.offset_of(error.1).unwrap_or(0).min(tree.text.text().len());
            Err(problem.with_origin(enhance_runtime::origin::Origin::in_text(
                &tree.text,
                offset..offset,
                offset,
            )))
        }
    }
}

/// A few of Rhai's functions panic on odd arguments, and so may a host's.
pub(super) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Problem> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        Problem::new(ProblemKind::Failed, format!("a function panicked: {}", panic_text(&*payload)))
    })
}

/// The engine for one run. `plugins` is given where `apply(..)` is allowed.
#[allow(deprecated, reason = "Rhai marks its hooks so to say that they may change")]
pub(super) fn engine(program: &Program, converter: &Converter, plugins: Option<Plugins>) -> Engine {
    let mut engine = limited_engine(&program.compiler.limits);
    engine.register_global_module(Arc::clone(&LIBRARY));
    let [progress, reads, definitions] = [(); 3].map(|()| Arc::clone(&converter.meter));
    engine.on_progress(move |_| progress.spend(1).err().map(Dynamic::from));
    engine.on_var(move |_, _, context| {
        reads.watch_depth(&context).map(|()| None).map_err(Limit::stop)
    });
    engine.on_def_var(move |_, _, context| {
        definitions.watch_depth(&context).map(|()| true).map_err(Limit::stop)
    });
    let spelled = converter.clone();
    engine.register_fn(SPELLED_FUNCTION, move |position: i64| spelled.spelled(position));
    engine.register_fn(
        "apply",
        move |context: NativeCallContext, id: ImmutableString| -> Evaluated<()> {
            let plugins = plugins.as_ref().ok_or(
                "a plugin can be applied only at the top level, not in an element's block",
            )?;
            plugins
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .push((id, context.call_position()));
            Ok(())
        },
    );
    bound_replace(&mut engine, program.compiler.limits.string_size);
    if let Some(printer) = &program.compiler.printer {
        let (print, debug) = (Arc::clone(printer), Arc::clone(printer));
        engine.on_print(move |text| print(text)).on_debug(move |text, _, _| debug(text));
    }
    for function in &program.compiler.functions {
        register_host_function(&mut engine, function.clone(), converter.clone());
    }
    engine
}

/// Rhai checks the size of a result once it exists, and this one can be the square of the limit.
fn bound_replace(engine: &mut Engine, most: usize) {
    let replace = move |text: &mut ImmutableString, old: &str, new: &str| -> Evaluated<()> {
        let added = text.matches(old).count().saturating_mul(new.len());
        if added > most {
            return Err(Limit::StringSize.stop());
        }
        *text = text.replace(old, new).into();
        Ok(())
    };
    let registration = || rhai::FuncRegistration::new("replace").with_purity(false);
    registration().register_into_engine(engine, replace);
    registration().register_into_engine(
        engine,
        move |text: &mut ImmutableString, old: char, new: &str| {
            replace(text, old.encode_utf8(&mut [0; 4]), new)
        },
    );
}

fn register_host_function(engine: &mut Engine, function: HostFunction, converter: Converter) {
    let HostFunction { name, arity, body } = function;
    engine.register_raw_fn(
        name.to_string(),
        vec![TypeId::of::<Dynamic>(); arity],
        move |_, arguments| -> Evaluated {
            let failed = |reason: String| {
                Box::new(EvalAltResult::from(format!("`{name}` failed: {reason}")))
            };
            let unfit = |unfit| match unfit {
                Unfit::Beyond(limit) => limit.stop(),
                Unfit::Kind(kind) => failed(format!("it cannot take {kind}")),
            };
            let arguments = arguments.iter().map(|argument| converter.to_value(argument));
            let result =
                body(arguments.collect::<Result<_, _>>().map_err(unfit)?).map_err(failed)?;
            Ok(to_dynamic(&result))
        },
    );
}

impl Limit {
    /// An error that a script cannot catch.
    fn stop(self) -> Box<EvalAltResult> {
        Box::new(EvalAltResult::ErrorTerminated(Dynamic::from(self), Position::NONE))
    }
}
