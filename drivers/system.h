/* Settings of Linux that change what a measurement shows. */
#pragma once

#include "kernels/graph/status.h"

/* The first line of a file in /proc or /sys; "" if there is none. */
struct ct_error ct_read_setting(const char *path);

/* Of transparent huge pages: "always", "madvise", "never", or "" in a kernel without them. */
struct ct_error ct_huge_page_mode(void);

/* The share of this process's anonymous memory that is on huge pages; negative if unknown. */
double ct_huge_page_share(void);

/* kernel.perf_event_paranoid; "" in a kernel without perf events. */
struct ct_error ct_perf_paranoia(void);
