//! Choosing a vector level at run time.

use std::sync::LazyLock;

#[cfg(neon_kernels)]
use fearless_simd::aarch64::Neon;
#[cfg(x86_kernels)]
use fearless_simd::x86::{Avx2, Avx512, Sse4_2};

use super::lanes::Vector;

/// Holding a level proves that the CPU has it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Level {
    #[cfg(x86_kernels)]
    Avx512(Avx512),
    #[cfg(x86_kernels)]
    Avx2(Avx2),
    #[cfg(x86_kernels)]
    Sse4_2(Sse4_2),
    #[cfg(neon_kernels)]
    Neon(Neon),
    Scalar,
}

impl Level {
    /// The levels of this CPU, best first, less those that fearless_simd's `--cfg` flags disable.
    fn available() -> impl Iterator<Item = Level> {
        let cpu = fearless_simd::Level::new();
        #[cfg(x86_kernels)]
        let levels = [
            cpu.as_avx512().filter(|_| !cfg!(disable_dispatch_avx512)).map(Level::Avx512),
            cpu.as_avx2().filter(|_| !cfg!(disable_dispatch_avx2)).map(Level::Avx2),
            cpu.as_sse4_2().filter(|_| !cfg!(disable_dispatch_sse4_2)).map(Level::Sse4_2),
        ];
        #[cfg(neon_kernels)]
        let levels = [cpu.as_neon().map(Level::Neon)];
        levels.into_iter().flatten().chain([Level::Scalar])
    }

    #[inline]
    pub(crate) fn current() -> Level {
        static BEST: LazyLock<Level> =
            LazyLock::new(|| Level::available().next().unwrap_or(Level::Scalar));
        #[cfg(any(test, fuzzing))]
        if let Some(level) = PINNED.get() {
            return level;
        }
        *BEST
    }
}

#[cfg(any(test, fuzzing))]
std::thread_local! {
    static PINNED: core::cell::Cell<Option<Level>> = const { core::cell::Cell::new(None) };
}

/// Calls `check` once for each level of this CPU, scalar last, with this thread pinned to it.
#[cfg(any(test, fuzzing))]
pub fn for_each_level(mut check: impl FnMut()) {
    for level in Level::available() {
        PINNED.set(Some(level));
        check();
    }
    PINNED.set(None);
}

/// Work that is written once for every level.
pub(crate) trait Job {
    /// The default says that nothing was done.
    type Done: Default;

    /// Must be `#[inline(always)]`, to be compiled with the level's CPU features.
    fn run<S: Vector>(self, simd: S) -> Self::Done;
}

/// Runs `job` at the best level. A disabled level is not even compiled.
#[inline]
pub(crate) fn dispatch<J: Job>(job: J) -> J::Done {
    match Level::current() {
        #[cfg(x86_kernels)]
        Level::Avx512(simd) if !cfg!(disable_dispatch_avx512) => run_at(simd, job),
        #[cfg(x86_kernels)]
        Level::Avx2(simd) if !cfg!(disable_dispatch_avx2) => run_at(simd, job),
        #[cfg(x86_kernels)]
        Level::Sse4_2(simd) if !cfg!(disable_dispatch_sse4_2) => run_at(simd, job),
        #[cfg(neon_kernels)]
        Level::Neon(simd) => run_at(simd, job),
        _ => J::Done::default(),
    }
}

#[inline]
fn run_at<S: Vector, J: Job>(simd: S, job: J) -> J::Done {
    simd.vectorize(
        #[inline(always)]
        move || job.run(simd),
    )
}

/// Whether the best level loads part of a vector as quickly as a whole one.
#[inline]
pub(crate) fn loads_short_input() -> bool {
    match Level::current() {
        #[cfg(x86_kernels)]
        Level::Avx512(_) => true,
        _ => false,
    }
}

/// The lanes of the best level, if it converts only whole blocks. Otherwise 0.
#[inline]
pub(crate) fn whole_block_lanes() -> usize {
    match Level::current() {
        #[cfg(x86_kernels)]
        Level::Avx2(_) => Avx2::LANES,
        #[cfg(x86_kernels)]
        Level::Sse4_2(_) => Sse4_2::LANES,
        #[cfg(neon_kernels)]
        Level::Neon(_) => Neon::LANES,
        _ => 0,
    }
}
