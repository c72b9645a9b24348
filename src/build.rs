//! Prepares the manual for rustdoc, and names the conditions under which there are vector kernels.
//!
//! | `cfg` | Is set if the kernels are compiled for |
//! |---|---|
//! | `x86_kernels` | x86 and x86-64 |
//! | `neon_kernels` | Little-endian aarch64 |

use std::path::Path;
use std::{env, fs, io};

fn main() {
    name_kernel_conditions();
    // Only rustdoc reads the copies, and it reports a missing one. No other build must fail on them.
    let _ = copy_manual();
}

/// Copies the pages of `docs/` for `manual.rs`, with their links changed to rustdoc's addresses.
fn copy_manual() -> io::Result<()> {
    // The manifest is in the root, or in `patch/encoding_rs`.
    let docs = ["docs", "../../docs"].into_iter().map(Path::new).find(|path| path.is_dir());
    let (Some(docs), Some(out)) = (docs, env::var_os("OUT_DIR")) else { return Ok(()) };
    let names = fs::read_dir(docs)?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let names =
        Vec::from_iter(names.filter(|name| name.ends_with(".md") && !name.starts_with('.')));
    for name in &names {
        println!("cargo::rerun-if-changed={}", docs.join(name).display());
        let mut page = fs::read_to_string(docs.join(name))?;
        for other in &names {
            let module = other.trim_end_matches(".md").replace('-', "_");
            page = page.replace(&format!("]({other}"), &format!("](../{module}/index.html"));
        }
        fs::write(Path::new(&out).join(name), page)?;
    }
    Ok(())
}

fn name_kernel_conditions() {
    println!("cargo::rustc-check-cfg=cfg(x86_kernels, neon_kernels)");
    println!("cargo::rerun-if-env-changed=OPT_LEVEL");
    let variable = |name| env::var(name).unwrap_or_default();

    // Without optimisation the kernels are slower than the scalar code, and each of them would take
    // megabytes of stack. No built-in `cfg` tells this.
    let is_optimised = variable("OPT_LEVEL") != "0";
    let is_little_endian = variable("CARGO_CFG_TARGET_ENDIAN") == "little";
    if env::var_os("CARGO_FEATURE_SIMD").is_some() && is_optimised && is_little_endian {
        match variable("CARGO_CFG_TARGET_ARCH").as_str() {
            "x86" | "x86_64" => println!("cargo::rustc-cfg=x86_kernels"),
            "aarch64" => println!("cargo::rustc-cfg=neon_kernels"),
            _ => {}
        }
    }
}
