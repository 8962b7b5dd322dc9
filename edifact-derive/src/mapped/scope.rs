//! A struct with paths in each of its releases, with its fixed values there.

use edifact_dirs::internal::{Binder, Route, Set, Wanted, parse_path, parse_set};

use super::releases::Release;
use crate::faults::Faults;
use crate::input::{Setting, Settings};

/// The struct in one release.
pub(super) struct Scope<'r> {
    pub(super) release: &'r Release,
    pub(super) binder: Binder<'r>,
    /// The way to its group or segment, unless it is for the message.
    pub(super) base: Option<Route>,
}

/// A fixed value, with its routes in each scope.
pub(super) struct Fixed {
    pub(super) value: String,
    pub(super) routes: Vec<Vec<Route>>,
}

/// A release in which the struct's own path resolves to `none` has no scope.
pub(super) fn scopes<'r>(
    releases: &'r [Release],
    settings: &Settings,
    faults: &mut Faults,
) -> Vec<Scope<'r>> {
    let whole = releases.iter().map(|release| Scope {
        release,
        binder: Binder::new(&release.table),
        base: None,
    });
    let Some(setting) = settings.get("path") else { return whole.collect() };
    let scopes = parse_path(&setting.value).and_then(|path| {
        let mut scopes = Vec::new();
        for Scope { release, binder, .. } in whole {
            let routes = binder.routes(&path, Wanted::Entry, false).map_err(|miss| miss.message)?;
            let scope =
                |route: Route| Scope { release, binder: binder.within(&route), base: Some(route) };
            scopes.extend(routes.into_iter().map(scope));
        }
        Ok(scopes)
    });
    scopes.map_err(|message| faults.add(setting.span, message)).unwrap_or_default()
}

pub(super) fn fixed(setting: &Setting, scopes: &[Scope<'_>], faults: &mut Faults) -> Option<Fixed> {
    let bound = |set: Set| {
        let routes = scopes.iter().map(|scope| scope.binder.set(&set).map_err(|miss| miss.message));
        Ok(Fixed { routes: routes.collect::<Result<_, String>>()?, value: set.value })
    };
    parse_set(&setting.value)
        .and_then(bound)
        .map_err(|message| faults.add(setting.span, message))
        .ok()
}
