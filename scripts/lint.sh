#!/bin/bash
# Run every static check, on the whole project or on the files and folders given (relative to its root).
set -uo pipefail
cd "$(dirname "$0")/.."
tools=$PWD/.venv/bin

[ $# -gt 0 ] || set -- __init__.py core ui plugin scripts benchmarks examples tests
typed=() shipped=()
while IFS= read -r path; do
    path=${path#./}
    case $path in
    __init__.py | core/* | ui/* | plugin/* | examples/*) shipped+=("$path") typed+=("undrained/$path") ;;
    scripts/* | benchmarks/*) typed+=("undrained/$path") ;;
    esac
done < <(find "$@" -name '*.py')

failed=()
check() {
    echo "== $1"
    "${@:2}" || failed+=("$1")
}

# mypy takes the package's name from its folder, and a clone may have any name.
mypy_through_link() (
    root=$PWD
    folder=$(mktemp -d)
    trap 'rm -r "$folder"' EXIT
    ln -s "$root" "$folder/undrained"
    cd "$folder" && "$tools/mypy" --config-file undrained/pyproject.toml --cache-dir "$root/.mypy_cache" "$@" |
        sed 's|^undrained/||'
)

check "ruff check" "$tools/ruff" check --quiet "$@"
check "ruff format" "$tools/ruff" format --check --quiet "$@"
[ ${#typed[@]} -eq 0 ] || check mypy mypy_through_link --follow-imports=silent "${typed[@]}"
[ ${#shipped[@]} -eq 0 ] || check bandit "$tools/bandit" --quiet --ignore-nosec "${shipped[@]}"
[ ${#shipped[@]} -eq 0 ] || check "Python 3.9 and Qt 6" "$tools/python" scripts/check_compatibility.py "${shipped[@]}"

if [ ${#failed[@]} -gt 0 ]; then
    printf 'Failed: %s\n' "${failed[@]}"
    exit 1
fi
