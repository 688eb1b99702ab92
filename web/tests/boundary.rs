//! The boundary, tested in a browser by `cargo xtask test wasm`.
#![cfg(target_arch = "wasm32")]

use js_sys::JSON;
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
