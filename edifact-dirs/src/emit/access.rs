//! The bodies that read and write a derived struct, a field at a time.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::index;
use crate::layout::Kind;

/// How many values a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cardinality {
    /// `T`
    One,
    /// `Option<T>`
    Optional,
    /// A collection.
    Many,
}

impl Cardinality {
    /// What the runtime calls its methods for such a field.
    pub(super) fn method(self) -> &'static str {
        match self {
            Self::One => "one",
            Self::Optional => "optional",
            Self::Many => "many",
        }
    }
}

/// Ties one field of a struct to a position of its spec.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The field's name.
    pub member: Ident,
    /// Where errors about its type should point.
    pub span: Span,
    /// What its type must implement, as in a `where` clause.
    pub bound: TokenStream,
    /// The shape of its type.
    pub cardinality: Cardinality,
    /// The index of the data element or entry. In a composite, none.
    pub element: Option<usize>,
    /// The index of the component, and how many in a row a collection takes.
    pub component: Option<(usize, usize)>,
    /// How many data elements in a row a collection takes, if it takes those of an array.
    pub row_length: Option<usize>,
    /// The first value by which it picks among segments or groups.
    pub qualifier: Option<String>,
    /// The first of the entries that share its place in the order; else `element`.
    pub rank: usize,
}

/// The trait impls of the struct `name`, whose spec is at the path `spec`.
///
/// `unheld` says where the struct ends before its array does: the index of the data element, if it
/// is a segment, and of the component. A value from there on is a fault.
pub fn access_impls(
    kind: &Kind,
    name: &Ident,
    spec: &TokenStream,
    bindings: &[Binding],
    unheld: &[(Option<usize>, Option<usize>)],
) -> TokenStream {
    // Reading only moves forwards, and a struct expression runs in the order it is written.
    let mut bindings = bindings.to_vec();
    bindings.sort_by_key(|binding| (binding.element, binding.component));
    let (read, write) = match kind {
        Kind::Composite | Kind::Segment => values(&bindings, unheld),
        Kind::Group(_) | Kind::Message(_) => entries(&bindings),
    };
    let read = match kind {
        Kind::Composite => read,
        Kind::Segment if bindings.is_empty() => quote!(r.segment(|_| #read)),
        Kind::Segment => quote!(r.segment(|r| { #read })),
        Kind::Group(_) | Kind::Message(_) => quote!(r.group(|r| { #read })),
    };
    let write = match kind {
        Kind::Segment if bindings.is_empty() => quote!(w.segment(&#spec, &|_| {});),
        Kind::Segment => quote!(w.segment(&#spec, &|w| { #write });),
        _ => write,
    };
    let (reader, writer) = match kind {
        Kind::Composite => (quote!(&mut __rt::ValueReader<'_>), quote!(&mut __rt::ValueWriter<'_>)),
        _ => (quote!(&mut __rt::Source<'_>), quote!(&mut __rt::Sink<'_>)),
    };
    // Where a bound fails, the names fall to the runtime's `Fallback`, and give no further error.
    // The lifetime keeps the compiler from refusing such a bound here.
    let bounds = bindings.iter().map(|binding| &binding.bound);
    let bodies = quote! {
        #[doc(hidden)]
        impl #name where #(for<'lazily> #bounds,)* {
            #[inline]
            fn __read_fields(r: #reader) -> __rt::Option<Self> { #read }
            #[inline]
            fn __write_fields(&self, w: #writer) { #write }
        }
    };
    let methods = quote! {
        fn read(r: #reader) -> __rt::Option<Self> { Self::__read_fields(r) }
        fn write(&self, w: #writer) { Self::__write_fields(self, w) }
    };
    let node = match kind {
        Kind::Composite => {
            return quote! {
                #bodies
                impl __rt::Composite for #name {
                    const SPEC: &'static __rt::CompositeSpec = &#spec;
                }
                impl __rt::Occurrence for #name { #methods }
            };
        }
        Kind::Segment => quote!(Segment),
        Kind::Group(_) => quote!(Group),
        Kind::Message(_) => quote!(Message),
    };
    let message = matches!(kind, Kind::Message(_)).then(|| {
        quote! {
            impl __rt::Message for #name {
                const SPECS: &'static [&'static __rt::MessageSpec] = &[&#spec];
                fn read_message(_: usize, r: &mut __rt::Source<'_>) -> __rt::Option<Self> {
                    __rt::Edifact::read(r)
                }
                fn write_message(&self, w: &mut __rt::Sink<'_>) {
                    w.message(&#spec, &|w| __rt::Edifact::write(self, w));
                }
            }
        }
    });
    quote! {
        #bodies
        impl __rt::Edifact for #name {
            const NODE: __rt::Node = __rt::Node::#node(&#spec);
            #methods
        }
        #message
    }
}

/// The runtime's method for a cardinality, and the `?` that a single value needs.
fn method(binding: &Binding) -> (Ident, Option<TokenStream>) {
    let question = (binding.cardinality == Cardinality::One).then(|| quote!(?));
    (Ident::new(binding.cardinality.method(), binding.span), question)
}

fn values(
    bindings: &[Binding],
    unheld: &[(Option<usize>, Option<usize>)],
) -> (TokenStream, TokenStream) {
    let (mut reads, mut writes) = (Vec::new(), Vec::new());
    for binding in bindings {
        let Binding { member, span, .. } = binding;
        let (mut method, question) = method(binding);
        let place = place(binding.element, binding.component.map(|(at, _)| at));
        let run = binding
            .component
            .filter(|_| binding.cardinality == Cardinality::Many)
            .map(|(_, run)| run)
            .or(binding.row_length)
            .map(index);
        if run.is_some() {
            method = Ident::new(if binding.row_length.is_some() { "row" } else { "run" }, *span);
        }
        let (comma, field) = (run.as_ref().map(|_| quote!(,)), quote!(self.#member));
        let field = quote_spanned!(*span=> &#field);
        reads.push(quote!(#member: r #place.#method(#run) #question));
        writes.push(quote!(w #place.#method(#run #comma #field);));
    }
    let mut read = quote!(__rt::Some(Self { #(#reads),* }));
    if !unheld.is_empty() {
        let checks = unheld.iter().map(|(element, component)| {
            let place = place(*element, *component);
            if component.is_some() {
                quote!(r #place.unheld();)
            } else {
                quote!(r #place.unheld_row();)
            }
        });
        read = quote!(let value = #read; #(#checks)* value);
    }
    (read, quote!(#(#writes)*))
}

fn place(element: Option<usize>, component: Option<usize>) -> TokenStream {
    let element = element.map(index).map(|at| quote!(.element(#at)));
    let component = component.map(index).map(|at| quote!(.component(#at)));
    quote!(#element #component)
}

fn entries(bindings: &[Binding]) -> (TokenStream, TokenStream) {
    let (mut steps, mut fields, mut writes) = (Vec::new(), Vec::new(), Vec::new());
    let has_qualifiers = bindings.iter().any(|binding| binding.qualifier.is_some());
    for rank in bindings.chunk_by(|a, b| a.rank == b.rank) {
        // Fields that share a place in the order come in any order, so they are gathered first.
        let mut gathers = Vec::new();
        let mut finishes = Vec::new();
        let mut rank = rank.to_vec();
        rank.sort_by_key(|binding| binding.qualifier.is_none());
        for binding in &rank {
            let Binding { member, span, .. } = binding;
            let (method, question) = method(binding);
            let entry = index(binding.element.unwrap_or_default());
            let local = format_ident!("field_{}", member);
            let field = quote!(self.#member);
            let field = quote_spanned!(*span=> &#field);
            if rank[0].qualifier.is_some() {
                let qualifier = binding.qualifier.as_deref().unwrap_or_default();
                let is_single = binding.cardinality != Cardinality::Many;
                steps.push(
                    quote!(let mut #local = __rt::Gathered::new(#entry, #qualifier, #is_single);),
                );
                gathers.push(quote!(r.gather(&mut #local)));
                finishes.push(quote!(let #local = #local.#method(r) #question;));
                writes.push(quote!(w.qualified(#qualifier).#method(#field);));
            } else {
                let read = quote!(r.#method(#entry) #question);
                writes.push(quote!(w.#method(#field);));
                if !has_qualifiers {
                    fields.push(quote!(#member: #read));
                    continue;
                }
                steps.push(quote!(let #local = #read;));
            }
            fields.push(quote!(#member: #local));
        }
        if !gathers.is_empty() {
            let first = index(rank[0].rank);
            let last =
                index(rank.iter().filter_map(|binding| binding.element).max().unwrap_or_default());
            steps.push(quote!(while r.is_within(#first, #last) { if !(#(#gathers)||*) { r.pass(); } } #(#finishes)*));
        }
    }
    (quote!(#(#steps)* __rt::Some(Self { #(#fields),* })), quote!(#(#writes)*))
}
