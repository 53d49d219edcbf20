#include "kernels/queues/queue.h"

const struct ct_queue_type *const ct_queue_types[] = {
#define CT_QUEUE(name) &ct_queue_##name,
#include "kernels/queues/table.def"
    NULL,
};

struct ct_queue *ct_queue_create(const struct ct_queue_type *type, struct ct_queue_config config)
{
    double defaults[CT_MAX_PARAMETERS];
    for (size_t p = 0; p < CT_MAX_PARAMETERS; p++)
        defaults[p] = type->parameters[p].fallback;
    config.settings = config.settings ? config.settings : defaults;

    struct ct_arena arena = {0};
    struct ct_queue *queue = ct_arena_alloc(&arena, 1, type->size);
    if (!queue)
        return NULL;
    queue->type = type;
    queue->arena = arena;
    if (type->init(queue, &config) && !queue->arena.failed)
        return queue;
    ct_queue_destroy(queue);
    return NULL;
}

void ct_queue_destroy(struct ct_queue *queue)
{
    if (!queue)
        return;
    if (queue->type->finish)
        queue->type->finish(queue);
    struct ct_arena arena = queue->arena;
    ct_arena_free(&arena);
}

struct ct_queue_counts ct_queue_count(const struct ct_queue *queue)
{
    return queue->type->count ? queue->type->count(queue) : (struct ct_queue_counts){0};
}

struct ct_queue_counts ct_queue_add_tallies(const struct ct_queue_tally *tallies, int threads)
{
    struct ct_queue_counts counts = {0};
    for (int t = 0; t < threads; t++) {
        counts.conflicts += tallies[t].conflicts;
        counts.searched += tallies[t].searched;
    }
    return counts;
}
