//! `mapsynth-bindgen NAME.wasm FOLDER` writes `NAME.js` and `NAME_bg.wasm` into the folder.
//! `--first-part` says that the module came from `mapsynth-split`.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (module, folder, is_first_part) = match &arguments[..] {
        [module, folder] => (module, folder, false),
        [module, folder, flag] if flag == "--first-part" => (module, folder, true),
        _ => return Err("usage: mapsynth-bindgen NAME.wasm FOLDER [--first-part]".into()),
    };
    Bindgen::new()
        .input_path(module)
        .keep_lld_exports(is_first_part)
        .web(true)?
        .generate(folder)?;
    Ok(())
}
