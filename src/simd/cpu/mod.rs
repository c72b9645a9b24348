//! What differs between CPUs: the trait `Vector`, and its implementation for each vector level.

pub(super) mod lanes;
pub(super) mod level;
#[cfg(neon_kernels)]
mod neon;
#[cfg(x86_kernels)]
mod x86;
