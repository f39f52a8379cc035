//! The items that a block expands to.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{
    Error, Expr, Ident, ImplItem, ImplItemFn, ItemImpl, Result, Stmt, Token, Type, parse_quote,
};

use crate::field::{Field, Role, Sort, is_array};
use crate::scope::{Scope, clock_ports};
use crate::statement::Translator;
use crate::{at, doc_text, refuse};

pub struct Expansion {
    pub items: TokenStream,
    /// A mistake in `update` leaves the block without logic, so that its users still compile.
    pub mistake: Option<Error>,
}

pub fn block(options: TokenStream, item: TokenStream) -> Result<Expansion> {
    let mut item: ItemImpl = syn::parse2(item).map_err(|error| match error.to_string() {
        text if text.contains("`impl`") => Error::new(
            error.span(),
            "`#[block]` goes on `impl Name { .. }`, and writes the struct itself",
        ),
        _ => error,
    })?;
    let (mut new, update) = (take(&mut item, "new")?, take(&mut item, "update")?);
    if !update.sig.inputs.is_empty() {
        return refuse(&update.sig.inputs, "write `fn update()`, with no arguments");
    }
    let mut block = Block::declare(options, &mut new)?;

    let (body, set_up, mistake) = match Translator::new(&mut block.scope).block(&update.block) {
        Ok(body) => (body, block.scope.set_up.clone(), None),
        Err(error) => (quote!(), quote!(), Some(error)),
    };
    let wiring = block.wiring()?;
    block.record_domains();

    let Type::Path(ty) = &*item.self_ty else {
        return refuse(&item.self_ty, "expected the block's name");
    };
    let (ty, name) = (ty.clone(), ty.path.segments[0].ident.clone());
    let (attributes, visibility) = (std::mem::take(&mut item.attrs), new.vis.clone());
    let declarations = block.scope.fields.iter().map(|field| {
        let Field { docs, name, ty, .. } = field;
        let visibility = field.role.is_port().then(|| quote!(pub));
        quote!(#(#docs)* #visibility #name: #ty)
    });
    let values = block.scope.fields.iter();
    let values = values.map(|Field { name, value, .. }| quote!(#name: #value));
    let literal = parse_quote!(__block::Body::set_up(Self { #(#values),* }));
    new.block.stmts.push(Stmt::Expr(literal, None));
    item.items.push(ImplItem::Fn(new));

    let (generics, _, bounds) = item.generics.split_for_impl();
    let implement = |name: TokenStream, items: TokenStream| quote!(#[automatically_derived] impl #generics #name for #ty #bounds { #items });
    let body = quote! {
        #[allow(unused, clippy::all)]
        fn set_up(mut self) -> Self { #set_up self }
        #[hdl_gen]
        #[allow(unused_parens, clippy::all)]
        fn update(&mut self) { #body }
    };
    let implementations = [
        Some(implement(quote!(__block::Body), body)),
        Some(implement(quote!(Logic), logic(&wiring))),
        Some(implement(quote!(Child), block.child())),
        Some(implement(
            quote!(Documented),
            block.documentation(&attributes),
        )),
        (block.is_stream()).then(|| implement(quote!(StreamBlock), stream_ports())),
    ];
    let items = quote! {
        #(#attributes)*
        #[derive(LogicBlock)]
        #[allow(non_snake_case)]
        #visibility struct #name #generics #bounds { #(#declarations),* }

        #[allow(clippy::new_without_default, clippy::redundant_field_names)]
        #item

        const _: () = {
            #[allow(unused_imports)]
            use __block::{Assignable as _, bit_cast_in_loop, unsigned_cast_word};
            #(#implementations)*
        };
    };
    Ok(Expansion { items, mistake })
}

fn take(item: &mut ItemImpl, name: &str) -> Result<ImplItemFn> {
    let is_it = |each: &ImplItem| matches!(each, ImplItem::Fn(it) if it.sig.ident == name);
    let place = item.items.iter().position(is_it);
    match place.map(|place| item.items.remove(place)) {
        Some(ImplItem::Fn(function)) => Ok(function),
        _ => refuse(&item.self_ty, format!("a block needs `fn {name}`")),
    }
}

struct Block {
    scope: Scope,
    combinational: bool,
}

/// How one register or child gets its clock and its reset.
struct Wiring {
    part: Ident,
    clock: Ident,
    reset: Option<Ident>,
}

impl Block {
    /// Takes the struct literal off the end of `new`, and puts the clocks and resets before it.
    fn declare(options: TokenStream, new: &mut ImplItemFn) -> Result<Self> {
        let (mut combinational, mut resets) = (false, true);
        for option in Punctuated::<Ident, Token![,]>::parse_terminated.parse2(options)? {
            match option.to_string().as_str() {
                "combinational" => combinational = true,
                "no_reset" => resets = false,
                _ => return refuse(option, "the options are `combinational` and `no_reset`"),
            }
        }
        let Some(Stmt::Expr(Expr::Struct(literal), None)) = new.block.stmts.pop() else {
            return refuse(&new.sig.ident, "`new` must end with `Self { .. }`");
        };
        if let Some(rest) = &literal.dot2_token {
            return refuse(
                rest,
                "list every field: the struct is written from this list",
            );
        }
        let fields = literal.fields.iter().map(|entry| Field::infer(entry, new));
        let fields = fields.collect::<Result<Vec<_>>>()?;

        let mut domains = vec![None];
        for field in &fields {
            if !domains.contains(&field.domain) {
                domains.push(field.domain.clone());
            }
        }
        let mut scope = Scope::default();
        for domain in domains.into_iter().filter(|_| !combinational) {
            let [clock, reset] = clock_ports(domain.as_ref());
            let clock = (clock, quote!(Clock), "Rising-edge clock.");
            let reset = (reset, quote!(Bit), "Synchronous reset, active high.");
            for (name, ty, doc) in [Some(clock), resets.then_some(reset)].into_iter().flatten() {
                scope.fields.push(Field {
                    name,
                    docs: vec![parse_quote!(#[doc = #doc])],
                    ty: parse_quote!(Signal<In, #ty>),
                    value: parse_quote!(Signal::default()),
                    role: Role::Input,
                    sort: Sort::Bit,
                    domain: domain.clone(),
                });
            }
        }
        for field in fields {
            if scope.field(&field.name).is_some() {
                let message = format!("this block already has a `{}`", field.name);
                return refuse(field.name, message);
            }
            scope.fields.push(field);
        }
        Ok(Self {
            scope,
            combinational,
        })
    }

    /// The wiring that `update` left undone. Drops `clock` and `rst` if nothing needs them.
    fn wiring(&mut self) -> Result<Vec<Wiring>> {
        let scope = &mut self.scope;
        let mut wiring = Vec::new();
        let is_clocked = |field: &&Field| matches!(field.role, Role::Register | Role::Child);
        for field in scope.fields.iter().filter(is_clocked) {
            let by_hand = scope.driven.iter().filter(|(child, _)| field.name == child);
            let by_hand = Vec::from_iter(by_hand.map(|(_, port)| port.as_str()));
            if self.combinational && field.role == Role::Register {
                return refuse(&field.name, "a combinational block holds no register");
            }
            let is_clock = |port: &&str| *port == "clock" || port.ends_with("_clock");
            if !self.combinational && !by_hand.iter().any(is_clock) {
                let [clock, reset] = clock_ports(field.domain.as_ref());
                let resets = scope.field(&reset).is_some() && !by_hand.contains(&"rst");
                wiring.push(Wiring {
                    part: field.name.clone(),
                    clock,
                    reset: resets.then_some(reset),
                });
            }
        }
        let plain = clock_ports(None);
        let is_timed = |field: &Field| matches!(field.role, Role::Sink | Role::Source);
        let needed = wiring.iter().any(|each| each.clock == plain[0])
            || plain.iter().any(|it| scope.read.contains(&it.to_string()))
            || (scope.fields.iter()).any(|field| is_timed(field) && field.domain.is_none());
        if !needed && !self.combinational {
            scope.fields.retain(|field| !plain.contains(&field.name));
        }
        Ok(wiring)
    }

    /// Adds a field that tells elaboration the clock of each port, if there is a choice.
    fn record_domains(&mut self) {
        let fields = &self.scope.fields;
        if fields.iter().all(|field| field.domain.is_none()) {
            return;
        }
        let ports = fields.iter().filter(|it| it.role.is_port()).map(|field| {
            let [clock, _] = clock_ports(field.domain.as_ref());
            let (port, clock) = (field.name.to_string(), clock.to_string());
            quote!((#port, #clock))
        });
        let value = parse_quote!(__block::Domains::new(&[#(#ports),*]));
        let (name, ty) = (parse_quote!(PORT_DOMAINS), parse_quote!(__block::Domains));
        self.scope.add(&name, ty, value, Role::Data, Sort::Unknown);
    }

    /// The field called `name`, if it is in the domain of `clock`.
    fn plain(&self, name: &str) -> Option<&Field> {
        let mut fields = self.scope.fields.iter();
        fields.find(|field| field.name == name && field.domain.is_none())
    }

    fn is_stream(&self) -> bool {
        let is = |name, role| {
            self.plain(name)
                .is_some_and(|it| it.role == role && !is_array(&it.ty))
        };
        is("clock", Role::Input)
            && is("rst", Role::Input)
            && is("s_axis", Role::Sink)
            && is("m_axis", Role::Source)
    }

    fn child(&self) -> TokenStream {
        let inputs = ["clock", "rst"].into_iter().filter_map(|it| self.plain(it));
        let inputs = inputs.map(|field| &field.name);
        quote!(__block::child_items!(#(#inputs),*);)
    }

    fn documentation(&self, attributes: &[syn::Attribute]) -> TokenStream {
        let ports = self.scope.fields.iter().filter(|it| it.role.is_port());
        let ports = ports.map(|field| {
            let (name, doc) = (field.name.to_string(), doc_text(&field.docs));
            let domain = field.domain.iter().map(Ident::to_string);
            let domain = domain.fold(quote!(None), |_, name| quote!(Some(#name)));
            quote!(__block::port_doc(#name, #doc, #domain))
        });
        let describe = |method: TokenStream, chosen: fn(&Field) -> bool| {
            let fields = self.scope.fields.iter().filter(|it| chosen(it));
            let lists = fields.map(|Field { name, domain, .. }| {
                let domain = domain.as_ref().map(Ident::to_string).unwrap_or_default();
                quote!(__block::#method(&self.#name, stringify!(#name), #domain))
            });
            quote!(::core::iter::empty()#(.chain(#lists))*.collect())
        };
        let buses = describe(quote!(Buses::buses), |it| {
            it.role.is_port() && crate::field::is_bus(&it.ty)
        });
        let streams = describe(quote!(Streams::streams), |it| {
            matches!(it.role, Role::Sink | Role::Source)
        });
        let doc = doc_text(attributes);
        quote! {
            fn doc(&self) -> &'static str { #doc }
            fn port_docs(&self) -> Vec<PortDoc> { vec![#(#ports),*] }
            fn buses(&self) -> Vec<__block::DescribedBus> { #buses }
            fn streams(&self) -> Vec<__block::DescribedStream> { #streams }
        }
    }
}

/// The wiring, and then the user's statements.
fn logic(wiring: &[Wiring]) -> TokenStream {
    let (mut update, mut connect, mut hdl) = (Vec::new(), Vec::new(), Vec::new());
    for Wiring { part, clock, reset } in wiring {
        let (span, resets) = (at(part), reset.is_some());
        let (name, clock_name) = (part.to_string(), clock.to_string());
        let (level, reset_name) = match reset.as_ref().map(|it| (it, it.to_string())) {
            Some((reset, name)) => (quote!(Some(self.#reset.val())), quote!(Some(#name))),
            None => (quote!(None), quote!(None)),
        };
        let part = quote_spanned!(span=> self.#part);
        update.push(quote_spanned!(span=> Child::drive(&mut #part, self.#clock.val(), #level)));
        connect.push(quote_spanned!(span=> Child::claim(&mut #part, #resets)));
        hdl.push(quote_spanned!(span=> Child::wiring(&#part, #name, #clock_name, #reset_name)));
    }
    quote! {
        fn update(&mut self) { #(#update;)* __block::Body::update(self); }
        fn connect(&mut self) { #(#connect;)* __block::Body::connect(self); }
        fn hdl(&self) -> Verilog { __block::wired(vec![#(#hdl),*], __block::Body::hdl(self)) }
    }
}

fn stream_ports() -> TokenStream {
    quote! {
        fn ports(&mut self) -> StreamPorts<'_> {
            let Self { clock, rst, s_axis, m_axis, .. } = self;
            StreamPorts { clock, rst, s_axis, m_axis }
        }
    }
}
