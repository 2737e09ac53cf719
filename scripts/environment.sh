# Sourced by the other scripts. `use_environment FILE` makes .venv and installs FILE's packages into it, once.

find_python() {
    for candidate in ${PYTHON:-} python3 python3.11 python3.12 python3.13 python3.14 python; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "Fairweek needs Python 3.11 or newer. Install it, or name it in the variable PYTHON." >&2
    return 1
}

use_environment() {
    if ! .venv/bin/python -c 'import pip' 2>/dev/null; then
        python=$(find_python)
        echo "Creating .venv..."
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
