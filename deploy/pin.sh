#!/usr/bin/env bash
# Writes the requirements files. Run it with the oldest supported Python, so that the pins suit every newer one.
set -euo pipefail
cd "$(dirname "$0")/.."

venv=$(mktemp -d)
trap 'rm -rf "$venv"' EXIT
"${PYTHON:-python3}" -m venv "$venv"

"$venv/bin/pip" install --quiet async-timeout # redis needs it before Python 3.11.3, as on Debian 12

pins_of() {
    "$venv/bin/pip" install --quiet --editable "$1"
    "$venv/bin/pip" list --format freeze --exclude isolator-qms --exclude pip "${@:2}"
}

header="# Written by \`make pins\` from pyproject.toml."
running=$(pins_of . --exclude setuptools)
developing=$(pins_of '.[dev]')
printf '%s\n' "$header" "$running" >deploy/requirements.txt
printf '%s\n' "$header" "-r requirements.txt" "$(grep -vxFf deploy/requirements.txt <<<"$developing")" \
    >deploy/requirements-dev.txt
