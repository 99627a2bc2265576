#include "fabrics/serial/serial.h"

#include "fabrics/local.h"

#include <stdio.h>
#include <string.h>

static int report_board(const struct serial *serial)
{
    const struct error *error = &serial->board.error;
    if (error->status)
        system_fail(serial->system, error->status, "%s", error->text);
    return system_status(serial->system);
}

/* ---- The line, and the thread that keeps it busy ---- */

void serial_take_line(struct serial *serial)
{
    pthread_mutex_lock(&serial->lock);
    serial->line_wanted++;
    while (serial->line_taken)
        pthread_cond_wait(&serial->changed, &serial->lock);
    serial->line_wanted--;
    serial->line_taken = true;
    pthread_mutex_unlock(&serial->lock);
}

int serial_return_line(struct serial *serial)
{
    int status = report_board(serial);
    pthread_mutex_lock(&serial->lock);
    serial->line_taken = false;
    pthread_cond_broadcast(&serial->changed);
    pthread_mutex_unlock(&serial->lock);
    return status;
}

static bool may_go(const struct serial *serial)
{
    return !serial->line_taken && !serial->line_wanted && serial->programmed &&
           serial->exchange->is_due(serial);
}

/* Returns false, and no line, once the run is over. */
static bool take_line_when_due(struct serial *serial)
{
    pthread_mutex_lock(&serial->lock);
    while (!serial->stopping && !may_go(serial))
        pthread_cond_wait(&serial->changed, &serial->lock);
    bool goes = !serial->stopping;
    serial->line_taken |= goes;
    pthread_mutex_unlock(&serial->lock);
    return goes;
}

static void *make_round_trips(void *argument)
{
    struct serial *serial = argument;
    while (!system_status(serial->system) && take_line_when_due(serial)) {
        serial->exchange->round_trip(serial);
        serial_return_line(serial);
        system_wake(serial->system);
    }
    return NULL;
}

/* ---- A run ---- */

static int program(prn_node *node, const struct layout *layout)
{
    struct serial *serial = serial_of(node);
    serial_take_line(serial);
    board_program(&serial->board, layout->ops, layout->count);
    pthread_mutex_lock(&serial->lock);
    serial->exchange->restart(serial, layout);
    serial->programmed = true;
    pthread_mutex_unlock(&serial->lock);
    return serial_return_line(serial);
}

static int begin(prn_system *system)
{
    struct serial *serial = system->reducer_state;
    serial->programmed = serial->stopping = false;
    board_restart_aps(&serial->board);

    int cause = pthread_create(&serial->thread, NULL, make_round_trips, serial);
    serial->has_thread = !cause;
    if (cause)
        return system_fail(system, PRN_FAILED, "cannot start a thread: %s", strerror(cause));
    return PRN_OK;
}

static void report_traffic(prn_system *system, struct bridge *bridge)
{
    figure_sum(system, "serial.round_trips", (double)bridge->round_trips);
    figure_sum(system, "serial.retries", (double)bridge->retries);
    figure_sum(system, "serial.bytes", (double)(bridge->bytes_sent + bridge->bytes_received));
    bridge->round_trips = bridge->retries = bridge->bytes_sent = bridge->bytes_received = 0;
}

static void end(prn_system *system)
{
    struct serial *serial = system->reducer_state;
    if (!serial->has_thread)
        return;
    pthread_mutex_lock(&serial->lock);
    serial->stopping = true;
    pthread_cond_broadcast(&serial->changed);
    pthread_mutex_unlock(&serial->lock);
    pthread_join(serial->thread, NULL);
    serial->has_thread = false;
    report_traffic(system, &serial->board.bridge);
}

/* ---- Opening ---- */

static int fit_settings(prn_system *system, const struct board *board)
{
    char name[sizeof system->error.text];
    (void)snprintf(name, sizeof name, "the board on %s", system->settings.device);
    if (board->tag_bits != board->data_bits || (board->data_bits != 32 && board->data_bits != 64))
        return system_fail(system, PRN_FAILED,
                           "%s has %u + %u bits, and the profiles 32 + 32 or 64 + 64", name,
                           board->data_bits, board->tag_bits);
    if (board->kind == BOARD_OF_APS)
        system->settings.ap_cpu = board->cpu;
    return system_fit_hardware(system, name, board->ports, board->data_bits);
}

/* Under another --ack than its own, a unit passes vectors as a bare port does. */
static const struct exchange *exchange_for(const struct board *board, enum ack_kind ack)
{
    if (board->kind == BOARD_OF_APS)
        return &ap_exchange;
    return board->kind == BOARD_OF_UNITS && ack == ACK_COUNT ? &unit_exchange : &vector_exchange;
}

static int fit_reducer(struct serial *serial)
{
    struct settings *settings = &serial->system->settings;
    if (settings->ack == ACK_AUTO && serial->board.kind == BOARD_OF_UNITS)
        settings->ack = ACK_COUNT;

    const struct exchange *exchange = exchange_for(&serial->board, settings->ack);
    serial->state = calloc(1, exchange->size);
    if (!serial->state)
        return system_out_of_memory(serial->system);
    serial->exchange = exchange;

    serial->reducer = *serial->system->reducer;
    serial->reducer.has_news = exchange->has_news;
    serial->reducer.link = exchange->link;
    serial->reducer.port = exchange->port;
    serial->reducer.unit = exchange->unit;
    serial->system->reducer = &serial->reducer;
    return PRN_OK;
}

static int open_serial(prn_system *system)
{
    if (!system->settings.device)
        return system_fail(system, PRN_INVALID,
                           "--fabric serial needs --device, the board's serial port");
    if (system->settings.reduce != REDUCE_GLOBAL)
        return system_fail(system, PRN_INVALID, "--fabric serial has only --reduce global, not %s",
                           prn_get(system, "reduce"));

    struct serial *serial = calloc(1, sizeof *serial);
    if (!serial)
        return system_out_of_memory(system);
    system->reducer_state = serial;
    serial->system = system;
    pthread_mutex_init(&serial->lock, NULL);
    pthread_cond_init(&serial->changed, NULL);

    board_open(&serial->board, system->settings.device);
    if (report_board(serial) || fit_settings(system, &serial->board))
        return system_status(system);
    return fit_reducer(serial);
}

static void close_serial(prn_system *system)
{
    struct serial *serial = system->reducer_state;
    if (!serial)
        return;
    board_close(&serial->board);
    if (serial->exchange && serial->exchange->free)
        serial->exchange->free(serial);
    free(serial->state);
    pthread_cond_destroy(&serial->changed);
    pthread_mutex_destroy(&serial->lock);
    if (system->reducer == &serial->reducer)
        system->reducer = NULL;
    free(serial);
}

/* Under `host` too, the firmware runs, with its figures and its options. */
static const struct agent *agent(const prn_system *system)
{
    return system->settings.ack == ACK_HOST ? &ap_agent : NULL;
}

/* The rest comes from the exchange, once the board is known. */
static const struct reducer reducer = {
    .open = open_serial,
    .close = close_serial,
    .begin = begin,
    .end = end,
    .usual_ack = ACK_TPA,
    .agent = agent,
    .program = program,
};

const struct fabric serial_fabric = {&local_transport, &reducer};
