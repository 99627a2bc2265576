#include "cli/sweep/sheet.h"

#include "cli/common/console.h"
#include "cli/common/figures.h"
#include "support/csv.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const double HEADER_SECONDS = 2, LONGEST_WAIT_SECONDS = 5, REWRITE_SECONDS = 1;

/* ---- Columns ---- */

/* `group` is a key of the rows, or empty. A title that is taken gets the group in front. */
static void add_column(struct sheet *sheet, const char *group, const char *name)
{
    static const char *const OWN[] = {"seed",    "digest",   "events_committed",
                                      "version", "warnings", "error"};
    bool is_taken = json_object_get(sheet->columns, name);
    for (size_t i = 0; *group && i < COUNT_OF(OWN); i++)
        is_taken |= strcmp(name, OWN[i]) == 0;
    json_t *title =
        is_taken ? json_sprintf("%s.%s", *group ? group : "prn", name) : json_string(name);
    json_object_set_new(sheet->columns, json_string_value(title), json_pack("[ss]", group, name));
    json_decref(title);
}

static bool is_timed(const struct grid *grid)
{
    return strcmp(figure_text(grid->fixed, "protocol"), "sequential") != 0 ||
           json_object_get(grid->fixed, "fabric") || json_object_get(grid->lists, "fabric");
}

/* `row` is any row: all have the same options. */
static void choose_columns(struct sheet *sheet, const json_t *row)
{
    const struct sweep *sweep = sheet->sweep;
    const char *name;
    json_t *value;
    json_decref(sheet->columns);
    sheet->columns = json_object();
    json_object_foreach(sweep->grid.lists, name, value)
        add_column(sheet, "options", name);
    add_column(sheet, "", "seed");
    add_column(sheet, "", "digest");
    json_object_foreach(sweep->results, name, value)
        add_column(sheet, "results", name);
    sheet->results = json_object_size(sweep->results);
    add_column(sheet, "", "events_committed");
    add_column(sheet, "", "end_reason");
    add_column(sheet, "", "last_event_time");
    if (is_timed(&sweep->grid)) {
        add_column(sheet, "", "wall_seconds");
        add_column(sheet, "", "simulated_seconds");
    }
    add_column(sheet, "", "version");
    json_object_foreach(json_object_get(row, "options"), name, value)
        if (!json_object_get(sweep->grid.lists, name))
            add_column(sheet, "options", name);
    add_column(sheet, "", "warnings");
    add_column(sheet, "", "error");

    size_t left = json_object_size(sheet->columns);
    json_object_foreach(sheet->columns, name, value) {
        csv_print_field(stdout, name, true);
        putchar(--left ? ',' : '\n');
    }
}

/* ---- Rows ---- */

/* The run's warnings, and those of its results that came too late for a pipe's header. */
static void print_remarks(const struct sheet *sheet, const json_t *row)
{
    char *remarks = NULL;
    size_t size = 0, place = 0;
    FILE *text = open_memstream(&remarks, &size);
    if (!text)
        return;
    const json_t *warnings = json_object_get(row, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++)
        fprintf(text, " | %s", json_string_value(json_array_get(warnings, i)));
    const char *name;
    json_t *value;
    json_object_foreach(sheet->sweep->results, name, value) {
        if (place++ >= sheet->results &&
            (value = json_object_get(json_object_get(row, "results"), name))) {
            fprintf(text, " | %s=", name);
            json_dumpf(value, text, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
        }
    }
    if (fclose(text) == 0 && size)
        csv_print_field(stdout, remarks + strlen(" | "), true);
    free(remarks);
}

static void print_cell(const struct sheet *sheet, const json_t *row, const json_t *column)
{
    const char *group = json_string_value(json_array_get(column, 0));
    const char *name = json_string_value(json_array_get(column, 1));
    const json_t *value = json_object_get(*group ? json_object_get(row, group) : row, name);
    if (!*group && strcmp(name, "version") == 0)
        fputs(PRN_VERSION, stdout);
    else if (!*group && strcmp(name, "warnings") == 0)
        print_remarks(sheet, row);
    else if (json_is_integer(value))
        printf("%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        csv_print_number(stdout, json_real_value(value));
    else if (json_is_string(value))
        csv_print_field(stdout, json_string_value(value), true);
}

static void print_row(struct sheet *sheet, size_t run)
{
    const json_t *row = sheet->sweep->rows[run];
    if (!sheet->columns)
        choose_columns(sheet, row);
    size_t left = json_object_size(sheet->columns);
    const char *title;
    json_t *column;
    json_object_foreach(sheet->columns, title, column) {
        print_cell(sheet, row, column);
        putchar(--left ? ',' : '\n');
    }
    fflush(stdout);
    sheet->is_written[run] = true;
    sheet->written++;
    sheet->is_in_order &= run == sheet->first_unwritten;
    while (sheet->is_written[sheet->first_unwritten])
        sheet->first_unwritten++;
}

static void print_rows(struct sheet *sheet, bool may_skip)
{
    const struct sweep *sweep = sheet->sweep;
    for (size_t run = sheet->first_unwritten; sheet->written < sweep->ended; run++) {
        if (!sweep->rows[run] && !may_skip)
            return;
        if (sweep->rows[run] && !sheet->is_written[run])
            print_row(sheet, run);
    }
}

static void start_again(struct sheet *sheet)
{
    if (ftruncate(STDOUT_FILENO, sheet->start) != 0 || fseeko(stdout, sheet->start, SEEK_SET) != 0)
        return;
    json_decref(sheet->columns);
    sheet->columns = NULL;
    memset(sheet->is_written, false, sheet->sweep->grid.runs);
    sheet->written = sheet->first_unwritten = 0;
    sheet->is_in_order = true;
    print_rows(sheet, true);
    sheet->rewritten_at = seconds_now();
}

static bool lacks_columns(const struct sheet *sheet)
{
    return sheet->columns && sheet->results < json_object_size(sheet->sweep->results);
}

/* ---- The whole ---- */

/* Only the end of a file that takes no messages is ours to write again. */
static off_t find_start(void)
{
    struct stat out, messages;
    fflush(stdout);
    if (fstat(STDOUT_FILENO, &out) != 0 || !S_ISREG(out.st_mode) ||
        (fcntl(STDOUT_FILENO, F_GETFL) & O_APPEND) ||
        lseek(STDOUT_FILENO, 0, SEEK_CUR) != out.st_size)
        return -1;
    bool is_shared = fstat(STDERR_FILENO, &messages) == 0 && messages.st_dev == out.st_dev &&
                     messages.st_ino == out.st_ino;
    return is_shared ? -1 : out.st_size;
}

bool sheet_begin(struct sheet *sheet, const struct sweep *sweep)
{
    *sheet = (struct sheet){
        .sweep = sweep,
        .start = find_start(),
        .is_written = calloc(sweep->grid.runs + 1, sizeof(bool)),
        .is_in_order = true,
        .began = seconds_now(),
        .waiting_since = seconds_now(),
    };
    return sheet->is_written;
}

static bool may_begin(const struct sheet *sheet, double now)
{
    for (size_t run = 0; run < sheet->sweep->grid.settings; run++)
        if (!sheet->sweep->rows[run])
            return false;
    return now - sheet->began > HEADER_SECONDS;
}

bool sheet_update(void *context)
{
    struct sheet *sheet = context;
    double now = seconds_now();
    bool is_file = sheet->start >= 0;
    if (is_file && lacks_columns(sheet) && now - sheet->rewritten_at > REWRITE_SECONDS)
        start_again(sheet);
    else if (is_file || now - sheet->waiting_since > LONGEST_WAIT_SECONDS)
        print_rows(sheet, true);
    else if (sheet->columns || may_begin(sheet, now))
        print_rows(sheet, false);
    if (sheet->written == sheet->sweep->ended)
        sheet->waiting_since = now;
    return !ferror(stdout);
}

bool sheet_end(struct sheet *sheet)
{
    print_rows(sheet, true);
    if (sheet->start >= 0 && (lacks_columns(sheet) || !sheet->is_in_order))
        start_again(sheet);
    if (lacks_columns(sheet))
        complain(PRN_OK, "warning: some results first came after the header had gone out, and are "
                         "in the column `warnings`; with `> FILE` each gets its own");
    json_decref(sheet->columns);
    free(sheet->is_written);
    return !ferror(stdout);
}
