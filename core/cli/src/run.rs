//! `highwater run`

use std::path::PathBuf;

use highwater_analysis::{Analysis, Resource};
use highwater_program::Span;
use highwater_program::machine::{Machine, Options, Outcome, Value};
use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Map, json};

use crate::numbers::{Numbers, bare};
use crate::reading::Reading;
use crate::{Failure, methods};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The program: bytecode, class files, jars, folders of classes and listings.
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The method to call.
    #[arg(long, value_name = "NAME")]
    method: String,
    /// One number for each parameter: a value, an array's length or an object's first size. One for
    /// each field that the method's bounds follow may come after them.
    #[arg(
        long,
        value_name = "A,B,...",
        allow_hyphen_values = true,
        default_value = "",
        hide_default_value = true
    )]
    args: Numbers,
    #[command(flatten)]
    reading: Reading,
    /// Print JSON.
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Output {
    method: String,
    vm: String,
    outcome: &'static str,
    message: String,
    /// A number or a boolean. Null for any other result, and where there is none.
    result: Option<Box<RawValue>>,
    /// Whether an integer of JVM code overflowed, so that the bounds do not speak of this run.
    wrapped: bool,
    /// The numbers of `--args`, counted from 1, that their fields cannot have.
    ignored: Vec<usize>,
    /// By the names of the resources.
    used: Map<String, serde_json::Value>,
}

pub(crate) fn command(arguments: &Arguments) -> Result<String, Failure> {
    let (source, program) = &arguments.reading.read(&arguments.paths)?;
    let method = methods::named(program, &arguments.method)?;
    let (numbers, count) = (&arguments.args.0[..], program[method].parameters.len());
    let places =
        (numbers.len() > count).then(|| Analysis::new(program, Default::default()).places(method));
    let places = places.filter(|places| count + places.len() == numbers.len()).unwrap_or_default();
    let (numbers, fields) = numbers.split_at(numbers.len() - places.len());
    let machine = Machine::new(
        program,
        method,
        numbers,
        Options { frees_on_return: true, ..Options::default() },
    );
    let mut machine = machine.map_err(|error| Failure::Usage(error.to_string()))?;
    machine.set_numbers(&places, fields);
    let is_ignored = |&at: &usize| machine.number_at(&places[at]).as_ref() != Some(&fields[at]);
    let ignored = Vec::from_iter((0..places.len()).filter(is_ignored).map(|at| count + at + 1));
    let outcome = machine.run();

    let usage = machine.usage();
    // A jar has thousands of types, of which a run makes a few.
    let is_shown = |resource: &Resource| match resource {
        Resource::HeapTotal(Some(id))
        | Resource::HeapNet(Some(id))
        | Resource::HeapEscaping(Some(id))
        | Resource::HeapScoped(Some(id))
        | Resource::HeapPeak(Some(id)) => !program.is_jvm() || usage.objects[id.index()].total > 0,
        Resource::Cost => !arguments.reading.weights.is_empty(),
        _ => true,
    };
    let resources = Resource::offered(program).into_iter().filter(is_shown);
    let wrapped = usage.has_wrapped;
    let used: Vec<(String, i64)> =
        resources.map(|r| (r.name(program), r.measured(usage))).collect();
    let at = |span: Span| format!("{outcome} at {}", source.place(span.into()));
    let (kind, message) = match &outcome {
        Outcome::Returned(_) => ("returned", outcome.to_string()),
        Outcome::OutOfFuel(_) => ("stopped", outcome.to_string()),
        Outcome::Overflow { .. } => ("overflow", outcome.to_string()),
        Outcome::Fault { span, .. } => ("fault", at(*span)),
        Outcome::Threw { span, .. } => ("threw", at(*span)),
        Outcome::Missing { span, .. } => ("missing", at(*span)),
    };
    if !arguments.json {
        let literal = match (&outcome, program[method].result) {
            (Outcome::Returned(Some(value)), Some(ty)) => value.literal(ty),
            _ => None,
        };
        let message = literal.map_or(message, |literal| format!("returned {literal}"));
        let lines = used.iter().map(|(resource, amount)| format!("  {resource}: {amount}\n"));
        let note = "  note: An integer overflowed. Bounds assume that none does.\n";
        let unset =
            |at| format!("  note: Number {at} of `--args` is ignored: its field cannot have it.\n");
        let lines = lines.chain(wrapped.then(|| note.to_owned())).chain(ignored.iter().map(unset));
        return Ok(format!(
            "{}({}) {message}\n{}",
            arguments.method,
            arguments.args,
            String::from_iter(lines)
        ));
    }
    let result = match &outcome {
        Outcome::Returned(Some(value @ (Value::Integer(_) | Value::Bool(_) | Value::Float(_)))) => {
            bare(value)
        }
        _ => None,
    };
    let used = used.into_iter().map(|(resource, amount)| (resource, json!(amount))).collect();
    let output = Output {
        method: arguments.method.clone(),
        vm: arguments.reading.vm.to_string(),
        outcome: kind,
        message,
        result,
        wrapped,
        ignored,
        used,
    };
    Ok(serde_json::to_string_pretty(&output).expect("the output has only text keys"))
}
