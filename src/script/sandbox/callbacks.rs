//! Replacements for the functions that take a callback, where Rhai's version drops the callback's
//! errors or makes unmetered copies.

use std::any::TypeId;

use rhai::{
    Array, Dynamic, FnPtr, FuncRegistration, ImmutableString, Map, Module, NativeCallContext,
};

use super::meter::Meter;
use super::native::{Evaluated, register_raw};
use crate::script::limits::Limit;

type ArrayTransform = fn(&NativeCallContext, &Array, &FnPtr) -> Evaluated<Array>;

pub(super) fn register(module: &mut Module) {
    for (name, change) in
        [("sort", sorted as ArrayTransform), ("sort_by", sorted), ("dedup", deduped)]
    {
        let registration = || FuncRegistration::new(name).with_purity(false);
        let in_place = move |context: NativeCallContext, array: &mut Array, callback: FnPtr| {
            change(&context, array, &callback).map(|changed| *array = changed)
        };
        registration().set_into_module(module, in_place);
        registration().set_into_module(
            module,
            move |context: NativeCallContext, array: &mut Array, name: ImmutableString| {
                in_place(context, array, FnPtr::new(name)?)
            },
        );
    }
    for name in ["order", "order_by"] {
        FuncRegistration::new(name).set_into_module(
            module,
            |context: NativeCallContext, array: Array, callback: FnPtr| {
                sorted(&context, &array, &callback)
            },
        );
    }
    let array = TypeId::of::<Array>();
    let callback = TypeId::of::<FnPtr>();
    register_raw(module, "filter", &[array, callback], filter);
    register_raw(module, "filter", &[array, TypeId::of::<ImmutableString>()], filter);
    register_raw(module, "filter", &[TypeId::of::<Map>(), callback], filter);
    register_raw(module, "find", &[array, callback], find);
    register_raw(module, "find", &[array, callback, TypeId::of::<i64>()], find);
    // Rhai first tries the text as the name of a callback, and drops the error.
    FuncRegistration::new("index_of").set_into_module(module, index_of_text);
    FuncRegistration::new("index_of").set_into_module(
        module,
        |context: NativeCallContext, array: &mut Array, text: &str| {
            index_of_text(context, array, text, 0)
        },
    );
}

fn index_of_text(
    context: NativeCallContext,
    array: &mut Array,
    text: &str,
    start: i64,
) -> Evaluated<i64> {
    let meter = Meter::of(&context)?;
    let start = if start < 0 { start.saturating_add_unsigned(array.len() as u64) } else { start };
    for (element, position) in array.iter().zip(0..).skip(start.try_into().unwrap_or(0)) {
        meter.spend(1).and_then(|()| meter.spend_on_bytes(text.len())).map_err(Limit::stop)?;
        if element.as_immutable_string_ref().is_ok_and(|element| element.as_str() == text) {
            return Ok(position);
        }
    }
    Ok(-1)
}

fn weighed(context: &NativeCallContext, value: Dynamic) -> Evaluated {
    Meter::of(context)?.weigh(&value).map_err(Limit::stop)?;
    Ok(value)
}

fn filter(context: &NativeCallContext, arguments: &mut [&mut Dynamic]) -> Evaluated {
    let mut kept = weighed(context, arguments[0].flatten_clone())?;
    let _dropped = context.call_native_fn_raw("retain", true, &mut [&mut kept, arguments[1]])?;
    Ok(kept)
}

fn find(context: &NativeCallContext, arguments: &mut [&mut Dynamic]) -> Evaluated {
    let position = context.call_native_fn_raw("index_of", true, arguments)?.as_int().ok();
    let position = position.and_then(|position| usize::try_from(position).ok());
    let found =
        position.and_then(|position| arguments[0].as_array_ref().ok()?.get(position).cloned());
    weighed(context, found.unwrap_or_default())
}

fn wrong_answer(context: &NativeCallContext, answer: &Dynamic, wanted: &str) -> String {
    let name = context.fn_name();
    let given = context.engine().map_type_name(answer.type_name());
    format!(
        "the function given to `{name}` must return {wanted}, and returned a value of type {given}"
    )
}

fn sorted(context: &NativeCallContext, array: &Array, comparer: &FnPtr) -> Evaluated<Array> {
    let comes_first = |first: &Dynamic, second: &Dynamic| {
        let answer = comparer.call_raw(context, None, [first.clone(), second.clone()])?;
        match (answer.as_bool(), answer.as_int(), answer.as_float()) {
            (Ok(is_first), _, _) => Ok(is_first),
            (_, Ok(order), _) => Ok(order < 0),
            (_, _, Ok(order)) if !order.is_nan() => Ok(order < 0.0),
            _ => Err(wrong_answer(context, &answer, "a number or a boolean").into()),
        }
    };
    let sorted = merge_sort(&array.iter().collect::<Vec<_>>(), &comes_first)?;
    sorted.into_iter().map(|element| weighed(context, element.clone())).collect()
}

/// A stable sort. The standard library's cannot propagate an error, and panics on an inconsistent
/// order.
fn merge_sort<T: Copy>(
    items: &[T],
    comes_first: &impl Fn(T, T) -> Evaluated<bool>,
) -> Evaluated<Vec<T>> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let sorted_left = merge_sort(left, comes_first)?;
    let sorted_right = merge_sort(right, comes_first)?;
    let mut left = &sorted_left[..];
    let mut right = &sorted_right[..];
    let mut merged = Vec::with_capacity(items.len());
    while let ([earlier, ..], [later, ..]) = (left, right) {
        let side = if comes_first(*later, *earlier)? { &mut right } else { &mut left };
        merged.extend(side.split_off_first());
    }
    merged.extend(left.iter().chain(right));
    Ok(merged)
}

fn deduped(context: &NativeCallContext, array: &Array, are_same: &FnPtr) -> Evaluated<Array> {
    let mut kept = Array::new();
    for element in array {
        if let Some(last) = kept.last() {
            let answer = are_same.call_raw(context, None, [last.clone(), element.clone()])?;
            if answer.as_bool().map_err(|_| wrong_answer(context, &answer, "a boolean"))? {
                continue;
            }
        }
        kept.push(weighed(context, element.clone())?);
    }
    Ok(kept)
}
