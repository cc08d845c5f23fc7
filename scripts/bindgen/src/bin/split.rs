//! `mapsynth-split NAME.wasm FOLDER` moves what is marked `#[wasm_split(PART)]` into
//! `FOLDER/split_PART.wasm`, and writes what remains to `FOLDER/NAME.wasm`.

use std::{error::Error, fs, path::PathBuf};
use wasm_split_cli_support::{Options, transform};

const USAGE: &str = "usage: mapsynth-split NAME.wasm FOLDER";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [module, folder] = &arguments[..] else {
        return Err(USAGE.into());
    };
    let first_part = folder.join(module.file_name().ok_or(USAGE)?);
    let whole = fs::read(module)?;
    let mut options = Options::new(&whole);
    (options.output_dir, options.main_out_path) = (folder, &first_part);
    // The library's own loader is not used, as each worker would download and compile the part again.
    options.link_name = "rest-loader";
    transform(options)?;
    Ok(())
}
