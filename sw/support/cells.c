#include "support/cells.h"

#include "support/parse.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

#define BETWEEN_WORDS TEXT_SEPARATORS "|\""

/* The first of these characters outside double quotes, or else the end of the line. */
static size_t find_unquoted(const char *line, const char *wanted)
{
    size_t at = 0;
    for (bool quoted = false; line[at] && (quoted || !strchr(wanted, line[at])); at++)
        quoted ^= line[at] == '"';
    return at;
}

char cells_delimiter(const char *line)
{
    size_t end = find_unquoted(line, "#");
    while (end && strchr(TEXT_BLANKS, line[end - 1]))
        end--;
    for (const char *delimiter = "\t;,|"; *delimiter; delimiter++) {
        size_t at = find_unquoted(line, (char[]){*delimiter, '\0'});
        if (at < end && !(*delimiter == '\t' && at && strchr(";,|", line[at - 1])))
            return *delimiter;
    }
    return ' ';
}

static char *copy_line(struct cells *cells, const char *line)
{
    size_t length = find_unquoted(line, "#");
    cells->list.count = 0;
    if (!ARRAY_RESERVE(&cells->copy, length + 1))
        return NULL;
    cells->copy.items[length] = '\0';
    return memcpy(cells->copy.items, line, length);
}

static char *unquote(char *cell)
{
    cell = text_trim(cell);
    size_t length = strlen(cell);
    if (length < 2 || cell[0] != '"' || cell[length - 1] != '"')
        return cell;
    cell[length - 1] = '\0';
    return text_trim(cell + 1);
}

bool cells_split(struct cells *cells, const char *line, char delimiter)
{
    char *rest = copy_line(cells, line);
    const char *ends = delimiter == ' ' ? TEXT_BLANKS : (const char[]){delimiter, '\0'};
    for (bool more = rest; more;) {
        char *cell = rest;
        rest += find_unquoted(rest, ends);
        more = *rest;
        *rest++ = '\0';
        if ((*cell || delimiter != ' ') && !ARRAY_PUSH(&cells->list, unquote(cell)))
            return false;
    }
    return rest;
}

bool cells_split_words(struct cells *cells, const char *line)
{
    char *rest = copy_line(cells, line);
    for (char *word; rest && (word = text_word(&rest, BETWEEN_WORDS));)
        if (!ARRAY_PUSH(&cells->list, word))
            return false;
    return rest;
}

void cells_free(struct cells *cells)
{
    free(cells->list.items);
    free(cells->copy.items);
}

bool cell_number(const char *cell, double *value)
{
    char number[64];
    if (snprintf(number, sizeof number, "%s", cell) >= (int)sizeof number)
        return false;
    char *comma = strchr(number, ',');
    if (comma)
        *comma = '.';
    return parse_real(number, value);
}

bool cells_are_filler(const char *line)
{
    line += strspn(line, BETWEEN_WORDS);
    return !*line || strncasecmp(line, "sep=", 4) == 0 || strncmp(line, "```", 3) == 0;
}
