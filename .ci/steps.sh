# What `run` and `release` share. They source this from the root of the repository.

all=double-byte,quickcheck,serde,tokio

# Each build here runs once, so these would only make it longer. A panic still names its line.
export CARGO_INCREMENTAL=0 CARGO_PROFILE_TEST_DEBUG=false CARGO_PROFILE_DEV_DEBUG=false

step() {
  echo "== [$SECONDS s] $*" >&2
  "$@"
}

# Installs those of these Debian packages that are missing.
install() {
  if ! dpkg -s "$@" >/dev/null 2>&1; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >/dev/null
  fi
}
