/* A kernel with known counts: thread t touches (t + 1) * TOUCHED fresh small pages. */
#pragma once

#include "tests/support/support.h"

enum { TOUCHED = 1000 };

/* If set, each thread calls it with its pages while they are in memory. */
extern void (*on_touched)(const struct ct_task *task, char *pages, size_t count);

/* Runs a warm-up and a trial of it with options such as "threads=2 counters=page-faults", and gives
 * the record as a reader would get it. It stays until the next call. */
const json_t *run_toucher(const char *graph, const char *settings);

/* Fails unless each thread's count of `event` is its number of pages, or up to `slack` more. */
void assert_counts_pages(const json_t *record, const char *event, double slack);
