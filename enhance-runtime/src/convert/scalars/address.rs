//! IP and socket addresses. Names are never looked up.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};

use crate::conversion::{Conversion, Raw, Rejection};
use crate::convert::Notation;
use crate::field::role::{self, form};
use crate::schema::{AddressKind, IpVersion, ScalarKind};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq)]
enum Port {
    Wanted,
    Unwanted,
}

/// Names the usual slips, since the standard library only says that the syntax is invalid.
#[cold]
fn not_an_address(text: &str, port: Port) -> Rejection {
    let host = text.rsplit_once(':').map_or(text, |(host, _)| host);
    let is_host_name = host.starts_with(|c: char| c.is_ascii_alphabetic()) && !host.contains(':');
    Rejection::because(
        match (text.parse::<IpAddr>().is_ok(), text.parse::<SocketAddr>().is_ok(), port) {
            (true, _, Port::Wanted) => "it has no port",
            (_, true, Port::Unwanted) => "it has a port",
            (true, _, _) | (_, true, _) => "it is of the other IP version",
            _ if is_host_name => "it is not a numeric address, and host names are not looked up",
            _ => "it is not a well-formed address",
        },
    )
}

macro_rules! addresses {
    ($($address:ty, $port:ident, $placeholder:expr, $version:expr, $example:literal, $accepts:literal;)*) => {$(
        impl Notation for $address {
            type Target = Self;

            fn parse(raw: Raw<'_>, _: &mut Conversion<'_>) -> Result<Self, Rejection> {
                let Raw::Text(text) = raw else { return Err(Rejection::WrongKind) };
                text.trim().parse().map_err(|_| not_an_address(text.trim(), Port::$port))
            }

            fn export(value: &Self) -> Value {
                Value::String(value.to_string())
            }
        }

        scalar_field!(
            $address,
            role::Scalar<Self, form::AlwaysText>,
            ScalarKind::Address(&const { AddressKind {
                version: $version,
                has_port: matches!(Port::$port, Port::Wanted),
                example: $example,
                phrase: $accepts,
            } }),
            $placeholder
        );
        typed_argument!($address);
    )*};
}

addresses! {
    IpAddr, Unwanted, Ipv4Addr::UNSPECIFIED.into(), None, "127.0.0.1",
        "an IP address, such as \"127.0.0.1\" or \"::1\"";
    Ipv4Addr, Unwanted, Self::UNSPECIFIED, Some(IpVersion::V4), "127.0.0.1",
        "an IPv4 address, such as \"127.0.0.1\"";
    Ipv6Addr, Unwanted, Self::UNSPECIFIED, Some(IpVersion::V6), "::1",
        "an IPv6 address, such as \"::1\"";
    SocketAddr, Wanted, (Ipv4Addr::UNSPECIFIED, 0).into(), None, "127.0.0.1:8080",
        "an IP address and a port, such as \"127.0.0.1:8080\" or \"[::1]:8080\"";
    SocketAddrV4, Wanted, Self::new(Ipv4Addr::UNSPECIFIED, 0), Some(IpVersion::V4), "127.0.0.1:8080",
        "an IPv4 address and a port, such as \"127.0.0.1:8080\"";
    SocketAddrV6, Wanted, Self::new(Ipv6Addr::UNSPECIFIED, 0, 0, 0), Some(IpVersion::V6), "[::1]:8080",
        "an IPv6 address and a port, such as \"[::1]:8080\"";
}
