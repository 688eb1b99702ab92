//! The table of a library's methods, told a row at a time.

use highwater_analysis::{Analysis, Options, Resource, Row, RowKind};
use highwater_program::Program;
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

/// Which rows are wanted. They are always in the same order, callees first.
#[derive(Deserialize, Tsify)]
pub(crate) struct Survey {
    resource: String,
    /// The VM profile. Empty is the papers'.
    #[serde(default)]
    #[tsify(optional)]
    vm: String,
    /// The rows that the page has already.
    from: usize,
    /// The rows on which an earlier worker crashed.
    crashes: Vec<usize>,
}

/// One message about a survey.
#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(crate) enum Surveyed {
    Refused { reason: String },
    Plan { methods: usize, warnings: Vec<String> },
    Row { row: Row },
    Done,
}

pub(crate) fn survey(
    program: &Program,
    warnings: &[String],
    survey: &Survey,
    tell: impl Fn(Surveyed) -> Result<(), JsValue>,
) -> Result<(), JsValue> {
    let on_vm = survey.vm.parse().ok().filter(|_| !survey.vm.is_empty());
    let on_vm = on_vm.map(|vm| program.clone().with_vm(vm));
    let program = on_vm.as_ref().unwrap_or(program);
    let resource = Resource::named(&survey.resource, program).unwrap_or(Resource::Stack);
    let mut analysis = Analysis::new(program, Options::default());
    let methods = analysis.callees_first();
    for &method in survey.crashes.iter().filter_map(|&row| methods.get(row)) {
        analysis.give_up(method);
    }
    tell(Surveyed::Plan { methods: methods.len(), warnings: warnings.to_vec() })?;
    for (index, &method) in methods.iter().enumerate().skip(survey.from) {
        let row = if survey.crashes.contains(&index) {
            let (name, frame) = (program[method].name.clone(), program[method].frame_bound());
            let text = "no bound found: the analyser failed here".to_owned();
            Row { name, frame, text, growth: None, kind: RowKind::Unknown }
        } else {
            analysis.row(method, resource)
        };
        tell(Surveyed::Row { row })?;
    }
    Ok(())
}
