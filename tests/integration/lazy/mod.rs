//! Tests of lazy.
