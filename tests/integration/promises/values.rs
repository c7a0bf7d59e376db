use std::path::Path;

use enhance::prelude::*;
use enhance::{Argument, ArgumentList, Blank, Field, Map, Number, Placeholder, Value};

#[test]
fn a_value_is_made_and_read() {
    let map: Map = [("list", Value::from([1, 2])), ("text", "a".into()), ("flag", true.into())]
        .into_iter()
        .collect();
    let value = Value::Map(map);
    assert_eq!(value.to_string(), r#"{ list = [1, 2], text = "a", flag = true }"#);
    assert_eq!(
        (value.type_name(), value.as_map().unwrap().len(), value["list"].as_list().unwrap().len()),
        ("a table", 3, 2)
    );
    let two = &value["list"][1];
    assert_eq!((two.as_i64(), two.as_u64(), two.as_f64()), (Some(2), Some(2), Some(2.0)));
    let number: &Number = two.as_number().unwrap();
    assert!(number.is_integer() && number.decimal() == "2");
    assert_eq!(
        (value["text"].as_str(), value["text"].as_path()),
        (Some("a"), Some(Path::new("a")))
    );
    assert_eq!(
        (value["text"].quoted().to_string(), value["flag"].as_bool()),
        ("\"a\"".into(), Some(true))
    );
    assert!(value["nope"].is_null() && value.get("nope").is_none() && Map::new().is_empty());
}

#[derive(Debug, PartialEq)]
struct Percent(u64);

struct Percents;

impl Converter for Percents {
    type Target = Percent;
    const ACCEPTS: &'static str = "a percentage";

    fn convert(value: &Value, _: &Scope) -> Result<Percent, String> {
        value
            .as_str()
            .and_then(|text| text.strip_suffix('%')?.parse().ok())
            .map(Percent)
            .ok_or("it has no `%`".into())
    }

    fn export(value: &Percent) -> Value {
        format!("{}%", value.0).into()
    }
}

impl Placeholder for Percents {
    fn placeholder() -> Percent {
        Percent(0)
    }
}

#[derive(Managed)]
#[enhance(coerce)]
struct Gauge<T> {
    #[managed(with = Percents)]
    level: Percent,
    reading: T,
}

fn gauge<T: Field + Blank>(
    reading: impl Argument,
    level: impl ArgumentList,
) -> enhance::Result<Gauge<T>> {
    let mut gauge = Node::<Gauge<T>>::new(Scope::global());
    gauge.set("reading", reading)?;
    gauge.call("level", level)?;
    gauge.finish()
}

#[test]
fn conversion_is_extended_and_used_from_generic_code() -> enhance::Result<()> {
    let gauge = gauge::<u8>("7", ("40%",))?;
    assert_eq!((gauge.level, gauge.reading), (Percent(40), 7));
    assert_eq!(Scope::project("/srv/app").file("a/../b")?, Path::new("/srv/app/b"));
    Ok(())
}

#[cfg(all(feature = "serde", feature = "big-numbers"))]
#[test]
fn big_numbers_and_serde() -> enhance::Result<()> {
    let gauge = gauge::<enhance::bigdecimal::BigDecimal>("1.50", ("1%",))?;
    assert_eq!(gauge.reading.to_string(), "1.50");
    assert_eq!(serde_json::to_string(&Value::from([1, 2])).unwrap(), "[1,2]");
    Ok(())
}
