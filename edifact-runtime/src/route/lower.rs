//! From what the resolver found to what the engine matches.

use edifact_dirs::internal as resolved;

use super::Route;

fn borrowed(codes: &[String]) -> Vec<&str> {
    codes.iter().map(String::as_str).collect()
}

impl Route {
    pub(crate) fn of(found: &resolved::Route) -> Self {
        let mut route = match found.start {
            resolved::Start::Base => Self::base(),
            resolved::Start::Root => Self::root(),
            resolved::Start::Header(tag) => Self::header(tag),
        };
        for level in &found.levels {
            route = route.entry(level.index);
            for resolved::Filter { cells, codes, .. } in &level.filters {
                let components = cells.components.clone().unwrap_or(0..1);
                route = route.filter(cells.elements.clone(), components, &borrowed(codes));
            }
        }
        let Some(resolved::Cells { elements, components, guards }) = found.cells.clone() else {
            return route;
        };
        route = match components {
            Some(components) => route.values(elements, components),
            None => route.dates(elements),
        };
        guards.into_iter().fold(route, |route, it| route.guard(it.components, &borrowed(&it.codes)))
    }
}
