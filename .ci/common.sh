# shellcheck shell=bash
# What the scripts in this folder share. Each `need_` function installs something unless it is there already.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Debian's own cargo may be installed below, and must not take the place of rustup's.
PATH="${CARGO_HOME:-$HOME/.cargo}/bin:$PATH"

# In a clone that is used once, saving for the next build is wasted, and makes each crate take 40% longer.
[[ -z ${CI:-} ]] || export CARGO_INCREMENTAL=0

# Runs a command, and says how long it took.
phase() {
    local TIMEFORMAT="== $*: %0R s elapsed, %0U s user, %0S s system"
    time "$@"
}

has() {
    command -v "$@" >/dev/null
}

install_packages() {
    local as_root=()
    [[ $EUID == 0 ]] || as_root=(sudo)
    [[ -n ${has_package_lists:-} ]] || "${as_root[@]}" apt-get update -qq
    has_package_lists=yes
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Takes a command, and then the Debian packages that bring it.
need_command() {
    has "$1" || install_packages "${@:2}"
}

need_rust() {
    need_command cc gcc libc6-dev
    if ! has cargo; then
        need_command curl curl ca-certificates
        curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal
    fi
}

# Where rustup cannot fetch a target, `cargo xtask` builds its standard library with Debian's compiler.
need_targets() {
    rustup target add "$@" >/dev/null 2>&1 ||
        dpkg -s rustc-web cargo-web rust-web-src >/dev/null 2>&1 ||
        install_packages rustc-web cargo-web rust-web-src
}

need_browser() {
    [[ -n ${CHROMIUM:-} ]] || has chromium chromium-browser google-chrome ||
        install_packages chromium fonts-dejavu-core
}

need_other_browsers() {
    has firefox-esr firefox || install_packages firefox-esr
    need_command WebKitWebDriver webkit2gtk-driver
    # WebKit has no mode without a window.
    need_command xvfb-run xvfb
    need_command xauth xauth
}

need_node_packages() {
    need_command npm nodejs npm
    local folder
    for folder in web editors/vscode; do
        # npm writes its own list when it has installed, so a newer lock file means that the packages are stale.
        [[ $folder/node_modules/.package-lock.json -nt $folder/package-lock.json ]] ||
            npm --prefix "$folder" ci --silent --no-audit --no-fund
    done
}
