#include "report/table.h"

#include "support/csv.h"
#include "support/quantity.h"

#include <stdlib.h>
#include <string.h>

/* A longer cell pushes the rest of its own line aside, and no other. */
enum { WIDEST_COLUMN = 64 };

void table_column(struct table *table, const char *title, bool numeric)
{
    if (table->width == MAX_COLUMNS)
        table->incomplete = true;
    else
        table->columns[table->width++] = (struct column){title, numeric};
}

void table_cell(struct table *table, const char *text)
{
    char *copy = table->incomplete ? NULL : strdup(text);
    if (!copy || !ARRAY_PUSH(&table->cells, copy)) {
        free(copy);
        table->incomplete = true;
    }
}

void table_free(struct table *table)
{
    for (size_t i = 0; i < table->cells.count; i++)
        free(table->cells.items[i]);
    free(table->cells.items);
    *table = (struct table){0};
}

size_t table_rows(const struct table *table)
{
    return table->width ? table->cells.count / table->width : 0;
}

bool table_has_column(const struct table *table, const char *title)
{
    for (size_t column = 0; column < table->width; column++)
        if (strcmp(table_text(table, 0, column), title) == 0)
            return true;
    return false;
}

bool table_has_header(const struct table *table)
{
    for (size_t column = 0; column < table->width; column++)
        if (table->columns[column].title)
            return true;
    return false;
}

const char *table_text(const struct table *table, size_t line, size_t column)
{
    const char *text = line ? table->cells.items[(line - 1) * table->width + column]
                            : table->columns[column].title;
    return text ? text : "";
}

/* Blanks are held back until text follows them, so that no line ends in any. */
static void print_line(const struct table *table, FILE *out, size_t line, const int *widths,
                       int blanks)
{
    for (size_t column = 0; column < table->width; column++) {
        const char *text = table_text(table, line, column);
        int spare = widths[column] > characters(text) ? widths[column] - characters(text) : 0;
        int before = table->columns[column].numeric ? spare : 0;
        blanks += before;
        if (*text) {
            fprintf(out, "%*s", blanks, "");
            for (; *text; text++)
                fputc((unsigned char)*text < ' ' ? ' ' : *text, out);
            blanks = 0;
        }
        blanks += spare - before + 2;
    }
    fputc('\n', out);
}

void table_print(const struct table *table, FILE *out, int indent)
{
    int widths[MAX_COLUMNS] = {0};
    for (size_t line = 0; line <= table_rows(table); line++) {
        for (size_t column = 0; column < table->width; column++) {
            int width = characters(table_text(table, line, column));
            if (width > widths[column] && width <= WIDEST_COLUMN)
                widths[column] = width;
        }
    }
    for (size_t line = !table_has_header(table); line <= table_rows(table); line++)
        print_line(table, out, line, widths, indent);
}

void table_print_csv(const struct table *table, FILE *out)
{
    for (size_t line = !table_has_header(table); line <= table_rows(table); line++) {
        for (size_t column = 0; column < table->width; column++) {
            bool is_text = line == 0 || !table->columns[column].numeric;
            csv_print_field(out, table_text(table, line, column), is_text);
            fputc(column + 1 < table->width ? ',' : '\n', out);
        }
    }
}
