//! What rules may return.

use super::*;

type Aliased<T = ()> = Result<T, std::fmt::Error>;

struct Failing;

#[rules]
impl Failing {
    #[model]
    fn text(_: &mut Dsl<Archive>) -> Result<(), &'static str> {
        Err("as text")
    }

    #[model]
    fn boxed(_: &mut Dsl<Archive>) -> Result<(), Box<dyn std::error::Error>> {
        Err("as a box".into())
    }

    #[model]
    fn own(archive: &mut Dsl<Archive>) -> enhance::Result<()> {
        archive.get("retrys").map(drop)
    }

    #[model]
    fn aliased() -> Aliased<u8> {
        Err(std::fmt::Error)
    }

    #[model]
    fn fine(archive: &mut Dsl<Archive>) -> Aliased {
        archive.retries(1);
        Ok(())
    }

    #[model]
    fn number() -> Aliased<u16> {
        Ok(2)
    }
}

#[test]
fn any_displayable_error_fails_its_element() {
    let model = applied(Failing);
    for (name, reason) in
        [("text", "as text"), ("boxed", "as a box"), ("own", "retrys"), ("aliased", "formatting")]
    {
        let error = model.value(name).unwrap_err().to_string();
        assert!(error.contains(reason) && error.contains(&format!("Failing::{name}")), "{error}");
    }
    assert_eq!(model.get::<Archive>("fine").unwrap().retries, 1);
    assert_eq!(*model.get::<u16>("number").unwrap(), 2);
}

#[test]
fn a_failed_setup_adds_no_rules() {
    struct Own;

    #[rules]
    impl Own {
        #[setup]
        fn missing(model: &mut Model) -> enhance::Result<()> {
            model.apply_id("missing")
        }

        #[model]
        fn archive(_: &mut Dsl<Archive>) {}
    }

    struct Foreign;

    #[rules]
    impl Foreign {
        #[setup]
        fn refuse(_: &mut Model) -> Result<(), &'static str> {
            Err("refused")
        }
    }

    let mut model = Model::new(Scope::global());
    assert_eq!(model.apply(Own).unwrap_err().problems()[0].kind(), ProblemKind::UnknownName);
    assert!(model.get::<Archive>("archive").is_err());
    assert!(model.apply(Foreign).unwrap_err().to_string().contains("refused"));
}
