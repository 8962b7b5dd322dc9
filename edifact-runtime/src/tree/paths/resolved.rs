//! The paths that trees have been asked for, so that each is resolved once.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use edifact_core::internal::layout_of;
use edifact_dirs::internal::{Binder, Record, Wanted, parse_path};

use crate::route::Route;
use crate::spec::Node;
use crate::{Error, printable};

/// Paths kept for one table. A program may make up any number of them.
const MOST_PATHS: usize = 1000;

struct Table {
    layout: Record,
    /// Those to values, and those to groups and segments.
    routes: [HashMap<String, Rc<[Route]>>; 2],
}

thread_local! {
    /// By the address of the spec, which lives as long as the process.
    static TABLES: RefCell<HashMap<(usize, u8), Table>> = RefCell::default();
}

pub(super) fn routes(
    table: Option<Node>,
    path: &str,
    wanted: Wanted,
) -> Result<Rc<[Route]>, Error> {
    let lacking = || {
        format!(
            "`{}` needs a table, and this has none: give the reader directories",
            printable(path)
        )
    };
    let table = table.ok_or_else(|| Error::other(lacking()))?;
    let key = match table {
        Node::Segment(spec) => (std::ptr::from_ref(spec).addr(), 0),
        Node::Group(spec) => (std::ptr::from_ref(spec).addr(), 1),
        Node::Message(spec) => (std::ptr::from_ref(spec).addr(), 2),
    };
    TABLES.with_borrow_mut(|tables| {
        let new = || Table { layout: layout_of(table), routes: Default::default() };
        let Table { layout, routes } = tables.entry(key).or_insert_with(new);
        let known = &mut routes[usize::from(wanted == Wanted::Entry)];
        if let Some(routes) = known.get(path) {
            return Ok(routes.clone());
        }
        let found =
            Binder::new(layout).routes(&parse_path(path).map_err(Error::other)?, wanted, false);
        let found: Rc<[Route]> =
            found.map_err(|miss| Error::other(miss.message))?.iter().map(Route::of).collect();
        if known.len() == MOST_PATHS {
            known.clear();
        }
        known.insert(path.to_owned(), found.clone());
        Ok(found)
    })
}
