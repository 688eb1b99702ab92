//! "Did you mean …?"

use crate::{Diagnostic, Method, Name, Program, Type, limits};

/// Comparing names takes time in the product of their lengths.
const LONGEST_COMPARED: usize = 64;

/// The names that are worth a search after so many messages: none, if no more will be shown.
pub(crate) fn if_shown<'k>(
    reported: usize,
    known: impl IntoIterator<Item = &'k str>,
) -> impl Iterator<Item = &'k str> {
    known.into_iter().take_while(move |_| reported < limits::DIAGNOSTICS)
}

pub(crate) fn no_parameter(method: &Method, name: &Name, reported: usize) -> Diagnostic {
    let known = method.parameters.iter().map(|parameter| &*parameter.name);
    let hint = match method.class {
        Some(_) => "Name the parameters after the method, as in `contract Lib.sort(a, n)`.",
        None => "Name it in the method's head, as in `f(int n)`. Other slots go by number.",
    };
    unknown("parameter", name, if_shown(reported, known), hint)
}

/// The position of a size property among those of its type.
pub(crate) fn size(
    program: &Program,
    ty: Type,
    name: &Name,
    reported: usize,
) -> Result<usize, Box<Diagnostic>> {
    let known = program.size_names(ty);
    if let Some(position) = known.iter().position(|size| *size == name.text) {
        return Ok(position);
    }
    let owner = program.type_name(ty);
    let hint = match &known[..] {
        [] if program.is_jvm() => format!("`{owner}` has none. Arrays and objects do."),
        [] => format!("`{owner}` has none. Arrays and types like `object List<n>` do."),
        [first, ..] => format!("Use one that `{owner}` has, such as `{first}`."),
    };
    Err(unknown("size property", name, if_shown(reported, known), &hint).into())
}

/// The error for a `name` that is no `kind`. It offers the nearest of the `known` names, or else
/// gives the `hint`.
pub(crate) fn unknown<'k>(
    kind: &str,
    name: &Name,
    known: impl IntoIterator<Item = &'k str>,
    hint: &str,
) -> Diagnostic {
    let message = format!("There is no {kind} `{name}`.");
    match nearest(&name.text, known) {
        Some(meant) => Diagnostic::error(name.span, message, format!("Did you mean `{meant}`?"))
            .with_fix(name.span, meant),
        None => Diagnostic::error(name.span, message, hint),
    }
}

pub(crate) fn nearest<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    let (name, length) = (name.to_lowercase(), name.chars().count());
    let allowed = (length + 1) / 3;
    known
        .into_iter()
        .filter(|other| {
            length <= LONGEST_COMPARED && other.chars().count().abs_diff(length) <= allowed
        })
        .map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, other)| other)
}
