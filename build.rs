//! Builds the files of `macros/` and `stdlib/` into the library, as tables of names and bytes.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("set by cargo"));
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("set by cargo"));
    for folder in ["macros", "stdlib"] {
        println!("cargo::rerun-if-changed={folder}");
        fs::write(out.join(format!("{folder}.rs")), table_of(&root.join(folder))?)?;
    }
    Ok(())
}

fn table_of(folder: &Path) -> io::Result<String> {
    let mut rows = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name();
        if !name.to_string_lossy().starts_with('.') {
            rows.push(format!("({name:?}, include_bytes!({:?})),\n", entry.path()));
        }
    }
    rows.sort();
    Ok(format!("&[\n{}]", rows.concat()))
}
