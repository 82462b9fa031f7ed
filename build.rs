//! Builds the files of `macros/` and `stdlib/` into the library, as tables of names and bytes,
//! and chooses how the commands are linked.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("set by cargo"));
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("set by cargo"));
    for folder in ["macros", "stdlib"] {
        println!("cargo::rerun-if-changed={folder}");
        fs::write(out.join(format!("{folder}.rs")), table_of(&root.join(folder))?)?;
    }
    shorten_start_up();
    Ok(())
}

/// On a small file, loading `libgcc_s` and relocating the command take longer than the translation.
fn shorten_start_up() {
    let setting = |name| env::var(name).unwrap_or_default();
    let is_glibc = setting("TARGET").ends_with("linux-gnu");
    if is_glibc && !setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static") {
        println!("cargo::rustc-link-arg-bins=-Wl,--whole-archive,-lgcc_eh,--no-whole-archive");
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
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
