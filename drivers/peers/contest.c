#include "drivers/peers/contest.h"

#include "drivers/console.h"
#include "kernels/sssp/width.h"

#include <errno.h>
#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A peer that takes this many times as long as the best one is not run again. */
static const double out_of_reach = 1.5;
/* The sweep of DELTA goes on in one direction until a time is this much above the best. */
static const double clearly_worse = 1.1;

static bool can_take(const struct ct_peer *peer, const struct ct_graph *graph)
{
    bool real = graph->weights.type == CT_WEIGHT_F64;
    return peer->weights == CT_ANY_WEIGHTS ||
           (peer->weights == CT_REAL_WEIGHTS
                ? real
                : ct_weight_size(graph->weights.type) == sizeof(int32_t));
}

/* Returns the time, or INFINITY. */
static double try_setting(struct ct_entrant *entrant, const struct ct_workload *workload,
                          int threads, struct ct_peer_setting setting)
{
    struct ct_peer_run run;
    struct ct_error fault;
    ct_progress("tuning %s", entrant->peer->name);
    if (ct_run_peer(entrant->peer, workload, entrant->file.message, threads, setting, &run,
                    &fault) != CT_OK) {
        if (isinf(entrant->best.seconds))
            entrant->fault = fault;
        return INFINITY;
    }
    if (run.seconds < entrant->best.seconds)
        *entrant = (struct ct_entrant){entrant->peer, setting, run, entrant->file, {""}};
    return run.seconds;
}

/* By factors of four up and down from our own first guess, and then of two round the best. */
static void sweep_delta(struct ct_entrant *entrant, const struct ct_workload *workload, int threads)
{
    bool whole = entrant->peer->weights == CT_INTEGER_WEIGHTS;
    struct ct_peer_setting first = entrant->setting;
    for (int exponent = 2; exponent >= -2; exponent -= 4)
        for (struct ct_peer_setting setting = first;
             setting.delta / first.delta < 0x1p20 && first.delta / setting.delta < 0x1p20;) {
            setting.delta = ldexp(setting.delta, exponent);
            if ((whole && (setting.delta < 1 || setting.delta > INT32_MAX)) ||
                try_setting(entrant, workload, threads, setting) >
                    clearly_worse * entrant->best.seconds)
                break;
        }
    first = entrant->setting;
    for (int exponent = 1; exponent >= -1; exponent -= 2)
        if (!whole || ldexp(first.delta, exponent) >= 1)
            try_setting(entrant, workload, threads,
                        (struct ct_peer_setting){ldexp(first.delta, exponent), first.huge_pages});
}

static double best_time(const struct ct_contest *contest)
{
    double best = INFINITY;
    for (size_t i = 0; i < contest->count; i++)
        best = fmin(best, contest->entrants[i].best.seconds);
    return best;
}

static enum ct_status enter(struct ct_contest *contest, const struct ct_peer *peer,
                            struct ct_workload *workload, int threads, struct ct_error *error)
{
    struct ct_entrant *entrant = &contest->entrants[contest->count++];
    *entrant = (struct ct_entrant){peer, .best.seconds = INFINITY};
    CT_TRY(
        ct_write_for_peer(workload, peer->format, contest->folder.message, &entrant->file, error));
    bool has_delta = strstr(peer->arguments, "DELTA");
    double delta = has_delta ? ct_guess_width(&workload->input.graph, 1).width : 0;
    if (isinf(try_setting(entrant, workload, threads, (struct ct_peer_setting){delta, true})))
        ct_say_once("%s did not run: %s", peer->name, entrant->fault.message);
    else if (has_delta)
        sweep_delta(entrant, workload, threads);
    if (entrant->best.seconds < out_of_reach * best_time(contest))
        try_setting(entrant, workload, threads,
                    (struct ct_peer_setting){entrant->setting.delta, false});
    return CT_OK;
}

enum ct_status ct_contest_open(struct ct_contest *contest, struct ct_workload *workload,
                               const struct ct_variant *variant, struct ct_error *error)
{
    contest->count = 0;
    if (!workload->input.graph.undirected)
        return ct_fail(error, CT_INVALID,
                       "peers are compared on undirected graphs; add --undirected");
    if (!*contest->folder.message) {
        const char *temporary = getenv("TMPDIR");
        ct_error_set(error, "%s/contend-peers-XXXXXX", temporary ? temporary : "/tmp");
        if (!mkdtemp(error->message))
            return ct_fail(error, CT_REFUSED, "cannot make %s: %s", error->message,
                           strerror(errno));
        contest->folder = *error;
    }
    struct ct_error path;
    for (const struct ct_peer *peer = ct_peers; peer->name; peer++)
        if (peer->problem == variant->kernel->problem && ct_peer_path(peer, &path) &&
            can_take(peer, &workload->input.graph) &&
            !(peer->sequential && variant->threads > 1 && isfinite(best_time(contest))))
            CT_TRY(enter(contest, peer, workload, variant->threads, error));
    return CT_OK;
}

/* Reals are summed in other orders, and GBBS sums integers in 32 bits. */
static const char *compare_answers(const struct ct_peer *peer, double theirs, const json_t *record)
{
    if (isnan(theirs))
        return "not printed";
    double ours = ct_json_get_number(json_object_get(record, "result"), peer->key);
    bool wrapped =
        ours > INT32_MAX && fabs(theirs) <= UINT32_MAX && fmod(ours - theirs, 0x1p32) == 0;
    return fabs(ours - theirs) <= 1e-12 * fabs(ours) || wrapped ? "same" : "differs";
}

bool ct_contest_round(struct ct_contest *contest, const struct ct_workload *workload,
                      const struct ct_variant *variant, json_t *record)
{
    json_t *peers = ct_json_part(record, "peers");
    bool whole = peers != NULL;
    double best = INFINITY; /* among those whose answer counts */
    for (size_t i = 0; i < contest->count; i++)
        if (strcmp(compare_answers(contest->entrants[i].peer, contest->entrants[i].best.answer,
                                   record),
                   "differs") != 0)
            best = fmin(best, contest->entrants[i].best.seconds);
    for (struct ct_entrant *entrant = contest->entrants;
         entrant < contest->entrants + contest->count; entrant++) {
        const struct ct_peer *peer = entrant->peer;
        struct ct_peer_run run = entrant->best;
        struct ct_error fault = entrant->fault;
        bool takes_turns = entrant->best.seconds < out_of_reach * best;
        if (takes_turns)
            ct_run_peer(peer, workload, entrant->file.message, variant->threads, entrant->setting,
                        &run, &fault);
        const char *answer = compare_answers(peer, run.answer, record);
        if (strcmp(answer, "differs") == 0)
            ct_say_once("%s, %s: its %s is %.15g, which is not ours; its time does not count",
                        workload->name, peer->name, peer->key, run.answer);
        whole &= json_object_set_new(
                     peers, peer->name,
                     *fault.message
                         ? json_pack("{sn so}", "seconds", "reason", ct_json_text(fault.message))
                         : json_pack("{sf sb ss so* sb}", "seconds", run.seconds, "interleaved",
                                     takes_turns, "answer", answer, "delta",
                                     entrant->setting.delta > 0 ? json_real(entrant->setting.delta)
                                                                : NULL,
                                     "huge_pages", entrant->setting.huge_pages)) == 0;
    }
    return whole;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

void ct_contest_close(struct ct_contest *contest)
{
    if (*contest->folder.message)
        nftw(contest->folder.message, remove_entry, 2, FTW_DEPTH | FTW_PHYS);
    *contest->folder.message = '\0';
}
