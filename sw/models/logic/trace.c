#include "models/logic/trace.h"

#include "models/logic/multiplier.h"

#include <stdlib.h>

static void open_file(struct trace *trace, struct replacement *file, const char *path)
{
    if (!path || trace->error->status || replace_begin(file, path, trace->error) != PRN_OK)
        file->stream = NULL;
}

static bool begin(struct trace *trace)
{
    if (trace->values || trace->error->status)
        return !trace->error->status;
    const struct circuit *circuit = trace->circuit;
    open_file(trace, &trace->output_file, trace->output_path);
    open_file(trace, &trace->waves_file, trace->waves_path);
    trace->values = calloc(circuit->lps, sizeof *trace->values);
    FILE *waves = trace->waves_file.stream;
    if (!trace->values || (waves && !waves_begin(&trace->waves, trace->netlist, circuit, waves))) {
        error_set(trace->error, PRN_FAILED, "out of memory for the values of the nets");
        return false;
    }
    for (uint32_t lp = 0; lp < circuit->lps; lp++)
        trace->values[lp] = circuit->gates[lp].initial_value;
    return !trace->error->status;
}

static void read_cycles_before(struct trace *trace, uint64_t end)
{
    FILE *file = trace->output_file.stream;
    bool is_wanted = file ? !ferror(file) : trace->is_multiplier;
    for (; is_wanted && trace->cycle < end && trace->cycle < trace->cycles; trace->cycle++) {
        for (size_t i = 0; file && i < trace->netlist->outputs.count; i++)
            putc_unlocked('0' + trace_value(trace, trace->netlist->outputs.items[i]), file);
        if (file)
            putc_unlocked('\n', file);
        if (trace->is_multiplier)
            multiplier_check(trace);
        is_wanted = !trace->error->status && !(file && ferror(file));
    }
}

void trace_change(struct trace *trace, prn_time time, uint32_t lp, bool value)
{
    if (!begin(trace))
        return;
    read_cycles_before(trace, time / trace->circuit->period);
    trace->values[lp] = value;
    if (trace->waves_file.stream)
        waves_change(&trace->waves, time, lp, value);
}

static void close_file(struct trace *trace, struct replacement *file)
{
    if (file->stream && trace->error->status)
        replace_abandon(file);
    else if (file->stream)
        replace_commit(file, trace->error);
    file->stream = NULL;
}

void trace_end(struct trace *trace)
{
    if (!begin(trace))
        return;
    read_cycles_before(trace, trace->cycles);
    if (trace->waves_file.stream)
        waves_end(&trace->waves, trace->cycles);
    close_file(trace, &trace->waves_file);
    close_file(trace, &trace->output_file);
}

void trace_free(struct trace *trace)
{
    if (trace->output_file.stream)
        replace_abandon(&trace->output_file);
    if (trace->waves_file.stream)
        replace_abandon(&trace->waves_file);
    waves_free(&trace->waves);
    free(trace->values);
}
