#!/usr/bin/env bash
# Installs what is missing, and does nothing if it is there.
#   need.sh command NAME PACKAGE...   Debian packages, unless the command NAME is on PATH
#   need.sh debian PACKAGE...         Debian packages, unless they are installed
#   need.sh since VERSION PACKAGE...  Debian packages, unless that version or a later one is installed
#   need.sh python NAME SPEC...       pip packages in target/tools, unless NAME is a command or imports there
#   need.sh cbindgen                  the release of cbindgen that Cargo.toml names
# The Makefile puts target/tools/bin on PATH.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
tools=$root/target/tools
PATH=$tools/bin:$PATH

is_installed() {
    local state
    state=$(dpkg-query -W -f '${db:Status-Status} ${Version}' "$2" 2>/dev/null) &&
        [[ $state == installed\ * ]] && dpkg --compare-versions "${state#* }" ge "$1"
}

debian_since() {
    local version=$1 missing=() sudo=()
    shift
    if ! command -v apt-get >/dev/null; then
        echo "need.sh: please install your system's equivalent of: $*" >&2
        return 1
    fi
    for package in "$@"; do
        is_installed "$version" "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" != 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "need.sh: please run as root: apt-get install ${missing[*]}" >&2
            return 1
        fi
        sudo=(sudo)
    fi
    echo "installing ${missing[*]}" >&2
    local apt=("${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    # Stale lists can offer an old release without failing, so they are fetched first, at most once an hour.
    # A source that cannot be reached fails the update, but need not fail the install.
    local fetched=$root/target/package-lists.fetched
    if [ -z "$(find "$fetched" -mmin -60 2>/dev/null)" ] && "${apt[@]}" update; then touch "$fetched"; fi
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null || return
    for package in "${missing[@]}"; do
        if [ -n "$version" ] && ! is_installed "$version" "$package"; then
            echo "need.sh: $package must be $version or later, and the package sources have no such release" >&2
            return 1
        fi
    done
}

debian() { debian_since '' "$@"; }

python_tool() {
    local name=$1
    shift
    if "$name" --version >/dev/null 2>&1 || python3 -c "import $name" 2>/dev/null; then return; fi
    if [ ! -x "$tools/bin/pip" ]; then
        python3 -c 'import ensurepip' 2>/dev/null || debian python3-venv
        python3 -m venv --system-site-packages "$tools"
    fi
    "$tools/bin/pip" install -q --disable-pip-version-check -c "$root/scripts/constraints.txt" "$@"
}

pinned_cbindgen() {
    local version
    version=$(sed -n 's/^cbindgen = "\(.*\)"/\1/p' "$root/Cargo.toml")
    found() { [[ $(cbindgen --version 2>/dev/null) == "cbindgen $version."* ]]; }
    # Debian's build saves a minute of compiling, where it is the right release.
    found || { debian_since "$version" cbindgen-web 2>/dev/null && found; } ||
        cargo install -q --locked --debug --root "$tools" --version "~$version" cbindgen
}

mkdir -p "$root/target"
# Builds that run side by side take turns: apt does not wait for its lock on the lists, and pip has no lock.
if [ -z "${NEED_HAS_LOCK:-}" ] && command -v flock >/dev/null; then
    NEED_HAS_LOCK=1 exec flock --close "$root/target/need.lock" "$0" "$@"
fi

kind=${1:?usage: need.sh command|debian|since|python|cbindgen ...}
shift
case $kind in
command) command -v "$1" >/dev/null || debian "${@:2}" ;;
debian) debian "$@" ;;
since) debian_since "$@" ;;
python) python_tool "$@" ;;
cbindgen) pinned_cbindgen ;;
*) echo "need.sh: unknown kind '$kind'" >&2 && exit 2 ;;
esac
