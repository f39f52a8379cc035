//! The whole hierarchy as one list of nets, each with what drives it.

use std::collections::HashMap;

use super::expr::Expr;
use super::module::{Memory, Module, ModuleKind, Net, NetKind, Register};
use super::statement::Assignment;
use crate::PortDirection;

/// A place in [`Flat::nets`].
pub type NetId = usize;

/// A module's instance, whose nets an expression may name.
#[derive(Clone, Copy)]
pub struct ScopeId(usize);

/// A view of a module whose every net has a driver.
pub struct Flat<'a> {
    /// The top module's come first, in its order.
    pub nets: Vec<FlatNet<'a>>,
    scopes: Vec<HashMap<&'a str, NetId>>,
}

pub struct FlatNet<'a> {
    pub net: &'a Net,
    /// Where the names in its driver are declared.
    pub scope: ScopeId,
    pub driver: Driver<'a>,
}

pub enum Driver<'a> {
    /// An input of the top module, or an output of an external one.
    Outside,
    Logic(Expr),
    /// With its next value: of the assignments that apply, the last.
    Register(&'a Register, Vec<Assignment<'a>>),
    /// The output of a read port.
    Memory(&'a Memory),
}

impl<'a> Flat<'a> {
    pub fn of(top: &'a Module) -> Self {
        let mut flat = Self {
            nets: Vec::new(),
            scopes: Vec::new(),
        };
        flat.add(top);
        flat
    }

    pub fn find(&self, scope: ScopeId, name: &str) -> NetId {
        self.scopes[scope.0][name]
    }

    /// The nets that `expr` reads.
    pub fn reads(&self, scope: ScopeId, expr: &Expr) -> Vec<NetId> {
        let mut nets = Vec::new();
        expr.visit_leaves(&mut |leaf, _| {
            nets.extend(leaf.as_net().map(|name| self.find(scope, name)));
        });
        nets
    }

    /// The input of the top module that `clock` is, if nothing but wires lies between them.
    pub fn clock(&self, scope: ScopeId, clock: &Expr) -> Option<NetId> {
        let net = self.find(scope, clock.as_net()?);
        let FlatNet { scope, driver, .. } = &self.nets[net];
        match driver {
            Driver::Outside => Some(net),
            Driver::Logic(value) => self.clock(*scope, value),
            Driver::Register(..) | Driver::Memory(_) => None,
        }
    }

    /// The nets that `net` follows within a clock.
    pub fn fan_in(&self, net: NetId) -> Vec<NetId> {
        let FlatNet { scope, driver, .. } = &self.nets[net];
        match driver {
            Driver::Logic(value) => self.reads(*scope, value),
            _ => Vec::new(),
        }
    }

    /// Every net after its [`fan_in`](Self::fan_in), or else a loop, each net of which reads the
    /// next.
    pub fn in_order(&self) -> Result<Vec<NetId>, Vec<NetId>> {
        let mut order = Vec::new();
        let (mut seen, mut done) = (vec![false; self.nets.len()], vec![false; self.nets.len()]);
        let mut roots = 0..self.nets.len();
        // The nets being visited, each with what it has yet to visit.
        let mut path: Vec<(NetId, Vec<NetId>)> = Vec::new();
        loop {
            let next = match path.last_mut() {
                Some((_, pending)) => pending.pop(),
                None => roots.next(),
            };
            match next {
                Some(net) if done[net] => {}
                Some(net) if seen[net] => {
                    let open = path.into_iter().map(|(open, _)| open);
                    return Err(open.skip_while(|&open| open != net).collect());
                }
                Some(net) => {
                    seen[net] = true;
                    path.push((net, self.fan_in(net)));
                }
                None => {
                    let Some((net, _)) = path.pop() else {
                        return Ok(order);
                    };
                    done[net] = true;
                    order.push(net);
                }
            }
        }
    }

    fn add(&mut self, module: &'a Module) -> ScopeId {
        let scope = ScopeId(self.scopes.len());
        let names = module.nets.iter().map(|net| net.name.as_str());
        self.scopes.push(names.zip(self.nets.len()..).collect());
        self.nets.extend(module.nets.iter().map(|net| {
            let driver = match (&net.kind, &module.kind) {
                (NetKind::Register(register), _) => Driver::Register(register, Vec::new()),
                (NetKind::Constant(word), _) => Driver::Logic(Expr::constant(word)),
                (NetKind::Port(PortDirection::Output), ModuleKind::Memory(memory)) => {
                    Driver::Memory(memory)
                }
                _ => Driver::Outside,
            };
            FlatNet { net, scope, driver }
        }));
        for (name, value) in module.wires() {
            self.drive(self.find(scope, name), scope, value.clone());
        }
        for assignment in module.assignments() {
            let register = self.find(scope, assignment.target);
            if let Driver::Register(_, next) = &mut self.nets[register].driver {
                next.push(assignment);
            }
        }
        for instance in &module.instances {
            let inner = self.add(&instance.module);
            for each in &instance.connections {
                if each.direction == PortDirection::Input {
                    self.drive(self.find(inner, &each.port), scope, each.value.clone());
                } else if let Some(net) = each.value.as_net() {
                    let port = Expr::net(&each.port, each.value.bits);
                    self.drive(self.find(scope, net), inner, port);
                }
            }
        }
        scope
    }

    fn drive(&mut self, net: NetId, scope: ScopeId, value: Expr) {
        let net = &mut self.nets[net];
        (net.scope, net.driver) = (scope, Driver::Logic(value));
    }
}
