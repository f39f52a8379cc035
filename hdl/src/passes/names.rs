//! Turns paths of Rust fields into Verilog's identifiers, all different and none reserved.
//!
//! The top module and its ports are the user's to name, so there a bad name is refused.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use super::keywords::is_keyword;
use crate::ir::error::{Origin, Result};
use crate::ir::expr::{Expr, Node};
use crate::ir::module::{Module, ModuleKind, Net, NetKind, Role};

/// Verilator makes a C++ member of each of the top module's ports, and objects to these.
const CPP_WORDS: &str = "\
    abort alignas alignof and_eq asm atomic_cancel atomic_commit atomic_noexcept auto bit_vector \
    bitand bitor catch cdecl char char16_t char32_t compl complex concept const_cast \
    const_iterator constexpr decltype delete deque double dynamic_cast explicit false far float \
    friend goto huge inline interrupt iterator list long map mutable namespace near noexcept \
    not_eq nullptr operator or_eq override pascal private public queue reference register \
    requires sc_clock sc_in sc_inout sc_out sc_signal sensitive sensitive_neg sensitive_pos set \
    short sizeof stack static_assert static_cast switch synchronized template thread_local throw \
    transaction_safe transaction_safe_dynamic true try type_info typeid typename uint16_t \
    uint32_t uint8_t using vector volatile wchar_t xor_eq";

pub fn legalise_names(top: &mut Module) -> Result {
    check_interface(top)?;
    let name = top.name.clone();
    legalise(top, &name).map(drop)
}

fn check_interface(top: &Module) -> Result {
    check_spelling(&top.name, &top.origin)?;
    if is_keyword(&top.name) {
        let cause = format!("`{}` is a reserved word in Verilog", top.name);
        return Err(top.origin.error(cause, "give the module another name"));
    }
    let mut taken = HashMap::new();
    for port in top.nets.iter().filter(|net| net.is_port()) {
        let name = wish(port);
        let cause = if is_keyword(&name) {
            "is a reserved word in Verilog".into()
        } else if CPP_WORDS.split(' ').any(|word| word == name) {
            "is reserved in the C++ that Verilator writes".into()
        } else if name == top.name {
            "is also the module's name, which Verilator refuses".into()
        } else if let Some(other) = taken.insert(name.clone(), &port.origin) {
            format!("is also that of {other}")
        } else {
            continue;
        };
        let cause = format!("the port's name, `{name}`, {cause}");
        return Err(port.origin.error(cause, "rename the field"));
    }
    Ok(())
}

fn check_spelling(name: &str, origin: &Origin) -> Result {
    let is_allowed = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    if name.chars().all(is_allowed) && name.starts_with(|x: char| !x.is_ascii_digit()) {
        return Ok(());
    }
    Err(origin.error(
        format!("`{name}` cannot be a name in Verilog"),
        "use only ASCII letters, digits and `_`, and start with a letter",
    ))
}

/// A register or a linear map stands for its output, and a chain adds nothing to the names of its
/// stages.
fn plain(name: &str) -> String {
    let stage = name.strip_prefix("chain$");
    let name = stage
        .filter(|stage| !stage.starts_with(|x: char| x.is_ascii_digit()))
        .unwrap_or(name);
    let name = name
        .strip_suffix("$q")
        .or(name.strip_suffix("$result"))
        .unwrap_or(name);
    name.replace("$s_axis$", "$in$")
        .replace("$m_axis$", "$")
        .replace(['$', '#'], "_")
}

/// `clock` is `clk`, and `NAME_clock` is `NAME_clk`.
fn wish(net: &Net) -> String {
    let name = plain(&net.name);
    match (name.strip_suffix("clock"), &net.kind) {
        (_, NetKind::Constant(_)) => name.to_uppercase(),
        (Some(stem), _) if net.role == Role::Clock && (stem.is_empty() || stem.ends_with('_')) => {
            format!("{stem}clk")
        }
        _ => name,
    }
}

/// Returns what each net is now called. No name but a port's may hide `top`, the top module's.
fn legalise(module: &mut Module, top: &str) -> Result<HashMap<String, String>> {
    if !matches!(module.kind, ModuleKind::External) {
        check_spelling(&module.name, &module.origin)?;
    }
    let mut taken = HashSet::new();
    let mut give = |mut name: String, is_port: bool, origin: &Origin| {
        check_spelling(&name, origin)?;
        let is_reserved = |x: &str| is_keyword(x) || !is_port && [top, "unused"].contains(&x);
        while is_reserved(&name) || !taken.insert(name.clone()) {
            name += "_i";
        }
        Ok(name)
    };
    let mut nets = HashMap::new();
    for net in &module.nets {
        let name = give(wish(net), net.is_port(), &net.origin)?;
        nets.insert(net.name.clone(), name);
    }
    let mut read = Vec::new();
    for expr in module.expressions() {
        expr.visit_leaves(&mut |leaf, _| {
            if let Node::Constant(_, Some(path)) = &*leaf.node {
                read.push(path.clone());
            }
        });
    }
    let mut constants = HashMap::new();
    for path in read {
        if let Entry::Vacant(place) = constants.entry(path) {
            let name = plain(place.key()).to_uppercase();
            place.insert(give(name, false, &module.origin)?);
        }
    }
    for instance in &mut module.instances {
        let name = format!("u_{}", plain(&instance.name));
        instance.name = give(name, false, &instance.module.origin)?;
        let ports = legalise(&mut instance.module, top)?;
        for connection in &mut instance.connections {
            connection.port = ports[&connection.port].clone();
        }
    }
    let mut rename = |leaf: Expr| match &*leaf.node {
        Node::Net(path) => Expr::net(&nets[path], leaf.bits),
        Node::Constant(value, Some(path)) => {
            let name = Some(constants[path].clone());
            Expr::new(leaf.bits, Node::Constant(value.clone(), name))
        }
        _ => leaf,
    };
    module.transform(&|path| nets[path].clone(), &mut |expr| {
        expr.map_leaves(&mut rename)
    });
    Ok(nets)
}
