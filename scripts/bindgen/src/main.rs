//! `mapsynth-bindgen NAME.wasm FOLDER` writes `NAME.js` and `NAME_bg.wasm` into the folder.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else {
        return Err("usage: mapsynth-bindgen NAME.wasm FOLDER".into());
    };
    Ok(Bindgen::new()
        .input_path(module)
        .web(true)?
        .generate(folder)?)
}
