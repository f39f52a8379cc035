//! The `#[block]` attribute. Use it through `orbitgate_hdl::blocks::prelude`, which documents it.
//!
//! `field` infers the struct from the constructor, `statement` and `expression` translate `update`
//! to what rust-hdl's `#[hdl_gen]` takes, and `expand` puts the items together.

mod expand;
mod expression;
mod field;
mod scope;
mod statement;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;
use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, ExprLit, Lit, Result};

/// The expansion uses only names from the prelude, so import all of it.
#[proc_macro_attribute]
pub fn block(options: TokenStream, item: TokenStream) -> TokenStream {
    match expand::block(options.into(), item.into()) {
        Ok(expand::Expansion { mut items, mistake }) => {
            items.extend(mistake.map(Error::into_compile_error));
            items.into()
        }
        Err(error) => error.into_compile_error().into(),
    }
}

fn refuse<T>(place: impl quote::ToTokens, message: impl std::fmt::Display) -> Result<T> {
    Err(Error::new_spanned(place, message))
}

/// A span for generated code: errors in it point at the user's `source`, and lints pass over it.
fn at(source: &impl Spanned) -> Span {
    Span::call_site().located_at(source.span())
}

/// The doc comment among `attributes`, without the space that follows each `///`.
fn doc_text(attributes: &[Attribute]) -> String {
    let docs = attributes.iter().filter(|each| each.path().is_ident("doc"));
    let lines = docs.filter_map(|doc| match &doc.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit {
            lit: Lit::Str(line),
            ..
        }) => Some(line.value().trim().to_owned()),
        _ => None,
    });
    Vec::from_iter(lines).join("\n")
}
