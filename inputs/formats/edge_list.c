/* Edge lists: plain, SNAP, CSV and TSV. One reader serves all, and learns the layout from the lines
 * before the first edge and from that edge itself. */
#include "inputs/formats/format.h"
#include "inputs/text/rows.h"

enum { ROWS_TO_COMPARE = 8 };

#define NO_FIELD SIZE_MAX

struct row {
    char separator;
    size_t count;
    struct ct_slice fields[CT_MAX_FIELDS];
};

/* Where a header row puts the fields. */
struct layout {
    bool named;
    size_t source, target, weight;
};

static const struct layout by_position = {false, 0, 1, 2};

/* A number of edges that some line gave; line 0 if none did. */
struct promise {
    uint64_t line, edges;
};

static struct row split_row(struct ct_slice line)
{
    struct row row = {.separator = ct_guess_separator(line)};
    row.count = ct_split(line, row.separator, row.fields, CT_MAX_FIELDS);
    return row;
}

static size_t find_field(const struct row *row, const char *names)
{
    for (size_t i = 0; i < row->count; i++)
        if (ct_is_one_of(row->fields[i], names))
            return i;
    return NO_FIELD;
}

/* Names count only where both ends have one, as in the exports of pandas and Gephi. */
static struct layout read_layout(const struct row *header)
{
    struct layout layout = {
        .named = true,
        .source = find_field(header, "source src from"),
        .target = find_field(header, "target dst dest destination to"),
        .weight = find_field(header, "weight"),
    };
    if (layout.source == NO_FIELD || layout.target == NO_FIELD)
        return by_position;
    /* "Edges from A to B" is a title. */
    if (header->separator == ' ' && ct_max(layout.source, layout.target) > 1 && header->count > 3)
        return by_position;
    if (layout.weight == NO_FIELD) /* the field after the ends */
        layout.weight = ct_min(ct_max(layout.source, layout.target) + 1, CT_MAX_FIELDS - 1);
    return layout;
}

static bool is_edge(const struct row *row, struct layout layout)
{
    return row->count > ct_max(layout.source, layout.target) &&
           ct_looks_numeric(row->fields[layout.source]) &&
           ct_looks_numeric(row->fields[layout.target]);
}

/* A row of a table with one bad cell is an edge with a fault, and no title. */
static bool is_damaged_edge(const struct row *row, struct layout layout)
{
    const size_t places[] = {layout.source, layout.target, layout.weight};
    int numbers = 0;
    for (size_t i = 0; i < CT_LENGTH(places); i++)
        numbers += places[i] < row->count && ct_looks_numeric(row->fields[places[i]]);
    return row->separator != ' ' && numbers >= (layout.named ? 1 : 2);
}

/* SNAP's files say "# Nodes: 5242 Edges: 28980". */
static void read_snap_comment(struct ct_slice line, uint64_t number, struct promise *promise)
{
    struct ct_slice words[5];
    line.begin++;
    if (ct_split(line, ' ', words, 5) == 4 && ct_equals(words[0], "Nodes:") &&
        ct_equals(words[2], "Edges:") && !ct_parse_natural(words[3], &promise->edges))
        promise->line = number;
}

/* Leaves the text at the first edge; row->count is 0 if there is none. */
static enum ct_status read_preamble(struct ct_reader *reader, struct row *row,
                                    struct layout *layout, struct promise *snap)
{
    for (struct ct_slice line;;) {
        CT_TRY(ct_text_peek(&reader->text, &line, reader->error));
        *row = split_row(line);
        if (ct_length(line) == 0)
            return CT_OK;
        if (ct_is_comment(line)) {
            read_snap_comment(line, reader->text.line, snap);
            ct_text_skip(&reader->text);
        } else if (row->count == 0) {
            ct_text_skip(&reader->text);
        } else if (!is_edge(row, *layout) && is_edge(row, by_position)) {
            *layout = by_position; /* the names were words in a title */
            return CT_OK;
        } else if (is_edge(row, *layout) || is_damaged_edge(row, *layout)) {
            return CT_OK;
        } else {
            struct layout named = read_layout(row);
            *layout = named.named ? named : *layout;
            ct_reader_skip_title(reader, line);
        }
    }
}

/* "n m" above weighted edges, or "n n m" above unweighted ones, is a count and no edge. */
static bool is_count_row(const struct row *first, struct ct_slice lines, uint64_t *edges)
{
    uint64_t vertices = 0, again = 0;
    if (first->count > 3 || ct_parse_natural(first->fields[0], &vertices) || vertices < 2 ||
        ct_parse_natural(first->fields[first->count - 1], edges) ||
        ct_parse_natural(first->fields[first->count - 2], &again) || again != vertices)
        return false;
    struct ct_slice line;
    int compared = 0;
    for (ct_take_line(&lines, &line); compared < ROWS_TO_COMPARE && ct_take_line(&lines, &line);) {
        struct row row = split_row(ct_trim(line));
        if (row.count == 0 || ct_is_comment(ct_trim(line)))
            continue;
        if ((row.count > 2) == (first->count > 2))
            return false;
        compared++;
    }
    return compared > 0;
}

static enum ct_status check_promises(struct ct_reader *reader, struct promise snap,
                                     struct promise count)
{
    uint64_t edges = reader->columns[CT_SOURCES].extent.count;
    if (count.line && count.edges != edges)
        return ct_reader_fail(reader, count.line,
                              "it is no edge like those after it (one side has no weight), and no "
                              "count of them either: it says %" PRIu64 ", the file has %" PRIu64,
                              count.edges, edges);
    /* Some of SNAP's undirected files count an edge once and list it both ways. */
    if (snap.line && (edges < snap.edges || edges > 2 * snap.edges))
        return ct_reader_expect(reader, snap.line, snap.edges, edges, "edges");
    if (snap.line && edges > snap.edges)
        ct_error_set(ct_input_notice(reader->input),
                     "line %" PRIu64 " counts %" PRIu64 " edges, and the file lists %" PRIu64
                     ": presumably some in both directions",
                     snap.line, snap.edges, edges);
    return CT_OK;
}

/* "n m" above unweighted edges cannot be told from an edge, so it stays one. */
static void notice_likely_count(struct ct_reader *reader, uint64_t line)
{
    const struct ct_column *sources = &reader->columns[CT_SOURCES];
    const struct ct_column *targets = &reader->columns[CT_TARGETS];
    int64_t rest = (int64_t)sources->extent.count - 1;
    if (rest > 2 && ct_weight_integer(targets->data, 0) == rest &&
        ct_weight_integer(sources->data, 0) == sources->extent.high)
        ct_error_set(ct_input_notice(reader->input),
                     "read line %" PRIu64 " as an edge; if it is the counts of vertices and edges, "
                     "put a # before it",
                     line);
}

static enum ct_status read_edge_list(struct ct_reader *reader)
{
    struct layout layout = by_position;
    struct promise snap = {0}, count = {0};
    struct row row;
    CT_TRY(read_preamble(reader, &row, &layout, &snap));
    if (row.count >= 2 && !layout.named && is_count_row(&row, reader->text.window, &count.edges)) {
        struct ct_slice line;
        count.line = reader->text.line;
        CT_TRY(ct_text_peek(&reader->text, &line, reader->error));
        ct_reader_skip_title(reader, line);
        CT_TRY(read_preamble(reader, &row, &layout, &snap));
    }
    uint64_t first_line = reader->text.line;
    struct ct_rows rows = ct_plain_rows(reader, row.separator, row.count > layout.weight);
    if (layout.source != rows.source || layout.target != rows.target ||
        layout.weight != rows.weight)
        ct_error_set(ct_input_notice(reader->input),
                     "by the header's names, column %zu is the source, %zu the target and %zu, if "
                     "any, the weight",
                     layout.source + 1, layout.target + 1, layout.weight + 1);
    rows.source = layout.source;
    rows.target = layout.target;
    rows.weight = layout.weight;
    reader->input->format = snap.line                                      ? "snap"
                            : row.separator == ',' || row.separator == ';' ? "csv"
                                                                           : "edges";
    CT_TRY(ct_read_rows(reader, &rows));
    if (rows.weights == CT_NO_WEIGHT && !count.line)
        notice_likely_count(reader, first_line);
    return check_promises(reader, snap, count);
}

static enum ct_status write_wel(struct ct_output *output, struct ct_input *input,
                                struct ct_error *error)
{
    struct ct_row_style style = {.separator = ' ', .weights = true, .own_ids = true};
    return ct_write_rows(output, input, style, error);
}

static enum ct_status write_el(struct ct_output *output, struct ct_input *input,
                               struct ct_error *error)
{
    if (input->weighted)
        ct_error_set(ct_input_notice(input), "an .el file has no weights; .wel keeps them");
    struct ct_row_style style = {.separator = ' ', .own_ids = true};
    return ct_write_rows(output, input, style, error);
}

static enum ct_status write_csv(struct ct_output *output, struct ct_input *input,
                                struct ct_error *error)
{
    ct_put_text(output, input->weighted ? "source,target,weight\n" : "source,target\n");
    struct ct_row_style style = {.separator = ',', .weights = input->weighted, .own_ids = true};
    return ct_write_rows(output, input, style, error);
}

static enum ct_status write_tsv(struct ct_output *output, struct ct_input *input,
                                struct ct_error *error)
{
    struct ct_row_style style = {.separator = '\t', .weights = input->weighted, .own_ids = true};
    return ct_write_rows(output, input, style, error);
}

const struct ct_format ct_wel_format = {"wel", "edgelist edge-list", "wel edges",
                                        NULL,  read_edge_list,       write_wel};
const struct ct_format ct_el_format = {"el", "", "el", NULL, read_edge_list, write_el};
const struct ct_format ct_csv_format = {"csv", "", "csv", NULL, read_edge_list, write_csv};
const struct ct_format ct_tsv_format = {"tsv", "snap", "tsv txt", NULL, read_edge_list, write_tsv};
