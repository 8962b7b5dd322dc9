//! A message as a guide lists it: a section for each variant of a segment or a group, without what
//! the profile rules out.

use super::context::Context;
use super::terms::Terms;
use crate::layout::{Field, Target, Test};
use crate::rulebook::{Line, Rulebook};

/// A variant of a segment or a group.
pub(super) struct Section<'b> {
    pub(super) field: &'b Field,
    pub(super) terms: Terms<'b>,
    /// Its codes in short, if its entry has several variants.
    pub(super) qualifier: Option<String>,
    /// The index of each entry on the way here, with the tests that pick its variant.
    pub(super) steps: Vec<(usize, Vec<Test>)>,
    /// The data elements and components of a segment.
    pub(super) rows: Vec<Row<'b>>,
    /// The sections of a group, from its trigger on.
    pub(super) parts: Vec<Section<'b>>,
}

pub(super) struct Row<'b> {
    pub(super) place: Target,
    pub(super) field: &'b Field,
    pub(super) terms: Terms<'b>,
}

/// The sections of the message, and around them those of the envelope that the profile names.
pub(super) fn of(book: &Rulebook) -> Vec<Section<'_>> {
    let (top, body) = (Context::of(book), 0..book.listed.fields.len());
    let first_index = |line: &Line| line.levels.first().map(|level| level.index);
    let is_named = |index: &usize| book.lines.iter().any(|line| first_index(line) == Some(*index));
    let envelope = (body.end..book.message.fields.len()).filter(is_named);
    let is_trailer = |it: &usize| matches!(book.message.fields[*it].tag(), "UNE" | "UNZ" | "UIZ");
    let (trailers, headers): (Vec<usize>, Vec<usize>) = envelope.partition(is_trailer);
    let all = headers.into_iter().chain(body).chain(trailers);
    all.flat_map(|index| entry(&top, index)).collect()
}

/// The sections of one entry of a group: its variants, and then whatever they leave.
fn entry<'b>(group: &Context<'b>, index: usize) -> Vec<Section<'b>> {
    let named = group.variants(index);
    let variants = named.iter().copied().map(Some).chain([None]);
    let section = |variant| section(group.enter(index, variant, &named), !named.is_empty());
    let mut sections: Vec<Section<'b>> = variants.filter_map(section).collect();
    let together = group.enter(index, None, &[]).terms(false);
    if together.is_required() && sections.iter().all(|section| !section.terms.is_required()) {
        let is_alone = sections.len() == 1;
        for Section { field, terms, .. } in &mut sections {
            match is_alone {
                true => terms.status = together.status,
                false => terms.sentences.push(format!("Some {} is required.", field.tag())),
            }
        }
    }
    sections
}

fn section(context: Context<'_>, is_variant: bool) -> Option<Section<'_>> {
    let (field, record) = (context.field(), context.record());
    let terms = Some(context.terms(is_variant)).filter(|terms| !terms.is_ruled_out())?;
    let (mut rows, mut parts) = (Vec::new(), Vec::new());
    if record.kind.holds_values() {
        rows = self::rows(&context)?;
    } else {
        parts = Some(entry(&context, 0)).filter(|triggers| !triggers.is_empty())?;
        parts.extend((1..record.fields.len()).flat_map(|index| entry(&context, index)));
    }
    let named = context.levels.last()?.filters.iter().rfind(|filter| !filter.negated);
    let qualifier = is_variant.then(|| named.map_or("other".to_owned(), |it| it.codes.join(", ")));
    Some(Section { field, terms, qualifier, steps: context.steps, rows, parts })
}

/// `None` if other variants leave no code for this one.
fn rows<'b>(context: &Context<'b>) -> Option<Vec<Row<'b>>> {
    let is_header = context.book.is_header(&context.way());
    let row = |place, field: &'b Field| {
        let terms = context.value_terms(place, field)?;
        // What is optional in a header differs between the syntax versions.
        let is_known = !is_header || field.mandatory || context.names(place);
        Some((is_known && !terms.is_ruled_out()).then_some(Row { place, field, terms }))
    };
    let mut rows = Vec::new();
    for (element, field) in context.record().fields.iter().enumerate() {
        let Some(whole) = row(Target::new(element, None), field)? else { continue };
        rows.push(whole);
        for (component, part) in field.record().iter().flat_map(|it| it.fields.iter().enumerate()) {
            rows.extend(row(Target::new(element, Some(component)), part)?);
        }
    }
    Some(rows)
}
