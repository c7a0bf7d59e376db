//! Building the Rhai engines that compile and run a script.

use std::any::TypeId;
use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind};
use rhai::{AST, Dynamic, Engine, EvalAltResult, LexError, Token};

use super::constants::Constants;
use super::context::RunContext;
use super::meter::Meter;
use super::native::{Evaluated, guarded};
use super::values::{NotConvertible, ValueConverter, to_dynamic};
use super::{errors, library, probes};
use crate::script::limits::{Limit, Limits};
use crate::script::program::{HostFunction, Program};
use crate::script::syntax::{SPELLED_FUNCTION, Tree, is_identifier};

/// A raw engine has no functions, imports no files and prints nowhere.
fn limited_engine(limits: &Limits) -> Engine {
    let mut engine = Engine::new_raw();
    // To Rhai, 0 means no limit.
    let depth = limits.expression_depth.max(1);
    engine
        .set_optimization_level(rhai::OptimizationLevel::None)
        .set_max_expr_depths(depth, depth)
        // Set Rhai's limit higher so that the meter's is reached first. A script can catch Rhai's
        // error when it passes through a callback.
        .set_max_call_levels(limits.call_depth.saturating_add(2))
        .set_fail_on_invalid_map_property(true);
    engine
}

/// Compiles the Rhai code of a script.
#[allow(deprecated, reason = "Rhai marks its hooks so to say that they may change")]
pub fn compile(tree: &Tree, limits: &Limits) -> Result<AST, Problem> {
    let mut engine = limited_engine(limits);
    // These limit the literals. At run time the meter enforces the same limits.
    engine
        .set_max_string_size(limits.string_size.max(1))
        .set_max_array_size(limits.array_size.max(1))
        .set_max_map_size(limits.map_size.max(1));
    let meter = Arc::new(Meter::new(*limits, Arc::default()));
    let watcher = Arc::clone(&meter);
    engine.on_parse_token(move |token, _, _| match token {
        // Rhai's parser cannot handle an error token in the middle of an interpolated string.
        Token::StringConstant(_) | Token::InterpolatedString(_) => token,
        _ if watcher.spend(0).is_err() => {
            Token::LexError(Box::new(LexError::Runtime(String::new())))
        }
        Token::Reserved(word) if is_identifier(&word) => Token::Identifier(word),
        token => token,
    });
    match guarded(|| engine.compile(&tree.rhai.text))
        .map_err(|problem| problem.with_origin(tree.origin_at(0)))?
    {
        Ok(ast) if ast.statements().len() == tree.rhai.statements => Ok(ast),
        Ok(_) => Err(Problem::new(ProblemKind::Syntax, "a string or a comment is malformed")
            .with_origin(tree.origin_at(0))),
        Err(error) => {
            let problem = meter.exceeded_limit().map_or_else(
                || errors::syntax_problem(&error.0, limits),
                |limit| limits.exceeded(limit),
            );
            let offset = tree.rhai.offset_of(error.1).unwrap_or(0).min(tree.text.text().len());
            Err(problem.with_origin(Origin::in_text(&tree.text, offset..offset, offset)))
        }
    }
}

/// The engine for one run.
pub fn new_engine(
    program: &Program,
    converter: &ValueConverter,
    constants: &Constants,
    context: &RunContext,
) -> Engine {
    let mut engine = limited_engine(&program.host.limits);
    library::register(&mut engine);
    probes::attach(&mut engine, &converter.meter);
    constants.register(&mut engine, converter.clone());
    let spelled = converter.clone();
    engine.register_fn(SPELLED_FUNCTION, move |position: i64| spelled.spelled(position));
    context.register(&mut engine, &program.host);
    if let Some(printer) = &program.host.printer {
        let print = Arc::clone(printer);
        let debug = Arc::clone(printer);
        engine.on_print(move |text| print(text)).on_debug(move |text, _, _| debug(text));
    }
    for function in &program.host.functions {
        register_host_function(&mut engine, function.clone(), converter.clone());
    }
    engine
}

fn register_host_function(engine: &mut Engine, function: HostFunction, converter: ValueConverter) {
    let HostFunction { name, arity, body } = function;
    engine.register_raw_fn(
        name.to_string(),
        vec![TypeId::of::<Dynamic>(); arity],
        move |_, arguments| -> Evaluated {
            let failed = |reason: String| {
                Box::new(EvalAltResult::from(format!("`{name}` failed: {reason}")))
            };
            let conversion_error = |error| match error {
                NotConvertible::LimitExceeded(limit) => limit.stop(),
                NotConvertible::Kind(kind) => failed(format!("it cannot take {kind}")),
            };
            let arguments = arguments.iter().map(|argument| converter.to_value(argument));
            let result = body(arguments.collect::<Result<_, _>>().map_err(conversion_error)?)
                .map_err(failed)?;
            let result = to_dynamic(&result);
            converter.meter.weigh(&result).map_err(Limit::stop)?;
            Ok(result)
        },
    );
}
