/* Stable radix sort of key-value pairs. It makes passes only over bits in which the keys differ. */
#pragma once

#include <stdint.h>

struct ct_pair {
    uint64_t key, value;
};

/* Both take a second array of the same size, and return the one that holds the result. */
struct ct_pair *ct_sort(struct ct_pair *pairs, struct ct_pair *spare, uint64_t count);

/* On the default OpenMP team. */
struct ct_pair *ct_sort_parallel(struct ct_pair *pairs, struct ct_pair *spare, uint64_t count);
