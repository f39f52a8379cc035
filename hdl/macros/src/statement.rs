//! The statements of `update`, as `#[hdl_gen]` takes them.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::{
    Attribute, BinOp, Block, Expr, ExprCall, ExprForLoop, ExprIf, ExprMatch, Local, Pat,
    RangeLimits, Result, Stmt, Type, parse_quote, parse_quote_spanned,
};

use crate::expression::{NO_WIDTH, branches, decimal};
use crate::field::{Role, Sort, check_name, element, sort_named};
use crate::scope::{Let, Place, Scope};
use crate::{at, doc_text, refuse};

/// Translates `update`.
pub struct Translator<'a> {
    scope: &'a mut Scope,
    conditional: bool,
}

impl<'a> Translator<'a> {
    pub fn new(scope: &'a mut Scope) -> Self {
        Self {
            scope,
            conditional: false,
        }
    }

    pub fn block(&mut self, block: &Block) -> Result<TokenStream> {
        let mut statements = TokenStream::new();
        for statement in &block.stmts {
            statements.extend(paragraph(statement)?);
            statements.extend(match statement {
                Stmt::Local(local) => self.wire(local)?,
                Stmt::Expr(expr, _) => self.statement(expr, None)?,
                Stmt::Macro(call) if call.mac.path.is_ident("comment") => {
                    comment(&call.mac.parse_body::<syn::LitStr>()?.value())?
                }
                _ => {
                    return refuse(
                        statement,
                        "`update` takes no items, and no macros but `comment!`",
                    );
                }
            });
        }
        Ok(statements)
    }

    /// With a `target`, `expr` is the value to assign to it.
    fn statement(&mut self, expr: &Expr, target: Option<&TokenStream>) -> Result<TokenStream> {
        match (expr, target) {
            (Expr::If(choice), _) => self.conditional(choice, target),
            (Expr::Match(choice), _) => self.selection(choice, target),
            (Expr::Block(inner), _) => self.branch(&inner.block, target),
            (_, Some(target)) => {
                let value = self.scope.value(expr)?;
                Ok(quote_spanned!(at(expr)=> #target.next = (#value).val();))
            }
            (Expr::Assign(assignment), _) => {
                let target = self.target(&assignment.left)?;
                let sorts = [&assignment.left, &assignment.right].map(|it| self.scope.sort(it));
                if sorts == [Sort::Bit, Sort::Number] {
                    return refuse(
                        &assignment.right,
                        "a bit is `true` or `false`, not a number",
                    );
                }
                self.statement(&assignment.right, Some(&target))
            }
            (Expr::Binary(change), _) if operator(change.op).is_some() => {
                let (left, op, right) = (&change.left, operator(change.op), &change.right);
                let target = self.target(left)?;
                let (left, right) = (self.scope.value(left)?, self.scope.value(right)?);
                Ok(quote_spanned!(at(&change.op)=> #target.next = (#left #op (#right)).val();))
            }
            (Expr::ForLoop(each), _) => self.repetition(each),
            (Expr::Call(call), _) => self.connection(call),
            (Expr::Tuple(nothing), _) if nothing.elems.is_empty() => Ok(TokenStream::new()),
            (Expr::While(_) | Expr::Loop(_), _) => refuse(
                expr,
                "a loop is unrolled, so it must be `for i in from..to`",
            ),
            _ => refuse(
                expr,
                "expected an assignment, `let`, `if`, `match`, `for` or `connect(..)`",
            ),
        }
    }

    /// The signal that an assignment to `expr` drives.
    fn target(&mut self, expr: &Expr) -> Result<TokenStream> {
        let place = self.scope.place(expr)?;
        let (path, root, span) = (place.path, place.root, at(expr));
        let is_fixed = |wire: &Let| wire.name == root && !wire.mutable;
        let fault = match (place.role, place.members.first()) {
            (Role::Input, _) => "is an input, so the block cannot assign it",
            (Role::Parameter, _) => "is a constant",
            _ if self.scope.lets.iter().any(is_fixed) => "is assigned again: make it `let mut`",
            (Role::Register, _) => return Ok(quote_spanned!(span=> #path.d)),
            (Role::Output | Role::Wire, _) => return Ok(path),
            (_, None) => "has several ports: name one, or use `connect(from, to)`",
            (role, Some(port)) => {
                self.scope
                    .driven
                    .insert((root.to_string(), port.to_string()));
                self.scope.set_up.extend(match role.is_port() {
                    true => quote_spanned!(span=> let _ = || __block::own_output(&#path);),
                    false => quote_spanned!(span=> let _ = || __block::child_input(&#path);),
                });
                return Ok(path);
            }
        };
        refuse(&root, format!("`{root}` {fault}"))
    }

    fn branch(&mut self, block: &Block, target: Option<&TokenStream>) -> Result<TokenStream> {
        let outer = std::mem::replace(&mut self.conditional, true);
        let statements = match (&block.stmts[..], target) {
            (_, None) => self.block(block),
            ([Stmt::Expr(value, None)], _) => self.statement(value, target),
            _ => refuse(block, "this branch must be one value, with no `;`"),
        };
        self.conditional = outer;
        statements
    }

    fn conditional(
        &mut self,
        choice: &ExprIf,
        target: Option<&TokenStream>,
    ) -> Result<TokenStream> {
        let (keyword, test) = (syn::Token![if](at(&choice.if_token)), &choice.cond);
        let (test, then) = (self.scope.value(test)?, &choice.then_branch);
        let then = self.branch(then, target)?;
        let otherwise = match &choice.else_branch {
            Some((_, otherwise)) => self.statement(otherwise, target)?,
            None if target.is_some() => return refuse(choice.if_token, "a value needs an `else`"),
            None => return Ok(quote!(#keyword #test { #then })),
        };
        Ok(quote!(#keyword #test { #then } else { #otherwise }))
    }

    fn selection(
        &mut self,
        choice: &ExprMatch,
        target: Option<&TokenStream>,
    ) -> Result<TokenStream> {
        let (mut arms, mut is_word) = (TokenStream::new(), false);
        for arm in &choice.arms {
            if let Some((guard, _)) = &arm.guard {
                return refuse(guard, "an arm takes no guard: put the `if` inside it");
            }
            let body = self.statement(&arm.body, target)?;
            let patterns = match &arm.pat {
                Pat::Or(either) => Vec::from_iter(&either.cases),
                pattern => vec![pattern],
            };
            for pattern in patterns {
                let pattern = match pattern {
                    Pat::Path(_) | Pat::Wild(_) => pattern.to_token_stream(),
                    Pat::Lit(number) => {
                        is_word = true;
                        decimal(&number.lit)?
                    }
                    _ => return refuse(pattern, "a pattern is `Enum::State`, a number or `_`"),
                };
                arms.extend(quote!(#pattern => { #body }));
            }
        }
        let (subject, span) = (self.scope.value(&choice.expr)?, at(&choice.expr));
        Ok(
            match is_word && self.scope.sort(&choice.expr) != Sort::Number {
                true => quote_spanned!(span=> match (#subject).index() { #arms }),
                false => quote_spanned!(span=> match #subject { #arms }),
            },
        )
    }

    fn repetition(&mut self, each: &ExprForLoop) -> Result<TokenStream> {
        let form = "a loop is unrolled, so it must be `for i in from..to`";
        let Pat::Ident(index) = &*each.pat else {
            return refuse(&each.pat, form);
        };
        let Expr::Range(range) = &*each.expr else {
            return refuse(&each.expr, form);
        };
        let (index, Some(from), Some(to)) = (&index.ident, &range.start, &range.end) else {
            return refuse(range, form);
        };
        self.claim(index)?;
        let (from, to) = (self.scope.constant(from)?, self.scope.constant(to)?);
        let range = match range.limits {
            RangeLimits::HalfOpen(_) => quote!((#from)..(#to)),
            RangeLimits::Closed(_) => quote!((#from)..(#to + 1)),
        };
        let (outer, lets) = (
            std::mem::take(&mut self.scope.set_up),
            self.scope.lets.len(),
        );
        self.scope.indices.push(index.clone());
        let body = self.block(&each.body)?;
        self.scope.indices.pop();
        self.scope.lets.truncate(lets);
        let set_up = std::mem::replace(&mut self.scope.set_up, outer);
        self.scope
            .set_up
            .extend(quote!(for #index in #range { #set_up }));
        Ok(quote!(for #index in #range { #body }))
    }

    fn claim(&self, name: &syn::Ident) -> Result<()> {
        check_name(name)?;
        match self.scope.field(name).is_some() || self.scope.indices.contains(name) {
            true => refuse(name, format!("this block already has a `{name}`")),
            false => Ok(()),
        }
    }

    /// `let` adds a field. In a loop that is an array, with a wire for each pass.
    fn wire(&mut self, local: &Local) -> Result<TokenStream> {
        let (pattern, stated) = match &local.pat {
            Pat::Type(typed) => (&*typed.pat, Some(&*typed.ty)),
            pattern => (pattern, None),
        };
        let (Pat::Ident(binding), Some(init)) = (pattern, &local.init) else {
            return refuse(pattern, "expected `let name = value;`");
        };
        let (name, value, span) = (&binding.ident, &*init.expr, at(&binding.ident));
        self.claim(name)?;
        if self.conditional {
            let fix = "move this `let` above the `if` or `match`";
            return refuse(name, format!("a wire has a value in every clock: {fix}"));
        }
        if name.to_string().starts_with('_') {
            return refuse(name, "a wire's name cannot start with `_`");
        }
        let indices = self.scope.indices.clone();
        let target = quote_spanned!(span=> self.#name #([#indices])*);
        let assignment = self.statement(value, Some(&target))?;
        let sort = stated.map_or_else(|| self.scope.sort(value), sort_named);
        let mut ty: Type = match (sort, stated) {
            _ if self.scope.sort(value) == Sort::Number => {
                return refuse(value, NO_WIDTH);
            }
            (Sort::Word | Sort::Signed, _) => parse_quote!(Wire),
            (Sort::Unknown, Some(ty)) if is_primitive(ty) => {
                return refuse(
                    ty,
                    "a wire is a `Bit`, a `Word` or a state: see `.resize(bits)`",
                );
            }
            (_, Some(ty)) => parse_quote_spanned!(span=> Signal<Local, #ty>),
            (Sort::Bit, _) => parse_quote!(Signal<Local, Bit>),
            _ => {
                let fix =
                    format!("write `let {name}: Bit`, `let {name}: Word`, or its state's enum");
                return refuse(name, format!("cannot tell the type of `{name}`: {fix}"));
            }
        };
        let mut fresh = quote!(Default::default());
        if matches!(sort, Sort::Word | Sort::Signed) {
            let values = branches(value).into_iter().map(|it| self.scope.value(it));
            let values = values.collect::<Result<Vec<_>>>()?;
            // Beside a signed value, a number needs room for its sign.
            let signed = (sort == Sort::Signed).then(|| quote!(SignedWord::from));
            let words = quote_spanned!(at(value)=> [#(Word::from(#signed(#values))),*]);
            fresh = quote_spanned!(at(value)=> __block::wire_for(|| #words));
        }
        let mut slot = quote!(self.#name);
        for index in &indices {
            (slot, ty) = (
                quote!(*__block::element(&mut #slot, #index)),
                parse_quote!(Vec<#ty>),
            );
        }
        self.scope.set_up.extend(quote!(#slot = #fresh;));
        let empty = parse_quote!(Default::default());
        self.scope.add(name, ty, empty, Role::Wire, sort);
        self.scope.lets.push(Let {
            name: name.clone(),
            indices,
            mutable: binding.mutability.is_some(),
        });
        Ok(assignment)
    }

    /// `connect(a, b, c)`, or `Bundle::join(a, b)`.
    fn connection(&mut self, call: &ExprCall) -> Result<TokenStream> {
        let ends = Vec::from_iter(&call.args);
        match (&*call.func, &ends[..]) {
            (Expr::Path(name), [_, _, ..]) if name.path.is_ident("connect") => {
                let pairs = ends.windows(2);
                pairs.map(|pair| self.connect(pair[0], pair[1])).collect()
            }
            (Expr::Path(name), [a, b]) if is_join(&name.path) => {
                let (a, b) = (self.scope.place(a)?.path, self.scope.place(b)?.path);
                let join = &name.path;
                Ok(quote_spanned!(at(call)=> #join(&mut #a, &mut #b);))
            }
            _ => refuse(&call.func, "expected `connect(from, to)`"),
        }
    }

    fn connect(&mut self, from: &Expr, to: &Expr) -> Result<TokenStream> {
        let (a, b) = (self.end(from, "m_axis")?, self.end(to, "s_axis")?);
        let (up, down, span) = (&a.path, &b.path, at(to));
        let (a_type, b_type) = (element(&a.ty), element(&b.ty));
        Ok(match (a.role, b.role) {
            (Role::Source, _) => return refuse(from, "a stream leaves by this port: put it last"),
            (_, Role::Sink) => return refuse(to, "a stream enters by this port: put it first"),
            (Role::Sink, Role::Source) => {
                quote_spanned!(span=> __block::Through::join(&mut #up, &mut #down);)
            }
            (own, _) if own.is_port() => {
                quote_spanned!(span=> #a_type::link(&mut #up, &mut #down);)
            }
            (_, own) if own.is_port() => {
                quote_spanned!(span=> #b_type::link(&mut #down, &mut #up);)
            }
            _ => quote_spanned!(span=> Source::join(&mut #up, &mut #down);),
        })
    }

    /// One end of a connection. A child stands for its `stream`.
    fn end(&mut self, expr: &Expr, stream: &str) -> Result<Place> {
        let mut place = self.scope.place(expr)?;
        let (path, stream) = (&place.path, syn::Ident::new(stream, at(expr)));
        match (place.role, place.members.is_empty()) {
            (Role::Child, true) => place.path = quote_spanned!(at(expr)=> #path.#stream),
            (Role::Child, false) | (Role::Sink | Role::Source | Role::Bundle, true) => {}
            _ => {
                return refuse(
                    expr,
                    "`connect` takes streams and bundles: assign a signal with `=`",
                );
            }
        }
        Ok(place)
    }
}

/// Whether `ty` is one of Rust's own, such as `u8`.
fn is_primitive(ty: &Type) -> bool {
    let text = ty.to_token_stream().to_string();
    text.starts_with(char::is_lowercase) && !text.contains(':')
}

fn is_join(path: &syn::Path) -> bool {
    path.segments.len() > 1 && path.segments.last().is_some_and(|it| it.ident == "join")
}

/// The operator in `+=` and its kind.
fn operator(op: BinOp) -> Option<TokenStream> {
    Some(match op {
        BinOp::AddAssign(_) => quote_spanned!(at(&op)=> +),
        BinOp::SubAssign(_) => quote_spanned!(at(&op)=> -),
        BinOp::BitAndAssign(_) => quote_spanned!(at(&op)=> &),
        BinOp::BitOrAssign(_) => quote_spanned!(at(&op)=> |),
        BinOp::BitXorAssign(_) => quote_spanned!(at(&op)=> ^),
        BinOp::ShlAssign(_) => quote_spanned!(at(&op)=> <<),
        BinOp::ShrAssign(_) => quote_spanned!(at(&op)=> >>),
        _ => return None,
    })
}

/// A statement's doc comment starts a paragraph of the Verilog.
fn paragraph(statement: &Stmt) -> Result<TokenStream> {
    let opening = |input: ParseStream| {
        let attributes = Attribute::parse_outer(input)?;
        input.parse::<TokenStream>().map(|_| attributes)
    };
    let attributes = opening.parse2(statement.to_token_stream())?;
    if let Some(other) = attributes.iter().find(|it| !it.path().is_ident("doc")) {
        return refuse(other, "a statement takes no attribute but a doc comment");
    }
    comment(&doc_text(&attributes))
}

fn comment(text: &str) -> Result<TokenStream> {
    if text.is_empty() {
        return Ok(TokenStream::new());
    }
    // rust-hdl records the source text, so a raw string keeps escapes out of the Verilog.
    let fence = "#".repeat(text.matches('#').count().min(254) + 1);
    let literal: Literal = format!("r{fence}\"{}\"{fence}", text.replace('\n', " ")).parse()?;
    Ok(quote!(comment!(#literal);))
}
