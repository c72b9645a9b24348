//! Names the conditions under which there are vector kernels.
//!
//! | `cfg` | Is set if the kernels are compiled for |
//! |---|---|
//! | `x86_kernels` | x86 and x86-64 |
//! | `neon_kernels` | Little-endian aarch64 |

use std::env;

fn main() {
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
