//! `highwater analyze`

mod loops;
mod prose;
mod reserve;
mod text;

use std::path::PathBuf;

use highwater_analysis::report::{
    BoundReport, ClaimReport, Declaration, MainCase, MethodReport, Repeats,
};
use highwater_analysis::{Analysis, Bound, Options, Resource};
use highwater_program::vm::Vm;
use highwater_program::{MethodId, Program};
use serde::Serialize;
use serde_json::value::RawValue;

use crate::faults::sparing_the_rest;
use crate::numbers::{Numbers, bare};
use crate::progress::Progress;
use crate::reading::Reading;
use crate::{Failure, methods};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The program: bytecode, class files, jars, folders of classes, listings and contracts.
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Only this method.
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
    /// stack, depth, recursion, steps, cost, calls:METHOD, iterations:METHOD#1, heap-peak, heap-net,
    /// heap-total, heap-escaping or heap-scoped. heap-peak:c counts objects of type c.
    #[arg(long = "resource", value_name = "R", default_value = "stack")]
    resources: Vec<String>,
    /// Also evaluate each bound here: one number for each parameter, and optionally one for each
    /// field that follows them in the method's heading.
    #[arg(long, value_name = "A,B,...", allow_hyphen_values = true)]
    at: Vec<Numbers>,
    /// Prove or refute a bound of your own, such as "3 * max(n, 0) + 5".
    #[arg(long, value_name = "TERM", requires = "method", allow_hyphen_values = true)]
    claim: Option<String>,
    /// Also give each method's precondition and postcondition.
    #[arg(long)]
    declaration: bool,
    /// Also bound each loop and recursion, and give JML clauses for them.
    #[arg(long)]
    loops: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    whole: reserve::Arguments,
    /// How many times a disjunct may grow before it is widened.
    #[arg(long, value_name = "N", default_value_t = Options::default().delay as u8, value_parser = up_to_most(0))]
    delay: u8,
    /// The most disjuncts that a fixpoint keeps.
    #[arg(long, value_name = "N", default_value_t = Options::default().disjuncts as u8, value_parser = up_to_most(1))]
    disjuncts: u8,
    /// Print JSON.
    #[arg(long)]
    json: bool,
    /// Print the proof obligations as SMT-LIB 2. A prover should answer each with "unsat".
    #[arg(long, conflicts_with_all = ["json", "at", "claim", "declaration", "loops"])]
    smt: bool,
}

fn up_to_most(least: i64) -> clap::builder::RangedI64ValueParser<u8> {
    clap::value_parser!(u8).range(least..=Options::MOST as i64)
}

#[derive(Serialize)]
struct Output {
    vm: String,
    methods: Vec<Method>,
}

#[derive(Serialize)]
struct Method {
    name: String,
    parameters: Vec<String>,
    fields: Vec<String>,
    frame: usize,
    /// The same on the VM, unless that counts in words.
    #[serde(rename = "frameBytes", skip_serializing_if = "Option::is_none")]
    frame_bytes: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    declaration: Option<Declaration>,
    bounds: Vec<Evaluated>,
    #[serde(flatten)]
    repeats: Option<Repeats>,
    #[serde(skip)]
    main_cases: Vec<MainCase>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reserve: Option<reserve::Reserved>,
}

#[derive(Serialize)]
struct Evaluated {
    #[serde(flatten)]
    report: BoundReport,
    unit: &'static str,
    at: Vec<Option<Box<RawValue>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    claim: Option<ClaimReport>,
}

pub(crate) fn command(arguments: &Arguments) -> Result<String, Failure> {
    let (source, program) = &arguments.reading.read(&arguments.paths)?;
    let resources = arguments.resources.iter().map(|name| Resource::named(name, program));
    let resources: Vec<Resource> = resources.collect::<Result<_, _>>().map_err(Failure::Usage)?;
    let mut options = Options::default();
    (options.delay, options.disjuncts) = (arguments.delay.into(), arguments.disjuncts.into());

    let methods = arguments.methods(program)?;
    let (mut output, mut script) =
        (Output { vm: arguments.reading.vm.to_string(), methods: Vec::new() }, String::new());
    let (mut progress, mut done) = (Progress::new(methods.len()), 0);
    let outcomes = sparing_the_rest(program, options, &methods, |analysis, method| {
        progress.show(done, &program[method].name);
        let bounds: Vec<Bound> = resources.iter().map(|&r| analysis.bound(method, r)).collect();
        let outcome = if arguments.smt {
            script += &String::from_iter(bounds.iter().map(|bound| analysis.obligations(bound)));
            Ok(None)
        } else {
            arguments.describe(analysis, program, method, &bounds).map(Some)
        };
        done += 1;
        outcome
    });
    if outcomes.is_empty() && !methods.is_empty() {
        return Err(Failure::Input("error: No method could be analysed.".to_owned()));
    }
    for outcome in outcomes {
        output.methods.extend(outcome?);
    }
    let text = match (arguments.smt, arguments.json) {
        (true, _) => script,
        (_, true) => serde_json::to_string_pretty(&output).expect("the output has only text keys"),
        _ => text::text(arguments, &output.methods, source, program.is_jvm()),
    };
    let reserved = output.methods.iter().flat_map(|method| &method.reserve);
    match Vec::from_iter(reserved.flat_map(|reserved| reserved.exceeded())).join(" and ") {
        resources if resources.is_empty() => Ok(text),
        resources => Err(Failure::Budget { text, resources }),
    }
}

impl Arguments {
    fn methods(&self, program: &Program) -> Result<Vec<MethodId>, Failure> {
        let methods = match &self.method {
            Some(name) => vec![methods::named(program, name)?],
            None => methods::written(program).collect(),
        };
        let analysis = std::cell::LazyCell::new(|| Analysis::new(program, Options::default()));
        let fits = |at: &&Numbers| {
            let mut spare = methods
                .iter()
                .map(|&id| (id, at.0.len().checked_sub(program[id].parameters.len())));
            spare.clone().any(|(_, spare)| spare == Some(0))
                || spare.any(|(id, spare)| spare == Some(analysis.places(id).len()))
        };
        match (self.at.iter().find(|at| !fits(at)), &methods[..]) {
            (None, _) => Ok(methods),
            (Some(at), &[only]) => {
                let (signature, wanted) = (program.signature(only), program[only].parameters.len());
                let given = at.0.len();
                Err(Failure::Usage(format!(
                    "`{signature}` needs one number for each parameter in `--at`: {wanted}, not {given}."
                )))
            }
            (Some(at), _) => Err(Failure::Usage(format!(
                "No method has a parameter for each number in `--at={at}`."
            ))),
        }
    }

    fn describe(
        &self,
        analysis: &mut Analysis,
        program: &Program,
        method: MethodId,
        bounds: &[Bound],
    ) -> Result<Method, Failure> {
        let report = analysis.describe(method, bounds);
        let mut evaluated = Vec::new();
        for (report, bound) in report.bounds.into_iter().zip(bounds) {
            let claim = self.claim.as_ref().map(|claim| analysis.claim(bound, claim));
            if let Some(ClaimReport::Malformed { message }) = claim {
                return Err(Failure::Usage(format!("In `--claim`: {message}")));
            }
            let at = self.at.iter().map(|at| bare(&bound.at(&at.0)?)).collect();
            let unit = Resource::named(&report.resource, program).map_or("", |it| it.unit(program));
            evaluated.push(Evaluated { report, unit, at, claim });
        }
        let declaration = self.declaration.then(|| analysis.declaration(method));
        let MethodReport { name, parameters, fields, frame, .. } = report;
        let marked = self.loops.then(|| analysis.marked(method));
        let (repeats, main_cases) = marked.map(|it| (it.repeats, it.main_cases)).unzip();
        let frame_bytes =
            (self.reading.vm != Vm::PAPERS).then(|| program.frame_size(&program[method]));
        let reserve = self.whole.answer(analysis, program, method)?;
        Ok(Method {
            name,
            parameters,
            fields,
            repeats,
            main_cases: main_cases.unwrap_or_default(),
            frame,
            frame_bytes,
            declaration,
            bounds: evaluated,
            reserve,
        })
    }
}
