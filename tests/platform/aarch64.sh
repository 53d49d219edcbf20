#!/usr/bin/env bash
# aarch64.sh BUILD TEST...: runs cross-built tests under qemu-user, with no need for binfmt_misc.
set -euo pipefail
build=$(realpath "$1") emulator="qemu-aarch64 -L ${QEMU_LD_PREFIX:-/usr/aarch64-linux-gnu}"
shift
mkdir -p "$build/emulated"
printf '#!/bin/sh\nexec %s "%s/contend" "$@"\n' "$emulator" "$build" >"$build/emulated/contend"
chmod +x "$build/emulated/contend"
CONTEND_BUILD=$build/emulated RUN_UNDER=$emulator tests/run.sh "$@"
