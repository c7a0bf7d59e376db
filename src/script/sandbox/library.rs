//! The functions that every script has, and what a call to one costs.

use std::any::TypeId;
use std::sync::{Arc, LazyLock};

use rhai::packages::{self, Package};
use rhai::{
    Array, Blob, Caches, Dynamic, Engine, EvalContext, FnPtr, ImmutableString, Map, Module,
    NativeCallContext, Scope,
};

use super::meter::Meter;
use super::native::{Evaluated, register_raw};
use super::weight::Size;
use super::{callbacks, characters, numbers, probes, values};
use crate::script::limits::Limit;
use crate::script::syntax::works_in_place;

/// Rhai's standard functions, without the clock, the package for byte arrays, and the core package
/// with its `sleep`.
static STANDARD: LazyLock<Arc<Module>> = LazyLock::new(|| {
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
    // Otherwise each search for a function goes through them all.
    library.register_lazy_functions();
    // Rhai has these in its evaluator, where they cannot be metered.
    library.set_native_fn("-=", |text: &mut ImmutableString, part: ImmutableString| {
        *text -= part;
        Ok(())
    });
    library.set_native_fn("-=", |text: &mut ImmutableString, part: char| {
        *text -= part;
        Ok(())
    });
    // Rhai would yield values of the type `u8`, although indexing gives integers.
    library.set_iter(TypeId::of::<Blob>(), |bytes| {
        Box::new(bytes.cast::<Blob>().into_iter().map(|byte| Dynamic::from_int(byte.into())))
    });
    characters::register(&mut library);
    values::register_opaque_value(&mut library);
    library.build_index();
    Arc::new(library)
});

/// Functions that take precedence over the standard ones: a metered wrapper for each that takes a
/// string, an array or a map, and replacements for those that misbehave.
static OVERRIDES: LazyLock<Arc<Module>> = LazyLock::new(|| {
    let mut engine = Engine::new_raw();
    engine.register_global_module(Arc::clone(&STANDARD));
    let signatures = engine.collect_fn_metadata(
        None,
        |function| Some((function.metadata.name.clone(), function.metadata.param_types.clone())),
        true,
    );
    let mut overrides = Module::new();
    for (name, parameters) in signatures {
        if is_metered(&name, &parameters) {
            register_raw(&mut overrides, &name, &parameters, metered_call);
        }
    }
    callbacks::register(&mut overrides);
    numbers::register(&mut overrides);
    probes::register(&mut overrides);
    overrides.build_index();
    Arc::new(overrides)
});

pub(super) fn register(engine: &mut Engine) {
    engine.register_global_module(Arc::clone(&STANDARD));
    engine.register_global_module(Arc::clone(&OVERRIDES));
    // Otherwise Rhai does not look for our operators.
    engine.set_fast_operators(false);
}

/// Whether a standard function gets a metered wrapper. One that takes a callback does not, since
/// the callback would then reach the standard functions unmetered. It is charged through the
/// callback instead, as `print` is through `to_string`.
fn is_metered(name: &str, parameters: &[TypeId]) -> bool {
    let text = TypeId::of::<ImmutableString>();
    let array = TypeId::of::<Array>();
    let takes_function_name = parameters.starts_with(&[array, text]);
    let can_be_large =
        [text, array, TypeId::of::<Blob>(), TypeId::of::<Map>(), TypeId::of::<Dynamic>()];
    parameters.iter().any(|parameter| can_be_large.contains(parameter))
        && !parameters.contains(&TypeId::of::<FnPtr>())
        && !takes_function_name
        && !matches!(name, "print" | "debug")
}

/// Calls the standard function and charges for its work. All arguments but the first are copies,
/// which were already charged.
fn metered_call(context: &NativeCallContext, arguments: &mut [&mut Dynamic]) -> Evaluated {
    let meter = Meter::of(context)?;
    let name = context.fn_name();
    reject_degenerate_arguments(name, arguments)?;
    charge_before_call(&meter, name, arguments).map_err(Limit::stop)?;
    let mut global = context.global_runtime_state().clone();
    global.lib.push(Arc::clone(&STANDARD));
    let mut caches = Caches::new();
    let mut scope = Scope::new();
    let result = EvalContext::new(context.engine(), &mut global, &mut caches, &mut scope, None)
        .call_native_fn_raw(name, true, arguments)?;
    meter.refund(1);
    meter.check_growth(arguments[0]).and_then(|()| meter.weigh(&result)).map_err(Limit::stop)?;
    Ok(result)
}

/// Rejects the arguments on which Rhai would loop forever or panic.
fn reject_degenerate_arguments(name: &str, arguments: &[&mut Dynamic]) -> Evaluated<()> {
    let is_empty =
        |text: &Dynamic| text.as_immutable_string_ref().is_ok_and(|text| text.is_empty());
    let has_nan = |array: &Dynamic| {
        array.as_array_ref().is_ok_and(|array| {
            array.iter().any(|element| element.as_float().is_ok_and(f64::is_nan))
        })
    };
    match (name, arguments) {
        ("pad", [text, _, padding]) if text.is_string() && is_empty(padding) => {
            Err("`pad` cannot fill with empty text".into())
        }
        ("sort" | "sort_desc" | "order" | "order_desc", [array]) if has_nan(array) => {
            Err("an array with NaN in it cannot be sorted".into())
        }
        _ => Ok(()),
    }
}

/// Charges for scanning the first argument, and for any work that is a product of two sizes.
fn charge_before_call(meter: &Meter, name: &str, arguments: &[&mut Dynamic]) -> Result<(), Limit> {
    if !is_constant_time(name, arguments) {
        meter.weigh(arguments[0])?;
    }
    let (count, each) = match (name, arguments) {
        ("pad", [padded, length, padding]) => {
            let length =
                length.as_int().ok().and_then(|length| length.try_into().ok()).unwrap_or(0);
            if padded.is_string() {
                meter.check_size(Size { text: length, ..Size::default() })?;
                return meter.spend_on_bytes(length);
            }
            meter.check_size(Size { elements: length, ..Size::default() })?;
            (length.saturating_sub(Size::shallow(padded).elements), padding)
        }
        ("replace", [text, old, new]) if new.is_string() => {
            let count = text.to_string().matches(&old.to_string()).count();
            let added = count.saturating_mul(Size::shallow(new).text);
            meter.check_size(Size { text: added, ..Size::default() })?;
            return meter.spend_on_bytes(added.saturating_add(count));
        }
        // Rhai copies what it looks for once for each element.
        ("contains" | "index_of", [array, wanted, ..]) if !wanted.is_string() => {
            (Size::shallow(array).elements, wanted)
        }
        _ => return Ok(()),
    };
    meter.spend_on_bytes(count.saturating_mul(meter.measure(each)?.bytes))
}

/// Whether the call takes about the same time however large its first argument is.
fn is_constant_time(name: &str, arguments: &[&mut Dynamic]) -> bool {
    let name = name.trim_start_matches("get$");
    match (name, arguments) {
        // An operator's operands are copies too.
        ("+" | "==" | "!=", _) => true,
        ("+=", [text, added]) if text.is_string() => added.is_string() || added.is_char(),
        (_, [text, ..]) if text.is_string() => {
            matches!(name, "bytes" | "ends_with" | "is_empty" | "starts_with")
        }
        ("contains", [array, _]) if array.is_array() => false,
        _ => name == "+=" || works_in_place(name),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::script::limits::Limits;
    use crate::script::sandbox::guarded;
    use crate::script::sandbox::types::ScriptType;

    /// A value of each type that needs no function to make it.
    const LITERALS: &str =
        r#"[(), true, 1, 2, 1.5, 'a', "1", [1, 2], #{ a: 1 }, || 1, 0..2, 0..=2]"#;

    /// Every way to fill `parameters` from `values`.
    fn argument_lists(parameters: &[TypeId], values: &[Dynamic]) -> Vec<Vec<Dynamic>> {
        let Some((last, others)) = parameters.split_last() else { return vec![Vec::new()] };
        let mut lists = Vec::new();
        for list in argument_lists(others, values) {
            for value in values {
                if [value.type_id(), TypeId::of::<Dynamic>()].contains(last) {
                    lists.push([&list[..], std::slice::from_ref(value)].concat());
                }
            }
        }
        lists
    }

    /// Calls every standard function with every fitting combination of `values`, and returns the
    /// results and the arguments afterwards, each with the function's name.
    fn results_of_all_calls(engine: &Engine, values: &[Dynamic]) -> Vec<(String, Dynamic)> {
        let signatures = engine.collect_fn_metadata(
            None,
            |function| {
                Some((function.metadata.name.to_string(), function.metadata.param_types.clone()))
            },
            true,
        );
        let mut results = Vec::new();
        for (name, parameters) in signatures {
            for mut arguments in argument_lists(&parameters, values) {
                let mut global = engine.new_global_runtime_state();
                let mut caches = Caches::new();
                let mut scope = Scope::new();
                let mut context =
                    EvalContext::new(engine, &mut global, &mut caches, &mut scope, None);
                let mut borrowed: Vec<_> = arguments.iter_mut().collect();
                if let Ok(Ok(result)) =
                    guarded(|| context.call_native_fn_raw(&name, true, &mut borrowed))
                {
                    arguments.push(result);
                }
                results.extend(arguments.into_iter().map(|value| (name.clone(), value)));
            }
        }
        results
    }

    /// The first item of each of `values`, by iterating and by indexing.
    fn first_items(engine: &Engine, values: &[Dynamic]) -> Vec<(String, Dynamic)> {
        let mut items = Vec::new();
        for code in ["for item in value { return item }", "value[0]"] {
            for value in values {
                let mut scope = Scope::new();
                scope.push("value", value.clone());
                items.extend(
                    engine.eval_with_scope(&mut scope, code).map(|item| (code.to_owned(), item)),
                );
            }
        }
        items
    }

    #[test]
    fn the_meter_knows_exactly_the_types_that_a_script_can_obtain() {
        let mut engine = Engine::new_raw();
        engine.register_global_module(Arc::clone(&STANDARD));
        let meter = Meter::new(Limits::new(), Arc::default());
        let mut values: Array = engine.eval(LITERALS).unwrap();
        let mut known = 0;
        while known < values.len() {
            known = values.len();
            let results = [results_of_all_calls(&engine, &values), first_items(&engine, &values)];
            for (function, result) in results.concat() {
                let type_name = result.type_name();
                assert!(meter.measure(&result).is_ok(), "`{function}` gives a {type_name}");
                if values.iter().all(|value| value.type_id() != result.type_id()) {
                    values.push(result);
                }
            }
        }
        let found: BTreeSet<_> = values.iter().filter_map(ScriptType::of).collect();
        use ScriptType as T;
        let scalars = [T::Unit, T::Boolean, T::Integer, T::Float, T::Character];
        let others = [T::String, T::Array, T::Map, T::Function, T::Bytes, T::Characters, T::Range];
        assert_eq!(found, scalars.into_iter().chain(others).collect());
    }

    #[test]
    fn a_value_of_any_other_type_stops_the_run() {
        let meter = Meter::new(Limits::new(), Arc::default());
        let nested = Dynamic::from_array(vec![Dynamic::from(vec![0_u16; 4])]);
        assert_eq!(meter.weigh(&nested), Err(Limit::UnknownType));
        assert_eq!(meter.spend(1), Err(Limit::UnknownType));
    }
}
