# Sourced by the other scripts. `use_environment FILE` makes .venv and installs FILE's packages into it, once.

# The same versions as `requires-python` in pyproject.toml.
is_supported() {
    "$1" -c 'import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 14))' 2>/dev/null
}

find_python() {
    if [ -n "${PYTHON:-}" ]; then
        is_supported "$PYTHON" && echo "$PYTHON" && return
        echo "Fairweek needs Python 3.11 to 3.14, but PYTHON names $PYTHON, which is none of these." >&2
        return 1
    fi
    for candidate in python3 python3.11 python3.12 python3.13 python3.14 python; do
        is_supported "$candidate" && echo "$candidate" && return
    done
    echo "Fairweek needs Python 3.11 to 3.14. Install one of these, or name it in the variable PYTHON." >&2
    return 1
}

# Prints what tells one installation of Python from another. An environment prints the same as the one that made it.
identity() {
    "$1" -c 'import os, sys; print(os.path.realpath(sys.base_prefix), sys.version)' 2>/dev/null
}

environment_fits() {
    is_supported .venv/bin/python && .venv/bin/python -c 'import pip' 2>/dev/null &&
        { [ -z "${PYTHON:-}" ] || [ "$(identity "$PYTHON")" = "$(identity .venv/bin/python)" ]; }
}

use_environment() {
    if ! environment_fits; then
        python=$(find_python)
        echo "Creating .venv with $python..."
        "$python" -m venv --clear .venv
    fi
    wanted=$(cat requirements.txt "$1" | cksum)
    if [ "$(cat ".venv/$1.installed" 2>/dev/null)" != "$wanted" ]; then
        echo "Installing the packages in $1. The first time, this takes a few minutes..."
        .venv/bin/python -m pip install --quiet --disable-pip-version-check --requirement "$1"
        echo "$wanted" > ".venv/$1.installed"
    fi
    PATH="$PWD/.venv/bin:$PATH"
}
