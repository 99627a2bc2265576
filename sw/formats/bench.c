/* The ISCAS .bench format, with what ABC adds to it: vdd, gnd, LUT and DFFRSE. Benchmarks of
 * logic locking add MUX. */
#include "formats/netlist.h"

#include <stdlib.h>
#include <string.h>

enum { WIDEST_LUT = 16, WORD_DIGITS = 16 };

struct bench {
    struct netlist *netlist;
    const struct text *text;
    ARRAY(struct pin) pins; /* those of the current line */
    bool has_mux;
};

static bool is_word(const char *word, const char *keyword)
{
    return strcasecmp(word, keyword) == 0;
}

/* The last `wanted` outside parentheses, which a name may hold; NULL if there is none. */
static char *last_outside_parentheses(char *words, char wanted)
{
    char *found = NULL;
    for (long depth = 0; *words; words++) {
        depth += (*words == '(') - (*words == ')');
        if (*words == wanted && depth == 0)
            found = words;
    }
    return found;
}

static uint32_t named_net(const struct bench *bench, char *name)
{
    name = text_trim(name);
    if (!*name)
        text_refuse(bench->text, "a net's name is missing");
    else if (name[strcspn(name, TEXT_BLANKS ",")])
        text_refuse(bench->text, "expected one net's name, not '%s'", name);
    return netlist_net(bench->netlist, name);
}

/* Reads the pins of `HEAD(a, b)`, and returns HEAD. */
static char *read_call(struct bench *bench, char *call)
{
    bench->pins.count = 0;
    char *rest = strchr(call, '(');
    if (!rest)
        return text_trim(call);
    char *close = last_outside_parentheses(rest, ')');
    if (!close || (close[1] && strcmp(close + 1, ";") != 0)) {
        text_refuse(bench->text, close ? "unexpected text after the closing parenthesis"
                                       : "a closing parenthesis is missing; is the line cut off?");
        return call;
    }
    *rest++ = *close = '\0';
    for (char *name; !netlist_failed(bench->netlist) && (name = strsep(&rest, ","));) {
        struct pin pin = {named_net(bench, name), 1};
        if (!ARRAY_PUSH(&bench->pins, pin))
            text_out_of_memory(bench->text);
    }
    return text_trim(call);
}

static bool has_pins(const struct bench *bench, const char *gate, size_t least, size_t most)
{
    size_t count = bench->pins.count;
    if (count == 0 && least > 0)
        text_refuse(bench->text, "%s has no inputs; is the line cut off?", gate);
    else if (count < least || count > most)
        text_refuse(bench->text, "%s takes %s%zu input%s, not %zu", gate,
                    least == most ? "" : "at most ", most, most == 1 ? "" : "s", count);
    return !netlist_failed(bench->netlist);
}

/* Takes the lowest 64 bits off a hexadecimal number. */
static uint64_t pop_word(char *digits, size_t *length)
{
    *length -= *length < WORD_DIGITS ? *length : WORD_DIGITS;
    uint64_t word = strtoull(digits + *length, NULL, 16);
    digits[*length] = '\0';
    return word;
}

/* A table for each 64 bits of the LUT, of which its upper inputs select one. */
static void read_wide_lut(struct bench *bench, uint32_t net, char *digits, size_t length)
{
    struct netlist *netlist = bench->netlist;
    struct pin terms[1 << (WIDEST_LUT - TABLE_INPUTS)];
    size_t count = 0;
    for (; length; count++) {
        uint32_t part = netlist_table(netlist, netlist_net(netlist, NULL),
                                      pop_word(digits, &length), bench->pins.items, TABLE_INPUTS);
        struct pin factors[WIDEST_LUT] = {{part, 1}};
        size_t selectors = bench->pins.count - TABLE_INPUTS;
        for (size_t i = 0; i < selectors; i++)
            factors[1 + i] =
                (struct pin){bench->pins.items[TABLE_INPUTS + i].net, count >> i & 1 ? 1 : -1};
        uint32_t term = netlist_net(netlist, NULL);
        terms[count] = (struct pin){netlist_gate(netlist, term, AND, factors, 1 + selectors), 1};
    }
    netlist_gate(netlist, net, OR, terms, count);
}

static void read_lut(struct bench *bench, uint32_t net, char *table)
{
    size_t length = strlen(table);
    if (length < 3 || strncasecmp(table, "0x", 2) != 0 ||
        strspn(table + 2, "0123456789abcdefABCDEF") != length - 2) {
        text_refuse(bench->text, "a LUT needs a hexadecimal table such as 0x8, not '%s'", table);
        return;
    }
    if (!has_pins(bench, "LUT", 1, WIDEST_LUT))
        return;
    char *digits = table + 2 + strspn(table + 2, "0");
    length = strlen(digits);
    if (length > ((1U << bench->pins.count) + 3) / 4)
        text_refuse(bench->text, "the LUT's table is too long for %zu inputs", bench->pins.count);
    else if (bench->pins.count > TABLE_INPUTS)
        read_wide_lut(bench, net, digits, length);
    else
        netlist_table(bench->netlist, net, pop_word(digits, &length), bench->pins.items,
                      bench->pins.count);
}

/* ABC writes a plain flip-flop as one whose four controls are tied to gnd. */
static void read_dffrse(const struct bench *bench, uint32_t net)
{
    if (!has_pins(bench, "DFFRSE", 5, 5))
        return;
    for (size_t i = 1; i < 5; i++)
        if (!is_word(bench->netlist->nets.items[bench->pins.items[i].net].name, "gnd"))
            text_refuse(bench->text, "DFFRSE is read only with its last four inputs at gnd");
    netlist_flip_flop(bench->netlist, net, bench->pins.items[0].net, false);
}

static void read_mux(struct bench *bench, uint32_t net)
{
    if (!has_pins(bench, "MUX", 3, 3))
        return;
    if (!bench->has_mux)
        text_warn(&bench->netlist->text, bench->text->line,
                  "MUX(select, a, b) is read as a when select is 0, as benchmarks of logic locking "
                  "mean it; ABC reads it as b");
    bench->has_mux = true;
    netlist_table(bench->netlist, net, 0xe4, bench->pins.items, 3);
}

static void read_gate(struct bench *bench, uint32_t net, char *gate)
{
    static const struct {
        const char *name;
        enum operation operation;
        size_t least, most;
    } GATES[] = {
        {"AND", AND, 1, SIZE_MAX}, {"NAND", NAND, 1, SIZE_MAX}, {"OR", OR, 1, SIZE_MAX},
        {"NOR", NOR, 1, SIZE_MAX}, {"XOR", XOR, 1, SIZE_MAX},   {"XNOR", XNOR, 1, SIZE_MAX},
        {"NOT", NOR, 1, 1},        {"INV", NOR, 1, 1},          {"BUF", OR, 1, 1},
        {"BUFF", OR, 1, 1},        {"VDD", AND, 0, 0},          {"GND", OR, 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(GATES); i++) {
        if (!is_word(gate, GATES[i].name))
            continue;
        if (has_pins(bench, gate, GATES[i].least, GATES[i].most))
            netlist_gate(bench->netlist, net, GATES[i].operation, bench->pins.items,
                         bench->pins.count);
        return;
    }
    if (is_word(gate, "DFF")) {
        if (has_pins(bench, gate, 1, 1))
            netlist_flip_flop(bench->netlist, net, bench->pins.items[0].net, false);
    } else if (is_word(gate, "DFFRSE")) {
        read_dffrse(bench, net);
    } else if (is_word(gate, "MUX")) {
        read_mux(bench, net);
    } else if (strncasecmp(gate, "LUT", 3) == 0) {
        read_lut(bench, net, text_trim(gate + 3));
    } else if (bench->pins.count == 0) {
        text_refuse(bench->text, "expected a gate and its inputs, not '%s'; is the line cut off?",
                    gate);
    } else {
        text_refuse(bench->text,
                    "unknown gate '%s'; the gates are AND, NAND, OR, NOR, XOR, XNOR, NOT, BUF, "
                    "MUX, DFF, LUT, vdd and gnd",
                    gate);
    }
}

static void read_line(struct bench *bench, char *line)
{
    char *equals = last_outside_parentheses(line, '=');
    if (equals) {
        *equals = '\0';
        uint32_t net = named_net(bench, line);
        read_gate(bench, net, read_call(bench, equals + 1));
        return;
    }
    char *keyword = read_call(bench, line);
    bool is_input = is_word(keyword, "INPUT");
    if (bench->pins.count == 0 || !(is_input || is_word(keyword, "OUTPUT")))
        text_refuse(bench->text, "expected INPUT(net), OUTPUT(net) or net = GATE(nets), not '%s'%s",
                    keyword, bench->pins.count ? "" : "; is the line cut off?");
    for (size_t i = 0; i < bench->pins.count; i++) {
        if (is_input)
            netlist_input(bench->netlist, bench->pins.items[i].net);
        else
            netlist_output(bench->netlist, bench->pins.items[i].net);
    }
}

void parse_bench(struct netlist *netlist)
{
    struct bench bench = {.netlist = netlist, .text = &netlist->text};
    for (char *line; !netlist_failed(netlist) && (line = text_line(&netlist->text));) {
        if (netlist->nets.count == 0 && !strpbrk(line, "(="))
            text_refuse(bench.text,
                        "'%.40s' starts neither a .bench nor a BLIF netlist, or it is cut off",
                        line);
        read_line(&bench, line);
    }
    netlist_supply(netlist, "vdd", true);
    netlist_supply(netlist, "gnd", false);
    free(bench.pins.items);
}
