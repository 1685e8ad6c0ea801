#!/bin/sh
# Runs the aarch64 wheel under qemu, and compares its answers with those of the installed one.
# Usage: tests/arm.sh WHEEL PREFIX, where PREFIX is a conda-forge Python for linux-aarch64.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python -m pip install --quiet --no-compile --target "$scratch/site" --only-binary :all: --no-deps \
    --platform manylinux2014_aarch64 --python-version 3.11 "$1" numpy lazy-loader packaging
answers="$(dirname "$0")/answers.py"
PYTHONPATH="$scratch/site" qemu-aarch64-static -L "$2/aarch64-conda-linux-gnu/sysroot" \
    "$2/bin/python3.11" "$answers" neon >"$scratch/theirs"
python "$answers" avx2 >"$scratch/ours"
diff "$scratch/ours" "$scratch/theirs"
echo "on ARM, the NEON scan gives the same $(wc -l <"$scratch/ours") answers"
