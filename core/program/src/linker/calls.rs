//! Finds the method that a call names (JVMS §5.4.3.3), and the one that each receiver selects
//! (§5.4.6). Where a class on the way is missing, so is the method.

use std::collections::BTreeMap;

use super::{Key, Linker, Role};
use crate::listing::Parsed;
use crate::listing::opcodes::Call;
use crate::listing::syntax::{Member, Reference};
use crate::{Diagnostic, Dispatch, MethodId, Name, ObjectId, Source, Span, limits, suggest};

/// The outcome of a search for a method.
#[derive(Clone, Copy)]
enum Found<'a> {
    Declared(ObjectId, &'a Member<'a>),
    /// This class may have it.
    Unseen(ObjectId),
    Nowhere,
}

impl<'a> Linker<'a> {
    /// The method that an instruction in the class `caller` invokes.
    pub(super) fn callee(
        &mut self,
        call: Call,
        reference: &'a Reference,
        caller: ObjectId,
        span: Span,
    ) -> Parsed<MethodId> {
        let mut named = self.class(&reference.class);
        let (name, descriptor) = (&*reference.name, &*reference.descriptor);
        if call == Call::Dynamic {
            return Ok(self.method((named, name, descriptor), false, Role::Dynamic));
        }
        if call == Call::Special && name != "<init>" && named != caller {
            // `super.f()` starts at the nearest superclass, whichever it names.
            let has_work = self.spend(self.loaded[caller.index()].ancestors.len()).is_some();
            let is_superclass = has_work && self.chain(caller).any(|id| id == named);
            named = self.parent(caller).filter(|_| is_superclass).unwrap_or(named);
        }
        let (key, has_receiver) = ((named, name, descriptor), call != Call::Static);
        let found = self.resolve(key);
        let owner = match found {
            Found::Declared(_, member) if member.flags.is_static == has_receiver => {
                let (is, hint) = match has_receiver {
                    true => ("is", "Call it with `invokestatic`."),
                    false => ("is not", "Push an object first, and call it with `invokevirtual`."),
                };
                return Err(Diagnostic::error(span, format!("`{name}` {is} static."), hint).into());
            }
            Found::Declared(owner, _) | Found::Unseen(owner) => owner,
            Found::Nowhere => {
                self.warn_of_absent(key, span);
                self.loaded[named.index()].lacks_member = true;
                return Ok(self.method(key, has_receiver, Role::Itself));
            }
        };
        let is_fixed =
            matches!(found, Found::Declared(_, it) if it.flags.is_private || it.flags.is_final);
        if call != Call::Virtual || is_fixed || self.program[named].element.is_some() {
            return Ok(self.method((owner, name, descriptor), has_receiver, Role::Itself));
        }
        // A built-in constructor runs only on objects whose superclasses are all known.
        let is_known = self.syntax(caller).is_some_and(|class| class.source == Source::BuiltIn)
            && name == "fillInStackTrace";
        if let Some(&id) = self.virtual_calls.get(&(key, is_known)) {
            return Ok(id);
        }
        let id = self.resolve_virtual(key, found, owner, is_known);
        self.virtual_calls.insert((key, is_known), id);
        Ok(id)
    }

    /// The paper's `resolve_virtual`.
    fn resolve_virtual(
        &mut self,
        key: Key<'a>,
        resolved: Found<'a>,
        owner: ObjectId,
        is_known: bool,
    ) -> MethodId {
        let (class, name, descriptor) = key;
        let (receivers, is_open) = match &self.program[class].class {
            Some(class) => (class.descendants.clone(), class.is_open && !is_known),
            None => (Vec::new(), true),
        };
        let mut targets: BTreeMap<ObjectId, Vec<ObjectId>> = BTreeMap::new();
        for receiver in receivers {
            if self.spend(self.loaded[receiver.index()].ancestors.len()).is_none() {
                break;
            }
            let (target, is_seen) = match self.select(receiver, key, resolved) {
                Found::Declared(target, member) => (target, self.is_seen(target, member)),
                Found::Unseen(target) => (target, false),
                Found::Nowhere => (receiver, false),
            };
            // `otherwise` stands for all the code that is not there.
            if is_seen || !is_open {
                targets.entry(target).or_default().push(receiver);
            }
        }
        // A lambda has no class in the program, so its interface stands for it.
        for lambda in self.loaded[class.index()].lambdas.clone() {
            if let Found::Declared(target, member) = self.select(lambda, key, resolved)
                && self.is_interface(target)
                && self.is_seen(target, member)
                && self.spend(self.loaded[lambda.index()].ancestors.len()).is_some()
            {
                let receivers = targets.entry(target).or_default();
                receivers.insert(receivers.partition_point(|&it| it < lambda), lambda);
            }
        }
        let mut method = |class, role| self.method((class, name, descriptor), true, role);
        let mut targets: Vec<_> =
            targets.into_iter().map(|(id, all)| (method(id, Role::Itself), all)).collect();
        if let ([(only, _)], false) = (&targets[..], is_open) {
            return *only;
        }
        targets.sort_unstable();
        let is_seen = matches!(resolved, Found::Declared(_, member) if self.is_seen(owner, member));
        let role = if is_seen { Role::Other } else { Role::Itself };
        let otherwise = self.method((owner, name, descriptor), true, role);
        if targets.is_empty() {
            return otherwise;
        }
        let id = self.method(key, true, if is_known { Role::Known } else { Role::Virtual });
        let names: Vec<_> =
            self.program[otherwise].parameters.iter().map(|it| it.name.clone()).collect();
        let parameters = self.program.methods[id.index()].parameters.iter_mut();
        parameters.zip(names).for_each(|(parameter, name)| parameter.name = name);
        self.dispatches.push((id, Dispatch { class, targets, otherwise, is_open }));
        id
    }

    /// Whether a method is one in its own right, and no mere name for code that is not there.
    fn is_seen(&self, class: ObjectId, member: &Member) -> bool {
        let is_written = self.syntax(class).is_some_and(|class| class.source == Source::Written);
        member.code.is_some() || is_written && !member.flags.is_abstract
    }

    fn declared(&self, class: ObjectId, (_, name, descriptor): Key<'a>) -> Option<&'a Member<'a>> {
        self.members.get(&(class, name, descriptor)).copied()
    }

    fn resolve(&mut self, key: Key<'a>) -> Found<'a> {
        let (named, name, _) = key;
        if let Some(member) = self.declared(named, key) {
            return Found::Declared(named, member);
        }
        let is_built_in = self.syntax(named).is_some_and(|class| class.source == Source::BuiltIn);
        match name {
            "<init>" if is_built_in || self.is_partial(named) => return Found::Unseen(named),
            "<init>" => return Found::Nowhere,
            "clone" if self.program[named].element.is_some() => return Found::Unseen(named),
            _ => self.spend(self.loaded[named.index()].ancestors.len()),
        };
        if let Some(member) = self.declared(ObjectId::OBJECT, key).filter(|it| it.flags.is_final) {
            return Found::Declared(ObjectId::OBJECT, member);
        }
        let in_class = self.chain(named).find_map(|class| match self.declared(class, key) {
            Some(member) => Some(Found::Declared(class, member)),
            None => self.is_partial(class).then_some(Found::Unseen(class)),
        });
        match in_class {
            // It cannot be called from there, so the call is of a private method that is not listed.
            Some(Found::Declared(owner, member))
                if !member.flags.is_exported
                    && self.package(owner) != self.package(named)
                    && self.may_be_abridged(named) =>
            {
                Found::Unseen(named)
            }
            Some(found) => found,
            None => self.in_interfaces(named, key),
        }
    }

    fn select(&mut self, receiver: ObjectId, key: Key<'a>, resolved: Found<'a>) -> Found<'a> {
        // A package-private method is overridden only in its package, until one there widens it.
        let (mut selected, mut package) = match resolved {
            Found::Declared(owner, member)
                if !member.flags.is_exported && !self.is_interface(owner) =>
            {
                (resolved, Some((owner, self.package(owner))))
            }
            _ => (Found::Nowhere, None),
        };
        let top = package.map(|(owner, _)| owner);
        let chain: Vec<_> = self.chain(receiver).take_while(|&id| Some(id) != top).collect();
        for class in chain.into_iter().rev() {
            match self.declared(class, key) {
                Some(member) if member.flags.is_static || member.flags.is_private => {}
                Some(member) if package.is_none_or(|(_, it)| it == self.package(class)) => {
                    selected = Found::Declared(class, member);
                    package = package.filter(|_| !member.flags.is_exported);
                }
                None if self.is_partial(class) => {
                    (selected, package) = (Found::Unseen(class), None);
                }
                _ => {}
            }
        }
        match selected {
            Found::Nowhere => self.in_interfaces(receiver, key),
            _ => selected,
        }
    }

    fn package(&self, class: ObjectId) -> &str {
        self.program[class].name.rsplit_once('.').map_or("", |(package, _)| package)
    }

    /// The maximally specific method of a class's interfaces, with code if any has.
    fn in_interfaces(&mut self, class: ObjectId, key: Key<'a>) -> Found<'a> {
        let ancestors = &self.loaded[class.index()].ancestors;
        let candidates = ancestors.iter().filter(|&&id| self.is_interface(id)).filter_map(|&id| {
            let member = self.declared(id, key)?;
            (!member.flags.is_static && !member.flags.is_private).then_some((id, member))
        });
        let candidates: Vec<_> = candidates.collect();
        if self.spend(candidates.len().saturating_mul(candidates.len())).is_none() {
            return Found::Nowhere;
        }
        let is_hidden = |id| candidates.iter().any(|it| it.0 != id && self.descends(it.0, id));
        let specific = candidates.iter().filter(|it| !is_hidden(it.0));
        let best = specific.min_by_key(|it| it.1.flags.is_abstract).copied();
        // An interface that we do not see may override it, unless it lies above or in the JDK.
        let may_override = |&id: &ObjectId| {
            self.is_partial(id)
                && best.is_none_or(|(best, _)| {
                    !self.descends(best, id)
                        && (!self.program[id].is_jdk() || self.program[best].is_jdk())
                })
        };
        match (self.loaded[class.index()].ancestors.iter().copied().find(may_override), best) {
            (Some(unseen), _) => Found::Unseen(unseen),
            (None, Some((owner, member))) => Found::Declared(owner, member),
            (None, None) => Found::Nowhere,
        }
    }

    fn warn_of_absent(&mut self, (class, name, descriptor): Key<'a>, span: Span) {
        let Some(syntax) = self.syntax(class).filter(|class| class.source == Source::Written)
        else {
            return;
        };
        // A signature-polymorphic method takes any descriptor.
        if self.package(class) == "java.lang.invoke"
            || self.diagnostics.len() >= limits::DIAGNOSTICS
        {
            return;
        }
        let methods = || syntax.members.iter().filter(|member| member.is_method);
        let hint =
            "It counts as missing code. javap shows private methods only if it is given `-p`.";
        let hint = match methods().find(|member| member.name == name) {
            Some(other) => {
                format!("It counts as missing code. Did you mean `{name}:{}`?", other.descriptor)
            }
            None => {
                let name = Name { text: name.to_owned(), span };
                suggest::unknown("method", &name, methods().map(|it| &*it.name), hint).hint
            }
        };
        let message =
            format!("`{}` has no method `{name}:{descriptor}`.", self.program[class].name);
        self.diagnostics.push(Diagnostic::warning(span, message, hint));
    }
}
