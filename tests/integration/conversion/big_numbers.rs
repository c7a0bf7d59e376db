use enhance::bigdecimal::BigDecimal;
use enhance::bigdecimal::num_bigint::{BigInt, BigUint};

use super::{assert_refused, reloaded, strict};

#[test]
fn an_export_loads_back_with_its_digits_and_scale() {
    for text in [
        "1.50",
        "-0.000000000000000000000000000001230",
        "1e400",
        "1e3",
        "0.00",
        "12345678901234567890123.5",
    ] {
        let expected = text.parse::<BigDecimal>().unwrap().into_bigint_and_exponent();
        assert_eq!(reloaded::<BigDecimal>(text).into_bigint_and_exponent(), expected, "{text}");
    }
    let huge = -BigInt::from(7).pow(200);
    assert_eq!(reloaded::<BigInt>(&huge), huge);
    assert_eq!(reloaded::<BigUint>(0), BigUint::ZERO);
}

#[test]
fn an_exponent_is_bounded() {
    assert_refused(strict::<BigInt>("1e1000000000"), &["digits"]);
    for text in
        ["1e1000000000", "1e-1000000000", "0e99999999999999999999", "1e-99999999999999999999"]
    {
        assert_refused(strict::<BigDecimal>(text), &["digits"]);
    }
}

#[test]
fn big_integers_follow_the_rules_of_small_ones() {
    assert_eq!(strict::<BigInt>(1e23).unwrap().to_string(), "99999999999999991611392");
    assert_refused(strict::<BigInt>("1_000"), &["separators"]);
    assert_refused(strict::<BigUint>(-1), &["negative"]);
}

#[test]
#[cfg(feature = "toml")]
fn a_number_in_a_file_keeps_every_digit() {
    let mut node = super::node::<super::Strict<BigDecimal>>();
    node.load(enhance::Source::toml("value = 0.123456789012345678901234567890")).unwrap();
    assert_eq!(node.value.to_string(), "0.123456789012345678901234567890");
}
