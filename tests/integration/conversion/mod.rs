//! Tests of conversion.
