/* Shortest paths by delta-stepping (Meyer and Sanders, 2003), with a width that tunes itself.
 *
 * Each thread has its own buckets (buckets.h) and keeps the vertices that it improves, so it stays
 * on its part of the frontier. A round has one barrier. Before it, each thread posts its lowest
 * bucket; after it, all read the posts and reach the same verdict on the next bucket and the width
 * (width.h). A thread then scans its own blocks (scan.h) and steals from the others. What falls
 * back into the bucket it drains without waiting for a new round, as long as that is little.
 *
 * Distances are 32 bits wide if the weights look small; should one not fit, the search starts again
 * with 64. The trade-off: a vertex may be scanned more than once. */
#include "kernels/kernel.h"
#include "kernels/sssp/scan.h"
#include "kernels/sync/spin.h"
#include "kernels/sync/team.h"

#include <math.h>
#include <omp.h>

enum {
    DRAIN_BLOCKS = 8,     /* a longer chain waits for the next round, where it is shared */
    DRAIN_WORK = 1 << 15, /* after one posted block; bounds how long a bad width goes unjudged */
};

/* What a thread tells the others at a barrier. Rounds use two posts in turn, so a slow thread can
 * still read the last round's while a fast one writes the next. */
struct post {
    _Alignas(CT_CACHE_LINE) _Atomic uint64_t round; /* written last */
    uint64_t lowest;
    struct ct_progress progress;
    bool overflowed, out_of_memory;
    _Alignas(CT_CACHE_LINE) struct ct_block *_Atomic blocks; /* of the lowest bucket */
};

struct search {
    const struct ct_task *task;
    struct ct_distances distances;
    double width;
    bool adaptive;
    struct post *posts; /* [round % 2][thread] */
};

static bool is_short(struct ct_block *chain)
{
    for (int length = 0; chain && length < DRAIN_BLOCKS; length++)
        chain = ct_load(&chain->next);
    return !chain;
}

/* Follows up what fell back into the bucket while its cache lines are still here. */
static void drain(struct ct_scanner *scanner)
{
    struct ct_block **slot = &scanner->buckets.ring[scanner->buckets.current % CT_RING];
    uint64_t limit = scanner->progress.work + DRAIN_WORK;
    while (*slot && is_short(*slot) && scanner->progress.work < limit) {
        struct ct_block *block = *slot;
        for (*slot = NULL; block;) {
            struct ct_block *next = ct_load(&block->next);
            ct_scan_block(scanner, block);
            block = next;
        }
    }
}

/* Pops and scans the blocks of a post, and returns how many. A pop linearizes at its CAS. The
 * barrier has published the blocks, and none joins the chain during the round: so no ABA. */
static uint64_t scan_post(struct ct_scanner *scanner, struct post *post)
{
    uint64_t taken = 0;
    for (struct ct_block *block = ct_load(&post->blocks); block;)
        if (ct_cas(&post->blocks, &block, ct_load(&block->next))) {
            ct_scan_block(scanner, block);
            drain(scanner);
            taken++;
            block = ct_load(&post->blocks);
        }
    return taken;
}

/* Multiplies the width by 2^change, and returns false if that would leave the useful range. */
static bool rescale(struct ct_scanner *scanner, int change)
{
    struct ct_buckets *buckets = &scanner->buckets;
    double finest = scanner->distances.type == CT_DISTANCE_F64 ? 0x1p1000 : 1;
    double scaled = ldexp(buckets->per_distance, -change);
    if (change == 0 || scaled > finest || scaled < 0x1p-1020 ||
        (change < 0 && buckets->current >= CT_LAST_BUCKET >> 8))
        return false;
    buckets->per_distance = scaled;
    buckets->current = change > 0 ? buckets->current >> change : buckets->current << -change;
    ct_refile(scanner, ct_buckets_take_all(buckets));
    return true;
}

/* Posts this thread's state and sums up all posts. Waiting for each post is the round's barrier, so
 * there is no counter for all threads to write. Release and acquire on `round` pass on the post,
 * its blocks and the distances. */
static struct post exchange_posts(struct ct_scanner *scanner, struct post *posts, int me,
                                  int threads)
{
    struct ct_buckets *buckets = &scanner->buckets;
    struct post *mine = &posts[me];
    scanner->progress.rounds++;
    scanner->progress.blocks = buckets->blocks;
    mine->lowest = ct_buckets_lowest(buckets);
    mine->progress = scanner->progress;
    mine->overflowed = scanner->overflowed;
    mine->out_of_memory = buckets->pagelets.arena.failed;
    ct_store(&mine->blocks, buckets->ring[mine->lowest % CT_RING]);
    atomic_store_explicit(&mine->round, scanner->progress.rounds, memory_order_release);

    struct post all = {.lowest = CT_NO_BUCKET, .progress.rounds = scanner->progress.rounds};
    for (int thread = 0; thread < threads; thread++)
        __builtin_prefetch(&posts[thread]);
    for (int thread = 0; thread < threads; thread++) {
        for (unsigned spins = 0; atomic_load_explicit(&posts[thread].round, memory_order_acquire) !=
                                 all.progress.rounds;)
            ct_spin(&spins);
        all.lowest = ct_min(all.lowest, posts[thread].lowest);
        all.progress.scans += posts[thread].progress.scans;
        all.progress.work += posts[thread].progress.work;
        all.progress.redone += posts[thread].progress.redone;
        all.progress.refiled += posts[thread].progress.refiled;
        all.progress.blocks += posts[thread].progress.blocks;
        all.overflowed |= posts[thread].overflowed;
        all.out_of_memory |= posts[thread].out_of_memory;
    }
    return all;
}

/* Returns the number of blocks that it stole. */
static uint64_t scan_bucket(struct ct_scanner *scanner, struct post *posts, int me, int threads)
{
    struct ct_buckets *buckets = &scanner->buckets;
    if (posts[me].lowest == buckets->current)
        buckets->ring[buckets->current % CT_RING] = NULL; /* the post owns the chain now */
    ct_refile(scanner, ct_buckets_take_due(buckets));
    uint64_t steals = 0;
    for (int step = 0; step < threads; step++) {
        struct post *post = &posts[(me + step) % threads];
        if (post->lowest == buckets->current) {
            uint64_t taken = scan_post(scanner, post);
            steals += step > 0 ? taken : 0;
        }
    }
    return steals;
}

/* Returns the last summary, which is the same on every thread. */
static struct post run_rounds(const struct search *search, struct ct_scanner *scanner,
                              uint64_t *steals)
{
    int me = omp_get_thread_num(), threads = omp_get_num_threads();
    struct ct_width_judge judge = {0};
    for (;;) {
        struct post *posts = search->posts + scanner->progress.rounds % 2 * (uint64_t)threads;
        struct post all = exchange_posts(scanner, posts, me, threads);
        if (all.lowest == CT_NO_BUCKET || all.overflowed || all.out_of_memory)
            return all;
        scanner->buckets.current = all.lowest;
        /* Even a fixed width must grow when the bucket numbers run out. */
        int change = all.lowest == CT_LAST_BUCKET ? 32
                     : search->adaptive           ? ct_judge_width(&judge, all.progress, threads)
                                                  : 0;
        if (!rescale(scanner, change))
            *steals += scan_bucket(scanner, posts, me, threads);
    }
}

static void start(const struct search *search, struct ct_scanner *scanner)
{
    const struct ct_task *task = search->task;
    scanner->graph = *task->graph;
    scanner->distances = search->distances;
    scanner->buckets.per_distance = 1 / search->width;
    scanner->buckets.nearest_far = CT_NO_BUCKET;

    struct ct_range mine = ct_my_share(task->graph->vertices);
    ct_clear_distances(search->distances, mine, task->source);
    if (task->source >= mine.begin && task->source < mine.end)
        ct_buckets_push(&scanner->buckets, 0, (struct ct_entry){task->source, ct_distance_tag(0)});
}

static enum ct_attempt search_as(struct search *search, enum ct_distance_type type,
                                 struct ct_answer *answer)
{
    ct_free(answer->distances.values);
    answer->distances.type = type;
    answer->distances.values = ct_alloc(search->task->graph->vertices, ct_distance_size(type));
    if (!answer->distances.values)
        return CT_NO_MEMORY;
    search->distances = answer->distances;
    for (int post = 0; post < 2 * search->task->threads; post++)
        ct_store(&search->posts[post].round, 0);

    enum ct_attempt outcome = CT_FINISHED;
    uint64_t failed_cas = 0, steals = 0;
#pragma omp parallel num_threads(search->task->threads) default(none) shared(search, answer, outcome) reduction(+ : failed_cas, steals)
    {
        struct ct_scanner scanner = {0};
        start(search, &scanner);
        struct post all = run_rounds(search, &scanner, &steals);
        ct_arena_free(
            &scanner.buckets.pagelets.arena); /* no thread reads a block after the last barrier */
        failed_cas += scanner.failed_cas;
#pragma omp master
        {
            outcome = all.out_of_memory ? CT_NO_MEMORY
                      : all.overflowed  ? CT_OVERFLOWED
                                        : CT_FINISHED;
            answer->threads = omp_get_num_threads();
            ct_answer_count(answer, "rounds", (double)all.progress.rounds);
            ct_answer_count(answer, "tasks", (double)all.progress.scans);
            ct_answer_count(answer, "relaxations",
                            (double)(all.progress.work - CT_VERTEX_WORK * all.progress.scans));
            ct_answer_count(answer, "refiled", (double)all.progress.refiled);
            ct_answer_count(answer, "first_delta", search->width);
            ct_answer_count(answer, "last_delta", 1 / scanner.buckets.per_distance);
        }
    }
    ct_answer_count(answer, "failed_cas", (double)failed_cas);
    ct_answer_count(answer, "steals", (double)steals);
    return outcome;
}

static bool run(const struct ct_task *task, struct ct_answer *answer)
{
    double delta = task->settings[0];
    struct ct_width_guess guess = ct_guess_width(task->graph, task->seed);
    struct search search = {
        .task = task,
        .width = delta > 0 ? fmax(delta, 0x1p-900) : guess.width,
        .adaptive = !(delta > 0),
        .posts = ct_alloc(2 * (uint64_t)task->threads, sizeof *search.posts),
    };
    if (!search.posts)
        return false;
    enum ct_attempt outcome =
        guess.small_weights ? search_as(&search, CT_DISTANCE_U32, answer) : CT_OVERFLOWED;
    if (outcome == CT_OVERFLOWED)
        outcome = search_as(&search, ct_distance_type_for(task->graph->weights.type), answer);
    ct_free(search.posts);
    return outcome == CT_FINISHED;
}

const struct ct_kernel ct_sssp_fast = {
    .name = "sssp-fast",
    .summary = "delta-stepping with a self-tuning width, per-thread buckets and work stealing",
    .paper = "this suite, after Meyer and Sanders 2003",
    .problem = CT_SSSP,
    .parallel = true,
    .parameters = {{"delta", "the bucket width; 0 lets the kernel choose", 0, 0, 1e300, false,
                    NULL}},
    .run = run,
};
