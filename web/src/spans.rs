//! Rust counts a text's bytes, and JavaScript its UTF-16 units. Spans are converted here, once.

use js_sys::Uint32Array;
use wasm_bindgen::prelude::*;

// The walk is in JavaScript, since crossing the boundary for each value of a trace is slow.
#[wasm_bindgen(module = "/src/spans.js")]
extern "C" {
    #[wasm_bindgen(catch, js_name = renumberSpans)]
    fn renumber_spans(value: &JsValue, table: &Uint32Array) -> Result<(), JsValue>;
}

/// Rewrites the `start` and `end` of every field called `span` in `value`, at any depth.
pub fn spans_to_utf16(value: &JsValue, text: &str) -> Result<(), JsValue> {
    if text.is_ascii() {
        return Ok(());
    }
    renumber_spans(value, &units_before_each_byte(text).as_slice().into())
}

fn units_before_each_byte(text: &str) -> Vec<u32> {
    let mut table = Vec::with_capacity(text.len() + 1);
    let mut units = 0;
    for character in text.chars() {
        table.extend(std::iter::repeat_n(units, character.len_utf8()));
        units += character.len_utf16() as u32;
    }
    table.push(units);
    table
}
