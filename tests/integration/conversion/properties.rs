//! Laws that hold for any input. The seed is fixed, so a run can be repeated.

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::num::NonZeroU8;
use std::path::{Component, PathBuf};
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Strict, loose, node, reloaded, strict};

/// Text that is often nearly a number, a duration or a URL.
fn awkward_text() -> impl Strategy<Value = String> {
    prop_oneof![
        any::<String>(),
        "[+-]?[0-9]{0,42}\\.?[0-9]{0,3}([eE][+-]?[0-9]{0,22})?",
        "([0-9]{1,20}(\\.[0-9]{0,21})? ?(ns|µs|ms|s|m|M|h|d|y|) ?){1,3}",
        "(file:|~|C:|)[/.%2Ff0aé:\\\\]{0,12}",
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_is_refused_or_survives_an_export(text in awkward_text()) {
        macro_rules! check {
            ($($scalar:ty),*) => {$(
                match loose::<$scalar>(&text) {
                    Ok(value) => prop_assert_eq!(reloaded::<$scalar>(&value), value),
                    Err(error) => prop_assert_eq!(error.problems()[0].path(), "value"),
                }
            )*};
        }
        check!(i8, u64, i128, NonZeroU8, f32, f64, bool, char, String, Duration, SocketAddr, PathBuf);
        #[cfg(feature = "big-numbers")]
        if text.split_once(['e', 'E']).is_none_or(|(_, power)| !(4..7).contains(&power.len())) {
            // Exponents in the thousands pass too, but are slow to print.
            check!(enhance::bigdecimal::BigDecimal, enhance::bigdecimal::num_bigint::BigInt);
        }
    }

    #[test]
    fn decimal_text_is_an_integer_exactly_when_arithmetic_says_so(
        digits in -99_999_i128..99_999,
        power in -6_i32..8,
    ) {
        let scale = 10_i128.pow(power.unsigned_abs());
        let exact = if power < 0 { (digits % scale == 0).then(|| digits / scale) } else { Some(digits * scale) };
        let expected = exact.and_then(|exact| i32::try_from(exact).ok());
        prop_assert_eq!(loose::<i32>(format!("{digits}e{power}")).ok(), expected);
        prop_assert_eq!(loose::<i32>(format!("{digits}.00E{power}")).ok(), expected);
    }

    #[test]
    fn an_integer_converts_exactly_when_it_fits(wide: i128, shift in 0..128_u32) {
        let integer = wide >> shift;
        prop_assert_eq!(strict::<i16>(integer).ok(), integer.try_into().ok());
        prop_assert_eq!(strict::<u64>(integer).ok(), integer.try_into().ok());
        prop_assert_eq!(loose::<u128>(integer.to_string()).ok(), integer.try_into().ok());
    }

    #[test]
    fn a_float_that_becomes_an_integer_loses_nothing(mantissa: i64, power in -12..70_i32) {
        let float = (mantissa >> 11) as f64 * 2_f64.powi(power);
        match strict::<i128>(float) {
            Ok(integer) => prop_assert_eq!(integer as f64, float),
            Err(_) => prop_assert!(float.fract() != 0.0),
        }
    }

    #[test]
    fn floats_and_durations_survive_an_export(bits: u32, seconds: u64, nanos in 0..1_000_000_000_u32) {
        let float = f32::from_bits(bits);
        prop_assume!(float.is_finite());
        prop_assert_eq!(reloaded::<f32>(float).to_bits(), bits);
        let duration = Duration::new(seconds, nanos);
        prop_assert_eq!(reloaded::<Duration>(duration), duration);
    }

    #[test]
    fn a_file_path_comes_out_absolute_and_clean(text in "(file:)?(\\.\\.|\\.|/|a|%2E){1,10}") {
        if let Ok(path) = strict::<PathBuf>(&text) {
            prop_assert!(path.is_absolute());
            prop_assert!(path.components().all(|part| part != Component::ParentDir));
            let rebuilt: PathBuf = path.components().collect();
            prop_assert_eq!(rebuilt.as_os_str(), path.as_os_str());
        }
    }

    #[test]
    fn a_printed_property_path_parses_back(key in prop_oneof![any::<String>(), "[a.\"\\\\\\[\\]0 \n\u{1}]{0,6}"]) {
        let mut node = node::<Strict<BTreeMap<String, Vec<u8>>>>();
        node.set("value", (&key, [1, 2])).unwrap();
        let error = node.set("value", (&key, [1, 256])).unwrap_err();
        node.set(error.problems()[0].path(), 3).unwrap();
        prop_assert_eq!(&node.value, &BTreeMap::from([(key, vec![1, 3])]));
    }
}
