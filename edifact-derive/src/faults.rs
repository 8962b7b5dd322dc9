//! Gathering every fault on its own tokens, to show them all at once.

use std::fmt::Display;

use edifact_dirs::internal::{self, Origin, Report};
use proc_macro2::Span;

#[derive(Default)]
pub(crate) struct Faults {
    spans: Vec<Span>,
    pub(crate) report: Report,
    errors: Vec<syn::Error>,
}

impl Faults {
    /// A place that the model's checks can point at.
    pub(crate) fn origin(&mut self, span: Span) -> Origin {
        self.spans.push(span);
        Origin::Token(self.spans.len() - 1)
    }

    pub(crate) fn add(&mut self, span: Span, message: impl Display) {
        self.errors.push(syn::Error::new(span, message));
    }

    pub(crate) fn add_error(&mut self, error: syn::Error) {
        self.errors.push(error);
    }

    /// Puts the faults of a file, each with its line and text, on the token that names the file.
    pub(crate) fn add_of_file(&mut self, span: Span, error: &edifact_dirs::Error) {
        let folder =
            format!("{}{}", crate::files::manifest_folder().display(), std::path::MAIN_SEPARATOR);
        for diagnostic in error.diagnostics().iter().filter(|diagnostic| diagnostic.is_error()) {
            self.add(span, diagnostic.to_string().replace(&folder, ""));
        }
    }

    pub(crate) fn finish(mut self) -> syn::Result<()> {
        for diagnostic in
            self.report.finish().err().iter().flat_map(edifact_dirs::Error::diagnostics)
        {
            let span = if let Origin::Token(number) = internal::origin_of(diagnostic) {
                self.spans[*number]
            } else {
                Span::call_site()
            };
            self.errors.push(syn::Error::new(span, diagnostic.message()));
        }
        let mut errors = self.errors.into_iter();
        errors.next().map_or(Ok(()), |mut first| {
            first.extend(errors);
            Err(first)
        })
    }
}
