//! The WebAssembly boundary of the playground.

mod files;
mod listings;
mod spans;
mod survey;

use std::cell::RefCell;

use highwater_analysis::{Memory, Request};
use serde::Serialize;
use wasm_bindgen::prelude::*;

pub use files::Files;
pub use listings::{first_misfits, join};
pub use spans::spans_to_utf16;

/// Smaller and faster than the standard library's.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

thread_local! {
    static MEMORY: RefCell<Memory> = RefCell::default();
}

/// Runs when the module is instantiated: a panic's message goes to the console.
#[wasm_bindgen(start)]
pub fn start() {
    console_error_panic_hook::set_once();
}

/// Reads the program, and bounds each of its methods.
#[wasm_bindgen(unchecked_return_type = "Checked")]
pub fn check(
    #[wasm_bindgen(unchecked_param_type = "Request")] request: JsValue,
) -> Result<JsValue, JsValue> {
    answer(request, |request| MEMORY.with_borrow_mut(|memory| memory.check(request)))
}

/// Records every step of the analysis of one method, and of a run.
#[wasm_bindgen(unchecked_return_type = "Trace")]
pub fn trace(
    #[wasm_bindgen(unchecked_param_type = "Request")] request: JsValue,
) -> Result<JsValue, JsValue> {
    answer(request, |request| MEMORY.with_borrow_mut(|memory| memory.trace(request)))
}

/// Bounds the loops and recursions of some methods, from where the last answer stopped.
#[wasm_bindgen(unchecked_return_type = "Repeated")]
pub fn repeats(
    #[wasm_bindgen(unchecked_param_type = "Request")] request: JsValue,
    from: usize,
) -> Result<JsValue, JsValue> {
    answer(request, |request| MEMORY.with_borrow_mut(|memory| memory.repeats(request, from)))
}

/// The same, with the main case of each count.
#[wasm_bindgen(unchecked_return_type = "Marks")]
pub fn marks(
    #[wasm_bindgen(unchecked_param_type = "Request")] request: JsValue,
    from: usize,
) -> Result<JsValue, JsValue> {
    answer(request, |request| MEMORY.with_borrow_mut(|memory| memory.marks(request, from)))
}

/// Answers the statements of a workbench sheet, and records the working.
#[wasm_bindgen(unchecked_return_type = "Solved")]
pub fn solve(
    #[wasm_bindgen(unchecked_param_type = "Request")] request: JsValue,
) -> Result<JsValue, JsValue> {
    answer(request, highwater_analysis::workbench::solve)
}

/// Says whether an answer does a lesson's task, and if not, why not.
#[wasm_bindgen(unchecked_return_type = "Judgement")]
pub fn judge(
    #[wasm_bindgen(unchecked_param_type = "Task")] task: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Request")] answer: JsValue,
) -> Result<JsValue, JsValue> {
    let (task, answer) =
        (serde_wasm_bindgen::from_value(task)?, serde_wasm_bindgen::from_value(answer)?);
    to_js(&highwater_analysis::judge::judge(&task, &answer))
}

fn answer<T: Serialize>(
    request: JsValue,
    ask: impl FnOnce(&Request) -> T,
) -> Result<JsValue, JsValue> {
    let request: Request = serde_wasm_bindgen::from_value(request)?;
    let answer = to_js(&ask(&request))?;
    spans_to_utf16(&answer, &request.text)?;
    Ok(answer)
}

fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true))?)
}
