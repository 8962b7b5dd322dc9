//! What a user wrote: attributes, and the shapes of field types.

use edifact_dirs::internal::{Cardinality, suggestion};
use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Attribute, GenericArgument, Ident, Lit, PathArguments, Token, Type};

use crate::faults::Faults;
use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::TokenStream;
use quote::quote;

/// What follows an attribute's name.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Takes {
    Nothing,
    Text,
    Number,
    /// A text, or nothing.
    MaybeText,
    /// A number, or nothing.
    MaybeNumber,
    /// A text, and the attribute may be given again.
    Texts,
    /// A text, or several in square brackets.
    List,
    /// A text that may be empty.
    AnyText,
}

/// One `name` or `name = value`.
#[derive(Clone)]
pub(crate) struct Setting {
    pub(crate) name: String,
    pub(crate) name_span: Span,
    /// The text or the digits; empty without a value.
    pub(crate) value: String,
    /// Of the value, or else of the name.
    pub(crate) span: Span,
}

impl Setting {
    pub(crate) fn number(&self) -> u32 {
        self.value.parse().unwrap_or(0)
    }

    pub(crate) fn literal(&self) -> syn::LitStr {
        syn::LitStr::new(&self.value, self.span)
    }
}

/// All of the `#[edifact(...)]` on one item.
#[derive(Default)]
pub(crate) struct Settings {
    pub(crate) all: Vec<Setting>,
    /// One was refused, so others may seem to be missing.
    pub(crate) is_damaged: bool,
}

impl Settings {
    pub(crate) fn read(
        attributes: &[Attribute],
        known: &[(&str, Takes)],
        faults: &mut Faults,
    ) -> Self {
        let mut settings = Self::default();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("edifact"))
        {
            let outcome = attribute.parse_nested_meta(|meta| {
                let name = meta
                    .path
                    .segments
                    .last()
                    .map(|last| last.ident.to_string())
                    .unwrap_or_default();
                for value in values(&meta, known.contains(&(&name, Takes::List)))? {
                    if let Err(error) = settings.add(name.clone(), meta.path.span(), value, known) {
                        settings.is_damaged = true;
                        faults.add_error(error);
                    }
                }
                Ok(())
            });
            if let Err(error) = outcome {
                settings.is_damaged = true;
                faults.add_error(error);
            }
        }
        settings
    }

    fn add(
        &mut self,
        name: String,
        name_span: Span,
        value: Option<Lit>,
        known: &[(&str, Takes)],
    ) -> syn::Result<()> {
        let Some(&(_, takes)) = known.iter().find(|(other, _)| *other == name) else {
            let names = known.iter().map(|(name, _)| *name);
            let hint = Some(suggestion(&name, names.clone())).filter(|hint| !hint.is_empty());
            let hint = hint.unwrap_or_else(|| {
                format!(": expected one of {}", names.collect::<Vec<_>>().join(", "))
            });
            return Err(syn::Error::new(
                name_span,
                format!("unknown attribute `{name}` here{hint}"),
            ));
        };
        if !matches!(takes, Takes::Texts | Takes::List) && self.get(&name).is_some() {
            return Err(syn::Error::new(name_span, format!("`{name}` is given twice")));
        }
        let span = value.as_ref().map_or(name_span, Lit::span);
        let value = match (takes, &value) {
            (Takes::Nothing | Takes::MaybeText | Takes::MaybeNumber, None) => String::new(),
            (Takes::AnyText, Some(Lit::Str(text))) => text.value(),
            (Takes::Text | Takes::MaybeText | Takes::Texts | Takes::List, Some(Lit::Str(text)))
                if !text.value().is_empty() =>
            {
                text.value()
            }
            (Takes::Number | Takes::MaybeNumber, Some(Lit::Int(number))) => {
                number.base10_parse::<u32>()?.to_string()
            }
            (Takes::Nothing, _) => {
                return Err(syn::Error::new(span, format!("`{name}` takes no value")));
            }
            (Takes::Number | Takes::MaybeNumber, _) => {
                return Err(syn::Error::new(
                    span,
                    format!("`{name}` takes a number, as in `{name} = 2`"),
                ));
            }
            _ => {
                return Err(syn::Error::new(
                    span,
                    format!("`{name}` takes a text in quotes, as in `{name} = \"...\"`"),
                ));
            }
        };
        self.all.push(Setting { name, name_span, value, span });
        Ok(())
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Setting> {
        self.all.iter().find(|setting| setting.name == name)
    }

    pub(crate) fn text(&self, name: &str) -> String {
        self.get(name).map(|setting| setting.value.clone()).unwrap_or_default()
    }

    /// Refuses each of `names` that is given, with the reason why it has no place.
    pub(crate) fn refuse(&self, names: &[&str], reason: &str, faults: &mut Faults) {
        for setting in self.all.iter().filter(|setting| names.contains(&setting.name.as_str())) {
            faults.add(setting.name_span, format!("`{}` {reason}", setting.name));
        }
    }
}

/// What follows an attribute's name: nothing, one value, or the values of a list.
fn values(
    meta: &syn::meta::ParseNestedMeta<'_>,
    takes_list: bool,
) -> syn::Result<Vec<Option<Lit>>> {
    if !meta.input.peek(Token![=]) {
        return Ok(vec![None]);
    }
    let input = meta.value()?;
    if !(takes_list && input.peek(syn::token::Bracket)) {
        return Ok(vec![Some(input.parse()?)]);
    }
    let list;
    syn::bracketed!(list in input);
    Ok(list
        .parse_terminated(<Lit as syn::parse::Parse>::parse, Token![,])?
        .into_iter()
        .map(Some)
        .collect())
}

/// A named field.
pub(crate) struct Member<'a> {
    pub(crate) name: &'a Ident,
    pub(crate) settings: Settings,
    pub(crate) cardinality: Cardinality,
    /// The type as written.
    pub(crate) ty: &'a Type,
    /// The type of one occurrence.
    pub(crate) item: &'a Type,
}

impl<'a> Member<'a> {
    pub(crate) fn new(
        name: &'a Ident,
        ty: &'a Type,
        settings: Settings,
        faults: &mut Faults,
    ) -> Self {
        let (cardinality, item) = unwrap(ty);
        let refusal = match (unwrap(item).0, ungroup(item)) {
            (Cardinality::One, Type::Path(_)) => None,
            (Cardinality::One, Type::Reference(_)) => {
                Some("a field owns its value: use `String` or `Text`")
            }
            (Cardinality::One, _) => {
                Some("expected a named type, alone or in `Option`, `Vec` or `Repeats`")
            }
            (Cardinality::Optional, _) if cardinality == Cardinality::Many => {
                Some("use `Repeats<T>` to keep the places of omitted occurrences")
            }
            _ => Some("`Option` and `Vec` do not nest: an empty `Vec` already means absent"),
        };
        let mut member = Self { name, settings, cardinality, ty, item };
        let is_float = matches!(member.item_name().as_str(), "f32" | "f64");
        if let Some(message) =
            refusal.or(is_float.then_some("a float would lose digits: use `Number` or `Decimal`"))
        {
            faults.add_error(syn::Error::new_spanned(item, message));
            member.settings.is_damaged = true;
        }
        member
    }

    /// The name without `r#`.
    pub(crate) fn label(&self) -> String {
        syn::ext::IdentExt::unraw(self.name).to_string()
    }

    /// The last word of the type of one occurrence.
    pub(crate) fn item_name(&self) -> String {
        last_segment(self.item).map(|last| last.ident.to_string()).unwrap_or_default()
    }

    /// For an integer type, the most digits of which it holds every number.
    pub(crate) fn integer_digits(&self) -> Option<u16> {
        Some(match self.item_name().as_str() {
            "u8" | "i8" => 2,
            "u16" | "i16" => 4,
            "u32" | "i32" | "usize" | "isize" => 9,
            "i64" => 18,
            "u64" => 19,
            "u128" | "i128" => 38,
            _ => return None,
        })
    }

    /// Whether the type is, by its name, one of the simple values that come with the runtime.
    pub(crate) fn is_simple(&self) -> bool {
        self.integer_digits().is_some()
            || matches!(self.item_name().as_str(), "String" | "Text" | "Number" | "Decimal")
    }

    pub(crate) fn is_required(&self) -> bool {
        self.cardinality == Cardinality::One || self.settings.get("required").is_some()
    }

    pub(crate) fn fault(&self, message: impl std::fmt::Display, faults: &mut Faults) {
        faults.add_error(syn::Error::new_spanned(self.ty, message));
    }
}

fn ungroup(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => ungroup(&group.elem),
        Type::Paren(paren) => ungroup(&paren.elem),
        _ => ty,
    }
}

fn last_segment(ty: &Type) -> Option<&syn::PathSegment> {
    if let Type::Path(path) = ungroup(ty) { path.path.segments.last() } else { None }
}

fn unwrap(ty: &Type) -> (Cardinality, &Type) {
    let container = || {
        let last = last_segment(ty)?;
        let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
        let GenericArgument::Type(item) = arguments.args.first()? else { return None };
        match last.ident.to_string().as_str() {
            "Option" => Some((Cardinality::Optional, item)),
            "Vec" | "Repeats" => Some((Cardinality::Many, item)),
            _ => None,
        }
    };
    container().unwrap_or((Cardinality::One, ty))
}

/// The path of the runtime: as the attribute says, or under the name that `Cargo.toml` gives it.
pub(crate) fn runtime(settings: &Settings) -> syn::Result<TokenStream> {
    if let Some(path) = settings.get("crate") {
        return path.literal().parse::<syn::Path>().map(|path| quote!(#path));
    }
    let name = match crate_name("edifact-runtime") {
        Ok(FoundCrate::Name(name)) => name,
        _ => "edifact_runtime".to_owned(),
    };
    let name = Ident::new(&name, Span::call_site());
    Ok(quote!(::#name))
}
