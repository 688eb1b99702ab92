//! The page's question, and the answer that it shows first.

use highwater_recurrence::Settings;
use serde::{Deserialize, Serialize};

use crate::report::{ClaimReport, Diagnostic, MethodReport, Report};

/// A program, and all that its reader has chosen.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Request {
    /// The program.
    pub text: String,
    /// The method to explain. If there is none of this name, it is the last.
    pub method: Option<String>,
    /// The resource to bound. If the program has none of this name, it is the stack.
    pub resource: String,
    /// How many times a disjunct may grow before it is widened.
    pub delay: Option<usize>,
    /// The most disjuncts that a fixpoint keeps.
    pub disjuncts: Option<usize>,
    /// Whether disjuncts are joined.
    pub hull: bool,
    /// Whether growing disjuncts are widened.
    pub widening: bool,
    /// Whether every call in tail position counts as `invokeTail`.
    pub tail_calls: bool,
    /// The arguments of the run, in decimal.
    pub args: Option<Vec<String>>,
    /// The words of the run's stack.
    pub stack_size: Option<usize>,
    /// Whether parameters are shown as the papers' π₁, π₂, …
    pub pi_names: bool,
    /// A bound of the user's own for the method, or nothing.
    pub claim: String,
}

impl Request {
    /// Asks for a program's stack bounds, with nothing else chosen.
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            method: None,
            resource: "stack".into(),
            delay: None,
            disjuncts: None,
            hull: true,
            widening: true,
            tail_calls: false,
            args: None,
            stack_size: None,
            pi_names: false,
            claim: String::new(),
        }
    }

    /// The fixpoint's settings. A link may hold any number, so they are kept within reason.
    pub(crate) fn settings(&self) -> Settings {
        let usual = Settings::default();
        Settings {
            delay: self.delay.unwrap_or(usual.delay).min(16),
            disjuncts: self.disjuncts.unwrap_or(usual.disjuncts).clamp(1, 16),
            hull: self.hull,
            widening: self.widening,
            ..usual
        }
    }
}

/// The answer to a [`Request`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Checked {
    /// Errors, warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
    /// The bounds, unless the program has errors.
    pub report: Option<Report>,
    /// The method that is explained.
    pub method: Option<String>,
    /// The answer to the claim, if one was made.
    pub claim: Option<ClaimReport>,
}

/// Reads the program and bounds the resource for each method.
pub fn check(request: &Request) -> Checked {
    let reading = highwater_program::read(&request.text);
    let diagnostics = reading.diagnostics.into_iter().map(Into::into).collect();
    let report = reading.program.map(|program| Report {
        methods: program
            .methods()
            .map(|(_, method)| MethodReport {
                name: method.name.clone(),
                span: method.name_span.into(),
                parameters: method.parameters.iter().map(|p| p.name.clone()).collect(),
                frame: method.frame_bound(),
                bounds: Vec::new(),
            })
            .collect(),
        resources: vec!["stack".into(), "depth".into()],
    });
    let names = || report.iter().flat_map(|report| &report.methods).map(|method| &method.name);
    let method = names().find(|name| Some(*name) == request.method.as_ref());
    let method = method.or(names().next_back()).cloned();
    Checked { diagnostics, report, method, claim: None }
}
