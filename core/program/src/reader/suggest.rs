//! "Did you mean …?"

use super::Reader;
use crate::{Diagnostic, Method, Name, limits};

/// Comparing names takes time in the product of their lengths.
const LONGEST_COMPARED: usize = 64;

impl Reader {
    /// As [`unknown`], but without a search for a message that will not be shown.
    pub(super) fn unknown<'k>(
        &self,
        kind: &str,
        name: &Name,
        known: impl IntoIterator<Item = &'k str>,
        hint: &str,
    ) -> Diagnostic {
        let will_be_shown = self.diagnostics.len() < limits::DIAGNOSTICS;
        unknown(kind, name, known.into_iter().take_while(|_| will_be_shown), hint)
    }

    pub(super) fn no_parameter(&self, method: &Method, name: &Name) -> Diagnostic {
        let known = method.parameters.iter().map(|parameter| &*parameter.name);
        let hint = "Name it in the method's head, as in `f(int n)`. Other slots go by number.";
        self.unknown("parameter", name, known, hint)
    }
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

fn nearest<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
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
