//! What the names in `update` stand for.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote_spanned};
use syn::{Expr, Ident, Member, Result, Type, parse_quote, parse_quote_spanned};

use crate::field::{Field, Role, Sort, is_array};
use crate::{at, refuse};

/// The names of a block, and what `update` has done with them so far.
#[derive(Default)]
pub struct Scope {
    pub fields: Vec<Field>,
    /// The wires that `let` has made and that are still in scope, each with its loops' indices.
    pub lets: Vec<Let>,
    pub indices: Vec<Ident>,
    /// Every name that has been read.
    pub read: HashSet<String>,
    /// Each child and port of it that has been assigned.
    pub driven: HashSet<(String, String)>,
    /// Statements for the end of the constructor. They work out widths, and have the compiler check
    /// the direction of each port that is assigned.
    pub set_up: TokenStream,
}

pub struct Let {
    pub name: Ident,
    pub indices: Vec<Ident>,
    pub mutable: bool,
}

/// A field, or an element or a port of one.
pub struct Place {
    /// The path from `self`.
    pub path: TokenStream,
    /// The field.
    pub root: Ident,
    pub ty: Type,
    pub role: Role,
    pub sort: Sort,
    /// The names after the field's.
    pub members: Vec<Ident>,
}

impl Scope {
    pub fn field(&self, name: &Ident) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == *name)
    }

    /// Adds a field that the constructor does not list.
    pub fn add(&mut self, name: &Ident, ty: Type, value: Expr, role: Role, sort: Sort) {
        self.fields.push(Field {
            name: name.clone(),
            docs: Vec::new(),
            ty,
            value,
            role,
            sort,
            domain: None,
        });
    }

    pub fn place(&mut self, expr: &Expr) -> Result<Place> {
        let span = at(expr);
        if is_const(expr) {
            let text = expr.to_token_stream().to_string().replace(' ', "");
            let name = Ident::new(&text.replace([':', '.'], "_"), span);
            if self.field(&name).is_none() {
                let value =
                    parse_quote_spanned!(span=> Number::new(__block::AsNumber::number(#expr)));
                self.add(
                    &name,
                    parse_quote!(Number),
                    value,
                    Role::Parameter,
                    Sort::Number,
                );
            }
            return self.named(&name);
        }
        match expr {
            Expr::Path(path) if path.path.get_ident().is_some() => {
                self.named(&path.path.segments[0].ident)
            }
            Expr::Index(element) => {
                let mut place = self.place(&element.expr)?;
                if place.members.is_empty() && !is_array(&place.ty) {
                    let fix = "read one bit with `.get_bit(n)`";
                    return refuse(expr, format!("`{}` is not an array: {fix}", place.root));
                }
                let (path, index) = (place.path, self.index(&element.index)?);
                place.path = quote_spanned!(span=> #path[#index]);
                Ok(place)
            }
            Expr::Field(port) => {
                let mut place = self.place(&port.base)?;
                let (root, path) = (&place.root, place.path);
                let has_ports = !matches!(
                    place.role,
                    Role::Input | Role::Output | Role::Wire | Role::Register | Role::Parameter
                );
                let (Member::Named(member), true) = (&port.member, has_ports) else {
                    let message = format!("`{root}` has no ports: read and assign it by its name");
                    return refuse(&port.member, message);
                };
                place.sort = match member.to_string().as_str() {
                    "tvalid" | "tready" | "tlast" => Sort::Bit,
                    "tdata" | "tkeep" | "tuser" => Sort::Word,
                    _ => place.sort,
                };
                place.path = quote_spanned!(span=> #path.#member);
                place.members.push(member.clone());
                Ok(place)
            }
            _ => refuse(expr, "expected a port, a register or a wire"),
        }
    }

    fn named(&mut self, name: &Ident) -> Result<Place> {
        let text = name.to_string();

        let Some(field) = self.field(name) else {
            return refuse(name, self.unknown(&text));
        };
        if field.role == Role::Data {
            return refuse(name, format!("`{name}` is not hardware"));
        }
        let wire = self.lets.iter().find(|wire| wire.name == *name);
        let indices = wire.map_or(&[][..], |wire| &wire.indices);
        let place = Place {
            path: quote_spanned!(at(name)=> self.#name #([#indices])*),
            root: name.clone(),
            ty: field.ty.clone(),
            role: field.role,
            sort: field.sort,
            members: Vec::new(),
        };
        self.read.insert(text);
        Ok(place)
    }

    fn unknown(&self, name: &str) -> String {
        let names = self.fields.iter().map(|field| field.name.to_string());
        let nearest = names.min_by_key(|known| strsim::osa_distance(known, name));
        let nearest = nearest.filter(|known| strsim::osa_distance(known, name) <= name.len() / 3);
        match nearest {
            _ if name == "self" => "write a field's name without `self.`".into(),
            _ if name == "clk" => "in Rust the clock is called `clock`".into(),
            _ if name == "reset" => "this block has no `reset`: did you mean `rst`?".into(),
            Some(known) => format!("this block has no `{name}`: did you mean `{known}`?"),
            None => format!(
                "this block has no `{name}`: list it in `Self {{ .. }}`, or make a wire with `let`"
            ),
        }
    }

    /// An index chooses a piece of hardware, so it is known when the block is built.
    fn index(&mut self, expr: &Expr) -> Result<TokenStream> {
        use syn::BinOp::{Add, Mul, Sub};
        match expr {
            Expr::Binary(sum) if matches!(sum.op, Add(_) | Sub(_) | Mul(_)) => {
                let (left, op, right) = (self.index(&sum.left)?, sum.op, self.index(&sum.right)?);
                Ok(quote_spanned!(at(expr)=> #left #op #right))
            }
            Expr::Lit(number) => crate::expression::decimal(&number.lit),
            Expr::Path(_) | Expr::Field(_) if self.sort(expr) == Sort::Number => self.value(expr),
            _ => refuse(
                expr,
                "an index is made of numbers, `Number`s and loop indices, with `+`, `-` and `*`",
            ),
        }
    }
}

/// The names of the clock and the reset of a domain.
pub fn clock_ports(domain: Option<&Ident>) -> [Ident; 2] {
    ["clock", "rst"].map(|port| match domain {
        Some(domain) => format_ident!("{domain}_{port}"),
        None => format_ident!("{port}"),
    })
}

/// Whether `expr` is a `const` or a field of one, by Rust's naming: `TOP`, `map::STATUS.address`.
pub fn is_const(expr: &Expr) -> bool {
    match expr {
        Expr::Field(field) => is_const(&field.base),
        Expr::Path(path) => {
            let mut names = path
                .path
                .segments
                .iter()
                .rev()
                .map(|it| it.ident.to_string());
            let is_type = |name: &str| name.starts_with(char::is_uppercase);
            names.next().is_some_and(|name| is_type(&name) && name == name.to_uppercase())
                // After a type's name it is a state.
                && names.next().is_none_or(|owner| owner == "Self" || !is_type(&owner))
        }
        _ => false,
    }
}
