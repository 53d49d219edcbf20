/* `contend summary`: one CSV row for each group of trials that measured the same thing. */
#include "drivers/commands/command.h"
#include "drivers/statistics.h"
#include "drivers/sweep/store.h"

#include <math.h>
#include <stdlib.h>

static const char header[] =
    "experiment,graph,label,vertices,edges,problem,kernel,settings,threads,status,trials,"
    "median_seconds,low_seconds,high_seconds,confidence,"
    "min_seconds,max_seconds,mean_seconds,stddev_seconds,"
    "baseline,baseline_seconds,speedup,speedup_low,speedup_high,cpu,cores,commit,source,pinned,"
    "wrong_trials,rounds,conflicts,conflict_rate,sync_bytes,reason,"
    "stands_in_for,reached,operations,simulated,parameters,work,work_low,work_high";

static bool is_pinned(const json_t *record)
{
    return json_is_true(json_object_get(json_object_get(record, "placement"), "bound"));
}

/* Trials are pooled, and set against a baseline, only if input, build, machine and pinning are the
 * same. */
static char *group_key(const json_t *record, bool of_baseline)
{
    const json_t *input = json_object_get(record, "input"),
                 *machine = json_object_get(record, "machine");
    return ct_json_line(json_pack(
        "[b ssss ssf ssf]", is_pinned(record), ct_json_get_text(record, "experiment"),
        ct_json_get_text(record, json_object_get(record, "label") ? "label" : "graph"),
        json_object_get(input, "checksum") ? ct_json_get_text(input, "checksum")
                                           : ct_json_get_text(record, "graph"),
        ct_json_get_text(input, "source"), ct_json_get_text(json_object_get(record, "build"), "id"),
        ct_json_get_text(machine, "cpu"), ct_json_get_number(machine, "cores"),
        ct_json_get_text(record, of_baseline ? "baseline" : "kernel"),
        of_baseline ? "" : ct_json_get_text(record, "settings"),
        of_baseline ? 1 : ct_json_get_number(record, "threads")));
}

static bool add_to_group(json_t *groups, json_t *record)
{
    char *key = group_key(record, false);
    if (key && !json_object_get(groups, key))
        json_object_set_new(groups, key, json_array());
    bool added = key && json_array_append(json_object_get(groups, key), record) == 0;
    free(key);
    return added;
}

/* The first record whose time does not count, or NULL. A group with one has no times. */
static const json_t *find_failure(const json_t *group)
{
    for (size_t i = 0; i < json_array_size(group); i++)
        if (!ct_time_counts(json_array_get(group, i)))
            return json_array_get(group, i);
    return NULL;
}

static bool is_simulated(const json_t *group)
{
    return json_is_true(json_object_get(json_array_get(group, 0), "simulated"));
}

static struct ct_statistics summarise(const json_t *group, double *scratch)
{
    if (!group || find_failure(group) || is_simulated(group))
        return (struct ct_statistics){{NAN, NAN, NAN}, NAN, NAN, NAN, NAN, NAN};
    for (size_t i = 0; i < json_array_size(group); i++)
        scratch[i] = ct_json_get_number(json_array_get(group, i), "seconds");
    return ct_summarise(scratch, json_array_size(group));
}

static void print_text(const char *text, char after)
{
    bool quoted = strpbrk(text, ",\"\r\n") != NULL;
    fputs(quoted ? "\"" : "", stdout);
    for (; *text; text++) {
        if (*text == '"')
            putchar('"');
        putchar(*text);
    }
    printf("%s%c", quoted ? "\"" : "", after);
}

static void print_numbers(const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (isfinite(numbers[i]))
            printf("%.6g,", numbers[i]);
        else
            putchar(',');
}

static void print_count(const json_t *object, const char *key)
{
    if (json_is_number(json_object_get(object, key)))
        printf("%.0f", ct_json_get_number(object, key));
    putchar(',');
}

/* The mean of a number in each record's `work`; NAN if one lacks it. */
static double mean_of(const json_t *group, const char *key)
{
    double sum = 0;
    for (size_t i = 0; i < json_array_size(group); i++) {
        const json_t *number =
            json_object_get(json_object_get(json_array_get(group, i), "work"), key);
        sum += json_is_number(number) ? json_number_value(number) : NAN;
    }
    return sum / (double)json_array_size(group);
}

/* The number of wrong trials, then what synchronization cost. */
static void print_work(const json_t *group)
{
    static const char *const keys[] = {"rounds", "conflicts", "conflict_rate", "sync_bytes"};
    double numbers[1 + CT_LENGTH(keys)] = {0};
    for (size_t i = 0; i < json_array_size(group); i++)
        numbers[0] += ct_outcome_of(json_array_get(group, i)) == CT_REJECTED;
    for (size_t k = 0; k < CT_LENGTH(keys); k++)
        numbers[1 + k] = mean_of(group, keys[k]);
    print_numbers(numbers, CT_LENGTH(numbers));
}

/* Names come from a file, so only those that need no quotes are printed. */
static bool is_plain(const char *text)
{
    return text[strcspn(text, " ,=\"\r\n")] == '\0';
}

/* "NAME=VALUE NAME=VALUE" */
static void print_parameters(const json_t *record)
{
    const char *name, *space = "";
    json_t *value;
    json_object_foreach(json_object_get(record, "parameters"), name, value)
    {
        const char *choice = json_string_value(value);
        if (is_plain(name) && is_plain(choice ? choice : ""))
            printf("%s%s=%s", space, name,
                   choice ? choice : ct_format_real(json_number_value(value)).text);
        space = " ";
    }
    putchar(',');
}

/* Likewise, three columns of all the counts: their means, their least and their greatest values. */
static void print_counts(const json_t *group, double *scratch)
{
    json_t *work = find_failure(group) ? NULL : json_object_get(json_array_get(group, 0), "work");
    for (int column = 0; column < 3; column++) {
        const char *space = "";
        for (void *at = json_object_iter(work); at; at = json_object_iter_next(work, at)) {
            const char *name = json_object_iter_key(at);
            if (!is_plain(name) || isnan(mean_of(group, name)))
                continue;
            for (size_t i = 0; i < json_array_size(group); i++)
                scratch[i] =
                    ct_json_get_number(json_object_get(json_array_get(group, i), "work"), name);
            struct ct_statistics count = ct_summarise(scratch, json_array_size(group));
            printf("%s%s=%.9g", space, name,
                   column == 0   ? count.mean
                   : column == 1 ? count.minimum
                                 : count.maximum);
            space = " ";
        }
        putchar(column < 2 ? ',' : '\n');
    }
}

static void print_last_columns(const json_t *group, double *scratch)
{
    const json_t *first = json_array_get(group, 0), *result = json_object_get(first, "result");
    print_text(ct_json_get_text(first, "stands_in_for"), ',');
    print_count(result, "reached");
    print_count(result, "operations");
    print_text(is_simulated(group) ? "yes" : "no", ',');
    print_parameters(first);
    print_counts(group, scratch);
}

static void print_row(const json_t *group, const json_t *baseline, double *scratch)
{
    const json_t *first = json_array_get(group, 0), *failure = find_failure(group);
    const json_t *machine = json_object_get(first, "machine");
    struct ct_statistics time = summarise(group, scratch),
                         base = summarise(is_simulated(group) ? NULL : baseline, scratch);
    struct ct_interval speed_up = group == baseline && !failure
                                      ? (struct ct_interval){1, 1, 1}
                                      : ct_speed_up(base.median, time.median);
    print_text(ct_json_get_text(first, "experiment"), ',');
    print_text(ct_json_get_text(first, "graph"), ',');
    print_text(ct_json_get_text(first, json_object_get(first, "label") ? "label" : "graph"), ',');
    print_count(first, "vertices");
    print_count(first, "edges");
    print_text(ct_json_get_text(first, "problem"), ',');
    print_text(ct_json_get_text(first, "kernel"), ',');
    print_text(ct_json_get_text(first, "settings"), ',');
    print_count(first, "threads");
    printf("%s,%zu,",
           ct_outcome_name(failure                                          ? ct_outcome_of(failure)
                           : json_is_true(json_object_get(first, "unsafe")) ? CT_UNSAFE
                                                                            : CT_VERIFIED),
           failure ? 0 : json_array_size(group));
    double times[] = {time.median.value, time.median.low, time.median.high, time.confidence,
                      time.minimum,      time.maximum,    time.mean,        time.deviation};
    print_numbers(times, CT_LENGTH(times));
    print_text(ct_json_get_text(first, "baseline"), ',');
    double ratios[] = {base.median.value, speed_up.value, speed_up.low, speed_up.high};
    print_numbers(ratios, CT_LENGTH(ratios));
    print_text(ct_json_get_text(machine, "cpu"), ',');
    print_count(machine, "cores");
    print_text(ct_json_get_text(json_object_get(first, "build"), "commit"), ',');
    print_text(ct_json_get_text(json_object_get(first, "input"), "source"), ',');
    print_text(is_pinned(first) ? "yes" : "no", ',');
    print_work(group);
    print_text(ct_json_get_text(failure, "reason"), ',');
    print_last_columns(group, scratch);
}

static bool print_groups(const json_t *records, json_t *groups, double *scratch)
{
    for (size_t i = 0; i < json_array_size(records); i++)
        if (!add_to_group(groups, json_array_get(records, i)))
            return false;
    puts(header);
    for (void *at = json_object_iter(groups); at; at = json_object_iter_next(groups, at)) {
        const json_t *group = json_object_iter_value(at);
        char *key = group_key(json_array_get(group, 0), true);
        if (!key)
            return false;
        print_row(group, json_object_get(groups, key), scratch);
        free(key);
    }
    return true;
}

static enum ct_status summary(const struct ct_invocation *invocation, struct ct_error *error)
{
    const char *path = invocation->operands[0];
    json_t *records = json_array(), *groups = json_object();
    enum ct_status status =
        records && groups ? ct_store_read(path, records, error) : ct_out_of_memory(error);
    if (status == CT_OK && json_array_size(records) == 0)
        status = ct_fail(error, CT_INVALID, "%s holds no results", path);
    double *scratch = ct_alloc(json_array_size(records), sizeof *scratch);
    if (status == CT_OK && (!scratch || !print_groups(records, groups, scratch)))
        status = ct_out_of_memory(error);
    ct_free(scratch);
    json_decref(groups);
    json_decref(records);
    return status;
}

const struct ct_command ct_summary_command = {
    .name = "summary",
    .summary = "CSV with medians, spread, intervals and speed-ups",
    .operands = {"RESULTS"},
    .details =
        "Prints one CSV row for each kernel, graph and thread count. RESULTS is a folder that\n"
        "'contend sweep' wrote, a file from 'contend run --json', or - for standard input.\n"
        "A row has times only if every one of its trials was verified,\nor its kernel is wrong by "
        "design (status 'unsafe').\n",
    .example = "results/quick > quick.csv",
    .scope = CT_IN_SUMMARY,
    .run = summary,
};
