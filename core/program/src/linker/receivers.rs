//! Which classes the objects of a type can have, and where that matters.

use std::collections::BTreeSet;

use super::Linker;
use crate::listing::descriptor;
use crate::listing::opcodes::Form;
use crate::listing::syntax::Entry;
use crate::{ObjectId, Op, Source, Type};

/// The classes in these descend from none of the user's.
const JDK_PACKAGES: [&str; 8] = [
    "java.",
    "javax.",
    "jdk.",
    "sun.",
    "com.sun.",
    "org.ietf.jgss.",
    "org.w3c.dom.",
    "org.xml.sax.",
];

/// These make classes for any interface at run time.
const PROXIES: [&str; 3] = [
    "java/lang/reflect/Proxy",
    "java/lang/invoke/MethodHandleProxies",
    "java/lang/invoke/LambdaMetafactory",
];

fn is_in_jdk(name: &str) -> bool {
    JDK_PACKAGES.iter().any(|package| name.starts_with(package))
}

impl Linker<'_> {
    /// Fills in `descendants` and `is_open`.
    pub(super) fn find_receivers(&mut self) {
        for (_, instruction) in self.instructions() {
            if let (Form::New, Some(Entry::Class(name))) =
                (&instruction.opcode.form, self.entry(instruction))
            {
                let id = self.class(name);
                let missing = self.class_mut(id).filter(|it| it.source == Source::Missing);
                missing.into_iter().for_each(|class| class.is_concrete = true);
            }
        }
        let mut made_by_bootstraps = vec![false; self.loaded.len()];
        for id in self.made_by_bootstraps() {
            let is_lambda = self.is_interface(id);
            for ancestor in self.loaded[id.index()].ancestors.clone() {
                made_by_bootstraps[ancestor.index()] = true;
                self.loaded[ancestor.index()].lambdas.extend(is_lambda.then_some(id));
            }
        }
        let classes = self.program.objects.iter().zip(&self.loaded);
        let mut missing =
            classes.filter(|(it, loaded)| it.class.is_some() && loaded.syntax.is_none());
        let lacks_library = missing.any(|(object, _)| !is_in_jdk(&object.name));
        let has_proxies = PROXIES.iter().any(|&name| self.ids.contains_key(name));
        for (index, is_made) in made_by_bootstraps.into_iter().enumerate() {
            let (id, syntax) = (ObjectId(index as u32), self.loaded[index].syntax);
            let is_open = syntax.is_none_or(|class| {
                let has_unseen =
                    class.source != Source::Written || is_in_jdk(&self.program[id].name);
                let is_proxied = has_proxies && class.flags.is_interface;
                !class.flags.is_final && (has_unseen || is_made || is_proxied || lacks_library)
            });
            let Some(class) = self.class_mut(id) else { continue };
            class.is_open = is_open;
            if class.is_concrete {
                for ancestor in self.loaded[index].ancestors.clone() {
                    self.class_mut(ancestor).into_iter().for_each(|it| it.descendants.push(id));
                }
            }
        }
    }

    /// The types that the result of an `invokedynamic` may have.
    ///
    /// A lambda may have further interfaces, which only its bootstrap's arguments name. A listing
    /// lacks those, but code must cast the lambda to use it so, be it at once or much later.
    fn made_by_bootstraps(&mut self) -> BTreeSet<ObjectId> {
        let (mut made, mut tested, mut lambdas) =
            (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        let mut is_on_top = false;
        for (_, instruction) in self.instructions() {
            match (&instruction.opcode.form, self.entry(instruction)) {
                (_, Some(Entry::Dynamic(site))) => {
                    let result = self.value_type(descriptor::parts(&site.descriptor).1);
                    let result = result.and_then(Type::object);
                    let is_lambda = |id| self.is_interface(id) || self.syntax(id).is_none();
                    lambdas.extend(result.is_some_and(is_lambda).then_some(&*site.name));
                    made.extend(result);
                    is_on_top = true;
                }
                (Form::Class(_), Some(Entry::Class(name))) => {
                    _ = if is_on_top { &mut made } else { &mut tested }.insert(self.class(name));
                }
                _ => is_on_top = false,
            }
        }
        tested.retain(|&id| !lambdas.is_empty() && self.fits_lambda(id, &lambdas));
        &made | &tested
    }

    /// Whether this is an interface that needs no method but one with such a name.
    fn fits_lambda(&mut self, id: ObjectId, names: &BTreeSet<&str>) -> bool {
        if !self.is_interface(id) {
            return false;
        }
        let ancestors = self.loaded[id.index()].ancestors.iter();
        let members = ancestors.filter_map(|&it| self.syntax(it)).flat_map(|it| &it.members);
        let methods = Vec::from_iter(members.filter(|it| it.is_method && !it.flags.is_static));
        self.spend(methods.len());
        let given = methods.iter().filter(|it| !it.flags.is_abstract);
        let given = BTreeSet::from_iter(given.map(|it| (&it.name, &it.descriptor)));
        methods
            .iter()
            .all(|it| names.contains(&*it.name) || given.contains(&(&it.name, &it.descriptor)))
    }

    /// Marks each type that can hold an object whose class is asked for.
    pub(super) fn tell_apart(&mut self) {
        let mut is_asked = vec![false; self.loaded.len()];
        for op in self.reachable_ops() {
            match *op {
                Op::InstanceOf(class) => is_asked[class.index()] = true,
                Op::Dispatch { ref table, followed, is_open } => {
                    is_asked[table.class.index()] |= followed + usize::from(is_open) > 1;
                }
                _ => {}
            }
        }
        for index in 0..self.loaded.len() {
            let ancestors = std::mem::take(&mut self.loaded[index].ancestors);
            if self.program.objects[index].class.is_some()
                && ancestors.iter().any(|ancestor| is_asked[ancestor.index()])
            {
                for id in ancestors {
                    self.class_mut(id).into_iter().for_each(|class| class.is_told_apart = true);
                }
            }
        }
    }
}
