//! The service segments, which a message may use without defining them.

use std::sync::{Arc, LazyLock, Mutex};

use crate::diagnostic::Report;
use crate::layout::{Home, Linker, Record};
use crate::model::Tables;
use crate::parse;
use crate::parse::outline::{self, Entry, Kind};
use crate::source::Source;

/// A service segment, for the messages that use it: version 4's, and TXT of the earlier ones.
pub(crate) fn service_segment(tag: &str) -> Option<Arc<Record>> {
    static V3: LazyLock<Mutex<Service>> = LazyLock::new(|| Service::open("service-v3").into());
    static V4: LazyLock<Mutex<Service>> = LazyLock::new(|| Service::open("service-v4-2002").into());
    let (service, version) = match tag {
        "TXT" => (&V3, 3),
        _ if tag.starts_with('U') => (&V4, 4),
        _ => return None,
    };
    let record = service.lock().ok()?.record(tag)?;
    Some(Arc::new(Record { home: Home::Service(version), ..Record::clone(&record) }))
}

pub(super) fn is_service(tag: &str) -> bool {
    service_segment(tag).is_some()
}

/// A built-in table, read entry by entry since most messages need three of its segments. It is
/// not checked here: it has no faults, and an entry for all that it uses.
struct Service {
    unread: Vec<Entry>,
    tables: Tables,
    linker: Linker,
}

impl Service {
    fn open(name: &str) -> Self {
        let source = Source::built_in(edifact_directories::TABLES, name.as_ref());
        let unread: Vec<_> = source.iter().flat_map(outline::of_service_table).collect();
        let headings: Vec<_> =
            unread.iter().map(|entry| (entry.tag.value.clone(), entry.name.clone())).collect();
        Self { unread, tables: Tables::default(), linker: Linker::new(&headings, |_| None) }
    }

    fn record(&mut self, tag: &str) -> Option<Arc<Record>> {
        self.read(tag);
        self.linker.record(&self.tables, false, tag)
    }

    /// Reads an entry with all that it reaches.
    fn read(&mut self, tag: &str) {
        let Some(index) = self.unread.iter().position(|it| it.tag.value == tag) else { return };
        let (entry, report) = (self.unread.swap_remove(index), &mut Report::default());
        if entry.kind == Kind::Element {
            self.tables.elements.insert(tag.to_owned(), parse::element(&entry, report));
            return;
        }
        let table = parse::table(&entry, report);
        table.rows.iter().for_each(|row| self.read(&row.tag.value));
        let batch = &mut self.tables.batch;
        let tables =
            if entry.kind == Kind::Segment { &mut batch.segments } else { &mut batch.composites };
        tables.insert(tag.to_owned(), table);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Directory;

    #[test]
    fn entries_read_one_by_one_are_those_of_the_whole_table() {
        for name in ["service-v3", "service-v4-2002"] {
            let (mut whole, mut service) = (Directory::open(name).unwrap(), Service::open(name));
            for tag in whole.tags().unwrap() {
                assert_eq!(service.record(&tag), whole.record(&tag).unwrap(), "{tag} of {name}");
            }
            assert!(service.unread.is_empty(), "{:?}", service.unread);
        }
    }
}
