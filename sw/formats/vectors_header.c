#include "formats/vectors_header.h"

#include <stdlib.h>
#include <string.h>

struct input_name {
    const char *name;
    uint32_t input;
    bool has_twin; /* another differs from it only in letter case */
};

static int compare_folded(const void *left, const void *right)
{
    return strcasecmp(((const struct input_name *)left)->name,
                      ((const struct input_name *)right)->name);
}

static int compare_exactly(const void *left, const void *right)
{
    const struct input_name *a = left, *b = right;
    int order = compare_folded(a, b);
    return order ? order : strcmp(a->name, b->name);
}

bool input_names_sort(struct input_names *names, const struct netlist *netlist)
{
    size_t count = netlist->inputs.count;
    *names = (struct input_names){
        .netlist = netlist,
        .sorted = calloc(count + 1, sizeof *names->sorted),
        .named_by = calloc(count + 1, sizeof *names->named_by),
    };
    struct input_name *sorted = names->sorted;
    if (!sorted || !names->named_by)
        return false;
    for (uint32_t i = 0; i < count; i++)
        sorted[i] = (struct input_name){netlist->nets.items[netlist->inputs.items[i]].name, i};
    qsort(sorted, count, sizeof *sorted, compare_exactly);
    for (size_t i = 1; i < count; i++)
        if (compare_folded(&sorted[i - 1], &sorted[i]) == 0)
            sorted[i - 1].has_twin = sorted[i].has_twin = true;
    return true;
}

void input_names_free(struct input_names *names)
{
    free(names->sorted);
    free(names->named_by);
}

/* The input of this name, or else the only one that differs from it in letter case; or NO_NET. */
static uint32_t find_input(const struct input_names *names, const char *name)
{
    const struct input_name key = {name};
    size_t count = names->netlist->inputs.count;
    const struct input_name *found =
        bsearch(&key, names->sorted, count, sizeof key, compare_exactly);
    if (found)
        return found->input;
    if (netlist_find(names->netlist, name) != NO_NET)
        return NO_NET;
    found = bsearch(&key, names->sorted, count, sizeof key, compare_folded);
    return found && !found->has_twin ? found->input : NO_NET;
}

/* pandas and R give their index no name. */
static void note_other_column(struct header *header, const char *name)
{
    bool is_time = text_is_one_of(name, "t time");
    if (header->counter == SIZE_MAX &&
        (is_time || text_is_one_of(name, "cycle cycles step tick"))) {
        header->counter = header->columns.count;
        header->counts_time = is_time;
    } else if (!*header->other && !text_is_one_of(name, "index row") &&
               strncmp(name, "Unnamed: ", 9) != 0) {
        snprintf(header->other, sizeof header->other, "%s", name);
    }
}

static void check_for_omissions(struct header *header, const struct input_names *names)
{
    const struct netlist *netlist = names->netlist;
    const char *missing = NULL;
    /* It ends within a step or two of the number of inputs that are named. */
    for (size_t i = 0; i < netlist->inputs.count && !missing; i++)
        if (names->named_by[i] != names->headers && netlist->inputs.items[i] != netlist->clock)
            missing = netlist->nets.items[netlist->inputs.items[i]].name;
    if (*header->other && (missing || !header->inputs))
        error_set(&header->complaint, PRN_INVALID,
                  "'%s' is neither a vector of 0 and 1 nor the name of an input", header->other);
    else if (missing || !header->inputs)
        error_set(&header->complaint, PRN_INVALID, "the header leaves out input '%s'",
                  missing                 ? missing
                  : netlist->inputs.count ? names->sorted[0].name
                                          : "");
}

static bool name_columns(struct header *header, struct input_names *names,
                         const struct cells *cells)
{
    header->columns.count = header->inputs = 0;
    header->counter = SIZE_MAX;
    *header->other = '\0';
    header->complaint.status = PRN_OK;
    names->headers++;
    for (size_t i = 0; i < cells->list.count; i++) {
        const char *name = cells->list.items[i];
        uint32_t input = find_input(names, name);
        if (input == NO_NET) {
            note_other_column(header, name);
        } else {
            if (names->named_by[input] == names->headers)
                error_set(&header->complaint, PRN_INVALID, "the header names input '%s' twice",
                          name);
            names->named_by[input] = names->headers;
            header->inputs++;
        }
        if (!ARRAY_PUSH(&header->columns, input))
            return false;
    }
    check_for_omissions(header, names);
    return true;
}

bool header_read(struct header *header, struct input_names *names, struct cells *cells,
                 const char *line)
{
    header->delimiter = cells_delimiter(line);
    if (!cells_split(cells, line, header->delimiter))
        return false;
    while (cells->list.count && !*cells->list.items[cells->list.count - 1])
        cells->list.count--;
    if (!name_columns(header, names, cells))
        return false;
    /* It may mix its delimiters. */
    return !header->complaint.status ||
           (cells_split_words(cells, line) && name_columns(header, names, cells));
}

bool header_assume(struct header *header, const struct netlist *netlist, bool with_clock)
{
    header->columns.count = 0;
    for (uint32_t input = 0; input < netlist->inputs.count; input++)
        if ((with_clock || netlist->inputs.items[input] != netlist->clock) &&
            !ARRAY_PUSH(&header->columns, input))
            return false;
    header->inputs = header->columns.count;
    header->counter = SIZE_MAX;
    *header->other = '\0';
    return true;
}
