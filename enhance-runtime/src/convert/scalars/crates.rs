//! The main types of `url`, `regex`, `semver` and `camino`, each under its feature.

/// Makes a field type of a scalar that is parsed from a string. `$reason` words a parser's error.
#[cfg(any(feature = "url", feature = "regex", feature = "semver"))]
macro_rules! parsed {
    ($scalar:ty, $placeholder:expr, $reason:expr, $accepts:literal) => {
        impl crate::convert::Notation for $scalar {
            type Target = Self;
            const ACCEPTS: Option<&'static str> = Some($accepts);

            fn parse(
                raw: crate::conversion::Raw<'_>,
                conversion: &mut crate::conversion::Conversion<'_>,
            ) -> Result<Self, crate::conversion::Rejection> {
                let text = <String as crate::convert::Notation>::parse(raw, conversion)?;
                text.parse().map_err(|error| crate::conversion::Rejection::Because($reason(&error)))
            }

            fn export(value: &Self) -> crate::value::Value {
                value.to_string().into()
            }
        }

        scalar_field!(
            $scalar,
            crate::field::role::Scalar<Self, crate::field::role::form::AlwaysText>,
            crate::schema::ScalarKind::Custom(""),
            $placeholder
        );
        typed_argument!($scalar);
    };
}

#[cfg(feature = "url")]
parsed! {
    url::Url, Self::parse("about:blank").expect("a valid URL"), ToString::to_string,
    "an absolute URL, such as \"https://example.com/\""
}

#[cfg(feature = "semver")]
parsed! {
    semver::Version, Self::new(0, 0, 0), ToString::to_string,
    "a semantic version, such as \"1.2.3\""
}

#[cfg(feature = "semver")]
parsed! {
    semver::VersionReq, Self::STAR, ToString::to_string,
    "a version requirement, such as \">=1.2, <2\""
}

#[cfg(feature = "regex")]
parsed! {
    regex::Regex, Self::new("").expect("a valid pattern"), regex_reason,
    "a regular expression, such as \"^[a-z]+$\""
}

#[cfg(feature = "regex")]
parsed! {
    regex::bytes::Regex, Self::new("").expect("a valid pattern"), regex_reason,
    "a regular expression, such as \"^[a-z]+$\""
}

/// The crate draws the pattern on several lines above its reason. Our message has the pattern.
#[cfg(feature = "regex")]
fn regex_reason(error: &regex::Error) -> String {
    let drawing = error.to_string();
    drawing.lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned()
}

#[cfg(feature = "camino")]
mod utf8_path {
    use std::path::PathBuf;

    use camino::{Utf8Path, Utf8PathBuf};

    use crate::argument::Argument;
    use crate::conversion::{Conversion, Raw, Rejection};
    use crate::convert::Notation;
    use crate::data::Data;
    use crate::field::role::{self, form};
    use crate::origin::Origin;
    use crate::schema::ScalarKind;
    use crate::value::Value;

    impl Notation for Utf8PathBuf {
        type Target = Self;

        fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<Self, Rejection> {
            Self::from_path_buf(PathBuf::parse(raw, conversion)?)
                .map_err(|_| Rejection::because("the full path is not UTF-8"))
        }

        fn export(value: &Self) -> Value {
            value.as_std_path().into()
        }
    }

    scalar_field!(Utf8PathBuf, role::Scalar<Self, form::Path>, ScalarKind::Path, Self::new());

    impl Argument for Utf8PathBuf {
        fn into_data(self, origin: &Origin) -> Data {
            self.into_std_path_buf().into_data(origin)
        }
    }

    impl Argument for &Utf8Path {
        fn into_data(self, origin: &Origin) -> Data {
            self.as_std_path().into_data(origin)
        }
    }
}
