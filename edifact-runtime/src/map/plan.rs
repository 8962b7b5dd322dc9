//! A shape, laid out for reading: all its routes as one tree that follows the message's table.

use std::ops::Range;

use super::shape::{Field, Shape};
use super::shortcuts::{Direct, Qualifier};
use crate::route::{Cells, DateParts, Level, Start, segment_at};
use crate::spec::{ElementSpec, GroupSpec, SegmentSpec};

#[derive(Debug)]
pub(crate) struct Plan {
    /// The first is the message.
    pub(super) nodes: Vec<Node>,
    /// One for each field on any level. Those of one shape are in a row.
    pub(super) columns: Vec<Column>,
    /// The columns of the message's own fields.
    pub(super) top: Range<usize>,
    pub(super) headers: Vec<(&'static str, Probe)>,
    /// Some path names the trigger of the group that it is relative to.
    pub(super) has_trigger_nodes: bool,
}

/// The occurrences of an entry that some route goes through.
#[derive(Debug)]
pub(super) struct Node {
    pub(super) level: Level,
    /// 0 for the message.
    pub(super) depth: usize,
    pub(super) children: Vec<Child>,
    /// A bit for the index of each of those entries, modulo 64, to rule most segments out quickly.
    pub(super) entries: u64,
    /// The columns that begin anew with each occurrence.
    pub(super) anchored: Vec<usize>,
    /// What is taken from its segment or trigger.
    pub(super) probes: Vec<Probe>,
    /// Something depends on where its occurrences end.
    pub(super) is_followed: bool,
}

#[derive(Debug)]
pub(super) struct Child {
    pub(super) entry: usize,
    pub(super) node: usize,
    /// Set if its only filter is one short code at one place.
    pub(super) qualifier: Option<Qualifier>,
}

#[derive(Debug)]
pub(super) struct Column {
    /// Without its inner shape, whose columns are `inner`.
    pub(super) field: Field,
    pub(super) inner: Range<usize>,
    /// The node whose occurrences those are the fields of.
    pub(super) node: usize,
    /// Its values lie within the occurrence that it is a field of.
    pub(super) is_own: bool,
    /// Some may come after that occurrence has ended.
    pub(super) is_late: bool,
    /// The tag of what its values are looked for in, or nothing for the message.
    pub(super) scope: &'static str,
}

#[derive(Debug)]
pub(super) struct Probe {
    pub(super) column: usize,
    pub(super) cells: Cells,
    pub(super) kind: Kind,
    pub(super) direct: Option<Direct>,
    /// It takes both ends of a range as items of one list.
    pub(super) lists_range: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Value(&'static ElementSpec),
    Date(DateParts),
    Nested,
}

/// What the paths of a shape are relative to.
#[derive(Clone, Default)]
struct Base {
    levels: Vec<Level>,
    /// The node of each level.
    nodes: Vec<usize>,
}

impl Plan {
    /// Without a table, only the paths into headers have routes.
    pub(crate) fn new(shape: &Shape, table: Option<&'static GroupSpec>) -> Self {
        let nodes = vec![Node::new(Level { index: 0, filters: Vec::new() }, 0)];
        let mut plan = Self {
            nodes,
            columns: Vec::new(),
            top: 0..0,
            headers: Vec::new(),
            has_trigger_nodes: false,
        };
        plan.top = plan.add_shape(shape, &Base::default(), table);
        plan
    }

    fn add_shape(
        &mut self,
        shape: &Shape,
        base: &Base,
        table: Option<&'static GroupSpec>,
    ) -> Range<usize> {
        let columns = self.columns.len()..self.columns.len() + shape.fields.len();
        self.columns.extend(shape.fields.iter().map(|field| Column {
            field: Field { inner: None, ..field.clone() },
            inner: 0..0,
            node: 0,
            is_own: true,
            is_late: false,
            scope: "",
        }));
        for (column, field) in columns.clone().zip(&shape.fields) {
            self.add_field(column, field, base, table);
        }
        columns
    }

    fn add_field(
        &mut self,
        column: usize,
        field: &Field,
        base: &Base,
        table: Option<&'static GroupSpec>,
    ) {
        let shared = field.routes.first().map_or(base.levels.len(), |it| it.branch(&base.levels).0);
        let anchor =
            Base { levels: base.levels[..shared].to_vec(), nodes: base.nodes[..shared].to_vec() };
        let scope =
            table.filter(|_| shared > 0).and_then(|table| segment_at(table, &anchor.levels));
        self.nodes[anchor.node()].anchored.push(column);
        self.nodes[anchor.node()].is_followed = true;
        self.columns[column].is_own = shared == base.levels.len();
        self.columns[column].scope = scope.map_or("", |segment| segment.tag);
        for route in &field.routes {
            let (own, mut end) = (route.branch(&base.levels).1, anchor.clone());
            let next = own.first().zip(base.levels.get(shared));
            self.columns[column].is_late |= next.is_some_and(|(own, base)| own.index >= base.index);
            own.iter().for_each(|level| self.descend(&mut end, level));
            let segment = match route.start {
                Start::Header(tag) => SegmentSpec::service(tag),
                _ => table.and_then(|table| segment_at(table, &end.levels)),
            };
            let value = || route.cells.element(segment?).map(Kind::Value);
            let date = || route.cells.date_parts(segment?).map(Kind::Date);
            let nested = field.inner.as_ref().map(|_| Kind::Nested);
            let Some(kind) = nested.or_else(value).or_else(date) else { continue };
            let direct = match kind {
                Kind::Value(element) => Direct::of(field, &route.cells, element),
                Kind::Date(_) | Kind::Nested => None,
            };
            let lists_range = field.is_many() && segment.is_some_and(|it| route.cells.is_range(it));
            let probe = Probe { column, cells: route.cells.clone(), kind, direct, lists_range };
            match route.start {
                Start::Header(tag) => self.headers.push((tag, probe)),
                _ => self.nodes[end.node()].probes.push(probe),
            }
            if let Some(inner) = &field.inner {
                self.columns[column].node = end.node();
                self.nodes[end.node()].is_followed = true;
                self.columns[column].inner = self.add_shape(inner, &end, table);
            }
        }
    }

    fn descend(&mut self, base: &mut Base, level: &Level) {
        let parent = base.node();
        let mut children = self.nodes[parent].children.iter().map(|child| child.node);
        let node =
            children.find(|child| self.nodes[*child].level == *level).unwrap_or(self.nodes.len());
        if node == self.nodes.len() {
            let child = Child { entry: level.index, node, qualifier: Qualifier::of(level) };
            self.nodes[parent].children.push(child);
            self.nodes[parent].is_followed = true;
            self.nodes[parent].entries |= 1 << (level.index % 64);
            self.nodes.push(Node::new(level.clone(), base.levels.len() + 1));
            self.has_trigger_nodes |= level.index == 0;
        }
        base.levels.push(level.clone());
        base.nodes.push(node);
    }
}

impl Node {
    fn new(level: Level, depth: usize) -> Self {
        Self {
            level,
            depth,
            children: Vec::new(),
            entries: 0,
            anchored: Vec::new(),
            probes: Vec::new(),
            is_followed: false,
        }
    }
}

impl Base {
    fn node(&self) -> usize {
        self.nodes.last().copied().unwrap_or(0)
    }
}
