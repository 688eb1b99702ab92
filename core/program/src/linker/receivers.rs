//! Which classes the objects of a type can have, and where that matters.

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

/// It makes classes for any interface at run time.
const PROXY: &str = "java.lang.reflect.Proxy";

fn is_in_jdk(name: &str) -> bool {
    JDK_PACKAGES.iter().any(|package| name.starts_with(package))
}

impl Linker<'_> {
    /// Fills in `descendants` and `is_open`.
    pub(super) fn find_receivers(&mut self) {
        let mut made_by_bootstraps = vec![false; self.loaded.len()];
        for (before, instruction) in self.instructions() {
            let follows_dynamic =
                || matches!(before.and_then(|it| self.entry(it)), Some(Entry::Dynamic(_)));
            let made = match (&instruction.opcode.form, self.entry(instruction)) {
                (_, Some(Entry::Dynamic(site))) => {
                    self.value_type(descriptor::parts(&site.descriptor).1)
                }
                // A lambda is cast to the further interfaces that it has.
                (Form::Class(_), Some(Entry::Class(name))) if follows_dynamic() => {
                    Some(Type::Object(self.class(name)))
                }
                (Form::New, Some(Entry::Class(name))) => {
                    let id = self.class(name);
                    let missing = self.class_mut(id).filter(|it| it.source == Source::Missing);
                    missing.into_iter().for_each(|class| class.is_concrete = true);
                    None
                }
                _ => None,
            };
            if let Some(Type::Object(id)) = made
                && !made_by_bootstraps[id.index()]
            {
                let ancestors = self.loaded[id.index()].ancestors.iter();
                ancestors.for_each(|ancestor| made_by_bootstraps[ancestor.index()] = true);
            }
        }
        let classes = self.program.objects.iter().zip(&self.loaded);
        let mut missing =
            classes.filter(|(it, loaded)| it.class.is_some() && loaded.syntax.is_none());
        let lacks_library = missing.any(|(object, _)| !is_in_jdk(&object.name));
        let has_proxies = self.ids.contains_key(&PROXY.replace('.', "/"));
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
