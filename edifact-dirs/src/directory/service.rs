//! The service segments, which a message may use without defining them.

use std::sync::{Arc, Mutex, OnceLock};

use super::table_file;
use crate::diagnostic::Report;
use crate::layout::{Home, Linker, Record};
use crate::model::Tables;
use crate::source::{Limits, Source};

/// A service segment, for the messages that use it: version 4's, and TXT of the earlier ones.
pub(crate) fn service_segment(tag: &str) -> Option<Arc<Record>> {
    static TABLES: [OnceLock<Mutex<(Linker, Tables)>>; 2] = [OnceLock::new(), OnceLock::new()];
    let (table, name, version) = match tag {
        "TXT" => (&TABLES[0], "service-v3", 3),
        _ if tag.starts_with('U') => (&TABLES[1], "service-v4-2002", 4),
        _ => return None,
    };
    let (linker, tables) = &mut *table.get_or_init(|| Mutex::new(open(name))).lock().ok()?;
    let record = linker.record(tables, false, tag)?;
    Some(Arc::new(Record { home: Home::Service(version), ..Record::clone(&record) }))
}

pub(super) fn is_service(tag: &str) -> bool {
    service_segment(tag).is_some()
}

/// These tables define all that they use.
fn open(name: &str) -> (Linker, Tables) {
    let sources = Source::built_in(edifact_directories::TABLES, name.as_ref());
    let (limits, report) = (Limits::default(), &mut Report::default());
    let tables = table_file::read(sources.as_slice(), None, |_| false, limits, report);
    (Linker::new(&tables.headings(), |_| None), tables)
}
