#!/usr/bin/env bash
# Installs whatever is missing, and nothing twice.
#   run         the system's libraries and fonts, and .venv with the pinned packages
#   dev         that, with Chromium and the test tools
#   postgresql  PostgreSQL's server programs, for the tests
set -euo pipefail
cd "$(dirname "$0")/.."

PYTHON=${PYTHON:-python3}
PDF_PACKAGES=(libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core fonts-noto-cjk)

fail() {
    echo "Set-up failed: $*" >&2
    exit 1
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) && return
    echo "$output" >&2
    return 1
}

is_installed() {
    dpkg-query --show --showformat='${Status}\n' "$1" 2>/dev/null | grep -q 'ok installed'
}

install_system_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "This system has no apt-get. If you lack them, install its equivalents of: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    local by_hand="as root, run: apt-get update && apt-get install ${missing[*]}"
    if [ "$(id -u)" != 0 ]; then
        command -v sudo >/dev/null || fail "system packages are missing, and there is no sudo; $by_hand"
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]} ..."
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=120)
    quietly "${apt[@]}" update || true # one broken source need not stop the install
    quietly "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" || fail "$by_hand"
}

install_python_packages() {
    local requirements=$1 stamp wanted
    stamp=.venv/$(basename "$requirements").installed
    wanted=$({ pwd -P; cat pyproject.toml deploy/requirements*.txt; } | cksum)
    if [ "$(cat .venv/made-in 2>/dev/null)" != "$(pwd -P)" ] || ! .venv/bin/python -c '' 2>/dev/null; then
        "$PYTHON" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
            fail "Python 3.11 or newer is needed. Name one, as in: make demo PYTHON=python3.12"
        quietly "$PYTHON" -m venv --clear .venv || fail "could not make .venv"
        pwd -P >.venv/made-in # a virtual environment cannot be moved
    fi
    [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ] || return 0
    echo "Installing the packages of $requirements into .venv ..."
    quietly .venv/bin/python -m pip install --no-compile --no-deps --requirement "$requirements" --editable . ||
        fail "pip could not install $requirements"
    quietly .venv/bin/python -m pip check || fail "the pins do not fit pyproject.toml; run: make pins"
    echo "$wanted" >"$stamp"
}

packages=("${PDF_PACKAGES[@]}")
"$PYTHON" -c 'import ensurepip' 2>/dev/null || packages+=(python3-venv)
[ -e /usr/share/zoneinfo/UTC ] || packages+=(tzdata)

case "${1:-}" in
run)
    install_system_packages "${packages[@]}"
    install_python_packages deploy/requirements.txt
    ;;
dev)
    if ! command -v chromium-headless-shell chromium >/dev/null; then
        # The shell is lighter, but only Debian has it.
        (install_system_packages chromium-headless-shell) 2>/dev/null || packages+=(chromium)
    fi
    install_system_packages "${packages[@]}"
    install_python_packages deploy/requirements-dev.txt
    ;;
postgresql)
    command -v initdb >/dev/null || compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null ||
        install_system_packages postgresql
    ;;
*)
    fail "say run, dev or postgresql"
    ;;
esac
