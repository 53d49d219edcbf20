/* A sequential pairing heap of items, and its operations as data. The three queues that are built
 * on it differ only in who serves a request, and when. */
#pragma once

#include "kernels/queues/pairing_heap.h"
#include "kernels/queues/queue.h"

struct ct_request {
    enum { CT_INSERT, CT_DECREASE, CT_REMOVE, CT_POP } operation;
    bool succeeded;
    struct ct_keyed keyed; /* a pop's answer, or the others' arguments */
};

/* The first member of those queues. */
struct ct_serial_queue {
    struct ct_queue queue;
    struct ct_pairing_node *nodes; /* per item */
    void (*submit)(struct ct_serial_queue *queue, int thread, struct ct_request *request);
    _Alignas(CT_CACHE_LINE) struct ct_pairing_heap heap;
};

/* One thread at a time. */
void ct_serial_serve(struct ct_serial_queue *queue, int thread, struct ct_request *request);

/* Sets `submit` to ct_serial_serve. */
bool ct_serial_init(struct ct_queue *queue, const struct ct_queue_config *config);

/* Each makes a request and submits it. */
void ct_serial_insert(struct ct_queue *queue, int thread, ct_item item, uint64_t key);
bool ct_serial_decrease(struct ct_queue *queue, int thread, ct_item item, uint64_t key);
bool ct_serial_remove(struct ct_queue *queue, int thread, ct_item item);
bool ct_serial_pop(struct ct_queue *queue, int thread, struct ct_keyed *least);

#define CT_SERIAL_OPERATIONS                                                                       \
    .insert = ct_serial_insert, .decrease = ct_serial_decrease, .remove = ct_serial_remove,        \
    .pop = ct_serial_pop
