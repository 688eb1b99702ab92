//! The boundary, tested in a browser by `cargo xtask test wasm`.
#![cfg(target_arch = "wasm32")]

use js_sys::{JSON, Reflect};
use wasm_bindgen::JsValue;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

wasm_bindgen_test_configure!(run_in_browser);

#[wasm_bindgen_test]
fn spans_count_utf16_units() {
    let value = JSON::parse(r#"{"steps":[{"span":{"start":7,"end":8}},{"span":null}]}"#).unwrap();
    highwater_web::spans_to_utf16(&value, "≤😀x").unwrap();
    assert_eq!(
        JSON::stringify(&value).unwrap(),
        r#"{"steps":[{"span":{"start":3,"end":4}},{"span":null}]}"#
    );
}

fn request(text: &str) -> JsValue {
    let settings = r#""resource":"stack","hull":true,"widening":true,"tailCalls":false"#;
    JSON::parse(&format!(r#"{{"text":"{text}",{settings},"piNames":false,"claim":""}}"#)).unwrap()
}

fn at(value: JsValue, path: &str) -> JsValue {
    path.split('.').fold(value, |value, key| Reflect::get(&value, &key.into()).unwrap())
}

#[wasm_bindgen_test]
fn a_program_gets_its_bound_and_its_steps() {
    let text = "int one() 0 { const<int> 1 }";
    let checked = highwater_web::check(request(text)).unwrap();
    assert_eq!(at(checked, "report.methods.0.bounds.0.text"), "3");
    assert_eq!(at(highwater_web::trace(request(text)).unwrap(), "steps.0.stage"), "calls");
}

#[wasm_bindgen_test]
fn an_error_is_placed_as_the_editor_counts() {
    let checked = highwater_web::check(request("/* 😀 */ void f() 0 { invoke g }")).unwrap();
    assert_eq!(at(checked, "diagnostics.0.span.start"), 29);
}

#[wasm_bindgen_test]
fn what_is_not_a_request_is_refused() {
    assert!(highwater_web::check(JsValue::NULL).is_err());
}
