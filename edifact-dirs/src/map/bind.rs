//! Tying a map's paths to one release, and checking that each suits its field.

use crate::layout::{Kind, Record};
use crate::model::map::{Form, MapField, Set, Shape};
use crate::model::path::{Choice, Path, Prefix, Step};
use crate::path::{Cells, Miss, Resolver, Route, Start};

/// What a field needs at the end of its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// A data element or a date.
    Any,
    /// A data element.
    Value,
    /// A segment or a composite with a date and its format code.
    Date,
    /// A group or a segment.
    Entry,
}

/// A field in one release.
#[derive(Clone, Debug)]
pub struct Bound {
    /// None for `none`. The cells of a value have components, and those of a date have none.
    pub routes: Vec<Route>,
    /// The fields within it.
    pub inner: Option<BoundShape>,
}

/// A [`Shape`] in one release, in the same order.
#[derive(Clone, Debug, Default)]
pub struct BoundShape {
    /// One for each field.
    pub fields: Vec<Bound>,
    /// The routes of each fixed value.
    pub sets: Vec<Vec<Route>>,
}

/// Resolves the paths of one shape.
#[derive(Clone, Debug)]
pub struct Binder<'t> {
    table: &'t Record,
    /// The indices of the group or segment that paths are relative to.
    base: Vec<usize>,
}

impl<'t> Binder<'t> {
    /// For paths from the top of `table`.
    pub fn new(table: &'t Record) -> Self {
        Self { table, base: Vec::new() }
    }

    /// For paths that are relative to the end of one of its own routes.
    pub fn within(&self, route: &Route) -> Self {
        let above = if route.start == Start::Base { &self.base[..] } else { &[] };
        let own = route.levels.iter().map(|level| level.index);
        Self { table: self.table, base: above.iter().copied().chain(own).collect() }
    }

    /// The indices of what paths are relative to.
    pub fn base(&self) -> &[usize] {
        &self.base
    }

    /// Such as `INVOIC D96A`.
    pub fn title(&self) -> String {
        match &self.table.kind {
            Kind::Message(id) if id.version == "D" => format!("{} D{}", self.table.tag, id.release),
            Kind::Message(id) if !id.version.is_empty() => {
                format!("{} {}:{}", self.table.tag, id.version, id.release)
            }
            _ => self.table.tag.clone(),
        }
    }

    /// Binds all fields. Those that miss get no routes.
    pub fn shape(&self, shape: &Shape, misses: &mut Vec<Miss>) -> BoundShape {
        let fields = shape.fields.iter().map(|field| self.field(field, misses)).collect();
        let set = |set| self.set(set).map_err(|miss| misses.push(miss)).unwrap_or_default();
        BoundShape { fields, sets: shape.sets.iter().map(set).collect() }
    }

    fn field(&self, field: &MapField, misses: &mut Vec<Miss>) -> Bound {
        let wanted = match field.form {
            Form::Any | Form::Text => Wanted::Any,
            Form::Number => Wanted::Value,
            Form::Date(_) => Wanted::Date,
            Form::Nested(_) => Wanted::Entry,
        };
        let routes = self.routes(&field.path, wanted, field.is_required);
        let routes =
            routes.and_then(|it| if field.is_sent { self.sent(&field.path, it) } else { Ok(it) });
        let routes = routes.map_err(|miss| misses.push(miss)).unwrap_or_default();
        let inner = routes.first().zip(field.inner());
        Bound { inner: inner.map(|(route, shape)| self.within(route).shape(shape, misses)), routes }
    }

    /// The routes of a field with `send`, if they lead where that has a meaning.
    pub fn sent(&self, path: &Choice, routes: Vec<Route>) -> Result<Vec<Route>, Miss> {
        let problem = |route: &Route| match route.start {
            Start::Header("UNB" | "UNG" | "UIB") => is_writers(route).then_some(WRITERS),
            _ => Some("`send` goes with a path into the UNB or UNG; all others are written anyway"),
        };
        match routes.iter().find_map(problem) {
            Some(problem) => Err(self.refusal(path, Miss::new(&path.origin, problem))),
            None => Ok(routes),
        }
    }

    /// The routes of a fixed value.
    pub fn set(&self, set: &Set) -> Result<Vec<Route>, Miss> {
        let routes = self.routes(&set.path, Wanted::Value, false)?;
        let problem = |route: &Route| {
            let element = route.cells.as_ref()?.element(&route.segment)?;
            let (tag, format) = (&element.tag, element.format);
            match route.start {
                Start::Header("UNH" | "UIH") if ["0065", "0052", "0054"].contains(&&**tag) => {
                    Some("the message's type and release are set for you".to_owned())
                }
                Start::Header("UNB" | "UNG" | "UIB") if is_writers(route) => {
                    Some(WRITERS.to_owned())
                }
                _ => format
                    .too_long(std::slice::from_ref(&set.value))
                    .map(|value| format!("{value} is too long for {tag}, which is {format}")),
            }
        };
        match routes.iter().find_map(problem) {
            Some(problem) => Err(self.refusal(&set.path, Miss::new(&set.path.origin, problem))),
            None => Ok(routes),
        }
    }

    /// The routes of a path, if they end in what is `wanted`. A refusal quotes the path.
    pub fn routes(
        &self,
        path: &Choice,
        wanted: Wanted,
        is_required: bool,
    ) -> Result<Vec<Route>, Miss> {
        let refuse = |problem: String| self.refusal(path, Miss::new(&path.origin, problem));
        let routes = self.resolver().resolve(path).map_err(|miss| self.refusal(path, miss))?;
        if routes.is_empty() && is_required {
            return Err(refuse(
                "it resolves to `none` there, so its field cannot be required".into(),
            ));
        } else if wanted == Wanted::Entry
            && path.paths.iter().any(|it| it.prefix == Prefix::Anywhere)
        {
            return Err(refuse(
                "`*/` names several places, and fields need one to be relative to".into(),
            ));
        }
        let fitted = |route: Route| {
            let cells =
                ending(&route, wanted).ok_or_else(|| refuse(self.misfit(path, &route, wanted)))?;
            Ok(Route { cells, ..without_trigger(route) })
        };
        routes.into_iter().map(fitted).collect()
    }

    /// Whether the path names a data element, or else perhaps a date. `None` if it names nothing.
    pub fn kind(&self, path: &Choice) -> Option<Wanted> {
        let routes = path.paths.iter().find_map(|path| self.resolver().routes(path).ok())?;
        let kinds = [Wanted::Value, Wanted::Date, Wanted::Entry];
        kinds.into_iter().find(|kind| ending(&routes[0], *kind).is_some())
    }

    /// A shorter or longer path that ends in what is `wanted`.
    pub fn nearest(&self, choice: &Choice, route: &Route, wanted: Wanted) -> Option<String> {
        let path = choice.paths.iter().find(|path| self.resolver().routes(path).is_ok())?;
        self.nearest_fit(path, route, wanted).map(|path| path.to_string())
    }

    /// Says that the path names something else than is `wanted`, with the nearest that does not.
    fn misfit(&self, choice: &Choice, route: &Route, wanted: Wanted) -> String {
        let (segment, cells) = (&route.segment, route.cells.as_ref());
        let named = match (cells, cells.and_then(|cells| cells.element(segment))) {
            (_, Some(element)) => format!("the data element {}", element.tag),
            (Some(cells), _) => {
                format!("the composite {}", segment.fields[cells.elements.start].tag())
            }
            _ => format!("all of {}", segment.tag),
        };
        let needed = match wanted {
            Wanted::Any | Wanted::Value => "one data element",
            Wanted::Date => "a date with its format code",
            Wanted::Entry => "a group or a segment",
        };
        let nearest = self.nearest(choice, route, wanted);
        let hint = nearest.map(|path| format!("; the nearest path that works is `{path}`"));
        format!("it names {named}, and its field needs {needed}{}", hint.unwrap_or_default())
    }

    fn nearest_fit(&self, path: &Path, route: &Route, wanted: Wanted) -> Option<Path> {
        let with = |steps: Vec<Step>| Path { steps, ..path.clone() };
        let step = |tag: &str| Step::plain(tag, &path.origin);
        let shorter = (1..path.steps.len()).rev().map(|length| with(path.steps[..length].to_vec()));
        let fields = route.segment.fields.iter();
        let fields =
            fields.flat_map(|it| it.record().map_or(std::slice::from_ref(it), |it| &it.fields));
        // The first value is mostly the qualifier, and codes are seldom what is looked for.
        let (coded, plain): (Vec<_>, Vec<_>) = fields.partition(|field| {
            matches!(&field.content, crate::layout::Content::Element(it) if it.format.length <= 3)
        });
        let longer = plain
            .into_iter()
            .chain(coded)
            .map(|it| with([&path.steps[..], &[step(it.tag())]].concat()));
        let dated = [
            with([&path.steps[..], &[step("DTM")]].concat()),
            Path { prefix: Prefix::None, ..with(vec![step("DTM")]) },
        ];
        let fits = |path: &Path| {
            self.resolver().routes(path).is_ok_and(|routes| ending(&routes[0], wanted).is_some())
        };
        shorter.chain(longer).chain(dated).find(fits)
    }

    fn resolver(&self) -> Resolver<'_> {
        Resolver::new(self.table).relative_to(&self.base)
    }

    fn refusal(&self, path: &Choice, miss: Miss) -> Miss {
        let verb = if miss.is_ambiguous { "is ambiguous" } else { "does not work" };
        Miss { message: format!("`{path}` {verb} in {}: {}", self.title(), miss.message), ..miss }
    }
}

const WRITERS: &str = "references, dates, the syntax and all of a UIB are the writer's to give";

/// Whether a route into the envelope ends at one of those.
fn is_writers(route: &Route) -> bool {
    let item = route.cells.as_ref().map(|cells| route.segment.fields[cells.elements.start].tag());
    route.start == Start::Header("UIB") || matches!(item, Some("S001" | "S004" | "0020" | "0048"))
}

/// The cells that a route comes to if it ends in what is `wanted`.
fn ending(route: &Route, wanted: Wanted) -> Option<Option<Cells>> {
    let value = || {
        let cells = route.cells.clone().filter(|cells| cells.element(&route.segment).is_some())?;
        Some(Cells { components: cells.components.clone().or(Some(0..1)), ..cells })
    };
    match wanted {
        Wanted::Any => value().or_else(|| date(route)).map(Some),
        Wanted::Value => value().map(Some),
        Wanted::Date => date(route).map(Some),
        Wanted::Entry => {
            (route.cells.is_none() && !matches!(route.start, Start::Header(_))).then_some(None)
        }
    }
}

/// The composite with a date and its format code, or a header's with a date and a time.
fn date(route: &Route) -> Option<Cells> {
    let fields = &route.segment.fields;
    let is_date = |index: &usize| {
        let has = |tag| {
            fields[*index].record().is_some_and(|it| it.fields.iter().any(|it| it.tag() == tag))
        };
        (has("2380") && has("2379")) || (has("0017") && has("0019"))
    };
    if let Some(cells) = &route.cells {
        return (cells.components.is_none() && is_date(&cells.elements.start))
            .then(|| cells.clone());
    }
    // A segment stands for a date only if that is what it is about.
    let index = Some(0).filter(|first| *first < fields.len()).filter(is_date)?;
    let row = fields.iter().take_while(|field| field.tag() == fields[index].tag()).count();
    Some(Cells { elements: index..index + row, components: None, guards: Vec::new() })
}

/// `SG2/NAD` occurs exactly when `SG2` does, so the engine needs only the group.
fn without_trigger(mut route: Route) -> Route {
    if let [.., group, trigger] = &mut route.levels[..]
        && trigger.index == 0
    {
        group.filters.append(&mut trigger.filters);
        route.levels.pop();
    }
    route
}
