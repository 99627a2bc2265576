#include "formats/netlist.h"

#include "support/error.h"

#include <stdlib.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { WIDEST_GATE = 63 };

bool netlist_failed(const struct netlist *netlist)
{
    return netlist->text.error->status != PRN_OK;
}

/* ---- Names ---- */

/* With the hash at hand, neither a collision nor growth has to fetch a name from memory. */
struct name_slot {
    uint32_t net;
    uint32_t hash;
};

static uint32_t hash_of(const char *name)
{
    return (uint32_t)XXH3_64bits(name, strlen(name));
}

uint32_t netlist_find(const struct netlist *netlist, const char *name)
{
    if (!netlist->slots)
        return NO_NET;
    uint32_t hash = hash_of(name);
    for (size_t at = hash;; at++) {
        struct name_slot slot = netlist->slots[at & (netlist->slot_count - 1)];
        if (slot.net == NO_NET ||
            (slot.hash == hash && strcmp(netlist->nets.items[slot.net].name, name) == 0))
            return slot.net;
    }
}

static void insert(struct name_slot *slots, size_t count, struct name_slot slot)
{
    size_t at = slot.hash;
    while (slots[at & (count - 1)].net != NO_NET)
        at++;
    slots[at & (count - 1)] = slot;
}

static bool make_room_for_a_name(struct netlist *netlist)
{
    if (2 * netlist->nets.count < netlist->slot_count)
        return true;
    size_t count = netlist->slots ? 2 * netlist->slot_count : 256;
    struct name_slot *slots = malloc(count * sizeof *slots);
    if (!slots)
        return false;
    memset(slots, 0xff, count * sizeof *slots);
    for (size_t at = 0; netlist->slots && at < netlist->slot_count; at++)
        if (netlist->slots[at].net != NO_NET)
            insert(slots, count, netlist->slots[at]);
    free(netlist->slots);
    netlist->slots = slots;
    netlist->slot_count = count;
    return true;
}

uint32_t netlist_net(struct netlist *netlist, const char *name)
{
    uint32_t net = name ? netlist_find(netlist, name) : NO_NET;
    if (net != NO_NET || netlist_failed(netlist))
        return net;
    struct net fresh = {.name = name, .line = netlist->text.line};
    net = (uint32_t)netlist->nets.count;
    if (net == NETLIST_MAX_NETS)
        text_refuse(&netlist->text, "more gates than the limit of %u", NETLIST_MAX_NETS);
    else if (!make_room_for_a_name(netlist) || !ARRAY_PUSH(&netlist->nets, fresh))
        text_out_of_memory(&netlist->text);
    else if (name)
        insert(netlist->slots, netlist->slot_count, (struct name_slot){net, hash_of(name)});
    return net;
}

/* ---- Drivers ---- */

static uint32_t drive(struct netlist *netlist, uint32_t net, struct net driver,
                      const struct pin *pins, size_t count)
{
    if (netlist_failed(netlist))
        return net;
    struct net *driven = &netlist->nets.items[net];
    if (driven->driver != UNDRIVEN)
        text_refuse(&netlist->text, "net '%s' is driven twice, first on line %u", driven->name,
                    driven->line);
    if (netlist->pins.count + count > NETLIST_MAX_PINS)
        text_refuse(&netlist->text, "more gate inputs than the limit of %u", NETLIST_MAX_PINS);
    driver.name = driven->name;
    driver.line = netlist->text.line;
    driver.first_pin = (uint32_t)netlist->pins.count;
    driver.pin_count = (uint8_t)count;
    *driven = driver;
    for (size_t i = 0; i < count; i++)
        if (!ARRAY_PUSH(&netlist->pins, pins[i]))
            text_out_of_memory(&netlist->text);
    return net;
}

uint32_t netlist_input(struct netlist *netlist, uint32_t net)
{
    if (!ARRAY_PUSH(&netlist->inputs, net))
        text_out_of_memory(&netlist->text);
    return drive(netlist, net, (struct net){.driver = INPUT}, NULL, 0);
}

void netlist_output(struct netlist *netlist, uint32_t net)
{
    if (!ARRAY_PUSH(&netlist->outputs, net))
        text_out_of_memory(&netlist->text);
}

uint32_t netlist_flip_flop(struct netlist *netlist, uint32_t net, uint32_t data, bool initial)
{
    struct net driver = {.driver = FLIP_FLOP, .table = 0x2, .initial = initial};
    return drive(netlist, net, driver, &(struct pin){data, 1}, 1);
}

static uint32_t counting_gate(struct netlist *netlist, uint32_t net, enum operation operation,
                              const struct pin *pins, size_t count)
{
    const uint64_t tables[] = {
        [AND] = UINT64_C(1) << count,
        [OR] = ~UINT64_C(1),
        [XOR] = 0xaaaaaaaaaaaaaaaaU,
    };
    uint64_t table = operation < NAND ? tables[operation] : ~tables[operation - NAND];
    return drive(netlist, net, (struct net){.driver = GATE, .table = table}, pins, count);
}

uint32_t netlist_gate(struct netlist *netlist, uint32_t net, enum operation operation,
                      struct pin *pins, size_t count)
{
    while (count > WIDEST_GATE) {
        size_t parts = 0;
        for (size_t first = 0; first < count; first += WIDEST_GATE) {
            size_t width = count - first < WIDEST_GATE ? count - first : WIDEST_GATE;
            uint32_t part = netlist_net(netlist, NULL);
            counting_gate(netlist, part, operation % NAND, pins + first, width);
            pins[parts++] = (struct pin){part, 1};
        }
        count = parts;
    }
    return counting_gate(netlist, net, operation, pins, count);
}

uint32_t netlist_table(struct netlist *netlist, uint32_t net, uint64_t table,
                       const struct pin *pins, size_t count)
{
    struct pin weighted[TABLE_INPUTS] = {0};
    for (size_t i = 0; i < count; i++)
        weighted[i] = (struct pin){pins[i].net, (int8_t)(1 << i)};
    return drive(netlist, net, (struct net){.driver = GATE, .table = table}, weighted, count);
}

void netlist_supply(struct netlist *netlist, const char *name, bool value)
{
    for (uint32_t i = 0; i < netlist->nets.count && !netlist_failed(netlist); i++) {
        const struct net *net = &netlist->nets.items[i];
        if (net->driver == UNDRIVEN && strcasecmp(net->name, name) == 0)
            netlist_table(netlist, i, value, NULL, 0);
    }
}

/* ---- The whole ---- */

/* BLIF opens with a command such as .model, whereas `.net = NOT(a)` is .bench. */
static bool is_blif(const char *text)
{
    text = text_skip_comments(text);
    return *text == '.' && text[strcspn(text, "=\n")] != '=';
}

int netlist_parse(struct netlist *netlist)
{
    netlist->clock = NO_NET;
    netlist_refuse_foreign(&netlist->text);
    if (is_blif(netlist->text.bytes))
        parse_blif(netlist);
    else
        parse_bench(netlist);
    if (!netlist_failed(netlist))
        netlist_check(netlist);
    if (!netlist_failed(netlist))
        netlist_sort(netlist);
    return netlist->text.error->status;
}

void netlist_free(struct netlist *netlist)
{
    text_free(&netlist->text);
    free(netlist->nets.items);
    free(netlist->pins.items);
    free(netlist->inputs.items);
    free(netlist->outputs.items);
    free(netlist->order);
    free(netlist->slots);
    *netlist = (struct netlist){0};
}
