#!/usr/bin/env bash
# run.sh TEST...: runs cmocka programs from the project's root, and totals their results.
set -uo pipefail

# ThreadSanitizer must not look into the OpenMP runtime. The tests ask for impossible allocations.
export TSAN_OPTIONS="ignore_noninstrumented_modules=1 halt_on_error=1 exitcode=66 ${TSAN_OPTIONS:-}"
export ASAN_OPTIONS="allocator_may_return_null=1 exitcode=66 ${ASAN_OPTIONS:-}"
export UBSAN_OPTIONS="print_stacktrace=1 exitcode=66 ${UBSAN_OPTIONS:-}"
# The tests choose their own teams.
unset GAPBS WASP WASP_FLOAT PBBS_SPAN PBBS_MSF GBBS_SPAN GBBS_MSF MULTIQUEUE
unset OMP_PLACES OMP_PROC_BIND OMP_THREAD_LIMIT OMP_DYNAMIC MAKEFLAGS CONTEND_DATA SITE_FILE STANDINS GRAPH KERNELS OPTIONS RESULTS ONLY

passed=0 failed=0 skipped=0
for test in "$@"; do
    log=$test.log start=$SECONDS
    # An idle OpenMP thread that spins would keep the CPU from the threads that pass a baton.
    policy=()
    [[ ! $test =~ (histories|library|allocations)$ && -z ${RUN_UNDER:-} ]] || policy=(OMP_WAIT_POLICY=passive)
    # shellcheck disable=SC2086 # a command with its options
    env ${policy[@]+"${policy[@]}"} ${RUN_UNDER:-} "$test" >"$log" 2>&1 </dev/null
    status=$?
    ok=$(grep -c '^\[       OK \]' "$log")
    passed=$((passed + ok))
    skipped=$((skipped + $(grep -c '^\[ RUN      \]' "$log") - ok))
    if ((status == 0 && ok + $(grep -c '^\[  SKIPPED \]' "$log") > 0)); then
        echo "  ok    $test ($((SECONDS - start)) s)"
        continue
    fi
    cat "$log"
    echo "  FAIL  $test"
    # A crash, or a sanitizer's report at exit, is a failure that cmocka does not list.
    listed=$(sed -n 's/^\[  FAILED  \] \([a-z_0-9]*\)$/\1/p' "$log" | sort -u | wc -l)
    skipped=$((skipped - listed))
    failed=$((failed + (listed > 0 ? listed : 1)))
done
echo "$passed passed, $failed failed, $skipped skipped"
((failed == 0))
