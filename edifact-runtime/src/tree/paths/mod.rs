//! Asking a tree by paths.

mod resolved;
mod set;

use edifact_dirs::internal::Wanted;

use self::set::is_at;
use super::{Group, Leaf, Node, Tree};
use crate::route::{Cells, Level, Route, Start};
use crate::spec::{self, SegmentSpec};
use crate::{Error, IsoDate, Number, Scope, Segment, Temporal, Text, printable};

impl Tree {
    /// As [`Group::get`], and a path may also lead into the headers around it, as `/UNB/0004` does.
    pub fn get(&self, path: &str) -> Result<Option<Text>, Error> {
        only(self.get_all(path)?, path)
    }

    /// The same for [`Group::get_all`].
    pub fn get_all(&self, path: &str) -> Result<Vec<Text>, Error> {
        let headers = [Scope::Interchange, Scope::Group].map(|scope| self.header(scope));
        self.body.values(path, &headers.into_iter().flatten().collect::<Vec<_>>())
    }
}

impl Group {
    /// The value at a path such as `NAD[BY]/3039`, if there is one. A number has a point, and a
    /// date is in ISO 8601. This fails if the path does not work in the table, or has several values.
    pub fn get(&self, path: &str) -> Result<Option<Text>, Error> {
        only(self.get_all(path)?, path)
    }

    /// All values at a path.
    pub fn get_all(&self, path: &str) -> Result<Vec<Text>, Error> {
        self.values(path, &[])
    }

    /// Sets the value at a path, and adds the groups, segments and qualifiers that it needs. An
    /// empty value removes the one that is there. This fails, and changes nothing, if the path leads
    /// through several occurrences.
    pub fn set(&mut self, path: &str, value: &str) -> Result<(), Error> {
        let routes = resolved::routes(self.node(), path, Wanted::Any)?;
        with_route(&routes, path, value, |route| set::in_group(self, route, value))
    }

    /// The groups or segments at a path such as `LIN`.
    pub fn each(&self, path: &str) -> Result<Vec<&Node>, Error> {
        let routes = resolved::routes(self.node(), path, Wanted::Entry)?;
        Ok(routes.iter().flat_map(|route| self.nodes_at(&route.levels)).collect())
    }

    /// The same, to change.
    pub fn each_mut(&mut self, path: &str) -> Result<Vec<&mut Node>, Error> {
        let routes = resolved::routes(self.node(), path, Wanted::Entry)?;
        Ok(routes.first().map(|route| self.nodes_at_mut(&route.levels)).unwrap_or_default())
    }

    fn node(&self) -> Option<spec::Node> {
        self.message.map(spec::Node::Message).or(self.table().map(spec::Node::Group))
    }

    fn values(&self, path: &str, headers: &[Segment<'_>]) -> Result<Vec<Text>, Error> {
        let mut values = Vec::new();
        for Route { start, levels, cells } in
            resolved::routes(self.node(), path, Wanted::Any)?.iter()
        {
            if let Start::Header(tag) = *start {
                let mut headers = headers.iter().copied().chain(self.trigger().map(Leaf::segment));
                let header =
                    headers.find(|header| header.tag() == tag).zip(SegmentSpec::service(tag));
                header.map_or(Ok(()), |(header, spec)| take(header, spec, cells, &mut values))?;
                continue;
            }
            let nodes = if levels.is_empty() {
                self.nodes().iter().take(1).collect()
            } else {
                self.nodes_at(levels)
            };
            for leaf in nodes.into_iter().filter_map(Node::first) {
                leaf.spec()
                    .map_or(Ok(()), |spec| take(leaf.segment(), spec, cells, &mut values))?;
            }
        }
        Ok(values)
    }

    fn nodes_at(&self, levels: &[Level]) -> Vec<&Node> {
        let Some((level, rest)) = levels.split_first() else { return Vec::new() };
        let nodes = self.nodes().iter().filter(|node| is_at(node, self.table(), level));
        nodes
            .flat_map(|node| match node {
                Node::Group(group) if !rest.is_empty() => group.nodes_at(rest),
                _ => vec![node],
            })
            .collect()
    }

    fn nodes_at_mut(&mut self, levels: &[Level]) -> Vec<&mut Node> {
        let (table, Some((level, rest))) = (self.table(), levels.split_first()) else {
            return Vec::new();
        };
        let nodes = self.nodes_mut().iter_mut().filter(|node| is_at(node, table, level));
        if rest.is_empty() {
            return nodes.collect();
        }
        nodes
            .flat_map(|node| {
                if let Node::Group(group) = node { group.nodes_at_mut(rest) } else { Vec::new() }
            })
            .collect()
    }
}

/// A tag is a segment in one release and opens a group in another. These work for both.
impl Node {
    /// As [`Group::get`].
    pub fn get(&self, path: &str) -> Result<Option<Text>, Error> {
        only(self.get_all(path)?, path)
    }

    /// As [`Group::get_all`].
    pub fn get_all(&self, path: &str) -> Result<Vec<Text>, Error> {
        let leaf = match self {
            Self::Group(group) => return group.get_all(path),
            Self::Segment(leaf) => leaf,
        };
        let (routes, mut values) = (
            resolved::routes(leaf.spec().map(spec::Node::Segment), path, Wanted::Any)?,
            Vec::new(),
        );
        for (route, spec) in routes.iter().zip(leaf.spec()) {
            take(leaf.segment(), spec, &route.cells, &mut values)?;
        }
        Ok(values)
    }

    /// As [`Group::set`].
    pub fn set(&mut self, path: &str, value: &str) -> Result<(), Error> {
        match self {
            Self::Group(group) => group.set(path, value),
            Self::Segment(leaf) => {
                let routes =
                    resolved::routes(leaf.spec().map(spec::Node::Segment), path, Wanted::Any)?;
                with_route(&routes, path, value, |route| set::in_leaf(leaf, &route.cells, value))
            }
        }
    }

    /// As [`Group::each`]. A segment holds nothing, so only a path with `| none` works there.
    pub fn each(&self, path: &str) -> Result<Vec<&Self>, Error> {
        match self {
            Self::Group(group) => group.each(path),
            Self::Segment(leaf) => nothing_in(leaf, path),
        }
    }

    /// The same, to change.
    pub fn each_mut(&mut self, path: &str) -> Result<Vec<&mut Self>, Error> {
        match self {
            Self::Group(group) => group.each_mut(path),
            Self::Segment(leaf) => nothing_in(leaf, path),
        }
    }
}

fn nothing_in<T>(leaf: &Leaf, path: &str) -> Result<Vec<T>, Error> {
    resolved::routes(leaf.spec().map(spec::Node::Segment), path, Wanted::Entry).map(|_| Vec::new())
}

fn take(
    segment: Segment<'_>,
    spec: &SegmentSpec,
    cells: &Cells,
    values: &mut Vec<Text>,
) -> Result<(), Error> {
    let (mut outcome, is_number) = (Ok(()), cells.element(spec).is_some_and(|it| it.is_number()));
    match cells.date_parts(spec) {
        Some(parts) => cells.each_date(parts, segment, |spot, value, code| {
            match IsoDate::parse_qualified(segment.value(spot.element.unwrap_or(0), 0), value, code)
            {
                Ok(date) => values.push(date.as_str().into()),
                Err(error) => outcome = Err(Error::other(printable(&error.to_string()))),
            }
        }),
        None => cells.each(segment, |_, value| {
            let number = value.parse::<Number>().ok().filter(|_| is_number);
            values.push(number.map_or_else(|| value.into(), Text::from));
        }),
    }
    outcome
}

fn only(mut values: Vec<Text>, path: &str) -> Result<Option<Text>, Error> {
    match values.len() {
        ..=1 => Ok(values.pop()),
        count => Err(Error::other(format!(
            "`{}` has {count} values; add a qualifier, or use `get_all`",
            printable(path)
        ))),
    }
}

fn with_route(
    routes: &[Route],
    path: &str,
    value: &str,
    set: impl FnOnce(&Route) -> Result<(), set::Refusal>,
) -> Result<(), Error> {
    let outcome = match routes {
        [route] => set(route),
        [] if value.is_empty() => Ok(()),
        [] => Err("this release has no place for it".to_owned()),
        _ => Err("it names several places".to_owned()),
    };
    outcome.map_err(|reason| Error::other(printable(&format!("`{path}` cannot be set: {reason}"))))
}
