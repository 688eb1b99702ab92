//! Keeps who may name each class and each field, for writing Java about the program, and which
//! fields are volatile.

use super::Linker;
use crate::ObjectId;
use crate::listing::syntax::Flags;
use crate::scope::Access;

impl Linker<'_> {
    pub(super) fn record_access(&mut self) {
        for id in (0..self.loaded.len() as u32).map(ObjectId) {
            let Some(class) = self.syntax(id) else { continue };
            let fields = class.members.iter().filter(|member| !member.is_method);
            let volatile = fields.clone().filter(|field| field.flags.is_volatile);
            self.program.volatile.extend(volatile.map(|field| (id, field.name.to_string())));
            let all = fields.map(|field| (&*field.name, field.flags)).chain([("", class.flags)]);
            self.program.access.extend(all.map(|(name, flags)| ((id, name.into()), access(flags))));
        }
    }
}

fn access(flags: Flags) -> Access {
    match flags {
        Flags { is_private: true, .. } => Access::Private,
        Flags { is_exported: true, is_protected: false, .. } => Access::Public,
        _ => Access::Package,
    }
}
