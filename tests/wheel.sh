#!/bin/sh
# Installs a wheel in a clean environment outside the checkout, and uses it with no Rust on the path.
set -eu
case "$(uname) $1" in
    Linux*abi3-manylinux*2014* | Darwin*abi3*) ;;
    *) echo "$1 is not a portable abi3 wheel" >&2; exit 1 ;;
esac
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python -m venv "$scratch/venv"
"$scratch/venv/bin/pip" install --quiet --no-compile --only-binary :all: "$1"
cd "$scratch"
routewright() { env -i PATH="$scratch/venv/bin" routewright "$@"; }

routewright tune examples:random --first 20 --insertions 300 --trials 2 --repeats 1 \
    --learner-seconds 0.01 --out settings.json >/dev/null
routewright learn examples:random --insertions 3000 --iterations 2 --settings settings.json \
    --out term.json >/dev/null
routewright solve examples:mixed-100-3 --term term.json --out plan.sol --report plan.html >/dev/null
routewright check examples:mixed-100-3 plan.sol >/dev/null
echo "the wheel works"
