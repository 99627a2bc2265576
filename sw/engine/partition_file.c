#include "engine/partition_file.h"

#include "support/cells.h"
#include "support/parse.h"
#include "support/replace.h"
#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct entry {
    uint32_t number, line;
};

struct reader {
    struct text text;
    struct cells cells;
    uint32_t lps;
    ARRAY(struct entry) entries;
    size_t rows;
    bool has_pairs; /* every row has two entries */
    bool names_two_columns, node_comes_first;
};

static bool read_number(const char *cell, uint32_t *number)
{
    uint64_t whole;
    double real = -1;
    if (parse_integer(cell, &whole))
        real = (double)whole;
    else if (!cell_number(cell, &real) || real != floor(real))
        return false;
    *number = (uint32_t)fmin(fmax(real, 0), UINT32_MAX);
    return real >= 0;
}

/* A title or a header, above the numbers. pandas heads an index and a nameless column ",0". */
static bool read_heading(struct reader *reader, const char *line)
{
    static const char NODE[] = "node part partition rank", LP[] = "lp id index vertex";
    char **words = reader->cells.list.items;
    size_t count = reader->cells.list.count;
    bool has_words = strcmp(line, ",0") == 0;
    double number;
    for (size_t i = 0; i < count; i++)
        has_words |= !strchr("0123456789+-.", *words[i]) && !cell_number(words[i], &number);
    if (reader->rows || !has_words)
        return false;
    reader->node_comes_first =
        count == 2 && text_is_one_of(words[0], NODE) && text_is_one_of(words[1], LP);
    reader->names_two_columns =
        reader->node_comes_first ||
        (count == 2 && text_is_one_of(words[0], LP) && text_is_one_of(words[1], NODE));
    return true;
}

static void read_row(struct reader *reader, const char *line)
{
    struct text *text = &reader->text;
    if (!cells_split_words(&reader->cells, line))
        text_out_of_memory(text);
    if (text->error->status || cells_are_filler(line) || read_heading(reader, line))
        return;
    reader->has_pairs = reader->cells.list.count == 2 && (reader->has_pairs || !reader->rows);
    reader->rows++;
    for (size_t i = 0; i < reader->cells.list.count && !text->error->status; i++) {
        struct entry entry = {.line = text->line};
        if (!read_number(reader->cells.list.items[i], &entry.number))
            text_refuse(text, "'%.40s' is not a node's number", reader->cells.list.items[i]);
        else if (reader->entries.count == 2 * (size_t)reader->lps)
            text_refuse(text, "more entries than the model's %" PRIu32 " LPs", reader->lps);
        else if (!ARRAY_PUSH(&reader->entries, entry))
            text_out_of_memory(text);
    }
}

static uint16_t node_in(const struct reader *reader, struct entry entry, unsigned nodes)
{
    if (entry.number >= nodes)
        text_refuse_at(&reader->text, entry.line, "there is no node %" PRIu32 " among %u nodes%s",
                       entry.number, nodes, entry.number == nodes ? ", which count from 0" : "");
    return (uint16_t)entry.number;
}

/* The LPs may come in any order, and be counted from 0 or from 1. */
static void place_pairs(const struct reader *reader, unsigned nodes, uint16_t *node_of)
{
    const struct entry *lps = reader->entries.items + reader->node_comes_first;
    const struct entry *places = reader->entries.items + !reader->node_comes_first;
    uint32_t first = 1;
    for (size_t row = 0; row < reader->rows; row++)
        first &= lps[2 * row].number != 0;
    memset(node_of, 0xff, reader->lps * sizeof *node_of);
    for (size_t row = 0; row < reader->rows && !reader->text.error->status; row++) {
        uint32_t lp = lps[2 * row].number - first;
        if (lp < reader->lps && node_of[lp] == UINT16_MAX)
            node_of[lp] = node_in(reader, places[2 * row], nodes);
        else
            text_refuse_at(&reader->text, lps[2 * row].line,
                           "two columns are read as an LP and its node, but LP %" PRIu32 " %s",
                           lp + first, lp < reader->lps ? "comes twice" : "is not in the model");
    }
}

static void place(const struct reader *reader, unsigned nodes, uint16_t *node_of)
{
    const struct text *text = &reader->text;
    const struct entry *entries = reader->entries.items;
    bool is_table = reader->has_pairs && (reader->names_two_columns || reader->rows == reader->lps);
    size_t count = is_table ? reader->rows : reader->entries.count;
    if (count < reader->lps)
        text_refuse(text, "the file ends after %zu of the model's %" PRIu32 " LPs", count,
                    reader->lps);
    else if (count > reader->lps)
        text_refuse_at(text, entries[reader->lps].line,
                       "more entries than the model's %" PRIu32 " LPs%s", reader->lps,
                       count == reader->lps + 1 ? "; if the first is a header or a count, remove it"
                                                : "");
    else if (is_table)
        place_pairs(reader, nodes, node_of);
    for (size_t lp = 0; !is_table && lp < count && !text->error->status; lp++)
        node_of[lp] = node_in(reader, entries[lp], nodes);
}

int partition_read(const char *path, uint32_t lps, unsigned nodes, uint16_t *node_of,
                   struct error *error)
{
    struct reader reader = {.lps = lps};
    struct error cause = {0};
    if (text_read(&reader.text, path, &cause) == PRN_INVALID)
        error_set(error, cause.status, "--partition is block, round-robin, metis or a file: %s",
                  cause.text);
    for (char *line; !cause.status && (line = text_line(&reader.text));)
        read_row(&reader, line);
    if (!cause.status)
        place(&reader, nodes, node_of);
    text_free(&reader.text);
    cells_free(&reader.cells);
    free(reader.entries.items);
    return cause.status ? error_set(error, cause.status, "%s", cause.text) : PRN_OK;
}

int partition_write(const char *path, uint32_t lps, const uint16_t *node_of, struct error *error)
{
    struct replacement file;
    if (replace_begin(&file, path, error))
        return error->status;
    for (uint32_t lp = 0; lp < lps; lp++)
        (void)fprintf(file.stream, "%u\n", node_of[lp]);
    return replace_commit(&file, error);
}
