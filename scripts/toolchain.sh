#!/usr/bin/env bash
# toolchain.sh FILE: records the compiler, its flags and the CPU features that they select in FILE.
# When those change, it first checks that the libraries are there.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

read -ra compiler <<<"$CC $FLAGS"
# The predefined macros show what -march=native means on this machine.
macros=$("${compiler[@]}" -dM -E -x c /dev/null 2>/dev/null | sort | cksum) || macros=none
toolchain="$CC $FLAGS $LINKING $macros"

if [[ ! -f $1 || $(<"$1") != "$toolchain" ]]; then
    missing=$(list_missing build)
    if [[ -n $missing ]]; then
        # A mistyped flag looks like a missing compiler, so show what the compiler says.
        "${compiler[@]}" -fsyntax-only -x c - <<<'int probe;' || true
        explain_missing "$missing"
        exit 1
    fi
    update_file "$1" <<<"$toolchain"
fi
