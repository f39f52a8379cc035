//! A block's fields, inferred from the struct literal that ends its constructor.

use quote::ToTokens;
use syn::{
    Attribute, Expr, FieldValue, FnArg, GenericArgument, Ident, ImplItemFn, Member, Pat, Path,
    PathArguments, Result, Stmt, Type, parse_quote_spanned,
};

use crate::{at, refuse};

/// What a field is to the block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Input,
    Output,
    Sink,
    Source,
    /// Any other bundle of ports.
    Bundle,
    Wire,
    Register,
    Parameter,
    /// A child that is known to need no clock.
    Logic,
    Child,
    /// Not hardware: a title, or a field whose name starts with `_`.
    Data,
}

/// The type of a value, as far as syntax shows it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Bit,
    Word,
    Signed,
    Number,
    Unknown,
}

pub struct Field {
    pub name: Ident,
    pub docs: Vec<Attribute>,
    pub ty: Type,
    pub value: Expr,
    pub role: Role,
    pub sort: Sort,
    /// The name in its `#[clock(..)]`.
    pub domain: Option<Ident>,
}

impl Role {
    pub fn is_port(self) -> bool {
        use Role::*;
        matches!(self, Input | Output | Sink | Source | Bundle)
    }
}

impl Field {
    pub fn infer(entry: &FieldValue, constructor: &ImplItemFn) -> Result<Self> {
        let Member::Named(name) = entry.member.clone() else {
            return refuse(&entry.member, "a block's fields have names");
        };
        check_name(&name)?;
        let (value, ty) = match &entry.expr {
            Expr::Cast(cast) => (&*cast.expr, Some((*cast.ty).clone())),
            value => (value, type_of(value, constructor, usize::MAX)),
        };
        let Some(ty) = ty else {
            let fix = "call a constructor such as `Register::new(8)`, or add `as Type`";
            return refuse(value, format!("cannot tell the type of `{name}`: {fix}"));
        };
        let (role, sort) = match name.to_string().starts_with('_') {
            true => (Role::Data, Sort::Unknown),
            false => classify(&ty),
        };
        let wrapper = match parts(&ty).0.as_str() {
            "usize" => Some("Number"),
            "bool" => Some("Flag"),
            "Word" => Some("Literal"),
            _ => None,
        };
        if let (Some(wrapper), Role::Child) = (wrapper, role) {
            let fix = format!("wrap it in `{wrapper}::new(..)`");
            return refuse(value, format!("`{name}` is not hardware: {fix}"));
        }
        let mut field = Self {
            name,
            docs: Vec::new(),
            ty,
            value: value.clone(),
            role,
            sort,
            domain: None,
        };
        for attribute in &entry.attrs {
            match attribute.path().to_token_stream().to_string().as_str() {
                "doc" => field.docs.push(attribute.clone()),
                "clock" => field.domain = Some(attribute.parse_args()?),
                "port" if role == Role::Child => field.role = Role::Bundle,
                "port" if role.is_port() => {}
                "port" => return refuse(attribute, "only a bundle of ports takes `#[port]`"),
                _ => return refuse(attribute, "a field takes `#[port]` and `#[clock(NAME)]`"),
            }
        }
        Ok(field)
    }
}

/// Refuses the names that rust-hdl's macros cannot take.
pub fn check_name(name: &Ident) -> Result<()> {
    const RESERVED: &str = "config disable edge input module output reg wire";
    match RESERVED.split(' ').any(|word| name == word) {
        true => refuse(
            name,
            format!("`{name}` is a reserved word in Verilog: rename it"),
        ),
        false => Ok(()),
    }
}

/// `value` may name an argument, or a variable among the constructor's first `lets` statements.
fn type_of(value: &Expr, constructor: &ImplItemFn, lets: usize) -> Option<Type> {
    match value {
        Expr::Call(call) => match &*call.func {
            Expr::Path(function) => constructed_by(&function.path),
            _ => None,
        },
        Expr::MethodCall(call) if call.method == "collect" => {
            match call.turbofish.as_ref()?.args.first()? {
                GenericArgument::Type(ty) => Some(ty.clone()),
                _ => None,
            }
        }
        // A method of a new value, such as `sharing`, keeps its type. That of a variable may not.
        Expr::MethodCall(call) if !matches!(*call.receiver, Expr::Path(_)) => {
            type_of(&call.receiver, constructor, 0)
        }
        Expr::Path(variable) => variable_type(variable.path.get_ident()?, constructor, lets),
        _ => None,
    }
}

fn constructed_by(function: &Path) -> Option<Type> {
    let mut segments = Vec::from_iter(&function.segments);
    let name = segments.pop()?.ident.to_string();
    if !(segments.last()?.ident.to_string()).starts_with(char::is_uppercase) {
        return None;
    }
    let (root, span) = (function.leading_colon, at(function));
    let owner: Type = parse_quote_spanned!(span=> #root #(#segments)::*);
    let direction = match classify(&owner).0 {
        Role::Input => Some(Ident::new("In", span)),
        Role::Output => Some(Ident::new("Out", span)),
        Role::Wire => Some(Ident::new("Local", span)),
        _ => None,
    };
    Some(match (name.as_str(), direction) {
        ("bit", Some(direction)) => parse_quote_spanned!(span=> Signal<#direction, Bit>),
        ("bit_array", Some(direction)) => parse_quote_spanned!(span=> Vec<Signal<#direction, Bit>>),
        ("array", _) => parse_quote_spanned!(span=> Vec<#owner>),
        _ => owner,
    })
}

fn variable_type(name: &Ident, constructor: &ImplItemFn, lets: usize) -> Option<Type> {
    let binds = |pattern: &Pat| matches!(pattern, Pat::Ident(each) if each.ident == *name);
    let statements = constructor.block.stmts.iter().enumerate().take(lets);
    for (index, statement) in statements.rev() {
        let Stmt::Local(local) = statement else {
            continue;
        };
        let value = match (&local.pat, local.init.as_ref().map(|init| &*init.expr)) {
            (Pat::Type(typed), _) if binds(&typed.pat) => return Some((*typed.ty).clone()),
            (Pat::Tuple(names), Some(Expr::Tuple(values))) => {
                let place = names.elems.iter().position(binds);
                place.and_then(|place| values.elems.get(place))
            }
            (pattern, value) => value.filter(|_| binds(pattern)),
        };
        if let Some(value) = value {
            return type_of(value, constructor, index);
        }
    }
    constructor.sig.inputs.iter().find_map(|input| match input {
        FnArg::Typed(typed) if binds(&typed.pat) => Some((*typed.ty).clone()),
        _ => None,
    })
}

/// A type's last name, and its type arguments.
fn parts(ty: &Type) -> (String, Vec<&Type>) {
    let Some(last) = (match ty {
        Type::Path(ty) => ty.path.segments.last(),
        _ => None,
    }) else {
        return Default::default();
    };
    let mut arguments = Vec::new();
    if let PathArguments::AngleBracketed(list) = &last.arguments {
        for argument in &list.args {
            if let GenericArgument::Type(ty) = argument {
                arguments.push(ty);
            }
        }
    }
    (last.ident.to_string(), arguments)
}

fn classify(ty: &Type) -> (Role, Sort) {
    let directed = |direction| match parts(direction).0.as_str() {
        "In" => Role::Input,
        "Out" => Role::Output,
        _ => Role::Wire,
    };
    let (name, arguments) = parts(ty);
    match (name.as_str(), &arguments[..]) {
        ("Vec", [element]) => classify(element),
        ("Signal", [direction, value]) => (directed(direction), sort_named(value)),
        ("Bus", [direction]) => (directed(direction), Sort::Word),
        ("Input", _) => (Role::Input, Sort::Word),
        ("Output", _) => (Role::Output, Sort::Word),
        ("Wire", _) => (Role::Wire, Sort::Word),
        ("Sink", _) => (Role::Sink, Sort::Unknown),
        ("Source", _) => (Role::Source, Sort::Unknown),
        _ if is_bus(ty) => (Role::Bundle, Sort::Unknown),
        ("Flop", _) => (Role::Register, Sort::Bit),
        ("Register", _) => (Role::Register, Sort::Word),
        ("StateRegister", _) => (Role::Register, Sort::Unknown),
        ("Flag", _) => (Role::Parameter, Sort::Bit),
        ("Number", _) => (Role::Parameter, Sort::Number),
        ("Literal" | "Named", _) => (Role::Parameter, Sort::Word),
        ("Constant", _) => (Role::Parameter, Sort::Unknown),
        ("LinearMap" | "Table", _) => (Role::Logic, Sort::Word),
        ("Title" | "Requirement" | "Marks", _) => (Role::Data, Sort::Unknown),
        _ => (Role::Child, Sort::Unknown),
    }
}

/// Whether `ty` is a memory-mapped bus, or an array of them.
pub fn is_bus(ty: &Type) -> bool {
    ["WishboneSlave", "WishboneMaster"].contains(&parts(element(ty)).0.as_str())
}

/// The sort of the value type `ty`.
pub fn sort_named(ty: &Type) -> Sort {
    match parts(ty).0.as_str() {
        "Bit" | "bool" => Sort::Bit,
        "Word" => Sort::Word,
        _ => Sort::Unknown,
    }
}

pub fn is_array(ty: &Type) -> bool {
    parts(ty).0 == "Vec"
}

/// The type of one element of an array, and any other type itself.
pub fn element(ty: &Type) -> &Type {
    match parts(ty) {
        (name, arguments) if name == "Vec" && arguments.len() == 1 => element(arguments[0]),
        _ => ty,
    }
}
