//! The class environment: each class with its parent, its fields and its methods.

use std::collections::{HashMap, HashSet};
use std::ops::{Index, Range};

use super::{Address, Edition, ExprId, Name, RibId, RibKind, Syntax};
use crate::source::Span;
use crate::support::ids;

ids! { ClassId }

/// Empty for a program that neither declares a class nor uses an object.
#[derive(Clone, Debug, Default)]
pub struct Classes {
    /// Parents first, from `object`.
    classes: Vec<Class>,
    by_name: HashMap<Name, ClassId>,
    /// In the order of the text.
    methods: Vec<Method>,
    /// The index of the method that a class itself has under a name.
    declared: HashMap<(ClassId, Name), usize>,
    /// `self` and `super`
    receiver: Option<RibId>,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub name: Name,
    pub parent: Option<ClassId>,
    /// How many ancestors it has.
    pub depth: u32,
    pub own_fields: RibId,
    /// Its ancestors' and then its own. One that is hidden is marked with its class: `x@c1`.
    pub all_fields: RibId,
    methods: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method {
    /// The class that declares it.
    pub host: ClassId,
    pub name: Name,
    /// `m@c1`
    pub label: Name,
    /// Its parameters and its body, as a [`super::Expr::Proc`].
    pub proc: ExprId,
    /// The first of the expressions that `proc` is made of.
    pub(super) first: ExprId,
}

/// A field as one class declares it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub host: ClassId,
    pub name: Name,
}

impl ClassId {
    pub const OBJECT: Self = Self(0);
}

impl Classes {
    pub fn is_empty(&self) -> bool {
        self.classes.is_empty()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = ClassId> + ExactSizeIterator + use<> {
        (0..self.classes.len()).map(ClassId::at)
    }

    pub fn named(&self, name: Name) -> Option<ClassId> {
        self.by_name.get(&name).copied()
    }

    /// `class` and its ancestors, down to `object`.
    pub fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> + Clone {
        std::iter::successors(Some(class), |&class| self[class].parent)
    }

    /// The same without `object`: the classes that an object of `class` has a part for.
    pub fn parts_of(&self, class: ClassId) -> impl Iterator<Item = ClassId> + Clone {
        self.lineage(class).filter(|&class| class != ClassId::OBJECT)
    }

    pub fn find_method(&self, from: ClassId, name: Name) -> Option<Method> {
        self.lineage(from).find_map(|class| self.declared.get(&(class, name))).map(|&index| self.methods[index])
    }

    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    pub fn methods_of(&self, class: ClassId) -> &[Method] {
        &self.methods[self[class].methods.clone()]
    }

    /// The method whose text holds `exp`.
    pub fn method_around(&self, exp: ExprId) -> Option<Method> {
        let method = self.methods.get(self.methods.partition_point(|method| method.proc < exp))?;
        (method.first <= exp).then_some(*method)
    }

    /// The method whose whole declaration is `proc`.
    pub fn method_declared_by(&self, proc: ExprId) -> Option<Method> {
        self.method_around(proc).filter(|method| method.proc == proc)
    }

    /// Lets `class` answer to `name` with a method that is declared elsewhere.
    pub(super) fn also_declare(&mut self, class: ClassId, name: Name, method: Method) {
        self.declared.insert((class, name), self.methods.partition_point(|other| other.proc < method.proc));
    }

    pub fn receiver_rib(&self) -> RibId {
        self.receiver.unwrap_or(RibId::EMPTY)
    }
}

impl Index<ClassId> for Classes {
    type Output = Class;

    fn index(&self, class: ClassId) -> &Class {
        &self.classes[class.index()]
    }
}

impl Syntax {
    pub fn class_name(&self, class: ClassId) -> &str {
        &self[self.classes[class].name]
    }

    /// The text of a method before its body.
    pub fn head_of(&self, method: Method) -> Span {
        let (whole, body) = (self.span(method.proc), self.span(self.body_of(method.proc)));
        let head = self.source(method.proc).slice(Span { end: body.start, ..whole });
        Span { end: whole.start + head.trim_end().len() as u32, ..whole }
    }

    /// The name of the method that `new` calls.
    pub fn initialize(&self) -> Name {
        self.find_name("initialize").expect("it is interned along with `object`")
    }

    /// Where a variable that is free in a method finds `self` or a field, `depth` frames out from it.
    pub fn member_address(&self, variable: ExprId, depth: u32, edition: Edition) -> Option<Address> {
        let method = self.classes.method_around(variable)?;
        let name = self.variable(variable)?;
        if let Some(position) = self[self.classes.receiver_rib()].position(name) {
            return Some(Address::Bound { depth, position });
        }
        let (class, position) = self.find_field(method.host, name)?;
        Some(match edition {
            Edition::Third => Address::Bound { depth: depth + 1, position },
            _ => Address::Bound {
                depth: depth + 1 + self.classes[method.host].depth - self.classes[class].depth,
                position: position - self.own_positions(class).start,
            },
        })
    }

    /// Which cells of an object a class declares itself.
    pub fn own_positions(&self, class: ClassId) -> Range<u32> {
        let count = |rib: RibId| self[rib].names.len() as u32;
        let Class { own_fields, all_fields, .. } = self.classes[class];
        count(all_fields) - count(own_fields)..count(all_fields)
    }

    /// The field at `position` of an object of `class`.
    pub fn field_at(&self, class: ClassId, position: u32) -> Option<Field> {
        let host = self.classes.lineage(class).find(|&host| self.own_positions(host).contains(&position))?;
        let names = &self[self.classes[host].own_fields].names;
        Some(Field { host, name: names[(position - self.own_positions(host).start) as usize] })
    }

    /// The class nearest to `from` that declares a field, and the field's position in an object.
    pub fn find_field(&self, from: ClassId, name: Name) -> Option<(ClassId, u32)> {
        self.classes.lineage(from).find_map(|class| {
            let position = self[self.classes[class].own_fields].position(name)?;
            Some((class, self.own_positions(class).start + position))
        })
    }

    /// Declares `object`, unless it is there.
    pub(super) fn begin_classes(&mut self) {
        if self.classes.is_empty() {
            let receiver = vec![self.intern("self"), self.intern("super")];
            self.classes.receiver = Some(self.add_rib(RibKind::Receiver, receiver));
            let name = self.intern("object");
            let none = self.add_rib(RibKind::Fields, Vec::new());
            self.intern("initialize");
            self.classes.by_name.insert(name, ClassId::OBJECT);
            let object = Class { name, parent: None, depth: 0, own_fields: none, all_fields: none, methods: 0..0 };
            self.classes.classes.push(object);
        }
    }

    pub(super) fn add_class(&mut self, name: Name, parent: ClassId, own_fields: RibId) -> ClassId {
        let id = ClassId::at(self.classes.classes.len());
        let first = self.classes.methods.len();
        let Class { depth, all_fields, .. } = self.classes[parent];
        let class =
            Class { name, parent: Some(parent), depth: depth + 1, own_fields, all_fields, methods: first..first };
        self.classes.classes.push(class);
        self.classes.by_name.insert(name, id);
        self.lay_out_fields(id, own_fields);
        id
    }

    /// Gives a class these fields of its own, after its parent's.
    pub(super) fn lay_out_fields(&mut self, class: ClassId, own_fields: RibId) {
        let parent = self.classes[class].parent.unwrap_or(ClassId::OBJECT);
        let own = self[own_fields].names.clone();
        let mut all_fields = self.classes[parent].all_fields;
        if !own.is_empty() {
            let mut names = self[all_fields].names.clone();
            let declared_again: HashSet<Name> = own.iter().copied().collect();
            for (name, position) in names.iter_mut().zip(0..).filter(|(name, _)| declared_again.contains(name)) {
                let host = self.field_at(parent, position).map_or(parent, |field| field.host);
                *name = self.marked(*name, host);
            }
            all_fields = self.add_rib(RibKind::Fields, [names, own].concat());
        }
        let class = &mut self.classes.classes[class.index()];
        (class.own_fields, class.all_fields) = (own_fields, all_fields);
    }

    /// To the newest class. `first` is the first of the expressions of `proc`.
    pub(super) fn add_method(&mut self, name: Name, first: ExprId, proc: ExprId) {
        let host = ClassId::at(self.classes.classes.len() - 1);
        let label = self.marked(name, host);
        self.classes.declared.insert((host, name), self.classes.methods.len());
        self.classes.methods.push(Method { host, name, label, proc, first });
        self.classes.classes[host.index()].methods.end += 1;
        self.declare(name, proc);
        self.roots.push(proc);
    }

    /// `x@c1`
    fn marked(&mut self, name: Name, class: ClassId) -> Name {
        self.intern(&format!("{}@{}", &self[name], self.class_name(class)))
    }
}
