/* Before the first vector a file may have titles, comments and a header, which NumPy writes as a
 * comment. So what the columns hold is settled only at the first vector. */
#include "formats/vectors.h"

#include "formats/vectors_header.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct place {
    const char *line; /* NULL for none */
    unsigned number;
};

struct reader {
    struct text *text;
    const struct netlist *netlist;
    struct vectors *vectors;
    struct input_names names;
    struct cells cells;
    ARRAY(bool) bits;     /* of the current line */
    struct error problem; /* why that line is no vector */

    struct header header, trial;
    struct place named; /* the line that `header` comes from */
    bool named_in_comment;
    struct place title; /* the first line since then that is neither a header nor a vector */
    bool title_stands_alone;
    double last_count, step; /* of the header's counter */
};

static void need(const struct reader *reader, bool has_memory)
{
    if (!has_memory)
        text_out_of_memory(reader->text);
}

/* ---- Vectors ---- */

/* Adds the bits of a cell, which holds one in any spelling, or several as 0 and 1. */
static bool add_bits(struct reader *reader, const char *cell)
{
    size_t digits = strspn(cell, "01");
    if (digits && !cell[digits]) {
        for (; *cell; cell++)
            need(reader, ARRAY_PUSH(&reader->bits, *cell == '1'));
        return true;
    }
    double value = NAN;
    if (text_is_one_of(cell, "true wahr vrai verdadero vero verdadeiro waar"))
        value = 1;
    else if (text_is_one_of(cell, "false falsch faux falso onwaar"))
        value = 0;
    else if (!strpbrk(cell, ".,eE") || !cell_number(cell, &value))
        value = NAN;
    if (value != 0 && value != 1) {
        error_set(&reader->problem, PRN_INVALID, "a vector holds only 0 and 1, not '%.40s'",
                  strpbrk(cell, ".eE") ? cell : cell + digits);
        return false;
    }
    need(reader, ARRAY_PUSH(&reader->bits, value == 1));
    return true;
}

static void begin_bits(struct reader *reader)
{
    reader->bits.count = 0;
    reader->problem.status = PRN_OK;
}

static bool add_every_cell(struct reader *reader)
{
    begin_bits(reader);
    for (size_t i = 0; i < reader->cells.list.count; i++)
        if (*reader->cells.list.items[i] && !add_bits(reader, reader->cells.list.items[i]))
            return false;
    return true;
}

static bool is_wanted(const struct reader *reader)
{
    size_t inputs = reader->netlist->inputs.count, count = reader->bits.count;
    if (reader->header.columns.count)
        return count == reader->header.inputs;
    return count == inputs || (count + 1 == inputs && reader->netlist->clock != NO_NET);
}

/* Reads a line that has only bits, however many. A comma separates them, unless only a decimal
 * comma gives the number that is wanted. */
static bool read_bits(struct reader *reader, const char *line)
{
    if (strchr(line, ',') && strpbrk(line, ";\t\" ")) {
        char delimiter = cells_delimiter(line);
        need(reader, cells_split_words(&reader->cells, line));
        if (add_every_cell(reader) && is_wanted(reader))
            return true;
        need(reader, cells_split(&reader->cells, line, delimiter));
        if (add_every_cell(reader) && is_wanted(reader))
            return true;
    }
    need(reader, cells_split_words(&reader->cells, line));
    return add_every_cell(reader);
}

/* Reads the inputs from among other columns. */
static bool read_table_row(struct reader *reader, const char *line)
{
    const struct header *header = &reader->header;
    struct cells *cells = &reader->cells;
    need(reader, cells_split(cells, line, header->delimiter));
    begin_bits(reader);
    while (cells->list.count > header->columns.count && !*cells->list.items[cells->list.count - 1])
        cells->list.count--;
    if (cells->list.count > header->columns.count)
        error_set(&reader->problem, PRN_INVALID, "the row has %zu cells, and the header only %zu",
                  cells->list.count, header->columns.count);
    for (size_t i = 0; i < header->columns.count && !reader->problem.status; i++) {
        size_t before = reader->bits.count;
        if (header->columns.items[i] == NO_NET)
            continue;
        if (i >= cells->list.count || !*cells->list.items[i])
            error_set(&reader->problem, PRN_INVALID, "the row has no value in column %zu", i + 1);
        else if (add_bits(reader, cells->list.items[i]) && reader->bits.count != before + 1)
            error_set(&reader->problem, PRN_INVALID, "column %zu holds '%.40s', not one 0 or 1",
                      i + 1, cells->list.items[i]);
    }
    return !reader->problem.status;
}

static bool read_vector(struct reader *reader, const char *line)
{
    size_t wanted = reader->header.inputs;
    if (wanted < reader->header.columns.count)
        return read_table_row(reader, line);
    if (read_bits(reader, line) && reader->bits.count != wanted)
        error_set(&reader->problem, PRN_INVALID,
                  "the vector has the wrong length: %zu value%s for %zu input%s",
                  reader->bits.count, reader->bits.count == 1 ? "" : "s", wanted,
                  wanted == 1 ? "" : "s");
    return !reader->problem.status;
}

/* A list of changes, or a sheet that has been sorted, must not pass for a row in each cycle. */
static void check_counter(struct reader *reader)
{
    const struct header *header = &reader->header;
    double count;
    if (header->counter >= reader->cells.list.count ||
        !cell_number(reader->cells.list.items[header->counter], &count)) {
        reader->last_count = NAN;
        return;
    }
    double step = count - reader->last_count;
    if (isnan(reader->step))
        reader->step = header->counts_time ? step : 1;
    if (step <= 0 || fabs(step - reader->step) > 0.01 * step)
        text_refuse(reader->text,
                    "the %s goes from %g to %g, but each row is one cycle; give every cycle a row, "
                    "in order, or remove that column",
                    header->counts_time ? "time" : "cycle", reader->last_count, count);
    reader->last_count = count;
}

static void keep_vector(struct reader *reader)
{
    struct vectors *vectors = reader->vectors;
    size_t width = reader->netlist->inputs.count;
    check_counter(reader);
    need(reader, ARRAY_RESERVE(&vectors->values, vectors->values.count + width + 1));
    if (reader->text->error->status)
        return;
    bool *values = memset(vectors->values.items + vectors->values.count, 0, width);
    for (size_t column = 0, bit = 0; column < reader->header.columns.count; column++)
        if (reader->header.columns.items[column] != NO_NET)
            values[reader->header.columns.items[column]] = reader->bits.items[bit++];
    vectors->values.count += width;
    vectors->cycles++;
}

/* ---- What comes before them ---- */

static bool is_header(struct reader *reader, const char *line)
{
    need(reader, header_read(&reader->trial, &reader->names, &reader->cells, line));
    return !reader->trial.complaint.status && !reader->text->error->status;
}

static bool take_header(struct reader *reader, const char *line, bool in_comment)
{
    if (!is_header(reader, line))
        return false;
    struct header old = reader->header;
    reader->header = reader->trial;
    reader->trial = old;
    reader->named = (struct place){line, reader->text->line};
    reader->named_in_comment = in_comment;
    reader->title.line = NULL;
    reader->last_count = reader->step = NAN;
    return true;
}

/* The names may follow a label, as in "# inputs: a b". */
static void read_comment(struct reader *reader, const char *comment)
{
    if (reader->vectors->cycles || (reader->named.line && !reader->named_in_comment))
        return;
    const char *colon = strchr(comment, ':');
    if (!colon || !take_header(reader, colon + 1, true))
        take_header(reader, comment, true);
    if (!reader->named.line && reader->trial.inputs &&
        reader->trial.columns.count == reader->netlist->inputs.count &&
        !reader->text->warnings.count)
        text_warn(reader->text, reader->text->line,
                  "this comment is not taken for a header, since %s", reader->trial.complaint.text);
}

/* pandas numbers the columns that have no names. */
static bool numbers_the_columns(struct reader *reader, const char *line)
{
    need(reader, cells_split_words(&reader->cells, line));
    size_t count = reader->cells.list.count;
    for (size_t i = 0; i < count; i++) {
        char number[24];
        snprintf(number, sizeof number, "%zu", i);
        if (strcmp(reader->cells.list.items[i], number) != 0)
            return false;
    }
    return count > 2 && count == reader->netlist->inputs.count;
}

/* With no header below it, a title might be a header with wrong names, or a bad vector. */
static void judge_title(struct reader *reader, bool has_vectors)
{
    struct place title = reader->title;
    if (reader->named.line && !reader->named_in_comment) {
        read_vector(reader, title.line);
        text_refuse_at(reader->text, title.number, "%s", reader->problem.text);
        return;
    }
    is_header(reader, title.line);
    size_t words = reader->cells.list.count, columns = reader->header.columns.count;
    bool is_prose = title.line[strspn(title.line, TEXT_SEPARATORS "\"0123456789.+-_exXzZ")];
    char delimiter = cells_delimiter(title.line);
    need(reader, cells_split(&reader->cells, title.line, delimiter));
    size_t cells = 0;
    for (size_t i = 0; i < reader->cells.list.count; i++)
        cells += *reader->cells.list.items[i] != '\0';
    bool is_set_apart = reader->title_stands_alone && (words != cells || delimiter == ' ');
    if (has_vectors && is_prose && !reader->trial.inputs && (cells != columns || is_set_apart))
        text_warn(reader->text, title.number, "'%.40s' is taken for a title, and skipped",
                  title.line);
    else
        text_refuse_at(
            reader->text, title.number, "%s%s", reader->trial.complaint.text,
            is_prose && !reader->trial.inputs ? "; if the line is a title, start it with #" : "");
}

static bool is_in_netlist_order(const struct header *header)
{
    uint32_t next = 0;
    for (size_t i = 0; i < header->columns.count; i++) {
        uint32_t input = header->columns.items[i];
        if (input != NO_NET && input < next)
            return false;
        next = input == NO_NET ? next : input + 1;
    }
    return true;
}

/* `line` is the first vector. A comment that does not fit it only happened to name the inputs. */
static void settle_columns(struct reader *reader, const char *line)
{
    const struct netlist *netlist = reader->netlist;
    if (reader->named_in_comment && !read_vector(reader, line)) {
        if (!is_in_netlist_order(&reader->header))
            text_warn(reader->text, reader->named.number,
                      "this comment is not taken for a header, so the columns are in the netlist's "
                      "order, not in its");
        reader->named.line = NULL;
        reader->header.columns.count = 0;
    }
    if (!reader->named.line) {
        read_bits(reader, line);
        need(reader, header_assume(&reader->header, netlist,
                                   reader->bits.count + 1 != netlist->inputs.count));
    }
    if (*reader->header.other)
        text_warn(reader->text, reader->named.number, "column '%s' names no input, and is ignored",
                  reader->header.other);
    if (reader->title.line)
        judge_title(reader, true);
}

/* Names can be numbers, so a line of 0 and 1 is a vector if it has the length of one. */
static bool is_first_vector(struct reader *reader, const char *line)
{
    bool has_bits = read_bits(reader, line);
    bool is_plain = !line[strspn(line, TEXT_SEPARATORS "\"01")];
    if (is_plain && reader->bits.count <= reader->netlist->inputs.count)
        return true;
    if (take_header(reader, line, false))
        return false;
    if (has_bits || (reader->named.line && read_vector(reader, line)))
        return true;
    if (!reader->title.line && !numbers_the_columns(reader, line))
        reader->title = (struct place){line, reader->text->line};
    return false;
}

/* ---- The file ---- */

/* A spreadsheet's error in a row's first cell would pass for a comment, and drop a cycle. */
static void refuse_spreadsheet_error(const struct text *text, const char *comment)
{
    char cell[sizeof "#DIV/0!"] = "";
    size_t length = strcspn(comment, ",;\t");
    if (length < sizeof cell && text_is_one_of(memcpy(cell, comment, length),
                                               "#N/A #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL!"))
        text_refuse(text, "a vector holds only 0 and 1, not '%s'", cell);
}

static void read_line(struct reader *reader, const char *line)
{
    const char *start = line + strspn(line, TEXT_SEPARATORS "\"");
    if (cells_are_filler(line)) {
        reader->title_stands_alone = reader->title.line;
        return;
    }
    if (*start == '#' || strncmp(start, "// ", 3) == 0) {
        refuse_spreadsheet_error(reader->text, start);
        read_comment(reader, start + strspn(start, "#/"));
        return;
    }
    if (!reader->vectors->cycles) {
        if (!is_first_vector(reader, line))
            return;
        settle_columns(reader, line);
    }
    /* Files that have been joined repeat their header. */
    if (read_vector(reader, line))
        keep_vector(reader);
    else if (!reader->named.line || !take_header(reader, line, false))
        text_refuse(reader->text, "%s", reader->problem.text);
}

int vectors_parse(struct vectors *vectors, struct text *text, const struct netlist *netlist)
{
    struct reader reader = {.text = text, .netlist = netlist, .vectors = vectors};
    need(&reader, input_names_sort(&reader.names, netlist));
    for (char *line; !text->error->status && (line = text_raw_line(text));)
        read_line(&reader, line);
    if (!text->error->status && !vectors->cycles && reader.title.line)
        judge_title(&reader, false);
    if (!vectors->cycles)
        text_refuse_at(text, 0, "the file is empty: it holds no vectors");
    input_names_free(&reader.names);
    cells_free(&reader.cells);
    free(reader.bits.items);
    free(reader.header.columns.items);
    free(reader.trial.columns.items);
    return text->error->status;
}
