#!/usr/bin/env bash
# Gradescope runs this once, when the autograder is uploaded. It needs no network. It unpacks
# ringsim and tries the assignment, so that a flaw shows now, and not when a student hands in.
set -euo pipefail

mkdir -p /autograder/ringsim
tar -xzf /autograder/source/ringsim-*-linux-*.tar.gz -C /autograder/ringsim --strip-components 1
/autograder/ringsim/bin/ringsim --version

nothing=$(mktemp -d)
bash /autograder/source/run_autograder "$nothing" "$nothing/results.json"
rm -r "$nothing"
echo "The autograder is ready."
