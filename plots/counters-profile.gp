# Time and counters for the variants of one family, beside what each kernel counted itself.
load "style.inc"
block_name(_) = sprintf("%s%s, %s thread%s, %s", clipped(strcol("label"), 30), origin(0), strcol("threads"), \
    strcol("threads") eq "1" ? "" : "s", strcol("placement"))
row_name(_) = clipped(variant(0), 24) . (strcol("status") eq "unsafe" ? " (unsafe)" : "")
row_colour(_) = colour(strcol("kernel"))
wanted = "sync_bytes instructions/edge instructions_per_cycle PAPI_L3_TCM/edge bandwidth PAPI_TLB_DM/edge PAPI_L1_DCM/edge " . \
    "branch-misses/edge task-clock page-faults context-switches conflicts rounds"
with_pages = 0
load "profile.inc"
