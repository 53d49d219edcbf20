#include "drivers/sweep/store.h"

#include "drivers/console.h"
#include "drivers/placement/topology.h"
#include "drivers/provenance.h"
#include "drivers/system.h"
#include "inputs/output.h"
#include "inputs/recipe.h"
#include "inputs/text/text.h"

#include <ctype.h>
#include <errno.h>
#include <fts.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

struct path {
    char text[PATH_MAX + NAME_MAX + 1];
};

static struct path path_in(const char *folder, struct ct_slice name)
{
    struct path path;
    snprintf(path.text, sizeof path.text, "%s/%.*s", folder, (int)ct_min(ct_length(name), NAME_MAX),
             name.begin);
    return path;
}

enum ct_status ct_store_open(struct ct_store *store, const struct ct_options *options,
                             const char *experiment, struct ct_error *error)
{
    char *folder = store->folder;
    store->experiment = experiment;
    int length = options->results
                     ? snprintf(folder, PATH_MAX, "%s/%s", options->results, experiment)
                     : snprintf(folder, PATH_MAX, "results/%s/%s", options->scale, experiment);
    if (length >= PATH_MAX)
        return ct_fail(error, CT_INVALID, "the path of the results is too long");
    for (int i = 1; i <= length; i++)
        if (folder[i] == '/' || i == length) {
            folder[i] = '\0';
            if (mkdir(folder, ACCESSPERMS) != 0 && errno != EEXIST)
                return ct_fail(error, CT_REFUSED, "cannot make the folder %s: %s", folder,
                               strerror(errno));
            folder[i] = i < length ? '/' : '\0';
        }
    return CT_OK;
}

/* Of the file's bytes, so that a copy or a touch repeats nothing and an edit always does. */
static enum ct_status hash_graph(const char *graph, uint64_t *hash, struct ct_error *error)
{
    *hash = 0;
    if (ct_is_recipe(graph)) {
        enum ct_status status = ct_check_recipe(graph, error);
        return status == CT_OK ? CT_OK : ct_fail(error, status, "%s: %s", graph, error->message);
    }
    struct stat status;
    if (strcmp(graph, "-") == 0 || (stat(graph, &status) == 0 && !S_ISREG(status.st_mode)))
        return ct_fail(error, CT_INVALID,
                       "%s: a sweep needs a regular file, which it can read again", graph);
    ct_progress("checking %s", graph);
    FILE *file = fopen(graph, "rb");
    char buffer[1 << 16];
    for (size_t got; file && (got = fread(buffer, 1, sizeof buffer, file)) > 0;)
        *hash = XXH3_64bits_withSeed(buffer, got, *hash);
    int cause = !file || ferror(file) ? errno : 0;
    if (file)
        fclose(file);
    return cause ? ct_fail(error, CT_INVALID, "%s: cannot read it: %s", graph, strerror(cause))
                 : CT_OK;
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return XXH3_64bits_withSeed(text ? text : "", text ? strlen(text) : 0, hash + 1);
}

/* What was asked of the placement and the counters, and what decides whether it can be had. */
static uint64_t hash_instruments(uint64_t hash, const struct ct_cell *cell)
{
    const struct ct_options *options = &cell->series->options;
    struct ct_error text = ct_describe_placement(&cell->variant->placement);
    if (*text.message && ct_topology())
        ct_error_set(&text, "%s %s %s", text.message, ct_format_set(ct_topology()->job).message,
                     ct_huge_page_mode().message);
    hash = hash_text(hash_text(hash_text(hash, text.message), options->counters), options->likwid);
    ct_error_set(&text, "%d %d %s", options->via, options->require_counters,
                 ct_perf_paranoia().message);
    return options->counters || options->likwid ? hash_text(hash, text.message) : hash;
}

static uint64_t fingerprint(const struct ct_cell *cell, uint64_t graph_hash)
{
    static const char *const environment[] = {"OMP_PLACES",  "OMP_PROC_BIND",   "OMP_THREAD_LIMIT",
                                              "OMP_DYNAMIC", "OMP_WAIT_POLICY", "LIKWID_PIN"};
    const struct ct_options *options = &cell->series->options;
    const struct ct_weight_choice *weights = &options->input.weights;
    const struct ct_machine *machine = ct_this_machine();
    bool from_source = cell->variant->kernel->problem == CT_SSSP && options->has_source;
    const uint64_t numbers[] = {
        graph_hash,
        (uint64_t)cell->variant->threads,
        options->trials,
        options->warmup,
        options->seed,
        from_source,
        cell->variant->kernel->problem == CT_SSSP && options->mean_degree_source,
        from_source ? options->source : 0,
        options->input.undirected,
        options->rank_errors,
        weights->kind,
        weights->kind == CT_REAL_RANGE ? ct_real_bits(weights->real_low)
        : weights->kind                ? (uint64_t)weights->low
                                       : 0,
        weights->kind == CT_REAL_RANGE ? ct_real_bits(weights->real_high)
        : weights->kind                ? (uint64_t)weights->high
                                       : 0,
        (uint64_t)machine->cores,
        (uint64_t)machine->numa_nodes,
    };
    const char *const texts[] = {
        ct_build.id,
        machine->cpu,
        cell->variant->kernel->name,
        cell->variant->changed,
        cell->series->label,
        ct_is_recipe(options->graph) ? options->graph : NULL,
        options->input.format,
        options->stands_in_for,
    };
    uint64_t hash = XXH3_64bits(numbers, sizeof numbers);
    for (size_t i = 0; i < CT_LENGTH(texts); i++)
        hash = hash_text(hash, texts[i]);
    for (size_t i = 0; i < CT_LENGTH(environment); i++)
        hash = hash_text(hash, getenv(environment[i]));
    return hash_instruments(hash, cell);
}

static void name_cell(struct ct_cell *cell, uint64_t graph_hash)
{
    snprintf(cell->name, sizeof cell->name, "%.48s_%.48s_t%d_%016" PRIx64 ".jsonl",
             cell->series->label, cell->variant->kernel->name, cell->variant->threads,
             fingerprint(cell, graph_hash));
    for (char *c = cell->name; *c; c++)
        if (!isalnum((unsigned char)*c) && (c == cell->name || !strchr("-_.", *c)))
            *c = '_';
}

/* A timeout is a result until the limit is raised. A crash or a wrong answer is none. */
static enum ct_status inspect(const struct ct_store *store, struct ct_cell *cell,
                              struct ct_error *error)
{
    struct path path = path_in(store->folder, ct_slice_of(cell->name));
    cell->pending = true;
    if (access(path.text, F_OK) != 0)
        return CT_OK;
    json_t *records = json_array();
    enum ct_status status =
        records ? ct_read_records(path.text, records, error) : ct_out_of_memory(error);
    size_t count = json_array_size(records);
    if (status == CT_OK && count > 0) {
        const struct ct_options *options = &cell->series->options;
        const json_t *last = json_array_get(records, count - 1);
        cell->outcome =
            cell->variant->kernel->unsafe && ct_time_counts(last) ? CT_UNSAFE : ct_outcome_of(last);
        cell->pending =
            !(cell->outcome == CT_SKIPPED || (ct_time_counts(last) && count == options->trials) ||
              (cell->outcome == CT_TIMED_OUT && options->timeout > 0 &&
               options->timeout <= ct_json_get_number(last, "timeout")));
    }
    json_decref(records);
    if (status == CT_INVALID)
        ct_say("%s; measuring that cell again", error->message);
    return status == CT_INVALID ? CT_OK : status;
}

enum ct_status ct_store_find(const struct ct_store *store, const struct ct_series *series,
                             struct ct_cell *cells, struct ct_error *error)
{
    uint64_t graph_hash;
    CT_TRY(hash_graph(series->options.graph, &graph_hash, error));
    for (size_t v = 0; v < series->variants.count; v++) {
        cells[v] = (struct ct_cell){.series = series, .variant = &series->variants.items[v]};
        name_cell(&cells[v], graph_hash);
        CT_TRY(inspect(store, &cells[v], error));
    }
    return CT_OK;
}

enum ct_status ct_store_index(const struct ct_store *store, const struct ct_cell *cells,
                              size_t count, struct ct_error *error)
{
    struct path path = path_in(store->folder, ct_slice_of(CT_INDEX_NAME));
    struct ct_output output;
    CT_TRY(ct_output_open(&output, path.text, error));
    for (size_t i = 0; i < count; i++) {
        ct_put_text(&output, cells[i].name);
        ct_put_text(&output, "\n");
    }
    return ct_output_finish(&output, CT_OK, error);
}

enum ct_status ct_store_save(const struct ct_store *store, const struct ct_cell *cell,
                             const json_t *records, struct ct_error *error)
{
    struct path path = path_in(store->folder, ct_slice_of(cell->name));
    struct ct_output output;
    enum ct_status status = ct_output_open(&output, path.text, error);
    if (status != CT_OK)
        return CT_REFUSED;
    for (size_t i = 0; status == CT_OK && i < json_array_size(records); i++) {
        json_t *record = json_array_get(records, i);
        bool named =
            json_object_set_new(record, "experiment", ct_json_text(store->experiment)) == 0 &&
            json_object_set_new(record, "label", ct_json_text(cell->series->label)) == 0;
        char *line = named ? ct_json_line(json_incref(record)) : NULL;
        status = line ? CT_OK : ct_out_of_memory(error);
        ct_put_text(&output, line ? line : "");
        ct_put_text(&output, "\n");
        free(line);
    }
    return ct_output_finish(&output, status, error);
}

struct index_reading {
    const char *folder;
    json_t *records;
    uint64_t missing;
};

static enum ct_status read_indexed_cell(struct ct_slice name, uint64_t line, void *context,
                                        struct ct_error *error)
{
    (void)line;
    struct index_reading *reading = context;
    struct path path = path_in(reading->folder, name);
    bool missing = access(path.text, F_OK) != 0;
    reading->missing += missing;
    return missing ? CT_OK : ct_read_records(path.text, reading->records, error);
}

static enum ct_status read_entry(FTS *walk, FTSENT *entry, json_t *records, struct ct_error *error)
{
    if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR || entry->fts_info == FTS_NS)
        return ct_fail(error, CT_INVALID, "%s: cannot read it: %s", entry->fts_path,
                       strerror(entry->fts_errno));
    if (entry->fts_info == FTS_F && ct_ends_with(ct_slice_of(entry->fts_path), ".jsonl"))
        return ct_read_records(entry->fts_path, records, error);
    struct path index = path_in(entry->fts_path, ct_slice_of(CT_INDEX_NAME));
    if (entry->fts_info != FTS_D || access(index.text, F_OK) != 0)
        return CT_OK;

    struct index_reading reading = {entry->fts_path, records, 0};
    fts_set(walk, entry, FTS_SKIP);
    CT_TRY(ct_read_lines(index.text, read_indexed_cell, &reading, error));
    if (reading.missing > 0)
        ct_say("%s: cells with no result yet: %" PRIu64, entry->fts_path, reading.missing);
    return CT_OK;
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

enum ct_status ct_store_read(const char *path, json_t *records, struct ct_error *error)
{
    struct stat file;
    if (stat(path, &file) != 0 || !S_ISDIR(file.st_mode))
        return ct_read_records(path, records, error);
    FTS *walk = fts_open((char *[]){(char *)path, NULL}, FTS_LOGICAL | FTS_NOCHDIR, by_name);
    if (!walk)
        return ct_out_of_memory(error);
    enum ct_status status = CT_OK;
    for (FTSENT *entry; status == CT_OK && (entry = fts_read(walk));)
        status = read_entry(walk, entry, records, error);
    fts_close(walk);
    return status;
}
