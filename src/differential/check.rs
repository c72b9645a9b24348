//! Tries a property on cases in each of some encodings, and reports the smallest failure.

use std::env;
use std::ffi::OsString;
use std::fmt::Debug;
use std::format;
use std::hash::{BuildHasher, RandomState};
use std::panic::{self, AssertUnwindSafe};
use std::string::String;

use quickcheck::Arbitrary;

use super::random::Random;
use crate::Encoding;

const SEED_VARIABLE: &str = "LEGACY_UTF_SEED";

/// These two are quickcheck's defaults.
const CASES: usize = 100;
const SIZE: usize = 100;

#[track_caller]
pub(super) fn check<C: Arbitrary + Debug>(
    encodings: &[&'static Encoding],
    generate: fn(&'static Encoding, Random, usize) -> C,
    mut property: impl FnMut(&C) -> bool,
) {
    let seed = seed(env::var_os(SEED_VARIABLE));
    let mut failure = |case: C| how_it_fails(|| property(&case)).map(|how| (case, how));
    for &encoding in encodings {
        // An encoding's cases do not depend on the others, so a failure repeats without them.
        let mix = |seed, byte| Random::new(seed ^ u64::from(byte)).number();
        let mut seeds = Random::new(encoding.name().bytes().fold(seed, mix));
        let mut cases = (0..CASES).map(|_| generate(encoding, Random::new(seeds.number()), SIZE));
        let Some((mut case, mut how)) = cases.find_map(&mut failure) else { continue };
        while let Some(smaller) = case.shrink().find_map(&mut failure) {
            (case, how) = smaller;
        }
        panic!(
            "the property fails on {case:?}\nIt {how}\nSet {SEED_VARIABLE}={seed} to repeat this run."
        );
    }
}

/// The seed that the environment variable gives, or a new one if that is unset or empty.
#[track_caller]
fn seed(variable: Option<OsString>) -> u64 {
    let Some(value) = variable.filter(|value| !value.is_empty()) else {
        return RandomState::new().hash_one(());
    };
    match value.to_str().and_then(|digits| digits.trim().parse().ok()) {
        Some(seed) => seed,
        None => panic!("{SEED_VARIABLE} must be a decimal number below 2^64, but is {value:?}"),
    }
}

/// What `property` did, unless it returned true.
fn how_it_fails(property: impl FnOnce() -> bool) -> Option<String> {
    match panic::catch_unwind(AssertUnwindSafe(property)) {
        Ok(holds) => (!holds).then(|| "returned false.".into()),
        Err(payload) => {
            let formatted = payload.downcast_ref::<String>().map(String::as_str);
            let message = formatted.or_else(|| payload.downcast_ref::<&str>().copied());
            Some(message.map_or("panicked.".into(), |message| format!("panicked: {message}")))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::seed;

    #[test]
    fn each_run_has_a_new_seed_unless_it_is_given_one() {
        assert_ne!(seed(None), seed(None));
        assert_ne!(seed(Some("".into())), seed(Some("".into())));
        assert_eq!(seed(Some("0".into())), 0);
        assert_eq!(seed(Some("18446744073709551615".into())), u64::MAX);
    }

    #[test]
    #[should_panic = "LEGACY_UTF_SEED must be a decimal number below 2^64, but is \"0x10\""]
    fn a_seed_that_is_not_decimal_is_rejected() {
        seed(Some("0x10".into()));
    }
}
