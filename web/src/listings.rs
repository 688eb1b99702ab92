//! Puts listings together, class by class and contract by contract.

use std::collections::HashSet;

use highwater_program::{Program, Source, Span, read_classes};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use crate::to_js;

/// A listing with further classes and contracts.
#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Joined {
    text: String,
    /// The classes whose old text has given way to the new.
    replaced: Vec<String>,
    /// Whether one side has a class that is missing code to the other.
    is_related: bool,
}

/// Adds classes and contracts to a listing. A class takes the place of one with its name.
#[wasm_bindgen(unchecked_return_type = "Joined")]
pub fn join(listing: &str, addition: &str) -> Result<JsValue, JsValue> {
    to_js(&joined(listing, addition))
}

/// The first line at which a file of Java source does not fit a listing, if there is one.
#[wasm_bindgen(js_name = firstMisfits, unchecked_return_type = "(number | undefined)[]")]
pub fn first_misfits(
    listing: &str,
    names: Vec<String>,
    texts: Vec<String>,
) -> Result<JsValue, JsValue> {
    let program = read_classes(listing).program.unwrap_or_default();
    let misfits =
        names.into_iter().zip(texts).map(|(name, text)| program.first_misfit(&name, &text));
    to_js(&Vec::from_iter(misfits))
}

fn joined(listing: &str, addition: &str) -> Joined {
    let [old, new] = [listing, addition].map(|text| read_classes(text).program.unwrap_or_default());
    let added: HashSet<&str> = classes(&new).map(|class| class.0).collect();
    let (mut text, mut replaced, mut from) = (String::new(), Vec::new(), 0);
    let mut leaving = Vec::from_iter(classes(&old).filter(|class| added.contains(class.0)));
    leaving.sort_by_key(|class| class.1.start);
    for (name, span) in leaving {
        text += &listing[from..span.start];
        text += &contracts(&listing[span.start..span.end]);
        from = listing.len() - listing[span.end..].trim_start_matches('\n').len();
        replaced.push(name.to_owned());
    }
    text += &listing[from..];
    let had: HashSet<&str> = text.lines().filter(|line| is_contract(line)).map(str::trim).collect();
    let fresh =
        String::from_iter(addition.split_inclusive('\n').filter(|it| !had.contains(it.trim())));
    let text = format!("{}\n\n{fresh}", text.trim_end()).trim_start_matches('\n').to_owned();
    Joined { text, replaced, is_related: lacks(&old, &new) || lacks(&new, &old) }
}

/// The written classes, each with its text.
pub(crate) fn classes(program: &Program) -> impl Iterator<Item = (&str, Span)> {
    program.object_types().filter_map(|(_, it)| Some((&*it.name, it.class.as_ref()?.span?)))
}

fn lacks(one: &Program, other: &Program) -> bool {
    let written: HashSet<&str> = classes(other).map(|class| class.0).collect();
    one.object_types().any(|(_, it)| {
        it.class.as_ref().is_some_and(|class| class.source == Source::Missing)
            && written.contains(&*it.name)
    })
}

/// A field whose type is called `contract` ends in a semicolon.
pub(crate) fn is_contract(line: &str) -> bool {
    let code = line.split("//").next().unwrap_or_default().trim();
    code.split_whitespace().next() == Some("contract") && !code.ends_with(';')
}

/// The lines of a text that are contracts.
pub(crate) fn contracts(text: &str) -> String {
    text.lines().filter(|line| is_contract(line)).flat_map(|line| [line.trim(), "\n"]).collect()
}

#[test]
fn a_class_is_replaced_and_no_contract_is_lost_or_doubled() {
    let class = |name: &str, more: &str| {
        format!("class {name} {{\n  static void f();\n    Code:\n{more}      return\n}}\n")
    };
    let calls = class("A", "      invokestatic B.f:()V\n");
    let both = joined(&calls, &class("B", "contract B.f measured_by 0\n"));
    assert!(both.is_related && both.replaced.is_empty() && both.text.starts_with(&calls));

    let again = joined(&both.text, &(class("B", "      nop\n") + "contract B.f measured_by 0\n"));
    assert_eq!(again.replaced, ["B"]);
    for part in ["class A", "class B", "nop", "contract"] {
        assert_eq!(again.text.matches(part).count(), 1, "{}", again.text);
    }
    assert!(!joined(&calls, &class("C", "")).is_related);
}
