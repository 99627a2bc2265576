/* Flat BLIF, the Berkeley Logic Interchange Format, as Yosys and ABC write it. */
#include "formats/netlist.h"

#include <stdlib.h>
#include <string.h>

#define THROUGH_YOSYS "convert the file with `yosys -p 'read_blif FILE; " YOSYS_STEPS "'`"

struct blif {
    struct netlist *netlist;
    struct text *text;
    char *rest; /* of the current line */
    bool has_model, has_latches, has_cells;
    bool in_dont_cares;         /* after .exdc */
    const char *declared_clock; /* by .clock */
    struct {
        const char *name;
        bool rising;
        unsigned line;
    } clock;
    /* The .names whose rows are being read. */
    struct {
        uint32_t net; /* NO_NET if there is none */
        unsigned line;
        char polarity; /* the rows' output digit, or 0 before the first */
        uint64_t table;
        ARRAY(struct pin) pins, literals, terms;
    } cover;
};

/* The next word of a statement, which a backslash continues on the next line. */
static char *next_word(struct blif *blif)
{
    char *word = text_word(&blif->rest, TEXT_BLANKS);
    while (word && !*blif->rest && word[strlen(word) - 1] == '\\') {
        word[strlen(word) - 1] = '\0';
        char *line = text_line(blif->text);
        blif->rest = line ? line : blif->rest;
        if (*word)
            break;
        word = text_word(&blif->rest, TEXT_BLANKS);
    }
    return word;
}

/* Reads all of the statement, and returns how many words it had. Keeps only the first `most`. */
static size_t read_words(struct blif *blif, char **words, size_t most)
{
    size_t count = 0;
    for (char *word; (word = next_word(blif)); count++)
        if (count < most)
            words[count] = word;
    return count;
}

/* ---- Covers. A narrow one becomes a table, and a wide one a sum of products. ---- */

static void begin_cover(struct blif *blif)
{
    blif->cover.line = blif->text->line;
    blif->cover.polarity = 0;
    blif->cover.table = 0;
    blif->cover.pins.count = blif->cover.terms.count = 0;
    for (char *name; (name = next_word(blif));) {
        struct pin pin = {netlist_net(blif->netlist, name), 1};
        if (!ARRAY_PUSH(&blif->cover.pins, pin))
            text_out_of_memory(blif->text);
    }
    if (blif->cover.pins.count == 0)
        text_refuse(blif->text, ".names has no nets; is the line cut off?");
    else
        blif->cover.net = blif->cover.pins.items[--blif->cover.pins.count].net;
}

static uint64_t table_of_cube(const char *cube)
{
    static const uint64_t WHERE_ONE[TABLE_INPUTS] = {
        0xaaaaaaaaaaaaaaaaU, 0xccccccccccccccccU, 0xf0f0f0f0f0f0f0f0U,
        0xff00ff00ff00ff00U, 0xffff0000ffff0000U, 0xffffffff00000000U,
    };
    uint64_t table = UINT64_MAX;
    for (size_t i = 0; i < TABLE_INPUTS && cube[i]; i++)
        if (cube[i] != '-')
            table &= cube[i] == '1' ? WHERE_ONE[i] : ~WHERE_ONE[i];
    return table;
}

static void add_product(struct blif *blif, const char *cube)
{
    blif->cover.literals.count = 0;
    for (size_t i = 0; cube[i]; i++) {
        struct pin literal = {blif->cover.pins.items[i].net, cube[i] == '1' ? 1 : -1};
        if (cube[i] != '-' && !ARRAY_PUSH(&blif->cover.literals, literal))
            text_out_of_memory(blif->text);
    }
    struct pin term = {netlist_net(blif->netlist, NULL), 1};
    netlist_gate(blif->netlist, term.net, AND, blif->cover.literals.items,
                 blif->cover.literals.count);
    if (!ARRAY_PUSH(&blif->cover.terms, term))
        text_out_of_memory(blif->text);
}

static void read_row(struct blif *blif, const char *first)
{
    size_t inputs = blif->cover.pins.count;
    const char *cube = inputs ? first : "";
    const char *output = inputs ? next_word(blif) : first;
    if (blif->cover.net == NO_NET) {
        text_refuse(blif->text, "expected a command such as .names, not '%s'", first);
    } else if (strlen(cube) != inputs || strspn(cube, "01-") != inputs || !output ||
               !strchr("01", output[0]) || output[1] || next_word(blif)) {
        text_refuse(blif->text, "a row of this .names needs %zu of 0, 1 or -, and then 0 or 1%s",
                    inputs,
                    blif->text->position >= blif->text->size ? "; is the file cut off?" : "");
    } else if (blif->cover.polarity && blif->cover.polarity != *output) {
        text_refuse(blif->text, "the rows of one .names must all end in 1, or all in 0");
    } else {
        blif->cover.polarity = *output;
        if (inputs <= TABLE_INPUTS)
            blif->cover.table |= table_of_cube(cube);
        else
            add_product(blif, cube);
    }
}

static void end_cover(struct blif *blif)
{
    if (blif->cover.net == NO_NET)
        return;
    unsigned line = blif->text->line;
    blif->text->line = blif->cover.line;
    bool inverted = blif->cover.polarity == '0';
    if (blif->cover.pins.count <= TABLE_INPUTS)
        netlist_table(blif->netlist, blif->cover.net,
                      inverted ? ~blif->cover.table : blif->cover.table, blif->cover.pins.items,
                      blif->cover.pins.count);
    else
        netlist_gate(blif->netlist, blif->cover.net, inverted ? NOR : OR, blif->cover.terms.items,
                     blif->cover.terms.count);
    blif->text->line = line;
    blif->cover.net = NO_NET;
}

/* ---- Flip-flops ---- */

static void use_clock(struct blif *blif, const char *name, bool rising)
{
    if (!blif->clock.name) {
        blif->clock.name = name;
        blif->clock.rising = rising;
        blif->clock.line = blif->text->line;
    } else if (strcmp(name, blif->clock.name) != 0) {
        text_refuse(blif->text, "a second clock, '%s' after '%s'; only one is supported", name,
                    blif->clock.name);
    } else if (rising != blif->clock.rising) {
        text_refuse(blif->text, "both edges of clock '%s' are used; only one is supported", name);
    }
}

static void check_clock(const struct blif *blif)
{
    struct netlist *netlist = blif->netlist;
    const char *name =
        !blif->clock.name && blif->has_latches ? blif->declared_clock : blif->clock.name;
    netlist->clock = name ? netlist_find(netlist, name) : NO_NET;
    netlist->on_falling_edge = blif->clock.name && !blif->clock.rising;
    if (netlist->clock != NO_NET && netlist->nets.items[netlist->clock].driver != INPUT)
        text_refuse_at(blif->text, blif->clock.line,
                       "clock '%s' is not an input; gated and derived clocks are not supported",
                       name);
}

/* .latch DATA OUTPUT [TYPE CLOCK] [INITIAL] */
static void read_latch(struct blif *blif)
{
    char *words[5];
    blif->has_latches = true;
    size_t count = read_words(blif, words, COUNT_OF(words));
    const char *initial = count == 3 || count == 5 ? words[count - 1] : "0";
    if (count < 2 || count > 5 || !strchr("0123", initial[0]) || initial[1]) {
        text_refuse(blif->text, "expected .latch INPUT OUTPUT [TYPE CLOCK] [0, 1, 2 or 3]");
        return;
    }
    if (count >= 4 && strcasecmp(words[2], "re") != 0 && strcasecmp(words[2], "fe") != 0)
        text_refuse(blif->text,
                    "a latch of type '%s' is not supported, only re and fe; "
                    "if the clock does not open it, " THROUGH_YOSYS,
                    words[2]);
    else if (count >= 4 && strcasecmp(words[3], "NIL") != 0)
        use_clock(blif, words[3], strcasecmp(words[2], "re") == 0);
    uint32_t data = netlist_net(blif->netlist, words[0]);
    netlist_flip_flop(blif->netlist, netlist_net(blif->netlist, words[1]), data, *initial == '1');
}

/* Yosys writes a flip-flop with a reset or an enable as a .subckt such as $_SDFFE_PN0P_. */
struct cell {
    const char *prefix;
    const char *letters; /* what the rest of the name gives: three polarities and a reset Value */
    enum { NO_RESET, AT_ONCE, AT_EDGE, IF_ENABLED } reset;
};

static const struct cell CELLS[] = {
    {"$_DFF_", "C", NO_RESET},         {"$_DFFE_", "CE", NO_RESET}, {"$_DFF_", "CRV", AT_ONCE},
    {"$_DFFE_", "CRVE", AT_ONCE},      {"$_SDFF_", "CRV", AT_EDGE}, {"$_SDFFE_", "CRVE", AT_EDGE},
    {"$_SDFFCE_", "CRVE", IF_ENABLED},
};

struct instance {
    const struct cell *cell;
    const char *flags; /* one for each of the cell's letters */
    char *ports[5];    /* such as "D=net" */
    size_t port_count;
};

static bool find_cell(struct instance *instance, const char *name)
{
    for (instance->cell = CELLS; instance->cell < CELLS + COUNT_OF(CELLS); instance->cell++) {
        size_t length = strlen(instance->cell->prefix);
        if (strncmp(name, instance->cell->prefix, length) != 0)
            continue;
        instance->flags = name + length;
        length = strlen(instance->cell->letters);
        if (strspn(instance->flags, "PN01") == length && strcmp(instance->flags + length, "_") == 0)
            return true;
    }
    return false;
}

static bool is_high(const struct instance *instance, char letter)
{
    const char *letters = instance->cell->letters;
    return strchr("P1", instance->flags[strchr(letters, letter) - letters]) != NULL;
}

static const char *port(const struct blif *blif, const struct instance *instance, char letter)
{
    for (size_t i = 0; i < instance->port_count && i < COUNT_OF(instance->ports); i++)
        if (instance->ports[i][0] == letter && instance->ports[i][1] == '=')
            return instance->ports[i] + 2;
    text_refuse(blif->text, "the flip-flop has no port %c", letter);
    return "";
}

/* A multiplexer that gives `active` while the port is at its active level. */
static uint32_t choose(const struct blif *blif, const struct instance *instance, char letter,
                       uint32_t active, uint32_t otherwise)
{
    uint32_t select = netlist_net(blif->netlist, port(blif, instance, letter));
    const struct pin pins[] = {{otherwise, 1}, {active, 1}, {select, 1}};
    return netlist_table(blif->netlist, netlist_net(blif->netlist, NULL),
                         is_high(instance, letter) ? 0xca : 0xac, pins, COUNT_OF(pins));
}

static uint32_t with_reset(const struct blif *blif, const struct instance *instance, uint32_t net)
{
    uint32_t value = netlist_net(blif->netlist, NULL);
    netlist_table(blif->netlist, value, is_high(instance, 'V'), NULL, 0);
    return choose(blif, instance, 'R', value, net);
}

static void refuse_cell(const struct blif *blif, const char *name)
{
    if (text_is_one_of(name, "$assert $assume $cover $check $print $live $fair"))
        text_refuse(blif->text,
                    "cell '%s' is an assertion or a $display, not logic; in Yosys, run "
                    "`chformal -remove; delete t:$print` before async2sync and write_blif",
                    name);
    else if (name[0] == '$' && name[1] == '_')
        text_refuse(blif->text, "cell '%s' is not supported; " THROUGH_YOSYS, name);
    else if (name[0] == '$' && strncmp(name, "$paramod", 8) != 0)
        text_refuse(blif->text,
                    "cell '%s' is not supported: it is not made of gates yet; end the Yosys script "
                    "that wrote it with `" YOSYS_STEPS "`",
                    name);
    else
        text_refuse(blif->text,
                    "cell '%s' is not supported: the netlist must be flat. If the file defines the "
                    "cell, " THROUGH_YOSYS ". If a library does, use `berkeley-abc -c "
                    "'read_library LIBRARY; read_blif FILE; unmap; write_blif out.blif'`",
                    name);
}

static void read_subcircuit(struct blif *blif)
{
    struct netlist *netlist = blif->netlist;
    struct instance instance;
    const char *name = next_word(blif);
    if (!name || !find_cell(&instance, name)) {
        refuse_cell(blif, name ? name : "");
        return;
    }
    if (!blif->has_cells)
        text_warn(blif->text, 0,
                  "it gives no initial value for its $_DFF cells, so they start at 0; to keep the "
                  "design's, run `async2sync; dffunmap` in Yosys before write_blif");
    blif->has_cells = true;
    instance.port_count = read_words(blif, instance.ports, COUNT_OF(instance.ports));
    use_clock(blif, port(blif, &instance, 'C'), is_high(&instance, 'C'));
    uint32_t output = netlist_net(netlist, port(blif, &instance, 'Q'));
    uint32_t next = netlist_net(netlist, port(blif, &instance, 'D'));
    if (instance.cell->reset == IF_ENABLED)
        next = with_reset(blif, &instance, next);
    if (strchr(instance.cell->letters, 'E'))
        next = choose(blif, &instance, 'E', next, output);
    if (instance.cell->reset == AT_EDGE || instance.cell->reset == AT_ONCE)
        next = with_reset(blif, &instance, next);
    if (instance.cell->reset != AT_ONCE) {
        netlist_flip_flop(netlist, output, next, false);
        return;
    }
    uint32_t stored = netlist_flip_flop(netlist, netlist_net(netlist, NULL), next, false);
    netlist_gate(netlist, output, OR, &(struct pin){with_reset(blif, &instance, stored), 1}, 1);
}

/* ---- Commands ---- */

static void skip(struct blif *blif)
{
    read_words(blif, NULL, 0);
}

static void read_model(struct blif *blif)
{
    if (blif->has_model)
        text_refuse(blif->text, "a second .model: the netlist must be flat; " THROUGH_YOSYS);
    blif->has_model = true;
    skip(blif);
}

static void read_inputs(struct blif *blif)
{
    for (char *name; (name = next_word(blif));)
        netlist_input(blif->netlist, netlist_net(blif->netlist, name));
}

static void read_outputs(struct blif *blif)
{
    for (char *name; (name = next_word(blif));)
        netlist_output(blif->netlist, netlist_net(blif->netlist, name));
}

static void read_connection(struct blif *blif)
{
    char *names[2];
    if (read_words(blif, names, 2) != 2) {
        text_refuse(blif->text, "expected .conn FROM TO");
        return;
    }
    struct pin from = {netlist_net(blif->netlist, names[0]), 1};
    netlist_gate(blif->netlist, netlist_net(blif->netlist, names[1]), OR, &from, 1);
}

/* A latch that names its clock has the last word. */
static void read_clock(struct blif *blif)
{
    char *name;
    if (read_words(blif, &name, 1) == 1) {
        blif->declared_clock = name;
        blif->clock.line = blif->clock.name ? blif->clock.line : blif->text->line;
    }
}

/* The network that follows says where an optimiser may change the outputs. */
static void begin_dont_cares(struct blif *blif)
{
    blif->in_dont_cares = true;
}

static void read_command(struct blif *blif, const char *name)
{
    static const struct {
        const char *name;
        void (*read)(struct blif *blif);
    } COMMANDS[] = {
        {".names", begin_cover},      {".latch", read_latch},     {".model", read_model},
        {".inputs", read_inputs},     {".outputs", read_outputs}, {".conn", read_connection},
        {".subckt", read_subcircuit}, {".gate", read_subcircuit}, {".clock", read_clock},
        {".exdc", begin_dont_cares},
    };
    static const char ANNOTATIONS[] =
        ".end .attr .param .cname .area .delay .wire_load_slope .wire .input_arrival "
        ".default_input_arrival .output_required .default_output_required .input_drive "
        ".default_input_drive .output_load .default_output_load .max_input_load "
        ".default_max_input_load";
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (strcasecmp(name, COMMANDS[i].name) == 0) {
            COMMANDS[i].read(blif);
            return;
        }
    }
    if (!text_is_one_of(name, ANNOTATIONS))
        text_refuse(blif->text, "unknown or unsupported command '%s'", name);
    skip(blif);
}

/* BLIF does not require .end, but a whole file ends in a whole statement. */
static void accept_missing_end(struct blif *blif, bool is_abrupt)
{
    bool in_cover = blif->cover.net != NO_NET;
    if (in_cover ? !blif->cover.polarity : is_abrupt)
        text_refuse(blif->text,
                    "the netlist stops within a statement, without .end; it is cut off");
    text_warn(blif->text, blif->text->line,
              "the netlist stops without .end; check that it is not cut off");
    end_cover(blif);
}

/* Yosys and ABC sign their files, and always write .end. */
static bool promises_an_end(const char *text)
{
    size_t length = (size_t)(text_skip_comments(text) - text);
    return memmem(text, length, "Generated by Yosys", 18) ||
           memmem(text, length, "written by ABC", 14);
}

static bool ends_abruptly(const struct text *text)
{
    size_t end = text->size;
    while (end && strchr(TEXT_BLANKS "\n", text->bytes[end - 1]))
        end--;
    return !strchr(text->bytes + end, '\n') || (end && text->bytes[end - 1] == '\\');
}

void parse_blif(struct netlist *netlist)
{
    struct blif blif = {.netlist = netlist, .text = &netlist->text, .cover.net = NO_NET};
    bool needs_end = promises_an_end(blif.text->bytes), is_abrupt = ends_abruptly(blif.text);
    while (!netlist_failed(netlist) && (blif.rest = text_line(blif.text))) {
        const char *first = next_word(&blif);
        if (!first || (blif.in_dont_cares && !text_is_one_of(first, ".end .model"))) {
            skip(&blif);
        } else if (*first == '.') {
            end_cover(&blif);
            blif.in_dont_cares = false;
            netlist->is_complete = strcasecmp(first, ".end") == 0;
            read_command(&blif, first);
        } else {
            read_row(&blif, first);
        }
    }
    if (!netlist->is_complete && needs_end)
        text_refuse(blif.text,
                    "the netlist stops without .end, which its writer always gives; it is cut off");
    else if (!netlist->is_complete)
        accept_missing_end(&blif, is_abrupt && !blif.in_dont_cares);
    netlist_supply(netlist, "$true", true);
    netlist_supply(netlist, "$false", false);
    netlist_supply(netlist, "$undef", false);
    check_clock(&blif);
    free(blif.cover.pins.items);
    free(blif.cover.literals.items);
    free(blif.cover.terms.items);
}
