//! The WebAssembly boundary of the playground.

mod spans;

use wasm_bindgen::prelude::*;

pub use spans::spans_to_utf16;

/// Runs when the module is instantiated: a panic's message goes to the console.
#[wasm_bindgen(start)]
pub fn start() {
    console_error_panic_hook::set_once();
}
