//! The service segments, which a message may use without defining them.

use std::sync::{Arc, Mutex, OnceLock};

use super::Directory;
use crate::diagnostic::{Report, suggestion};
use crate::layout::{Home, Record};
use crate::model::Row;

/// A service segment, for the messages that use it: version 4's, and TXT of the earlier ones.
pub(crate) fn service_segment(tag: &str) -> Option<Arc<Record>> {
    static TABLES: [OnceLock<Mutex<Directory>>; 2] = [OnceLock::new(), OnceLock::new()];
    let (table, name, version) = match tag {
        "TXT" => (&TABLES[0], "service-v3", 3),
        _ if tag.starts_with('U') => (&TABLES[1], "service-v4-2002", 4),
        _ => return None,
    };
    let open = || Directory::open(name).expect("built-in tables are tested");
    let record = table.get_or_init(|| Mutex::new(open())).lock().ok()?.record(tag).ok()??;
    Some(Arc::new(Record { home: Home::Service(version), ..Record::clone(&record) }))
}

/// Reports each segment of a message that is neither `defined` nor a service segment.
pub(super) fn check_segments<'t>(
    rows: &[Row],
    defined: impl Iterator<Item = &'t String> + Clone,
    report: &mut Report,
) {
    for row in
        Row::descendants(rows).into_iter().filter(|r| r.group_number().is_none() && !r.damaged)
    {
        let tag = &row.tag.value;
        if !defined.clone().any(|known| known == tag) && service_segment(tag).is_none() {
            let hint = suggestion(tag, defined.clone().map(String::as_str));
            report.error(&row.tag.origin, format!("unknown segment {tag}{hint}"));
        }
    }
}
