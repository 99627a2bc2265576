#include "traffic.h"

#include "support/array.h"
#include "support/random.h"

unsigned traffic_below(struct traffic *traffic, unsigned limit)
{
    return (unsigned)(random_next(&traffic->random) % limit);
}

static bool one_in(struct traffic *traffic, unsigned times)
{
    return traffic_below(traffic, times) == 0;
}

static uint32_t any_word(struct traffic *traffic)
{
    return (uint32_t)random_next(&traffic->random);
}

/* Few enough values to tie, from around the sign bits and the error flag. */
static uint32_t telling_word(struct traffic *traffic)
{
    static const uint32_t corners[] = {0, 0, 0, 1, 2, 0x7fffffff, 0x80000000, 0xffffffff};
    return one_in(traffic, 4) ? any_word(traffic)
                              : corners[traffic_below(traffic, COUNT_OF(corners))];
}

static struct request read_of(unsigned address)
{
    return (struct request){.valid = true, .address = (uint8_t)address};
}

static struct request write_of(unsigned address, uint32_t data)
{
    return (struct request){true, true, (uint8_t)address, data};
}

static unsigned vector_word(struct traffic *traffic)
{
    return traffic_below(traffic, traffic->config->components * PRN_COMPONENT_WORDS);
}

/* The first few words get most of the traffic, so that they are rewritten between locks. */
static unsigned host_word(struct traffic *traffic)
{
    return traffic_below(traffic, one_in(traffic, 2) ? 3 : 64);
}

/* An error flag covers a whole result, so most tags go without. */
static struct request input_request(struct traffic *traffic)
{
    unsigned word = vector_word(traffic);
    unsigned flag = traffic->config->tag_bits - 1;
    uint32_t data = telling_word(traffic);
    if (word % PRN_COMPONENT_WORDS == (flag < 32 ? PRN_WORD_TAG_LOW : PRN_WORD_TAG_HIGH) &&
        !one_in(traffic, 4 * traffic->config->ports))
        data &= ~(1U << flag % 32);
    return write_of(PRN_AP_INPUT + word, data);
}

static struct request ap_control_request(struct traffic *traffic)
{
    switch (traffic_below(traffic, 6)) {
    case 0:
        return write_of(PRN_AP_UNLOCK, any_word(traffic));
    case 1:
        return write_of(PRN_AP_WAKE,
                        one_in(traffic, 4) ? any_word(traffic) : 1U << traffic_below(traffic, 16));
    case 2:
        return write_of(PRN_AP_TIMER,
                        one_in(traffic, 8) ? telling_word(traffic) : traffic_below(traffic, 40));
    case 3:
        return write_of(PRN_AP_PUBLISH, any_word(traffic));
    case 4:
        return read_of(one_in(traffic, 2) ? PRN_AP_LOCK : PRN_AP_WAIT);
    default:
        return read_of(traffic_below(traffic, PRN_AP_WIDTHS + 1));
    }
}

static struct request port_request(struct traffic *traffic, struct twin *twin, enum twin_bus bus,
                                   unsigned port)
{
    if (twin_read(twin, bus, port, PRN_AP_STATUS) & PRN_STATUS_STALE && one_in(traffic, 4)) {
        uint32_t program = twin_read(twin, bus, port, PRN_AP_PROGRAM);
        return write_of(PRN_AP_JOIN, PRN_FIELD(program, PRN_PROGRAM_NUMBER));
    }
    unsigned choice = traffic_below(traffic, 16);
    if (choice < 4)
        return input_request(traffic);
    if (choice < 6)
        return write_of(PRN_AP_SUBMIT, any_word(traffic));
    if (choice < 9)
        return read_of(PRN_AP_OUTPUT + vector_word(traffic));
    if (choice < 10)
        return read_of(PRN_AP_STATUS);
    if (choice < 11)
        return read_of(PRN_AP_FIFO);
    if (choice < 12)
        return write_of(PRN_AP_HOST + host_word(traffic), any_word(traffic));
    return ap_control_request(traffic);
}

/* Any counts will do, since the counters are so narrow that their sum is often zero. */
static struct request unit_request(struct traffic *traffic, struct twin *twin, unsigned port)
{
    uint32_t report =
        (any_word(traffic) & ~PRN_REPORT_DEPTH) | (telling_word(traffic) & PRN_REPORT_DEPTH);
    switch (traffic_below(traffic, 16)) {
    case 0:
        return write_of(PRN_UNIT_TIME_HIGH, telling_word(traffic));
    case 1:
        return write_of(PRN_UNIT_TIME_LOW, telling_word(traffic));
    case 2:
        return write_of(one_in(traffic, 4) ? PRN_UNIT_CLOCK_KEEP : PRN_UNIT_CLOCK, report);
    case 3:
    case 4:
        return write_of(PRN_UNIT_SENT, report);
    case 5:
        return write_of(one_in(traffic, 2) ? PRN_UNIT_HOLD : PRN_UNIT_COUNT, report);
    case 6:
        return read_of(PRN_UNIT_COLOUR);
    case 7:
        return read_of(PRN_AP_LOCK);
    case 8:
    case 9:
        return read_of(PRN_UNIT_COUNT + traffic_below(traffic, 1 + PRN_COMPONENT_WORDS));
    case 10:
    case 11:
        return read_of(PRN_AP_OUTPUT + vector_word(traffic));
    default:
        break;
    }
    /* A word that the host writes over the unit's hides that for the rest of the program. */
    struct request request = port_request(traffic, twin, TWIN_HOST, port);
    unsigned component = (uint8_t)(request.address - PRN_AP_INPUT) / PRN_COMPONENT_WORDS;
    request.valid = component >= PRN_UNIT_COMPONENTS || one_in(traffic, 64);
    return request;
}

static struct request host_request(struct traffic *traffic, struct twin *twin, unsigned port)
{
    /* An entry that filled the FIFO without ending would stop it for good. */
    bool must_end =
        PRN_FIELD(twin_read(twin, TWIN_HOST, port, PRN_HOST_STATUS), PRN_HOST_ROOM) == 1;
    switch (traffic_below(traffic, 6)) {
    case 0:
        return write_of(must_end || one_in(traffic, 2) ? PRN_HOST_PUSH_LAST : PRN_HOST_PUSH,
                        any_word(traffic));
    case 1:
        return read_of(PRN_HOST_STATUS);
    case 2:
        return read_of(PRN_HOST_LOCK);
    default:
        return read_of(PRN_HOST_WORDS + host_word(traffic));
    }
}

static struct request master_request(struct traffic *traffic)
{
    unsigned ports = traffic->config->ports;
    unsigned word = traffic_below(traffic, one_in(traffic, 8) ? 32 : (ports + 31) / 32);
    unsigned choice = traffic_below(traffic, 64);
    if (choice < 1 && traffic->reprograms)
        return write_of(PRN_MASTER_PROGRAM,
                        (any_word(traffic) & ~PRN_PROGRAM_SIZE) |
                            traffic_below(traffic, traffic->config->components + 2));
    if (choice < 3 && traffic->config->count_bits && !one_in(traffic, 4))
        return write_of(PRN_MASTER_OPS, any_word(traffic) << 12 | PRN_OP_MIN << 4 | PRN_OP_MIN);
    if (choice < 3)
        return write_of(PRN_MASTER_OPS, any_word(traffic));
    if (choice < 5)
        return write_of(PRN_MASTER_SCOPES, any_word(traffic) | (one_in(traffic, 3) ? ~0U : 0));
    if (choice < 7)
        return write_of(PRN_MASTER_ENDS + word, any_word(traffic) & telling_word(traffic));
    if (choice < 28)
        return write_of(PRN_MASTER_ROW,
                        PRN_PLACE(traffic_below(traffic, ports + 1), PRN_ROW_TARGET) |
                            PRN_PLACE(traffic_below(traffic, 8), PRN_ROW_COMPONENT));
    if (choice < 52)
        return write_of(PRN_MASTER_MASK + word, any_word(traffic) | telling_word(traffic));
    return read_of(traffic_below(traffic, PRN_MASTER_ROW + 1));
}

void traffic_tick(struct traffic *traffic)
{
    static const unsigned loads[] = {0, 2, 32, 200, 256};
    if (traffic->spell_left-- > 0)
        return;
    traffic->spell_left = traffic_below(traffic, 500);
    traffic->reprograms = one_in(traffic, 4);
    for (size_t bus = 0; bus < COUNT_OF(traffic->load); bus++)
        traffic->load[bus] = loads[traffic_below(traffic, COUNT_OF(loads))];
}

struct request traffic_request(struct traffic *traffic, struct twin *twin, enum twin_bus bus,
                               unsigned port)
{
    struct request noise = {
        .valid = traffic_below(traffic, 256) < traffic->load[bus],
        .write = one_in(traffic, 2),
        .address = (uint8_t)any_word(traffic),
        .data = any_word(traffic),
    };
    if (!noise.valid || one_in(traffic, 16))
        return noise;
    if (bus == TWIN_AP)
        return port_request(traffic, twin, bus, port);
    if (bus == TWIN_HOST && traffic->config->count_bits)
        return unit_request(traffic, twin, port);
    return bus == TWIN_HOST ? host_request(traffic, twin, port) : master_request(traffic);
}
