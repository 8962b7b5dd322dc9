//! Faults that involve other types, which a macro cannot see. The compiler evaluates a test for
//! each, and one that fails leaves a trait unimplemented whose error has the words written here.

use edifact_dirs::internal::{Class, Content, Format, Kind, Record};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Ident;

use super::subject::Subject;
use crate::input::Member;

/// How many fields back a collision names its other side. Each costs a trait for every field.
const NAMED_NEIGHBOURS: usize = 16;

const UNTANGLE: &str = "give each of the two its own `qualifier`, put a mandatory segment between them, \
    or wrap the group in UGH/UGT (clause 12)";

/// What the type of a field must be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Value,
    Composite,
    Entry,
}

impl Role {
    pub(super) fn of_value(content: &Content) -> Self {
        if matches!(content, Content::Element(_)) { Self::Value } else { Self::Composite }
    }

    /// What the type of one occurrence must implement.
    pub(super) fn bound(self, Member { item, .. }: &Member<'_>) -> TokenStream {
        match self {
            Self::Value => quote!(#item: __rt::Value),
            Self::Composite => quote!(#item: __rt::Composite),
            Self::Entry => quote!(#item: __rt::Edifact),
        }
    }

    /// The one place where a type that fails its bound is an error.
    pub(super) fn insist(self, Member { item, .. }: &Member<'_>) -> TokenStream {
        let role = match self {
            Self::Value => quote!(IsValue),
            Self::Composite => quote!(IsComposite),
            Self::Entry => quote!(IsEntry),
        };
        quote!(const _: () = <#item as __rt::#role>::IS;)
    }
}

/// The checks on one field. In their texts, `{N}` is the value of `number`.
struct Checks {
    span: Span,
    /// Such as `` `Invoice::buyer` ``.
    field: String,
    /// The type of one occurrence, in backticks.
    ty: String,
    number: TokenStream,
    items: TokenStream,
}

impl Checks {
    fn of(owner: &Ident, member: &Member<'_>) -> Self {
        Self {
            span: member.name.span(),
            field: field_name(owner, member),
            ty: format!(
                "`{}`",
                escaped(&member.item.to_token_stream().to_string().replace(' ', ""))
            ),
            number: quote!(0),
            items: TokenStream::new(),
        }
    }

    /// Checks that go by the outcome of `call`, a function of the runtime.
    fn by(subject: &Subject<'_>, member: &Member<'_>, call: TokenStream) -> Self {
        Self {
            items: quote!(const FLAW: __rt::Flaw = __rt::#call;),
            ..Self::of(subject.name, member)
        }
    }

    fn refuse_if(&mut self, is_flawed: TokenStream, message: String, label: &str, mend: &str) {
        let number = &self.number;
        let outcome = quote_spanned!(self.span=> __rt::Flawed<{ #is_flawed }>);
        self.items.extend(quote! {
            const _: () = {
                #[diagnostic::on_unimplemented(message = #message, label = #label, note = #mend)]
                trait Sound<const N: usize> { const IS: () = (); }
                #[diagnostic::do_not_recommend]
                impl<T: __rt::Passed, const N: usize> Sound<N> for T {}
                <#outcome as Sound<{ #number }>>::IS
            };
        });
    }

    fn refuse(&mut self, flaw: TokenStream, message: String, label: &str, mend: &str) {
        self.refuse_if(quote!(::core::matches!(FLAW, __rt::Flaw::#flaw)), message, label, mend);
    }

    fn refuse_profiled(&mut self) {
        let Self { field, ty, .. } = self;
        let message =
            format!("{ty} was generated with a profile, whose rules would not hold in {field}");
        let mend =
            "take the type from a module without a profile, and give the profile in the options";
        self.refuse(quote!(Profiled), message, "shaped by a profile", mend);
    }

    /// `place` is what the directory has for the field, and `attributes` bind a struct to that.
    fn refuse_other_layout(&mut self, subject: &Subject<'_>, place: &str, attributes: &str) {
        let (Self { field, ty, .. }, directory) = (&self, subject.settings.text("directory"));
        let directory = escaped(&directory);
        let message =
            format!("{field} is {place} of {directory}, but its type {ty} has another layout");
        let mend = format!(
            "use a type that is generated from this directory, or bind one to it with \
             `#[edifact({attributes}, directory = \"{directory}\")]`"
        );
        self.refuse(quote!(Layout), message, &format!("{ty} is not {place}"), &mend);
    }

    fn finish(self) -> TokenStream {
        let items = self.items;
        quote!(const _: () = { #items };)
    }
}

fn field_name(owner: &Ident, member: &Member<'_>) -> String {
    format!("`{owner}::{}`", member.label())
}

/// The compiler takes braces in a message for parameters.
fn escaped(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn node(ty: impl ToTokens) -> TokenStream {
    quote!(__rt::Probe::<#ty>::NODE)
}

/// The design rules on field `index` of a group or a message that is its own table.
pub(super) fn entry(subject: &Subject<'_>, index: usize, kind: &Kind) -> TokenStream {
    let member = &subject.members[index];
    let (parent, own) = (node(subject.name), node(member.item));
    let mut checks = Checks::by(subject, member, quote!(check_entry(#parent, #index, #own)));
    let (field, ty) = (checks.field.clone(), checks.ty.clone());
    checks.refuse_profiled();
    checks.refuse(
        quote!(Message),
        format!("{ty} is a message, so it cannot be {field}"),
        "a message within another",
        "derive a `group` for what the two have in common",
    );
    checks.refuse(
        quote!(Frame),
        format!("{ty} is the header or the trailer of a message, so it cannot be {field}"),
        "out of place",
        "make a header the first field of a message and a trailer the last, or leave them out",
    );
    checks.refuse(
        quote!(TooDeep),
        format!("groups are nested more than 32 deep in or just before {field}"),
        "too deep to check",
        "merge some of the groups",
    );
    let is_group = matches!(kind, Kind::Group(_));
    if is_group && index == 0 {
        checks.refuse(
            quote!(GroupFirst),
            format!("{field} is the trigger of its group, but {ty} is a group itself (clause 7.4)"),
            "not a segment",
            "put a mandatory segment before it",
        );
    } else if is_group {
        let trigger = field_name(subject.name, &subject.members[0]);
        checks.refuse(
            quote!(TakesTrigger),
            format!(
                "segment collision: a segment of {field} could also be {trigger}, \
                 the trigger of the next occurrence (clause 7.3)"
            ),
            "can take the same segment as the trigger",
            UNTANGLE,
        );
    }
    if is_group && index + 1 == subject.members.len() {
        let trigger = field_name(subject.name, &subject.members[0]);
        checks.refuse(
            quote!(Unwrapped),
            format!("{trigger} is a UGH, but {field} is no mandatory UGT (clause 12)"),
            "the last field of the group",
            "end the group with a field of the type `Ugt`",
        );
    }
    refuse_collisions(&mut checks, subject, index);
    checks.finish()
}

/// A field can collide with those before it, back to a mandatory one.
fn refuse_collisions(checks: &mut Checks, subject: &Subject<'_>, index: usize) {
    let earlier = &subject.members[..index];
    let first = earlier.iter().rposition(Member::is_required).unwrap_or(0);
    let nearest = index.saturating_sub(NAMED_NEIGHBOURS).max(first);
    let named = (nearest..index).map(|at| (quote!(#at), field_name(subject.name, &earlier[at])));
    let far = (first < nearest).then(|| (quote!(..#nearest), "a much earlier field".to_owned()));
    for (indices, other) in named.chain(far) {
        let message = format!(
            "segment collision: the segment that begins {} could also belong to {other} (clause 7.3)",
            checks.field
        );
        let label = format!("begins with a segment that {other} can take");
        checks.refuse(quote!(Collision(#indices)), message, &label, UNTANGLE);
    }
}

/// That a field of a bound group or message has a type for entry `index` of `record`.
pub(super) fn bound_entry(
    subject: &Subject<'_>,
    member: &Member<'_>,
    record: &Record,
    index: usize,
) -> TokenStream {
    let (parent, own) = (node(subject.name), node(member.item));
    let mut checks = Checks::by(subject, member, quote!(check_bound_entry(#parent, #index, #own)));
    let (entry, message) = (&record.fields[index], escaped(&subject.settings.text("message")));
    let (place, attributes) = match entry.group().map(|group| &group.kind) {
        Some(Kind::Group(number)) => (
            format!("group {number} in {message}"),
            format!("group = {number}, message = \"{message}\""),
        ),
        _ => (format!("the segment {}", entry.tag()), format!("segment = \"{}\"", entry.tag())),
    };
    checks.refuse_profiled();
    checks.refuse_other_layout(subject, &place, &attributes);
    checks.finish()
}

/// That a field has a type for the composite at `index` of its segment, with this tag if it is bound.
pub(super) fn composite(
    subject: &Subject<'_>,
    member: &Member<'_>,
    index: usize,
    tag: Option<&str>,
) -> TokenStream {
    let (parent, item) = (node(subject.name), member.item);
    let call = quote!(check_composite(#parent, #index, __rt::Probe::<#item>::SPEC));
    let mut checks = Checks::by(subject, member, call);
    checks.refuse_profiled();
    if let Some(tag) = tag {
        let (place, attributes) =
            (format!("the composite {tag}"), format!("composite = \"{tag}\""));
        checks.refuse_other_layout(subject, &place, &attributes);
    }
    checks.finish()
}

/// That a field's qualifier fits the first value of its type.
pub(super) fn qualifier(subject: &Subject<'_>, member: &Member<'_>) -> Option<TokenStream> {
    let (qualifier, own) = (member.settings.get("qualifier")?, node(member.item));
    let (text, length) = (escaped(&qualifier.value), qualifier.value.chars().count());
    let room = quote!(__rt::qualifier_room(#own));
    let mut checks =
        Checks { span: qualifier.span, number: room.clone(), ..Checks::of(subject.name, member) };
    let Checks { field, ty, .. } = &checks;
    let message = format!(
        "the qualifier {text} of {field} is too long: the first value of {ty} has a length of at most {{N}}"
    );
    let mend = "give the code as it is sent, such as \"BY\"";
    checks.refuse_if(quote!(#length > #room), message, "too long", mend);
    Some(checks.finish())
}

/// That every code of a field's enum fits its element.
pub(super) fn code_lengths(
    subject: &Subject<'_>,
    member: &Member<'_>,
    content: &Content,
) -> Option<TokenStream> {
    let Content::Element(element) = content else { return None };
    codes_fit(subject.name, member, element.format)
}

/// The same for a field of the struct `owner` that has this format.
pub(crate) fn codes_fit(owner: &Ident, member: &Member<'_>, format: Format) -> Option<TokenStream> {
    let item = (!member.is_simple()).then_some(member.item)?;
    // A sign and a decimal mark do not count towards the length of a number.
    let (longest, unit) = match format.class {
        Class::Numeric => (quote!(__rt::Probe::<#item>::LONGEST_CODE.1), "digits"),
        _ => (quote!(__rt::Probe::<#item>::LONGEST_CODE.0), "characters"),
    };
    let mut checks = Checks { number: longest.clone(), ..Checks::of(owner, member) };
    let (Checks { field, ty, .. }, room) = (&checks, usize::from(format.length));
    let message = format!("{ty} has a code of {{N}} {unit}, but {field} has the format {format}");
    let mend = match member.settings.get("repr") {
        Some(_) => "shorten the code, or widen the field's `repr`",
        None => "shorten the code, or give this field an enum without it",
    };
    checks.refuse_if(quote!(#longest > #room), message, "too short for that code", mend);
    Some(checks.finish())
}
