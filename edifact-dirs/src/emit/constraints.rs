//! A profile's constraints as const data.

use proc_macro2::TokenStream;
use quote::quote;

use super::{count, index};
use crate::layout::{Constraint, Demand, Envelope, Note, Target, Test};

pub(super) fn envelope(envelope: &Envelope) -> TokenStream {
    let Envelope { name, numbers, reply, segments } = envelope;
    let (mark, shortest) = (option(numbers.mark.map(|mark| quote!(#mark))), numbers.shortest);
    let segments = segments.iter().map(|(tag, constraints)| {
        let constraints = constraints.iter().map(constraint);
        quote!((#tag, &[#(#constraints),*]))
    });
    let reply = reply.as_ref().map(|identifier| quote!(.replying(#identifier)));
    quote!(__rt::ProfileSpec::new(#name, #mark, #shortest, &[#(#segments),*]) #reply)
}

/// The call that attaches `constraints` to an entry or a group, if there are any.
pub(super) fn attached(constraints: &[Constraint]) -> Option<TokenStream> {
    let each = constraints.iter().map(constraint);
    (!constraints.is_empty()).then(|| quote!(.constrained(&[#(#each),*])))
}

fn constraint(constraint: &Constraint) -> TokenStream {
    let Constraint { label, reason, .. } = constraint;
    let (target, demand) = (target(constraint.target), demand(&constraint.demand));
    let tests = constraint.tests.iter().map(test);
    quote!(__rt::Constraint::new(#target, #label, __rt::Demand::#demand, &[#(__rt::Test::#tests),*], #reason))
}

fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}

fn target(target: Target) -> TokenStream {
    let (element, component) =
        (option(target.element.map(index)), option(target.component.map(index)));
    quote!(__rt::Target::new(#element, #component))
}

fn demand(demand: &Demand) -> TokenStream {
    let with = |variant: TokenStream, argument: &dyn quote::ToTokens| quote!(#variant(#argument));
    match demand {
        Demand::Status(status) => quote!(Status(#status)),
        Demand::Codes(codes) => quote!(Codes(&[#(#codes),*])),
        Demand::AddCodes(codes) => quote!(AddCodes(&[#(#codes),*])),
        Demand::Format(format) => {
            with(quote!(Format), &with(quote!(__rt::Format::new), &format.to_string()))
        }
        Demand::Repeats(max) => with(quote!(Repeats), &count(*max)),
        Demand::Surplus(max) => with(quote!(Surplus), &count(*max)),
        Demand::Like(pattern) => quote!(Like(#pattern)),
        Demand::CheckDigit => quote!(CheckDigit),
        Demand::Unique => quote!(Unique),
        Demand::Note(written) => with(quote!(Note), &note(written)),
        Demand::Count(counter) => with(quote!(Count), &index(*counter)),
        Demand::Reset(counter) => with(quote!(Reset), &index(*counter)),
        Demand::AtMost(counter, max) => {
            let (counter, max) = (index(*counter), count(*max));
            quote!(AtMost(#counter, #max))
        }
    }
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
    }
}

fn note(note: &Note) -> TokenStream {
    let number = count(note.dependency.number().into());
    let indices = note.indices.iter().copied().map(index);
    quote!(__rt::Note::new(#number, &[#(#indices),*]))
}
