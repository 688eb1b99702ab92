//! Finds the method that `--method` names.

use highwater_program::{MethodId, Program};

use crate::Failure;

/// The most names that a message offers.
const OFFERED: usize = 12;

/// The methods whose code is in the files, in order.
pub(crate) fn written(program: &Program) -> impl Iterator<Item = MethodId> {
    program.methods().filter(|(_, method)| method.is_written()).map(|(id, _)| id)
}

pub(crate) fn named(program: &Program, name: &str) -> Result<MethodId, Failure> {
    if let Some(id) = program.method_named(name) {
        return match &program[id].failure {
            _ if !program[id].is_stand_in() => Ok(id),
            Some(why) => Err(Failure::Input(format!("error: `{name}` cannot be read. {why}"))),
            None => Err(Failure::Usage(format!(
                "The code of `{name}` is not in these files. Add its class, or name a caller."
            ))),
        };
    }
    let names: Vec<&str> = written(program).map(|id| &*program[id].name).collect();
    let those = |is_meant: &dyn Fn(&str) -> bool| {
        Vec::from_iter(names.iter().copied().filter(|name| is_meant(without_descriptor(name))))
    };
    let wanted = without_descriptor(name);
    let overloads = those(&|other| other == wanted);
    if wanted == name && !overloads.is_empty() {
        return Err(Failure::Usage(format!(
            "`{name}` is overloaded. Name one of these, in quotes:\n  {}",
            overloads.join("\n  ")
        )));
    }
    let (class, member) = wanted.rsplit_once('.').unwrap_or(("", wanted));
    let similar = [
        overloads,
        those(&|other| other.ends_with(&format!(".{wanted}"))),
        those(&|other| other.rsplit_once('.').is_some_and(|other| other.0 == class)),
        those(&|other| other.rsplit('.').next() == Some(member)),
    ];
    let mut offered = similar.into_iter().find(|names| !names.is_empty()).unwrap_or(names);
    if offered.len() > OFFERED {
        offered.splice(OFFERED.., ["…"]);
    }
    Err(Failure::Usage(format!(
        "There is no method `{name}`. The program has: {}.",
        offered.join(", ")
    )))
}

fn without_descriptor(name: &str) -> &str {
    name.split('(').next().unwrap_or(name)
}
