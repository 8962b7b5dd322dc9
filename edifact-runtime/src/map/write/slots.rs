//! Which fields share an occurrence, which have their own, and where a map leaves that open.
//!
//! A *site* is a kind of occurrence, such as the lines or the buyer. Its *slots* hold the
//! occurrences within it, and every step of every field leads into one slot.

use std::collections::BTreeMap;

use super::fixed::is_code;
use super::layout::{Layout, Site, Slot};
use super::overlap::{covers, exclude, implies, overlap};
use super::refusal::{Cause, Refusal};
use super::way::{Column, Opening, Step};
use crate::map::shape::Several;
use crate::route::{Cells, Filter};

/// The triggers of groups that each stand for one item. To put two values into the same one says
/// that they are about the same line, allowance or tax.
const ITEMS: [&str; 10] = ["ALC", "CNI", "CPS", "DOC", "EQD", "GID", "IDE", "LIN", "SEQ", "TAX"];

fn is_item(step: &Step) -> bool {
    step.entry.max > 1 && ITEMS.contains(&step.entry.trigger.tag)
}

/// The fields that take the same step, on the way to being a slot.
#[derive(Clone)]
struct Claim {
    /// The fields whose own paths have the step.
    owners: Vec<usize>,
    /// Those, and the fields within them that go the same way.
    members: Vec<usize>,
    filters: Vec<Filter>,
    /// Its only owner is a list that makes several.
    repeats: bool,
    picks_from: Option<usize>,
}

impl Layout {
    /// Lays out the site that the `members` have reached after `depth` steps. Returns its index.
    pub(super) fn add_site(&mut self, depth: usize, members: Vec<usize>) -> usize {
        let (site, mut ending) = (self.sites.len(), Vec::new());
        self.sites.push(Site::default());
        let mut entries: BTreeMap<usize, BTreeMap<usize, Vec<usize>>> = BTreeMap::new();
        for member in members {
            match self.columns[member].way.steps.get(depth) {
                Some(step) => {
                    let owners = entries.entry(step.level.index).or_default();
                    owners.entry(step.owner).or_default().push(member);
                }
                None => ending.extend(self.columns[member].inner.is_none().then_some(member)),
            }
        }
        self.compare_composites(depth, &ending);
        for (entry, owners) in entries {
            let claims = self.claims(depth, owners);
            let claims = self.reconciled(depth, claims);
            self.add_slots(site, entry, depth, &claims);
        }
        site
    }

    /// One claim for each list that makes several, and one for each qualifier of the other fields.
    fn claims(&mut self, depth: usize, owners: BTreeMap<usize, Vec<usize>>) -> Vec<Claim> {
        let mut all: Vec<usize> = owners.keys().copied().collect();
        all.sort_by_key(|owner| self.columns[*owner].rank);
        let mut claims: Vec<Claim> = Vec::new();
        for &owner in &all {
            let members = owners[&owner].clone();
            let opening = self.opening(owner, depth, &members, &all);
            self.columns[owner].way.steps[depth].opening = opening;
            let (filters, repeats) = (self.filters(owner, depth), opening != Opening::Never);
            let is_only = self.columns[owner].way.steps[depth].entry.max == 1;
            let is_same = |it: &&mut Claim| {
                is_only || (implies(&it.filters, &filters) && implies(&filters, &it.filters))
            };
            let claim = Claim {
                owners: vec![owner],
                members,
                filters: filters.clone(),
                repeats,
                picks_from: None,
            };
            match claims.iter_mut().filter(|it| !it.repeats && !repeats).find(is_same) {
                Some(same) => same.absorb(claim),
                None => claims.push(claim),
            }
        }
        claims
    }

    /// The qualifiers of a step. A row that has none may give itself one with a fixed value.
    fn filters(&self, owner: usize, depth: usize) -> Vec<Filter> {
        let way = &self.columns[owner].way;
        let mut filters = way.steps[depth].level.filters.clone();
        let first = Cells { elements: 0..1, components: Some(0..1), guards: Vec::new() };
        let fills = |it: &Column| it.way.ends_at(&way.steps) && it.way.cells.shares_places(&first);
        let inner = self.columns[owner].inner.clone().filter(|_| way.steps.len() == depth + 1);
        if filters.is_empty() && inner.is_some_and(|inner| !self.columns[inner].iter().any(fills)) {
            let own = self.fixed.iter().filter(|it| it.parent == Some(owner));
            let set =
                own.into_iter().find(|it| it.way.ends_at(&way.steps) && it.way.cells == first);
            filters.extend(set.map(|it| Filter { cells: first, codes: vec![it.value.clone()] }));
        }
        filters
    }

    /// Whether the items of a list get occurrences of their own at this step.
    fn opening(&self, owner: usize, depth: usize, members: &[usize], others: &[usize]) -> Opening {
        let column = &self.columns[owner];
        let (step, below) = (&column.way.steps[depth], &column.way.steps[depth + 1..]);
        let has_no_room_below = !column.is_in_row() && below.iter().all(|it| it.entry.max == 1);
        let is_key =
            |member: &usize| *member != owner && self.columns[*member].way.anchor == depth + 1;
        match () {
            () if !column.is_list() || step.entry.max == 1 => Opening::Never,
            () if below.is_empty() && !column.is_in_row() => Opening::Always,
            () if self.is_single(owner, depth, others) => Opening::Never,
            () if members.iter().any(is_key) => Opening::ByKey,
            () if has_no_room_below || is_item(step) => Opening::Always,
            () => Opening::Never,
        }
    }

    /// Whether the map says that a step of `owner` has one occurrence: its number is fixed, or one
    /// of the `others` takes it as a whole or has a value in its trigger, and would refuse a second.
    fn is_single(&self, owner: usize, depth: usize, others: &[usize]) -> bool {
        let steps = &self.columns[owner].way.steps[..=depth];
        // Of several items, just one may have some other value, and so pass for the only one.
        let is_in_each = |other: &Column| {
            other.inner.is_some()
                || other.way.cells.single() == Some((0, 0))
                || !is_item(&steps[depth])
        };
        let takes_one = |other: &Column| {
            other.field.several == Several::Refused
                && is_in_each(other)
                && other.way.steps.len() == depth + 1
                && implies(&steps[depth].level.filters, &other.way.steps[depth].level.filters)
        };
        self.has_fixed_number(steps) || others.iter().any(|other| takes_one(&self.columns[*other]))
    }

    /// Whether a qualifier or a fixed value gives the last step what tells one occurrence from the
    /// next, as 1082 does in LIN.
    fn has_fixed_number(&self, steps: &[Step]) -> bool {
        let Some(Step { level, entry, .. }) = steps.last() else { return false };
        let is_number =
            |cells: &Cells| cells.single() == Some((0, 0)) && !is_code(cells, entry.trigger);
        level.filters.iter().any(|it| it.codes.len() == 1 && is_number(&it.cells))
            || self.fixed.iter().any(|it| it.way.ends_at(steps) && is_number(&it.way.cells))
    }

    /// Settles what becomes of claims that can name the same occurrence.
    fn reconciled(&mut self, depth: usize, mut claims: Vec<Claim>) -> Vec<Claim> {
        let mut index = 0;
        while let Some(claim) = claims.get(index) {
            // A value beside just one more exact path to its segment means the same occurrence.
            let exact = self.more_exact(claim, &claims);
            let mut columns = claim.members.iter().map(|member| &self.columns[*member]);
            let is_value = columns.all(|it| !it.is_list() && it.way.steps.len() == depth + 1);
            match exact[..] {
                [only] if is_value && !claims[only].repeats => {
                    let vague = claims.remove(index);
                    claims[only - usize::from(only > index)].absorb(vague);
                }
                _ => index += 1,
            }
        }
        for index in 0..claims.len() {
            match self.judge(depth, index, &claims) {
                Ok(list) => claims[index].picks_from = list,
                Err(refusal) => self.refusals.push(refusal),
            }
        }
        claims
    }

    fn more_exact(&self, claim: &Claim, claims: &[Claim]) -> Vec<usize> {
        let is_exact = |it: &Claim| {
            covers(&claim.filters, &it.filters) && !implies(&claim.filters, &it.filters)
        };
        (0..claims.len()).filter(|other| is_exact(&claims[*other])).collect()
    }

    /// Refuses a claim whose occurrence the map leaves open. One may pick an item of a list.
    fn judge(
        &self,
        depth: usize,
        index: usize,
        claims: &[Claim],
    ) -> Result<Option<usize>, Refusal> {
        let claim = &claims[index];
        let refuse = |cause, column, other| Err(Refusal { cause, depth, column, other });
        let meets = |it: &usize| *it != index && overlap(&claim.filters, &claims[*it].filters);
        let lists: Vec<usize> =
            (0..claims.len()).filter(meets).filter(|it| claims[*it].repeats).collect();
        let (first, exact) = (claim.owners[0], self.more_exact(claim, claims));
        if claim.repeats {
            // An occurrence that passes the qualifiers of both would be an item of both.
            let may_share = |it: &&Claim| it.repeats && !exclude(&claim.filters, &it.filters);
            let earlier = claims[..index].iter().find(may_share);
            return earlier.map_or(Ok(None), |it| refuse(Cause::Repeated, first, it.owners[0]));
        } else if let Some(other) = exact.first() {
            return refuse(Cause::Unqualified, first, claims[*other].owners[0]);
        }
        // The lines of a name do not say that there are several parties, but any other list may.
        let is_of_lines = |it: &Column| {
            !claim.filters.is_empty()
                && it.way.steps.len() == depth + 1
                && it.way.cells.elements.len() == 1
        };
        let mut own_lists = claim.owners.iter().copied().filter(|it| self.columns[*it].is_list());
        let may_repeat = !own_lists.clone().all(|it| is_of_lines(&self.columns[it]))
            && self.columns[first].way.steps[depth].entry.max > 1
            && !self.is_single(first, depth, &claim.owners);
        match (&lists[..], own_lists.next().zip(own_lists.next())) {
            ([], Some((one, other))) if may_repeat => refuse(Cause::Repeated, other, one),
            ([], _) => Ok(None),
            ([list], _) if self.can_pick(depth, claim, &claims[*list]) => Ok(Some(*list)),
            ([list, ..], _) => refuse(Cause::Repeated, first, claims[*list].owners[0]),
        }
    }

    /// Whether the items of a list have fields for all that a claim's qualifiers ask beyond its own.
    fn can_pick(&self, depth: usize, claim: &Claim, list: &Claim) -> bool {
        let is_told = |filter: &Filter| {
            let mut ways = list.members.iter().map(|member| &self.columns[*member].way);
            implies(&list.filters, std::slice::from_ref(filter))
                || ways.any(|way| {
                    way.steps.len() == depth + 1 && way.cells.shares_places(&filter.cells)
                })
        };
        // A list that goes further down lacks the occurrences that have nothing there.
        self.columns[list.owners[0]].way.steps.len() == depth + 1
            && !implies(&list.filters, &claim.filters)
            && claim.filters.iter().all(is_told)
    }

    fn add_slots(&mut self, site: usize, entry: usize, depth: usize, claims: &[Claim]) {
        let (first, mut sites) = (self.sites[site].slots.len(), vec![0; claims.len()]);
        for (index, claim) in claims.iter().enumerate() {
            for member in &claim.members {
                self.columns[*member].way.steps[depth].slot = first + index;
            }
            let column = &mut self.columns[claim.owners[0]];
            if column.is_list()
                && !claim.repeats
                && claim.owners.len() == 1
                && claim.picks_from.is_none()
                // A second NAD would be a second party.
                && column.way.steps[depth].entry.trigger.tag != "NAD"
            {
                column.way.steps[depth].opening = Opening::WhenFull;
            }
            // What is picked is an item of the list, so the two are laid out as one.
            if claim.picks_from.is_none() {
                let pickers = claims.iter().filter(|other| other.picks_from == Some(index));
                let members = pickers.chain([claim]).flat_map(|it| &it.members).copied();
                sites[index] = self.add_site(depth + 1, members.collect());
            }
        }
        for (index, claim) in claims.iter().enumerate() {
            let is_rival = |other: &usize| {
                let filters = &claims[*other].filters;
                !overlap(filters, &claim.filters) && !exclude(filters, &claim.filters)
            };
            let owners = || claim.owners.iter().map(|owner| &self.columns[*owner]);
            let steps = &self.columns[claim.owners[0]].way.steps[..=depth];
            let needs_number = is_item(&steps[depth])
                && !claim.repeats
                && owners().any(Column::is_list)
                && !owners().any(|it| it.inner.is_some() && it.way.steps.len() == depth + 1)
                && !self.has_fixed_number(steps);
            self.sites[site].slots.push(Slot {
                needs_number,
                entry,
                site: sites[claim.picks_from.unwrap_or(index)],
                filters: claim.filters.clone(),
                column: *claim.owners.iter().min_by_key(|it| self.columns[**it].rank).unwrap_or(&0),
                picks_from: claim.picks_from.map(|list| first + list),
                rivals: (0..claims.len()).filter(is_rival).map(|other| first + other).collect(),
            });
        }
    }

    /// Composites in a row are occurrences too, and guards are their qualifiers.
    fn compare_composites(&mut self, depth: usize, values: &[usize]) {
        for &column in values {
            let own = &self.columns[column];
            let guards = |column: &Column| column.way.cells.guards_as_filters();
            let others =
                values.iter().map(|other| (*other, &self.columns[*other])).filter(|(_, it)| {
                    let (cells, own_cells) = (&it.way.cells, &own.way.cells);
                    cells.shares_elements(own_cells)
                        && cells.elements.len().max(own_cells.elements.len()) > 1
                        && !exclude(&guards(it), &guards(own))
                        && !(it.way.cells == own.way.cells
                            && it.field.is_many() == own.field.is_many())
                });
            let others: Vec<(usize, &Column)> = others.collect();
            let list = others
                .iter()
                .find(|(_, it)| it.field.is_many() && (!own.field.is_many() || it.rank < own.rank));
            let differs = |(_, one): &&(usize, &Column)| {
                own.way.cells.elements.len() > 1
                    && others.iter().any(|(_, other)| exclude(&guards(one), &guards(other)))
            };
            let found =
                list.or_else(|| others.iter().find(differs).filter(|_| !own.field.is_many()));
            let refusal = found.map(|(other, _)| Refusal {
                cause: Cause::Composite,
                depth,
                column,
                other: *other,
            });
            self.refusals.extend(refusal);
        }
    }
}

impl Claim {
    fn absorb(&mut self, other: Self) {
        self.owners.extend(other.owners);
        self.members.extend(other.members);
    }
}
