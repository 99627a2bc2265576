/* A synchronous circuit with one clock, read from an ISCAS .bench file or from flat BLIF. */
#ifndef FORMATS_NETLIST_H
#define FORMATS_NETLIST_H

#include "support/array.h"
#include "support/text.h"

#define NETLIST_MAX_NETS (1U << 24)
#define NETLIST_MAX_PINS (1U << 27)
#define NO_NET UINT32_MAX

enum { TABLE_INPUTS = 6 };

/* Every gate is a 64-bit table, indexed by the sum of what its pins add. A gate such as AND counts
 * its ones, with weights of 1, and a truth table has weights of 1, 2, 4 and so on. */
struct pin {
    uint32_t net;
    int8_t weight; /* added while the net is 1; if negative, its opposite is added while it is 0 */
};

/* A net together with what drives it. */
struct net {
    const char *name; /* NULL for a net inside a wide gate */
    uint64_t table;
    uint32_t first_pin;
    unsigned line; /* where it is driven, or until then where it is first used */
    enum { UNDRIVEN, INPUT, FLIP_FLOP, GATE } driver;
    uint8_t pin_count;
    bool initial; /* of a flip-flop */
    bool is_live; /* it reaches an output, if only through flip-flops */
};

struct netlist {
    struct text text; /* which holds the names */
    ARRAY(struct net) nets;
    ARRAY(struct pin) pins;
    ARRAY(uint32_t) inputs, outputs;
    uint32_t clock;          /* the input that a BLIF file names as the clock, or NO_NET */
    bool on_falling_edge;    /* of that clock */
    bool is_complete;        /* the file marks its end, so it is not cut off */
    uint32_t *order;         /* all nets, each gate after the nets on its pins */
    struct name_slot *slots; /* a hash table of the names, never more than half full */
    size_t slot_count;
};

/* What turns any design that Yosys has read into BLIF for this reader. */
#define YOSYS_STEPS                                                                                \
    "synth -flatten -auto-top; chformal -remove; delete t:$print; async2sync; dffunmap; "          \
    "write_blif out.blif"

/* Reads the netlist in `netlist->text`, and leaves warnings there; the rest starts as zeros.
 * Returns a status. */
int netlist_parse(struct netlist *netlist);
void netlist_free(struct netlist *netlist);
/* NO_NET if no net has the name. */
uint32_t netlist_find(const struct netlist *netlist, const char *name);

/* ---- For the parsers. After an error these do nothing, so a parser checks once a line. ---- */

enum operation { AND, OR, XOR, NAND, NOR, XNOR };

void parse_bench(struct netlist *netlist);
void parse_blif(struct netlist *netlist);
/* Refuses a text in another format, with a way to convert it. */
void netlist_refuse_foreign(const struct text *text);
/* Refuses a netlist whose outputs depend on an undriven net or on the clock's level. */
void netlist_check(struct netlist *netlist);
/* Fills `order`, or refuses a loop. */
void netlist_sort(struct netlist *netlist);

bool netlist_failed(const struct netlist *netlist);
/* Finds or makes the net of this name, or for NULL makes a new one. */
uint32_t netlist_net(struct netlist *netlist, const char *name);

/* Each of these drives `net` and returns it. */
uint32_t netlist_input(struct netlist *netlist, uint32_t net);
uint32_t netlist_flip_flop(struct netlist *netlist, uint32_t net, uint32_t data, bool initial);
/* Takes any number of pins, with weights of 1 or -1, and may overwrite them. */
uint32_t netlist_gate(struct netlist *netlist, uint32_t net, enum operation operation,
                      struct pin *pins, size_t count);
/* Takes up to TABLE_INPUTS pins, and sets their weights. The first is the index's lowest bit. */
uint32_t netlist_table(struct netlist *netlist, uint32_t net, uint64_t table,
                       const struct pin *pins, size_t count);

/* Drives the net of this name with a constant, if it is used and nothing else drives it. */
void netlist_supply(struct netlist *netlist, const char *name, bool value);

void netlist_output(struct netlist *netlist, uint32_t net);

#endif
