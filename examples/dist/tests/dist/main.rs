//! Runs the built `dist` as a user would.

mod app;
mod archive;
mod commands;
mod mistakes;
mod project;
mod settings;
mod tasks;
mod workspace;
