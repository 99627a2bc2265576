/* What is wrong with a net matters only if the net reaches an output. */
#include "formats/netlist.h"

#include <stdlib.h>

/* Walks back from the outputs. Returns an output that the clock reaches, or NO_NET. */
static uint32_t mark_live_nets(struct netlist *netlist, uint32_t *stack)
{
    struct net *nets = netlist->nets.items;
    uint32_t clocked = NO_NET;
    for (size_t i = 0; i < netlist->outputs.count; i++) {
        uint32_t output = netlist->outputs.items[i];
        size_t depth = 0;
        if (!nets[output].is_live)
            stack[depth++] = output;
        nets[output].is_live = true;
        while (depth) {
            uint32_t net = stack[--depth];
            if (net == netlist->clock)
                clocked = output;
            for (unsigned pin = 0; pin < nets[net].pin_count; pin++) {
                uint32_t source = netlist->pins.items[nets[net].first_pin + pin].net;
                if (!nets[source].is_live)
                    stack[depth++] = source;
                nets[source].is_live = true;
            }
        }
    }
    return clocked;
}

static void check_drivers(struct netlist *netlist)
{
    struct net first = {0};
    size_t count = 0;
    for (uint32_t i = 0; i < netlist->nets.count && !netlist_failed(netlist); i++) {
        const struct net *net = &netlist->nets.items[i];
        if (net->driver != UNDRIVEN)
            continue;
        if (net->is_live)
            text_refuse_at(
                &netlist->text, net->line,
                "net '%s' is undefined: an output depends on it, but nothing drives it%s",
                net->name, netlist->is_complete ? "" : ", or the file is cut off");
        if (count++ == 0)
            first = *net;
        netlist_table(netlist, i, 0, NULL, 0);
    }
    if (count == 1)
        text_warn(&netlist->text, first.line,
                  "nothing drives net '%s'; it reaches no output, and is held at 0", first.name);
    else if (count > 1)
        text_warn(&netlist->text, first.line,
                  "nothing drives net '%s' and %zu more; they reach no output, and are held at 0",
                  first.name, count - 1);
}

void netlist_check(struct netlist *netlist)
{
    const struct text *text = &netlist->text;
    if (netlist->nets.count == 0) {
        text_refuse_at(text, 0, "the netlist is empty");
        return;
    }
    if (netlist->outputs.count == 0)
        text_refuse(text, "the netlist ends without any output%s",
                    netlist->is_complete ? "" : "; is it cut off?");
    uint32_t *stack = calloc(netlist->nets.count, sizeof *stack);
    if (!stack) {
        text_out_of_memory(text);
        return;
    }
    uint32_t clocked = mark_live_nets(netlist, stack);
    free(stack);
    if (clocked != NO_NET)
        text_refuse_at(text, 0,
                       "clock '%s' reaches output '%s' as data, through logic or a level-sensitive "
                       "latch; a clock may only trigger flip-flops",
                       netlist->nets.items[netlist->clock].name, netlist->nets.items[clocked].name);
    check_drivers(netlist);
}
