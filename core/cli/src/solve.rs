//! `highwater solve`

use std::path::PathBuf;

use highwater_analysis::Request;
use highwater_analysis::trace::fixpoint::Search;
use highwater_analysis::workbench::{self, SheetAnswer, SheetVerdict};
use serde::Serialize;

use crate::Failure;
use crate::source::Source;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A sheet of formulae and recursive definitions.
    #[arg(value_name = "FILE")]
    path: PathBuf,
    /// Print JSON.
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Output<'a> {
    answers: Vec<Answer<'a>>,
}

#[derive(Serialize)]
struct Answer<'a> {
    line: usize,
    verdict: SheetVerdict,
    head: Option<&'a str>,
    formula: Option<&'a str>,
    example: Option<&'a str>,
    counterexample: Option<&'a str>,
    steps: Vec<Step<'a>>,
}

#[derive(Serialize)]
struct Step<'a> {
    label: &'a str,
    formula: &'a str,
}

pub(crate) fn command(arguments: &Arguments) -> Result<String, Failure> {
    let source = Source::read(std::slice::from_ref(&arguments.path))?;
    let solved = workbench::solve(&Request::new(&source.text));
    if !solved.diagnostics.is_empty() {
        return Err(Failure::Input(source.show(&solved.diagnostics)));
    }
    let searches = &solved.trace.fixpoint.searches;
    let answers = solved.answers.iter().map(|answer| Answer::new(answer, searches, &source.text));
    if arguments.json {
        let json = serde_json::to_string_pretty(&Output { answers: answers.collect() });
        return Ok(json.expect("these are strings and numbers"));
    }
    let paragraphs = answers.zip(&solved.answers).map(|(answer, SheetAnswer { span, .. })| {
        let statement: Vec<&str> =
            source.text[span.start..span.end].lines().map(str::trim).collect();
        format!("{}\n  {}", statement.join(" "), answer.lines().join("\n  "))
    });
    Ok(paragraphs.collect::<Vec<_>>().join("\n\n"))
}

impl<'a> Answer<'a> {
    fn new(answer: &'a SheetAnswer, searches: &'a [Search], text: &str) -> Self {
        let head = answer.head.as_deref();
        let steps = answer.search.map(|index| &searches[index]).into_iter().flat_map(|search| {
            let moves = search.moves.iter();
            moves.filter(move |one| search.relations[one.relation].head == head.unwrap_or_default())
        });
        Self {
            line: text[..answer.span.start].matches('\n').count() + 1,
            verdict: answer.verdict,
            head,
            formula: answer.formula.as_deref(),
            example: answer.example.as_deref(),
            counterexample: answer.counterexample.as_deref(),
            steps: steps.map(|one| Step { label: &one.label, formula: &one.text }).collect(),
        }
    }

    /// The iterates of a definition, and then the verdict.
    fn lines(&self) -> Vec<String> {
        let steps = self.steps.iter().filter(|_| self.head.is_some());
        let width = self.steps.iter().map(|step| step.label.chars().count()).max().unwrap_or(0);
        let mut lines: Vec<_> =
            steps.map(|Step { label, formula }| format!("{label:width$}  {formula}")).collect();
        let (head, formula) = (self.head.unwrap_or_default(), self.formula.unwrap_or_default());
        lines.push(match self.verdict {
            SheetVerdict::Valid => "always true".into(),
            SheetVerdict::Satisfiable => format!("true where {formula}"),
            SheetVerdict::Unsatisfiable => "never true".into(),
            SheetVerdict::Hull | SheetVerdict::Widening => formula.into(),
            SheetVerdict::Exact => format!("exact fixpoint: {head} ⇔ {formula}"),
            SheetVerdict::Fixpoint => format!("fixpoint: {head} ⇒ {formula}"),
            SheetVerdict::Diverged => "no fixpoint: the iterates were still growing".into(),
            SheetVerdict::Exhausted => "no answer: the solver used up its budget".into(),
        });
        lines.extend(self.example.map(|values| format!("example: {values}")));
        lines.extend(self.counterexample.map(|values| format!("counterexample: {values}")));
        lines
    }
}
