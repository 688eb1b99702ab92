//! Rust counts a text's bytes, and JavaScript its UTF-16 units. Spans are converted here, once.

use js_sys::{Array, Object, Reflect};
use wasm_bindgen::prelude::*;

/// Rewrites the `start` and `end` of every field called `span` in `value`, at any depth.
pub fn spans_to_utf16(value: &JsValue, text: &str) -> Result<(), JsValue> {
    if text.is_ascii() {
        return Ok(());
    }
    let units = units_before_each_byte(text);
    let (span_key, ends) = (JsValue::from("span"), [JsValue::from("start"), JsValue::from("end")]);
    let mut pending = vec![value.clone()];
    while let Some(value) = pending.pop() {
        let children: Array = Object::values(value.unchecked_ref::<Object>());
        pending.extend(children.iter().filter(JsValue::is_object));
        let span = Reflect::get(&value, &span_key)?;
        for end in ends.iter().filter(|_| span.is_object()) {
            if let Some(byte) = Reflect::get(&span, end)?.as_f64() {
                Reflect::set(&span, end, &units[(byte as usize).min(text.len())].into())?;
            }
        }
    }
    Ok(())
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
