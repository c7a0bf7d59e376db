//! Properties whose names contain a character that has a meaning in a path.

use enhance::Value;

use super::*;

#[derive(Debug, Default, PartialEq, Managed)]
struct Logging {
    #[managed(rename = "log.level")]
    level: u8,
    #[managed(alias = "log.depth")]
    depth: u8,
    #[managed(rename = "slot[0]")]
    slot: u8,
    #[managed(rename = "end]")]
    end: u8,
    #[managed(rename = "a\"b")]
    quote: u8,
}

#[derive(Debug, Managed)]
struct App {
    logging: Logging,
}

/// Each name without quotes, and in quotes.
const NAMES: [(&str, &str); 5] = [
    ("log.level", r#""log.level""#),
    ("log.depth", r#""log.depth""#),
    ("slot[0]", r#""slot[0]""#),
    ("end]", r#""end]""#),
    ("a\"b", r#""a\"b""#),
];

const ALL_FIVE: Logging = Logging { level: 5, depth: 5, slot: 5, end: 5, quote: 5 };

#[test]
fn set_and_get_say_that_a_dotted_name_needs_quotes() {
    let mut logging = node::<Logging>();
    let help = r#"a name with a dot needs quotes: `"log.level"`"#;
    assert_mentions(&logging.set("log.level", 5).unwrap_err().to_string(), &[help]);
    assert_mentions(&logging.get("log.level").unwrap_err().to_string(), &[help]);
}

#[test]
fn set_rejects_the_same_unquoted_names_as_get() {
    let mut logging = node::<Logging>();
    let mut app = node::<App>();
    for (unquoted, _) in NAMES {
        let from_set = logging.set(unquoted, 5).unwrap_err();
        let from_get = logging.get(unquoted).unwrap_err();
        assert_eq!(from_set.problems()[0].kind(), from_get.problems()[0].kind(), "{unquoted}");

        let nested = format!("logging.{unquoted}");
        let from_set = app.set(&nested, 5).unwrap_err();
        let from_get = app.get(&nested).unwrap_err();
        assert_eq!(from_set.problems()[0].kind(), from_get.problems()[0].kind(), "{nested}");
    }
    assert_eq!(*logging, Logging::default());
    assert_eq!(app.logging, Logging::default());
}

#[test]
fn a_quoted_name_can_be_set_and_read() -> Result<()> {
    let mut logging = node::<Logging>();
    let mut app = node::<App>();
    for (_, quoted) in NAMES {
        logging.set(quoted, 5)?;
        assert_eq!(logging.get(quoted)?, Value::from(5));
        app.set(&format!("logging.{quoted}"), 5)?;
    }
    assert_eq!(*logging, ALL_FIVE);
    assert_eq!(app.logging, ALL_FIVE);
    assert_reloads(&logging);
    Ok(())
}

#[test]
fn a_property_with_a_dotted_alias_keeps_its_plain_name() -> Result<()> {
    let mut logging = node::<Logging>();
    logging.set("depth", 5)?;
    assert_eq!(logging.depth, 5);
    Ok(())
}
