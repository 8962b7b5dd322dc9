//! Reads and checks EDIFACT directory tables, and generates Rust types from them.
//!
//! Most programs need only `edifact-runtime`, whose macros call this crate. Use it directly to
//! generate from a build script with [`Generator`], or to inspect a [`Directory`].
//!
//! Data flows one way: `source` → `parse` → `model` → `check` → `layout` → `directory` →
//! `path` → `overlay` or `map` → `emit`, `view` or `sample`.

mod check;
mod diagnostic;
mod directory;
mod emit;
mod generator;
mod import;
mod layout;
mod map;
mod model;
mod overlay;
mod parse;
mod path;
mod profile;
mod rulebook;
mod sample;
mod source;
mod store;
mod text;
mod view;

pub use diagnostic::{Diagnostic, Error};
pub use directory::Directory;
pub use generator::Generator;
pub use import::Import;
pub use profile::Profile;
pub use sample::{DraftSegment, Drafts, Size};
pub use source::Limits;

/// For the other crates of this toolkit, which are released in step with this one.
/// Nothing here is stable.
#[doc(hidden)]
pub mod internal {
    pub use crate::check::{
        composite as check_composite, entries as check_entries, segment as check_segment,
    };
    pub use crate::diagnostic::{Origin, Report, origin_of, suggestion};
    pub use crate::directory::is_release_name;
    pub use crate::emit::mapped::{message_spec, route as route_tokens};
    pub use crate::emit::{Binding, Cardinality, Specs, access_impls};
    pub use crate::generator::{
        built_in_specs, built_in_types, generate_with_losses, macro_items, with_command,
    };
    pub use crate::layout::{
        Constraint, Content, Demand, Element, Envelope, Field, Home, Kind, Note, Record, Target,
        Test, notes_of,
    };
    pub use crate::map::{Binder, Bound, BoundShape, MapFile, StructOptions, Wanted};
    pub use crate::model::map::{Form, MapField, Set, Several, Shape};
    pub use crate::model::path::Choice;
    pub use crate::model::{
        Class, Code, Dependency, Format, Identifier, Located, MAX_ENTRIES, Row, Table,
        is_composite_tag, is_element_tag, is_message_type, is_segment_tag, same_position,
    };
    pub use crate::model::{Note as WrittenNote, profile::Numbers};
    pub use crate::parse::map::{assignment as parse_set, column};
    pub use crate::parse::{note as parse_note, single_choice as parse_path};
    pub use crate::path::{Cells, Filter, Guard, Level, Miss, Resolver, Route, Start};
    pub use crate::source::{Destination, is_built_in};
    pub use crate::store::Store;
}
