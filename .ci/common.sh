# shellcheck shell=bash
# Functions that the scripts in this directory share.

# Usage: apt_install PACKAGE..
apt_install() {
    local as_root=()
    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-install-recommends "$@"
}

has_program() {
    command -v "$1" >/dev/null
}

# Usage: require PROGRAM
# Installs the Debian package of the same name if the program is missing.
require() {
    has_program "$1" || apt_install "$1" >&2
}

# Usage: workspace_query FILTER
# Prints what a jq filter selects from cargo's description of the workspace.
workspace_query() {
    require jq
    cargo metadata --no-deps --format-version 1 | jq --exit-status --raw-output "$1"
}
