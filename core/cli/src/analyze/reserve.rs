//! `--reserve`, `--range` and `--budget`: the numbers for a whole program.

use std::str::FromStr;

use highwater_analysis::report::{ChainKind, Fit, Largest, Need, Reservation};
use highwater_analysis::{Analysis, Range, Resource};
use highwater_program::{MethodId, Program, read_quantity};
use num_bigint::BigInt;
use serde::Serialize;
use serde_json::value::RawValue;

use crate::Failure;
use crate::numbers::bare;

#[derive(clap::Args)]
#[group(id = "whole", multiple = true, requires = "method", conflicts_with = "smt")]
pub(super) struct Arguments {
    /// Also give the bytes of stack and heap to reserve for the method, and its deepest calls.
    #[arg(long)]
    reserve: bool,
    /// The values that an argument may have, such as n=0..21 or n=..1e6. Implies --reserve.
    #[arg(long = "range", value_name = "NAME=A..B", value_delimiter = ',')]
    ranges: Vec<Range>,
    /// Exit with status 3 unless a resource is proved to stay within a limit, such as stack=64k.
    /// The stack is in bytes here. Implies --reserve.
    #[arg(long = "budget", value_name = "R=N")]
    budgets: Vec<Budget>,
}

#[derive(Clone)]
struct Budget {
    resource: String,
    limit: BigInt,
}

impl FromStr for Budget {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let malformed = || "write a resource and a whole number, as in stack=4096 or heap-peak=2m";
        let (resource, limit) = text.rsplit_once('=').ok_or_else(malformed)?;
        let limit = read_quantity(limit).map_err(|_| malformed())?;
        Ok(Self { resource: resource.trim().to_owned(), limit })
    }
}

pub(super) struct Reserved {
    reservation: Reservation,
    budgets: Vec<Fit>,
}

impl Arguments {
    /// The numbers, if any are asked for.
    pub(super) fn answer(
        &self,
        analysis: &mut Analysis,
        program: &Program,
        method: MethodId,
    ) -> Result<Option<Reserved>, Failure> {
        if !self.reserve && self.ranges.is_empty() && self.budgets.is_empty() {
            return Ok(None);
        }
        let refuse = |flag: &'static str| move |why| Failure::Usage(format!("In `{flag}`: {why}"));
        let reservation = analysis.reserve(method, &self.ranges).map_err(refuse("--range"))?;
        let mut budgets = Vec::new();
        for Budget { resource, limit } in &self.budgets {
            let resource = Resource::named(resource, program).map_err(refuse("--budget"))?;
            let bound = analysis.bound(method, resource);
            budgets.push(analysis.fit(&bound, &self.ranges, limit).map_err(refuse("--range"))?);
        }
        Ok(Some(Reserved { reservation, budgets }))
    }
}

impl Reserved {
    /// The resources that may exceed their budgets.
    pub(super) fn exceeded(&self) -> impl Iterator<Item = &str> {
        self.budgets.iter().filter(|budget| !budget.fits).map(|budget| &*budget.resource)
    }

    /// `said` are the assumptions that stand above already.
    pub(super) fn lines(&self, said: &[&String]) -> Vec<String> {
        let Reservation { stack, heap, frames, chain, assumptions, warnings, xss, .. } =
            &self.reservation;
        let mut lines = vec!["reserve:".to_owned()];
        lines.push(format!("  stack: {}", amount(stack, "byte")));
        lines.extend(xss.iter().map(|xss| format!("  ask the JVM for: -Xss{xss}")));
        lines.push(format!("  heap: {}", amount(heap, "byte")));
        lines.extend(frames.iter().map(|frames| format!("  frames: {frames}")));
        lines.extend(chain.iter().map(|chain| match chain.kind {
            ChainKind::Partial => format!(
                "  deepest with --args={}: {}, in {} bytes",
                chain.arguments.join(","),
                chain.text,
                chain.bytes
            ),
            _ => format!("  deepest: {}", chain.text),
        }));
        let mut said = said.to_vec();
        lines.extend(unsaid("assumes", assumptions, &mut said));
        lines.extend(unsaid("warning", warnings, &mut said));
        for fit @ Fit { resource, unit, limit, need, fits, largest, xss, .. } in &self.budgets {
            let verdict = if *fits { "kept" } else { "may be exceeded" };
            lines.push(format!("budget {resource} ≤ {limit}: {verdict}"));
            lines.push(format!("  needs: {}", amount(need, unit)));
            lines.extend(largest.iter().map(
                |Largest { input, from, value, is_unlimited, .. }| match value {
                    Some(value) => format!("  fits: {input} from {from} up to {value}"),
                    None if *is_unlimited => format!("  fits: any {input} from {from} up"),
                    None => format!("  fits: no {input} that is proved"),
                },
            ));
            lines
                .extend(xss.iter().map(|xss| format!("  for so much, ask the JVM for: -Xss{xss}")));
            lines.extend(unsaid("assumes", &fit.assumptions, &mut said));
            lines.extend(unsaid("warning", &fit.warnings, &mut said));
        }
        lines
    }
}

/// A line for each sentence that does not stand above already.
fn unsaid<'s>(label: &str, sentences: &'s [String], said: &mut Vec<&'s String>) -> Vec<String> {
    let new = Vec::from_iter(sentences.iter().filter(|it| !said.contains(it)));
    said.extend(&new);
    new.into_iter().map(|it| format!("  {label}: {}", super::text::plain(it))).collect()
}

fn amount(need: &Need, unit: &str) -> String {
    match (need.amount.as_deref(), &need.reason) {
        (Some("1"), _) => format!("1 {unit}"),
        (Some(amount), _) => format!("{amount} {unit}s"),
        (None, reason) => format!("no number. {}", reason.as_deref().unwrap_or_default()),
    }
}

type Number = Option<Box<RawValue>>;

/// As the report has it, but with bare numbers.
impl Serialize for Reserved {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Reservation { stack, heap, frames, chain, assumptions, warnings, xss, .. } =
            &self.reservation;
        let chain = chain.as_ref().map(|chain| ChainJson {
            text: &chain.text,
            links: (chain.links.iter())
                .map(|link| LinkJson { methods: &link.methods, times: bare(&link.times) })
                .collect(),
            kind: chain.kind,
            bytes: bare(&chain.bytes),
            arguments: chain.arguments.iter().map(bare).collect(),
        });
        let budgets = self.budgets.iter().map(|fit| BudgetJson {
            resource: &fit.resource,
            limit: bare(&fit.limit),
            need: (&fit.need).into(),
            fits: fit.fits,
            largest: (fit.largest.iter())
                .map(|it| LargestJson {
                    input: &it.input,
                    from: bare(&it.from),
                    value: it.value.as_ref().and_then(bare),
                    is_unlimited: it.is_unlimited,
                })
                .collect(),
            assumptions: &fit.assumptions,
            warnings: &fit.warnings,
            xss: &fit.xss,
        });
        let (frames, budgets) = (frames.as_ref().and_then(bare), budgets.collect());
        Json {
            stack: stack.into(),
            heap: heap.into(),
            frames,
            chain,
            assumptions,
            warnings,
            xss,
            budgets,
        }
        .serialize(serializer)
    }
}

#[derive(Serialize)]
struct Json<'r> {
    stack: NeedJson<'r>,
    heap: NeedJson<'r>,
    frames: Number,
    chain: Option<ChainJson<'r>>,
    assumptions: &'r [String],
    warnings: &'r [String],
    xss: &'r Option<String>,
    budgets: Vec<BudgetJson<'r>>,
}

#[derive(Serialize)]
struct NeedJson<'r> {
    amount: Number,
    reason: Option<&'r str>,
}

impl<'r> From<&'r Need> for NeedJson<'r> {
    fn from(need: &'r Need) -> Self {
        Self { amount: need.amount.as_ref().and_then(bare), reason: need.reason.as_deref() }
    }
}

#[derive(Serialize)]
struct ChainJson<'r> {
    text: &'r str,
    links: Vec<LinkJson<'r>>,
    kind: ChainKind,
    bytes: Number,
    arguments: Vec<Number>,
}

#[derive(Serialize)]
struct LinkJson<'r> {
    methods: &'r [String],
    times: Number,
}

#[derive(Serialize)]
struct BudgetJson<'r> {
    resource: &'r str,
    limit: Number,
    need: NeedJson<'r>,
    fits: bool,
    largest: Vec<LargestJson<'r>>,
    assumptions: &'r [String],
    warnings: &'r [String],
    xss: &'r Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct LargestJson<'r> {
    input: &'r str,
    from: Number,
    value: Number,
    is_unlimited: bool,
}
