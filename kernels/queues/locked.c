/* A pairing heap under one spinlock: the yardstick that a concurrent queue has to beat.
 * Each operation linearizes while it holds the lock. */
#include "kernels/queues/serial.h"
#include "kernels/sync/locks.h"

struct locked {
    struct ct_serial_queue serial;
    _Alignas(CT_CACHE_LINE) atomic_bool held;
    uint64_t waits;
};

static void submit(struct ct_serial_queue *serial, int thread, struct ct_request *request)
{
    struct locked *queue = (struct locked *)serial;
    bool waited = ct_lock(CT_SPINLOCK, &queue->held, 0);
    queue->waits += waited;
    ct_serial_serve(serial, thread, request);
    ct_unlock(CT_SPINLOCK, &queue->held, 0);
}

static bool init(struct ct_queue *queue, const struct ct_queue_config *config)
{
    bool ready = ct_serial_init(queue, config);
    ((struct locked *)queue)->serial.submit = submit;
    return ready;
}

static struct ct_queue_counts count(const struct ct_queue *queue)
{
    return (struct ct_queue_counts){.conflicts = ((const struct locked *)queue)->waits};
}

const struct ct_queue_type ct_queue_locked = {
    .name = "queue-locked",
    .summary = "a pairing heap under one spinlock",
    .paper = "folklore",
    .sharing = CT_SHARES_ALL,
    .size = sizeof(struct locked),
    .init = init,
    .count = count,
    CT_SERIAL_OPERATIONS,
};
