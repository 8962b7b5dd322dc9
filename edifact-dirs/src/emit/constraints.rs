//! A profile's constraints as const data.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{count, index};
use crate::layout::{Constraint, Demand, Envelope, Note, Target, Test, Total};
use crate::model::Format;
use crate::model::profile::Comparison;

pub(super) fn envelope(envelope: &Envelope) -> TokenStream {
    let Envelope { name, numbers, reply, segments, .. } = envelope;
    let (mark, shortest) = (option(numbers.mark.map(|mark| quote!(#mark))), numbers.shortest);
    let segments = segments.iter().map(|(tag, constraints)| {
        let constraints = constraints.iter().map(constraint);
        quote!((#tag, &[#(#constraints),*]))
    });
    let reply = reply.as_ref().map(|identifier| quote!(.replying(#identifier)));
    let each = envelope.replies_to_each_message.then(|| quote!(.replying_to_each_message()));
    quote!(__rt::ProfileSpec::new(#name, #mark, #shortest, &[#(#segments),*]) #reply #each)
}

/// The call that attaches `constraints` to an entry or a group, if there are any.
pub(super) fn attached(constraints: &[Constraint]) -> Option<TokenStream> {
    let each = constraints.iter().map(constraint);
    (!constraints.is_empty()).then(|| quote!(.constrained(&[#(#each),*])))
}

fn constraint(constraint: &Constraint) -> TokenStream {
    let Constraint { label, reason, .. } = constraint;
    let (target, demand) = (target(constraint.target), demand(&constraint.demand));
    let tests = tests(&constraint.tests);
    quote!(__rt::Constraint::new(#target, #label, __rt::Demand::#demand, #tests, #reason))
}

fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}

fn target(target: Target) -> TokenStream {
    let (element, component) =
        (option(target.element.map(index)), option(target.component.map(index)));
    let further = (target.further > 0).then(|| index(target.further)).into_iter();
    quote!(__rt::Target::new(#element, #component) #(.and_further(#further))*)
}

fn demand(demand: &Demand) -> TokenStream {
    macro_rules! with {
        ($variant:ident: $($argument:expr),+) => {{
            let arguments = [$($argument.to_token_stream()),+];
            quote!($variant(#(#arguments),*))
        }};
    }
    let format = |format: &Format| {
        let text = format.to_string();
        quote!(__rt::Format::new(#text))
    };
    let total = |Total { counter, is_sum, source }: &Total| {
        let counter = index(*counter);
        quote!(#counter, #is_sum, #source)
    };
    match demand {
        Demand::Status(status) => quote!(Status(#status)),
        Demand::Codes(codes) => quote!(Codes(&[#(#codes),*])),
        Demand::Listed(codes, file) => quote!(Listed(&[#(#codes),*], #file)),
        Demand::AddCodes(codes) => quote!(AddCodes(&[#(#codes),*])),
        Demand::Format(narrower) => with!(Format: format(narrower)),
        Demand::Repeats(max) => with!(Repeats: count(*max)),
        Demand::LeastRepeats(min) => with!(LeastRepeats: count(*min)),
        Demand::Surplus(max) => with!(Surplus: count(*max)),
        Demand::Like(pattern) => quote!(Like(#pattern)),
        Demand::Matches(pattern) => quote!(Matches(#pattern)),
        Demand::CheckDigit => quote!(CheckDigit),
        Demand::Gtin => quote!(Gtin),
        Demand::Sscc => quote!(Sscc),
        Demand::Compare(it) => with!(Compare: it.operator, it.bound),
        Demand::Decimals(max) => with!(Decimals: count(*max)),
        Demand::Others(status, named) => quote!(Others(#status, &[#(#named),*])),
        Demand::UniqueInFile => quote!(UniqueInFile),
        Demand::Unique => quote!(Unique),
        Demand::Note(written) => with!(Note: note(written)),
        Demand::Count(counter) => with!(Count: index(*counter)),
        Demand::Add(counter) => with!(Add: index(*counter)),
        Demand::Claim(counter) => with!(Claim: index(*counter)),
        Demand::Remember(key, counter) => with!(Remember: key, option(counter.map(index))),
        Demand::ResetAll(first, last) => with!(ResetAll: index(*first), index(*last)),
        Demand::AtMost(counter, max) => with!(AtMost: index(*counter), count(*max)),
        Demand::AtMostGroups(counter, max) => with!(AtMostGroups: index(*counter), count(*max)),
        Demand::AtLeast(counter, min) => with!(AtLeast: index(*counter), count(*min)),
        Demand::Distinct(key, counter) => with!(Distinct: key, option(counter.map(index))),
        Demand::Equals(it) => with!(Equals: total(it)),
        Demand::Claimed(claim, it) => with!(Claimed: index(*claim), total(it)),
        Demand::Allow(rule) => quote!(Allow(#rule)),
        Demand::Guest => quote!(Guest),
        Demand::Widened(wider) => with!(Widened: format(wider)),
        Demand::Name(name) => quote!(Name(#name)),
        Demand::GroupName(name) => quote!(GroupName(#name)),
        Demand::Meanings(list) => {
            let pairs = list.iter().map(|(code, name)| quote!((#code, #name)));
            quote!(Meanings(&[#(#pairs),*]))
        }
        Demand::Within(inner) => with!(Within: list(inner)),
        Demand::Counts(inner) => with!(Counts: list(inner)),
        Demand::Asides(inner) => with!(Asides: list(inner)),
    }
}

fn list(constraints: &[Constraint]) -> TokenStream {
    let each = constraints.iter().map(constraint);
    quote!(&[#(#each),*])
}

pub(super) fn tests(tests: &[Test]) -> TokenStream {
    let each = tests.iter().map(test);
    quote!(&[#(__rt::Test::#each),*])
}

fn test(test: &Test) -> TokenStream {
    match test {
        Test::Value(place, codes, negated) => {
            let place = target(*place);
            quote!(Value(#place, &[#(#codes),*], #negated))
        }
        Test::Header(tag, place, codes, negated) => {
            let place = target(*place);
            quote!(Header(#tag, #place, &[#(#codes),*], #negated))
        }
        Test::Counted(counter, negated) => {
            let counter = index(*counter);
            quote!(Counted(#counter, #negated))
        }
        Test::TypesDiffer => quote!(TypesDiffer),
        Test::Compare(tag, place, Comparison { operator, bound }) => {
            let place = target(*place);
            quote!(Compare(#tag, #place, #operator, #bound))
        }
        Test::Any(choices, negated) => {
            let choices = choices.iter().map(|choice| tests(choice));
            quote!(Any(&[#(#choices),*], #negated))
        }
    }
}

fn note(note: &Note) -> TokenStream {
    let number = count(note.dependency.number().into());
    let indices = note.indices.iter().copied().map(index);
    quote!(__rt::Note::new(#number, &[#(#indices),*]))
}
