//! Tests that cover several macros, or that share the generator of random input.

mod generator;
mod option_tables;
mod random_items;
mod random_models;
mod random_rules;
