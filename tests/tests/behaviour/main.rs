//! The library as its users see it. One binary, so that it links once.

mod compatibility;
mod contrl;
mod dates;
mod derive;
mod examples;
mod faults_of_io;
mod guides;
mod json;
mod layers;
mod limits;
mod manual;
mod maps;
mod measures;
mod notes;
mod passwords;
mod profiles;
mod properties;
mod releases;
mod rewriting;
#[path = "../schema/mod.rs"]
mod schema;
mod security;
mod structure;
mod tables;
mod text;
mod typed;
mod walk;
mod writing;
