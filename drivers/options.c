#include "drivers/options.h"

#include "drivers/catalogue.h"
#include "inputs/suggest.h"
#include "inputs/text/number.h"

#include <inttypes.h>
#include <omp.h>
#include <stdio.h>

enum { MAX_TRIALS = 1000000 };

struct ct_options ct_default_options(void)
{
    return (struct ct_options){
        .input.seed = 1,
        .thread_counts = 1,
        .threads = {(int)ct_min((uint64_t)omp_get_max_threads(), CT_MAX_THREADS)},
        .trials = 9, /* the fewest for which the median's 95% interval can leave out an outlier */
        .warmup = 1,
        .seed = 1,
        .scale = "quick",
    };
}

static enum ct_status parse_count(struct ct_slice text, uint64_t low, uint64_t high,
                                  uint64_t *count, struct ct_error *error)
{
    if (ct_parse_natural(text, count) || *count < low || *count > high)
        return ct_fail(error, CT_INVALID,
                       "expected a whole number from %" PRIu64 " to %" PRIu64 ", found '%s'", low,
                       high, ct_excerpt(text).text);
    return CT_OK;
}

static enum ct_status parse_flag(const char *text, bool *flag, struct ct_error *error)
{
    *flag = ct_is_one_of(ct_slice_of(text), "yes true on 1");
    if (!*flag && !ct_is_one_of(ct_slice_of(text), "no false off 0"))
        return ct_fail(error, CT_INVALID, "expected yes or no, found '%s'", text);
    return CT_OK;
}

bool ct_take_item(const char **list, struct ct_slice *item)
{
    static const char separators[] = ", \t";
    item->begin = *list + strspn(*list, separators);
    *list = item->end = item->begin + strcspn(item->begin, separators);
    return item->begin < item->end;
}

static enum ct_status add_threads(struct ct_options *options, uint64_t threads,
                                  struct ct_error *error)
{
    for (size_t i = 0; i < options->thread_counts; i++)
        if (options->threads[i] == (int)threads)
            return CT_OK;
    if (options->thread_counts == CT_MAX_VALUES)
        return ct_fail(error, CT_INVALID, "more than %d thread counts", CT_MAX_VALUES);
    options->threads[options->thread_counts++] = (int)threads;
    return CT_OK;
}

static enum ct_status set_threads(struct ct_options *options, const char *value,
                                  struct ct_error *error)
{
    options->thread_counts = 0;
    for (struct ct_slice item; ct_take_item(&value, &item);) {
        uint64_t limit = CT_MAX_THREADS;
        const char *colon = memchr(item.begin, ':', ct_length(item));
        if (colon && ct_is_one_of((struct ct_slice){item.begin, colon}, "doubling max")) {
            CT_TRY(parse_count((struct ct_slice){colon + 1, item.end}, 1, limit, &limit, error));
            item.end = colon;
        }
        uint64_t cpus = ct_min((uint64_t)omp_get_num_procs(), limit);
        uint64_t threads = cpus;
        for (uint64_t power = 1; ct_equals(item, "doubling") && power < cpus; power *= 2)
            CT_TRY(add_threads(options, power, error));
        if (!ct_is_one_of(item, "doubling max"))
            CT_TRY(parse_count(item, 1, CT_MAX_THREADS, &threads, error));
        CT_TRY(add_threads(options, threads, error));
    }
    return options->thread_counts ? CT_OK : ct_fail(error, CT_INVALID, "the list is empty");
}

static enum ct_status parse_choice(struct ct_slice item, const char *name, const char *choices,
                                   double *value, struct ct_error *error)
{
    struct ct_slice rest = ct_slice_of(choices), word;
    for (int place = 0; ct_take_word(&rest, &word); place++)
        if (ct_equals(item, ct_excerpt(word).text)) {
            *value = place;
            return CT_OK;
        }
    return ct_fail(error, CT_INVALID, "'%s' is no %s; the choices are: %s", ct_excerpt(item).text,
                   name, choices);
}

enum ct_status ct_set_parameter(struct ct_options *options, const char *value,
                                struct ct_error *error)
{
    struct ct_setting setting = {.count = 0};
    const char *equals = strchr(value, '=');
    struct ct_slice name = ct_trim((struct ct_slice){value, equals ? equals : value});
    if (!equals || ct_length(name) == 0 || ct_length(name) >= sizeof setting.name)
        return ct_fail(error, CT_INVALID, "expected NAME=VALUE, such as delta=8, found '%s'",
                       value);
    memcpy(setting.name, name.begin, ct_length(name));

    const char *list = equals + 1, *choices = ct_choices_for(setting.name);
    for (struct ct_slice item; ct_take_item(&list, &item);) {
        struct ct_number number;
        const char *fault = choices ? NULL : ct_parse_number(item, &number);
        if (choices)
            CT_TRY(parse_choice(item, setting.name, choices, &number.real, error));
        if (fault || setting.count == CT_MAX_VALUES)
            return ct_fail(error, CT_INVALID, "the value '%s' of %s %s", ct_excerpt(item).text,
                           setting.name, fault ? fault : "is one too many");
        setting.values[setting.count++] = number.real;
    }
    if (setting.count == 0)
        return ct_fail(error, CT_INVALID, "%s has no value", setting.name);

    size_t slot = 0;
    while (slot < options->setting_count && !ct_equals(name, options->settings[slot].name))
        slot++;
    if (slot == CT_MAX_SETTINGS)
        return ct_fail(error, CT_INVALID, "more than %d parameters", CT_MAX_SETTINGS);
    options->settings[slot] = setting;
    options->setting_count += slot == options->setting_count;
    return CT_OK;
}

static enum ct_status set_timeout(struct ct_options *options, const char *value,
                                  struct ct_error *error)
{
    struct ct_number seconds;
    if (ct_parse_number(ct_slice_of(value), &seconds) || seconds.mark == CT_COMMA_OR_THOUSANDS ||
        seconds.real < 0 || seconds.real > 1e9)
        return ct_fail(error, CT_INVALID, "expected seconds, or 0 for no limit, found '%s'", value);
    options->timeout = seconds.real;
    return CT_OK;
}

static enum ct_status set_seed(struct ct_options *options, const char *value,
                               struct ct_error *error)
{
    CT_TRY(parse_count(ct_slice_of(value), 0, UINT64_MAX, &options->seed, error));
    options->input.seed = options->seed;
    return CT_OK;
}

static enum ct_status set_source(struct ct_options *options, const char *value,
                                 struct ct_error *error)
{
    options->mean_degree_source = ct_equals(ct_slice_of(value), "mean-degree");
    options->has_source = !options->mean_degree_source;
    if (options->has_source && ct_parse_natural(ct_slice_of(value), &options->source))
        return ct_fail(error, CT_INVALID, "expected a vertex's id or 'mean-degree', found '%s'",
                       ct_excerpt(ct_slice_of(value)).text);
    return CT_OK;
}

static enum ct_status set_graph(struct ct_options *options, const char *value,
                                struct ct_error *error)
{
    if (options->graph)
        return ct_fail(error, CT_INVALID,
                       "it is given twice; list several graphs in the experiment file");
    options->graph = value;
    return CT_OK;
}

/* Defines the setter of an option that is one expression over options, value and error. */
#define SETTER(name, expression)                                                                   \
    static enum ct_status set_##name(struct ct_options *options, const char *value,                \
                                     struct ct_error *error)                                       \
    {                                                                                              \
        (void)error;                                                                               \
        return expression;                                                                         \
    }
#define TEXT_SETTER(name, field) SETTER(name, (options->field = value, CT_OK))

SETTER(trials, parse_count(ct_slice_of(value), 1, MAX_TRIALS, &options->trials, error))
SETTER(warmup, parse_count(ct_slice_of(value), 0, MAX_TRIALS, &options->warmup, error))
SETTER(undirected, parse_flag(value, &options->input.undirected, error))
SETTER(json, parse_flag(value, &options->json, error))
SETTER(all, parse_flag(value, &options->all, error))
SETTER(rank_errors, parse_flag(value, &options->rank_errors, error))
SETTER(pops, (options->pops = value, options->rank_errors = true, CT_OK))
SETTER(weights, ct_parse_weight_choice(value, &options->input.weights, error))
TEXT_SETTER(format, input.format)
TEXT_SETTER(kernels, kernels)
TEXT_SETTER(baseline, baseline)
TEXT_SETTER(out, out)
TEXT_SETTER(to, to)
TEXT_SETTER(scale, scale)
TEXT_SETTER(results, results)
TEXT_SETTER(standin, standin)

enum {
    CELLS = CT_IN_SWEEP | CT_IN_EXPERIMENT,
    TRIALS = CT_IN_RUN | CELLS,
    GRAPHS = CT_IN_INFO | CT_IN_CONVERT | TRIALS,
};

static const struct ct_option table[] = {
    {"scale", "NAME", CT_IN_SWEEP, "the section of the experiment to run (quick)", set_scale},
    {"results", "DIR", CT_IN_SWEEP, "where results go (results/SCALE)", set_results},
    {"graph", "GRAPH", CELLS, "this graph, in place of the experiment's", set_graph},
    {"standin", "GRAPH", CT_IN_EXPERIMENT, "a generator to use if the graph's file is not there",
     set_standin},
    {"kernels", "LIST", CELLS, "these kernels, in place of the experiment's", set_kernels},
    {"threads", "LIST", TRIALS,
     "such as 1,2,4; 'max'; 'doubling' is 1, 2, 4 ... max; 'doubling:8' stops at 8", set_threads},
    {"trials", "N", TRIALS, "timed trials of each kernel (9)", set_trials},
    {"warmup", "N", TRIALS, "untimed trials before them (1)", set_warmup},
    {"timeout", "SECONDS", TRIALS, "the longest that one trial may take (no limit)", set_timeout},
    {"source", "ID", TRIALS,
     "where SSSP starts, or 'mean-degree' (a seeded vertex that reaches far)", set_source},
    {"set", "NAME=VALUES", TRIALS, "a kernel parameter, such as delta=8 or delta=2,8,32",
     ct_set_parameter},
    {"rank-errors", NULL, TRIALS, "after each trial, measure a relaxed queue in an untimed run",
     set_rank_errors},
    {"pops", "FILE", CT_IN_RUN, "the same, and write each pop of the first such run", set_pops},
    {"baseline", "KERNEL", CT_IN_RUN, "what speed-ups refer to, or 'none'", set_baseline},
    {"out", "FILE", CT_IN_RUN, "write the first kernel's answer", set_out},
    {"to", "NAME", CT_IN_CONVERT, "the format to write (by OUT's ending)", set_to},
    {"format", "NAME", GRAPHS, "the format to read (by the content)", set_format},
    {"undirected", NULL, GRAPHS, "follow every arc both ways", set_undirected},
    {"weights", "CHOICE", GRAPHS, "file, unit, or LO:HI for seeded uniform ones (file)",
     set_weights},
    {"seed", "S", GRAPHS, "for --weights, the source and the kernels (1)", set_seed},
    {"all", NULL, CT_IN_LIST, "also the queues, and the kernels that take points", set_all},
    {"json", NULL, CT_IN_LIST | CT_IN_INFO | CT_IN_RUN, "print JSON", set_json},
};

enum ct_status ct_find_option(const char *name, enum ct_scope scope,
                              const struct ct_option **option, struct ct_error *error)
{
    struct ct_suggestion suggestion = {.typed = name};
    for (*option = table; *option < table + CT_LENGTH(table); ++*option)
        if ((*option)->scopes & scope) {
            if (ct_equals(ct_slice_of(name), (*option)->name))
                return CT_OK;
            ct_suggest(&suggestion, (*option)->name);
        }
    return ct_fail_unknown(&suggestion, "option", error);
}

enum ct_status ct_set_option(struct ct_options *options, const struct ct_option *option,
                             const char *value, struct ct_error *error)
{
    if (*value == '\0')
        return ct_fail(error, CT_INVALID, "%s: the value is empty", option->name);
    if (option->set(options, value, error) != CT_OK)
        return ct_fail(error, CT_INVALID, "%s: %s", option->name, error->message);
    return CT_OK;
}

void ct_print_options(enum ct_scope scope)
{
    for (const struct ct_option *option = table; option < table + CT_LENGTH(table); option++)
        if (option->scopes & scope)
            printf("  --%s %-*s %s\n", option->name, 17 - (int)strlen(option->name),
                   option->value ? option->value : "", option->help);
}
