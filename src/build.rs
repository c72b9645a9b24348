//! Tells the crate when it is built without optimisation, which no built-in `cfg` does.
//!
//! The kernels are then left out. Unoptimised, they are slower than the scalar code, and each
//! would take megabytes of stack.

fn main() {
    println!("cargo::rerun-if-env-changed=OPT_LEVEL");
    if std::env::var_os("OPT_LEVEL").is_some_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimized");
    }
}
