/* PAPI's real low-level path on each thread. Valgrind shows it a CPU that it knows, on any machine.
 */
#include "tests/support/toucher.h"

#include <sde_lib.h>

static void each_thread_counts_its_own_page_faults(void **state)
{
    /* Teams of several sizes, since OpenMP ends and starts threads between them. */
    static const int teams[] = {2, 1, 5, 3, 5};
    for (size_t i = 0; i < CT_LENGTH(teams); i++) {
        const json_t *record = run_toucher(
            "gen:path,n=9",
            text("threads=%d counters=perf::PAGE-FAULTS,task-clock,minor-faults:u=1", teams[i]));
        assert_counts_pages(record, "perf::PAGE-FAULTS", 100);
        assert_counts_pages(record, "minor-faults:u=1", 100);
        assert_string_equal(json_at(record, "counting.perf::PAGE-FAULTS.backend"), "\"papi\"");
        assert_true(number_in(record, "derived", "busy_share") > 0);
    }
}

static _Thread_local long long pages_seen;

static void see_pages(const struct ct_task *task, char *pages, size_t count)
{
    pages_seen = (long long)count;
}

static long long read_pages_seen(void *unused)
{
    return pages_seen;
}

/* An event set holds the events of one component, so these two do not fit together. */
static void events_that_do_not_fit_get_a_pass_of_their_own(void **state)
{
    on_touched = see_pages;
    const json_t *record =
        run_toucher("gen:path,n=9", "threads=2 counters=page-faults,sde:::test::pages,task-clock");
    on_touched = NULL;
    assert_counts_pages(record, "page-faults", 100);
    assert_counts_pages(record, "sde:::test::pages", 0);
    assert_string_equal(json_at(record, "counting.sde:::test::pages.pass"), "1");
    assert_string_equal(json_at(record, "counting.task-clock.pass"), "0");
}

static void an_event_that_papi_lacks_is_null_and_the_rest_count(void **state)
{
    const json_t *record =
        run_toucher("gen:path,n=9", "threads=2 counters=NO_SUCH_EVENT,PAPI_FMA_INS,page-faults");
    assert_string_equal(json_at(record, "counters.NO_SUCH_EVENT"), "null");
    assert_contains(json_at(record, "counting.NO_SUCH_EVENT.reason"), "PAPI has no such event");
    assert_contains(json_at(record, "counting.PAPI_FMA_INS.reason"), "PAPI has no such event");
    assert_counts_pages(record, "page-faults", 100);
}

/* libpfm4 then knows no CPU at all. */
static void perf_event_takes_over_where_papi_does_not_know_the_cpu(void **state)
{
    const json_t *record = json_array_get(
        records_of(0, "LIBPFM_FORCE_PMU=none contend run span-seq gen:path,n=9 --json --counters "
                      "page-faults,PAPI_L2_TCM"),
        0);
    assert_string_equal(json_at(record, "counting.page-faults.backend"), "\"perf_event\"");
    assert_contains(json_at(record, "counting.PAPI_L2_TCM.reason"),
                    "its perf_event component off (");
}

int main(void)
{
    papi_sde_register_counter_cb(papi_sde_init("test"), "pages", PAPI_SDE_RO | PAPI_SDE_INSTANT,
                                 PAPI_SDE_long_long, read_pages_seen, NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_thread_counts_its_own_page_faults),
        cmocka_unit_test(events_that_do_not_fit_get_a_pass_of_their_own),
        cmocka_unit_test(an_event_that_papi_lacks_is_null_and_the_rest_count),
        cmocka_unit_test(perf_event_takes_over_where_papi_does_not_know_the_cpu),
    };
    return run_in_scratch(tests);
}
