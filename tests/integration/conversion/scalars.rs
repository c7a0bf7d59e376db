use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::{NonZeroI8, NonZeroU16, NonZeroU128};
use std::time::Duration;

use enhance::Value;

use super::{Loose, assert_refused, loose, node, reloaded, strict};

#[test]
fn every_integer_width_takes_its_bounds_and_nothing_beyond() {
    macro_rules! bounds {
        ($($integer:ident)*) => {$(
            for bound in [$integer::MIN, $integer::MAX] {
                assert_eq!(strict::<$integer>(bound), Ok(bound));
                assert_eq!(loose::<$integer>(bound.to_string()), Ok(bound));
                assert_eq!(reloaded::<$integer>(bound), bound);
            }
            // No maximum ends in 9, so the last digit can be raised alone.
            let above = format!("{}{}", $integer::MAX / 10, $integer::MAX % 10 + 1);
            let range = format!("from {} to {}", $integer::MIN, $integer::MAX);
            assert_refused(loose::<$integer>(above), &["out of range", &range]);
            let below = (i128::from($integer::MIN != 0) * $integer::MIN as i128).unsigned_abs() + 1;
            assert_refused(loose::<$integer>(format!("-{below}")), &["out of range"]);
        )*};
    }
    bounds!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
}

#[test]
fn integers_are_exact_however_they_are_spelled() {
    let long_zero = format!("7.{}", "0".repeat(500));
    for (text, expected) in [
        ("1500e-2", 15),
        ("0.07E+2", 7),
        ("-0", 0),
        ("0e99999999999999999999999", 0),
        ("9007199254740993.0", 9_007_199_254_740_993),
        (&long_zero, 7),
    ] {
        assert_eq!(loose::<u64>(text), Ok(expected), "{text}");
    }
    assert_refused(loose::<u64>("1.00000000000000000000001"), &["not a whole number"]);
    assert_refused(loose::<u64>("1e-99999999999999999999"), &["not a whole number"]);
    assert_refused(loose::<u128>("1e99999999999999999999"), &["out of range"]);
    assert_refused(loose::<u64>("1,000"), &["no separators"]);
    for text in ["1e", "e1", ".", "1.2.3", "1e1.0", "0x10", "- 1"] {
        assert_refused(loose::<i64>(text), &[text]);
    }
}

#[test]
fn a_float_becomes_an_integer_by_its_exact_value() {
    assert_eq!(strict::<u128>(1e23), Ok(99_999_999_999_999_991_611_392));
    assert_eq!(strict::<i64>(-(2_f64.powi(63))), Ok(i64::MIN));
    assert_refused(strict::<i64>(2_f64.powi(63)), &["out of range"]);
    assert_refused(strict::<u128>(2_f64.powi(128)), &["out of range"]);
    assert_refused(strict::<u8>(f64::NAN), &["not finite"]);
}

#[test]
fn non_zero_integers_refuse_zero() {
    assert_eq!(loose::<NonZeroU16>("80").unwrap().get(), 80);
    assert_eq!(strict::<NonZeroU128>(NonZeroU128::MAX), Ok(NonZeroU128::MAX));
    assert_refused(strict::<NonZeroU16>(0), &["from 1 to 65535"]);
    assert_refused(loose::<NonZeroI8>("-0.0"), &["but not 0"]);
}

#[test]
fn floats_round_but_never_to_infinity_or_zero() {
    assert_eq!(strict::<f32>(f32::MAX), Ok(f32::MAX));
    assert_eq!(loose::<f64>("5e-324"), Ok(5e-324));
    assert_eq!(loose::<f64>("0e-999"), Ok(0.0));
    assert_refused(strict::<f32>(1e39), &["out of range"]);
    assert_refused(strict::<f32>(1e-50), &["zero"]);
    assert_refused(strict::<f64>(f64::INFINITY), &["not finite"]);
}

#[test]
fn no_value_is_quietly_true_or_false() {
    assert_refused(loose::<bool>("TRUE"), &["lower case"]);
    for input in [Value::from(1), "".into(), "yes".into(), [true].into()] {
        assert_refused(loose::<bool>(input), &["`true` or `false`"]);
    }
    assert_refused(loose::<i32>(true), &["a boolean"]);
}

#[test]
fn a_refusal_names_the_owner_the_property_the_value_its_type_and_what_is_accepted() {
    let parts = ["Loose", "`value`", "\"many\"", "text", "an integer from 0 to 255"];
    assert_refused(loose::<u8>("many"), &parts);
    assert_refused(loose::<u8>([1, 2]), &["[1, 2]", "a list"]);
    assert_refused(loose::<u8>(Value::Null), &["null"]);
}

#[test]
fn null_clears_an_option() {
    let mut node = node::<Loose<Option<u8>>>();
    node.set("value", 3).unwrap();
    node.set("value", Value::Null).unwrap();
    assert_eq!(node.value, None);
}

#[test]
fn durations_are_sums_of_terms() {
    for (text, millis) in [
        ("1h 30m", 5_400_000),
        ("1h30m", 5_400_000),
        (" 2 days ", 172_800_000),
        ("1.5s", 1_500),
        ("0", 0),
    ] {
        assert_eq!(strict(text), Ok(Duration::from_millis(millis)), "{text}");
    }
}

#[test]
fn a_doubtful_duration_is_refused() {
    for (text, reason) in [
        ("1M", "ambiguous"),
        ("90", "needs a unit"),
        ("1 30m", "needs a unit"),
        ("-5s", "negative"),
        ("", "empty"),
        ("5 fortnights", "the units are"),
        ("0.5ns", "too fine"),
        ("18446744073709551615s 1000000000ns", "out of range"),
    ] {
        assert_refused(loose::<Duration>(text), &[reason]);
    }
    assert_refused(loose::<Duration>(90), &["needs a unit"]);
}

#[test]
fn a_duration_exports_in_exact_units() {
    let mut node = node::<Loose<Duration>>();
    node.set("value", Duration::new(45 * 86_400 + 60, 2_000_001)).unwrap();
    assert_eq!(node.get("value").unwrap(), "45d 1m 2ms 1ns");
    assert_eq!(reloaded::<Duration>(Duration::MAX), Duration::MAX);
    assert_eq!(reloaded::<Duration>(Duration::ZERO), Duration::ZERO);
}

#[test]
fn addresses_are_read_from_text() {
    assert_eq!(strict(" ::1 "), Ok(IpAddr::from(Ipv6Addr::LOCALHOST)));
    assert_eq!(strict("127.0.0.1"), Ok(Ipv4Addr::LOCALHOST));
    assert_eq!(strict("127.0.0.1:80"), Ok(SocketAddrV4::new(Ipv4Addr::LOCALHOST, 80)));
    assert_eq!(
        reloaded::<SocketAddrV6>("[::1]:80"),
        SocketAddrV6::new(Ipv6Addr::LOCALHOST, 80, 0, 0)
    );
    assert_eq!(strict::<IpAddr>(Ipv4Addr::LOCALHOST), Ok(Ipv4Addr::LOCALHOST.into()));
}

#[test]
fn a_refused_address_says_what_is_amiss() {
    assert_refused(strict::<SocketAddr>("127.0.0.1"), &["no port"]);
    assert_refused(strict::<IpAddr>("127.0.0.1:80"), &["has a port"]);
    assert_refused(strict::<Ipv4Addr>("::1"), &["other IP version"]);
    assert_refused(strict::<SocketAddr>("localhost:80"), &["host names"]);
    assert_refused(strict::<Ipv4Addr>("127.0.0.256"), &["well-formed"]);
}
