/* From a --counters list to what this machine will count: each event's back end and its pass.
 * Events that do not fit the counters together get passes of their own, in which the kernel runs
 * again. Whether they fit is found by trying. */
#pragma once

#include "drivers/counters/backend.h"

enum ct_via { CT_VIA_ANY, CT_VIA_PAPI, CT_VIA_PERF };

/* In the order of preference. */
extern const struct ct_backend *const ct_backends[CT_BACKENDS];

struct ct_schedule {
    size_t count;
    int passes;
    struct ct_scheduled {
        struct ct_counter event;
        const struct ct_backend *backend; /* NULL if none can count it... */
        struct ct_error cause;            /* ...for this reason, which ends in a remedy */
        int pass;
    } items[CT_MAX_EVENTS];
};

/* The list has passed ct_check_events. A process must not fork after this. */
void ct_schedule_events(struct ct_schedule *schedule, const char *list, enum ct_via via);

/* What one thread counts in one pass: a meter for each back end that has events in it. */
struct ct_meters {
    struct ct_meter items[CT_BACKENDS];
    bool open[CT_BACKENDS], started[CT_BACKENDS];
};

/* One thread at a time may open or close. Close the meters even if this fails. */
bool ct_meters_open(struct ct_meters *meters, const struct ct_schedule *schedule, int pass,
                    struct ct_error *cause);
void ct_meters_close(struct ct_meters *meters);

void ct_meters_start(struct ct_meters *meters);

/* Fills the places of this pass's events in `counts`, which has one for each of the schedule's. */
void ct_meters_stop(struct ct_meters *meters, const struct ct_schedule *schedule, int pass,
                    struct ct_count *counts);
