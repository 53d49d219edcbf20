/* Arrays: zeroed, aligned to a cache line, and on huge pages when they are large.
 *
 * A large array is not touched here. Its pages land on the NUMA node of the thread that first
 * writes them, and a part that is never written costs no memory. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Returns NULL when the system refuses. A count of 0 is fine. */
void *ct_alloc(uint64_t count, size_t size);
void ct_free(void *array);

/* Arrays that are freed together, so that a function allocates them all and checks once.
 * Start from {0}. One thread at a time may use an arena. */
struct ct_arena {
    void *newest;
    bool failed; /* some allocation returned NULL */
};

void *ct_arena_alloc(struct ct_arena *arena, uint64_t count, size_t size);
void ct_arena_free(struct ct_arena *arena);

enum { CT_PAGELET = 1024 };

/* A supply of CT_PAGELET bytes at a time, for queues that grow in blocks and recycle them
 * themselves. Start from {0}, and free the arena at the end. */
struct ct_pagelets {
    struct ct_arena arena;
    char *next, *end;
};

void *ct_pagelet_alloc(struct ct_pagelets *pagelets);
