#include "inputs/text/rows.h"

bool ct_is_comment(struct ct_slice line)
{
    line.begin += ct_starts_with(line, "\""); /* a spreadsheet quotes a comment that has a comma */
    return ct_length(line) > 0 &&
           (*line.begin == '#' || *line.begin == '%' || ct_starts_with(line, "//"));
}

char ct_guess_separator(struct ct_slice line)
{
    /* A comma is the last resort: after any other separator, it may be a decimal one. */
    char blank = 0;
    bool quoted = false, comma_first = false, begun = false;
    for (const char *at = line.begin; at < line.end; at++) {
        quoted ^= *at == '"';
        if (quoted)
            continue;
        if (!begun && (*at == ';' || *at == '|'))
            return *at;
        if (*at == ' ' || *at == '\t') {
            blank = (char)(blank ? blank : *at);
        } else if (*at == ',') {
            comma_first |= !begun;
            begun = true;
        } else {
            begun |= blank != 0 && (ct_is_digit(*at) || *at == '"');
        }
    }
    return (char)(comma_first ? ',' : blank ? blank : ' ');
}

struct ct_rows ct_plain_rows(const struct ct_reader *reader, char separator, bool weighted)
{
    return (struct ct_rows){
        .separator = separator,
        .source = 0,
        .target = 1,
        .weight = 2,
        .weights = !ct_reader_wants_weights(reader) ? CT_IGNORE_WEIGHT
                   : weighted                       ? CT_READ_WEIGHT
                                                    : CT_NO_WEIGHT,
        .first_id = reader->input->first_id,
        .vertices = reader->vertices,
    };
}

/* Takes the next line if it is digits with single separators, as nearly every line is. */
CT_INLINE bool parse_clean_row(struct ct_piece *piece, const struct ct_rows *rows)
{
    const char *at = piece->text.begin;
    uint64_t source, target, weight = 0;
    if (rows->tag && (*at++ != rows->tag || *at++ != rows->separator))
        return false;
    if (!ct_take_digits(&at, &source) || *at++ != rows->separator || !ct_take_digits(&at, &target))
        return false;
    if (rows->weights == CT_READ_WEIGHT &&
        (*at++ != rows->separator || !ct_take_digits(&at, &weight)))
        return false;
    if (*at == rows->separator && rows->weights != CT_NO_WEIGHT)
        at = memchr(at, '\n', (size_t)(piece->text.end - at));
    at += *at == '\r';
    source -= rows->first_id;
    target -= rows->first_id;
    if (*at != '\n' || (rows->vertices > 0 && ct_max(source, target) >= rows->vertices))
        return false;

    ct_push_integer(&piece->cells[CT_SOURCES], (int64_t)source);
    ct_push_integer(&piece->cells[CT_TARGETS], (int64_t)target);
    if (rows->weights == CT_READ_WEIGHT)
        ct_push_integer(&piece->cells[CT_WEIGHTS], (int64_t)weight);
    piece->text.begin = at + 1;
    piece->lines++;
    return true;
}

static bool parse_any_row(struct ct_piece *piece, const struct ct_rows *rows, struct ct_slice line)
{
    struct ct_slice all[CT_MAX_FIELDS + 1], *fields = all + (rows->tag != 0);
    size_t needed = ct_max(ct_max(rows->source, rows->target), rows->weight) + 1;
    size_t count = ct_split(line, rows->separator, all, needed + (rows->tag != 0));
    if (count == 0 || (!ct_is_digit(*line.begin) && ct_is_comment(ct_trim(line))))
        return true;
    if (rows->tag) {
        if (ct_starts_with(all[0], "c"))
            return true;
        if (!ct_equals(all[0], (char[]){rows->tag, 0}))
            return ct_piece_fail(piece, "expected a line that starts with '%c', found '%s'",
                                 rows->tag, ct_excerpt(line).text);
        count--;
    }
    if (count <= ct_max(rows->source, rows->target))
        return ct_piece_fail(piece, "expected two vertex ids, found '%s'", ct_excerpt(line).text);
    if (!ct_piece_vertex(piece, CT_SOURCES, fields[rows->source], rows->first_id, rows->vertices) ||
        !ct_piece_vertex(piece, CT_TARGETS, fields[rows->target], rows->first_id, rows->vertices))
        return false;

    bool weighted = count > rows->weight;
    if (rows->weights == CT_IGNORE_WEIGHT || (rows->weights == CT_NO_WEIGHT && !weighted))
        return true;
    if (rows->weights == CT_READ_WEIGHT && weighted)
        return ct_piece_weight(piece, fields[rows->weight]);
    return ct_piece_fail(piece, "'%s' has %s (--weights unit ignores the weights)",
                         ct_excerpt(line).text,
                         weighted ? "a weight, but the edges before it have none"
                                  : "no weight, and this file's edges need one");
}

static bool parse_rows(struct ct_piece *piece, const void *context)
{
    const struct ct_rows rows = *(const struct ct_rows *)context;
    bool in_order = rows.source == 0 && rows.target == 1 && rows.weight == 2;
    for (struct ct_slice line; piece->text.begin < piece->text.end;)
        if (!(in_order && parse_clean_row(piece, &rows)) && ct_piece_line(piece, &line) &&
            !parse_any_row(piece, &rows, line))
            return false;
    return true;
}

enum ct_status ct_read_rows(struct ct_reader *reader, const struct ct_rows *rows)
{
    CT_TRY(ct_scan(reader, (struct ct_syntax){.context = rows, .parse = parse_rows}));
    if (rows->separator == ';' && reader->marks[CT_COMMA_OR_THOUSANDS] && !reader->marks[CT_COMMA])
        reader->marks[CT_COMMA] = reader->marks[CT_COMMA_OR_THOUSANDS]; /* why else semicolons? */
    return CT_OK;
}
