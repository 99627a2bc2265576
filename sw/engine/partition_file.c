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
    /* From a header that names the node's column: those of the LP and the node, counted from 1. */
    size_t columns[2];
    char delimiter;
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

static bool is_number(const char *word)
{
    double number;
    return strchr("0123456789+-.", *word) || cell_number(word, &number);
}

/* A title or a header, above the numbers. pandas heads an index and a nameless column ",0". */
static bool read_heading(struct reader *reader, const char *line)
{
    struct cells *cells = &reader->cells;
    bool has_words = strcmp(line, ",0") == 0;
    for (size_t i = 0; i < cells->list.count; i++)
        has_words |= !is_number(cells->list.items[i]);
    if (reader->rows || !has_words || (reader->columns[1] && is_number(cells->list.items[0])))
        return false;
    reader->delimiter = cells_delimiter(line);
    if (!cells_split(cells, line, reader->delimiter))
        text_out_of_memory(&reader->text);
    reader->columns[0] = reader->columns[1] = 0;
    for (size_t i = cells->list.count; i > 0; i--) {
        const char *name = cells->list.items[i - 1];
        if (text_is_one_of(name, "lp id index vertex") || (i == 1 && !*name))
            reader->columns[0] = i;
        if (text_is_one_of(name, "node part partition rank"))
            reader->columns[1] = i;
    }
    if (!reader->columns[0])
        reader->columns[1] = 0;
    return true;
}

static void add_entry(struct reader *reader, const char *cell)
{
    struct text *text = &reader->text;
    struct entry entry = {.line = text->line};
    if (!read_number(cell, &entry.number))
        text_refuse(text, "'%.40s' is not a node's number", cell);
    else if (reader->entries.count == 2 * (size_t)reader->lps)
        text_refuse(text, "more entries than the model's %" PRIu32 " LPs", reader->lps);
    else if (!ARRAY_PUSH(&reader->entries, entry))
        text_out_of_memory(text);
}

static void read_row(struct reader *reader, const char *line)
{
    struct text *text = &reader->text;
    struct cells *cells = &reader->cells;
    if (!cells_split_words(cells, line))
        text_out_of_memory(text);
    if (text->error->status || cells_are_filler(line) || read_heading(reader, line))
        return;
    bool is_named = reader->columns[1];
    if (is_named && !cells_split(cells, line, reader->delimiter))
        text_out_of_memory(text);
    reader->has_pairs =
        (is_named || cells->list.count == 2) && (reader->has_pairs || !reader->rows);
    reader->rows++;
    for (size_t i = 0; i < (is_named ? 2 : cells->list.count) && !text->error->status; i++) {
        size_t column = is_named ? reader->columns[i] - 1 : i;
        add_entry(reader, column < cells->list.count ? cells->list.items[column] : "");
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
    const struct entry *lps = reader->entries.items, *places = lps + 1;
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
    bool is_table = reader->has_pairs && (reader->columns[1] || reader->rows == reader->lps);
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
