#include "engine/links.h"

#include "support/array.h"

#include <stdlib.h>

bool links_add(struct links *links, struct link link)
{
    return ARRAY_PUSH(links, link);
}

static int compare_links(const void *left, const void *right)
{
    const struct link *a = left;
    const struct link *b = right;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    if (a->to != b->to)
        return a->to < b->to ? -1 : 1;
    return (a->lookahead > b->lookahead) - (a->lookahead < b->lookahead);
}

/* Most models declare links in the order of their senders, and qsort() would copy them all. */
static void sort_links(struct link *items, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        if (items[i].from < items[i - 1].from) {
            qsort(items, count, sizeof *items, compare_links);
            return;
        }
    }
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && items[end].from == items[first].from)
            end++;
        qsort(items + first, end - first, sizeof *items, compare_links);
    }
}

bool links_seal(struct links *links, uint32_t lps, uint32_t least, uint32_t most)
{
    if (!links->declared)
        return true;
    links->first = calloc((size_t)lps + 1, sizeof *links->first);
    if (!links->first)
        return false;

    /* Of a link that is declared twice, the smaller lookahead holds. */
    struct link *items = links->items;
    sort_links(items, links->count);
    size_t kept = 0;
    for (size_t i = 0; i < links->count; i++) {
        if (kept && items[kept - 1].from == items[i].from && items[kept - 1].to == items[i].to)
            continue;
        links->has_loops |= items[i].from == items[i].to;
        links->first[items[i].from + 1]++;
        items[kept++] = items[i];
    }
    links->count = kept;
    for (uint32_t lp = least; lp <= most; lp++)
        links->first[lp + 1] += links->first[lp];
    return true;
}

void links_free(struct links *links)
{
    free(links->items);
    free(links->first);
}
