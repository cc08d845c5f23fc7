//! `mapsynth-bindgen NAME.wasm FOLDER [--split]` writes `NAME.js` and `NAME_bg.wasm` into the folder.
//! With `--split`, what is marked `#[wasm_split(PART)]` goes into `split_PART.wasm`.

use std::{error::Error, fs, path::Path};
use wasm_bindgen_cli_support::Bindgen;
use wasm_split_cli_support::{Options, transform};

const USAGE: &str = "usage: mapsynth-bindgen NAME.wasm FOLDER [--split]";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (module, folder, splits) = match &arguments[..] {
        [module, folder] => (Path::new(module), Path::new(folder), false),
        [module, folder, flag] if flag == "--split" => (Path::new(module), Path::new(folder), true),
        _ => return Err(USAGE.into()),
    };
    let first_part = folder.join(module.file_name().ok_or(USAGE)?);
    if splits {
        let whole = fs::read(module)?;
        let mut options = Options::new(&whole);
        (options.output_dir, options.main_out_path) = (folder, &first_part);
        // The library's own loader is not used, as each worker would download and compile the part again.
        options.link_name = "rest-loader";
        transform(options)?;
    }
    Bindgen::new()
        .input_path(if splits { &first_part } else { module })
        .keep_lld_exports(splits)
        .web(true)?
        .generate(folder)?;
    if splits {
        fs::remove_file(first_part)?;
    }
    Ok(())
}
