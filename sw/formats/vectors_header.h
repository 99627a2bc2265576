/* Which input each column of a vectors file holds. */
#ifndef FORMATS_VECTORS_HEADER_H
#define FORMATS_VECTORS_HEADER_H

#include "formats/netlist.h"
#include "support/cells.h"
#include "support/error.h"

/* The inputs of a netlist, sorted by name whatever its letter case. */
struct input_names {
    const struct netlist *netlist;
    struct input_name *sorted;
    size_t *named_by; /* for each input, the last of the `headers` that named it */
    size_t headers;
};

struct header {
    ARRAY(uint32_t) columns; /* each one's place among the inputs, or NO_NET for another column */
    size_t inputs;           /* how many of them are inputs */
    char delimiter;
    size_t counter;         /* the column that numbers the cycles, or SIZE_MAX */
    bool counts_time;       /* that column may rise by any fixed step */
    char other[48];         /* the name of the first column that is neither, or nothing */
    struct error complaint; /* why the line is no header */
};

/* These return false when memory is out. */
bool input_names_sort(struct input_names *names, const struct netlist *netlist);
/* A header names each input once, but may leave out the clock. `cells` is scratch space. */
bool header_read(struct header *header, struct input_names *names, struct cells *cells,
                 const char *line);
/* The header of a file that has none: the inputs in order, with or without the clock. */
bool header_assume(struct header *header, const struct netlist *netlist, bool with_clock);

void input_names_free(struct input_names *names);

#endif
