# Time, counters and page placement for each pinning and memory policy.
load "style.inc"
threads_of(_) = strcol("threads") . (strcol("threads") eq "1" ? " thread" : " threads")
block_name(_) = sprintf("%s on %s, %s%s", variant(0), threads_of(0), clipped(strcol("label"), 30), origin(0))
row_name(_) = clipped(strcol("pin"), 12) . (strcol("smt") eq "last" ? "" : " smt=" . strcol("smt")) . ", " . strcol("memory") . \
    (strcol("huge_pages") eq "no" ? ", small" : "")
row_colour(_) = colour(strcol("kernel"))
wanted = "bandwidth remote_share link_bandwidth instructions_per_cycle PAPI_L3_TCM/edge PAPI_TLB_DM/edge remote_page_share task-clock page-faults"
with_pages = 1
load "profile.inc"
