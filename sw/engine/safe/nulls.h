/* What the null-message protocols share. A message's stamp promises that nothing earlier follows on
 * its line, so an LP holds each event until its clock plus the line's lookahead has reached it. */
#ifndef ENGINE_SAFE_NULLS_H
#define ENGINE_SAFE_NULLS_H

#include "engine/safe/turns.h"

struct nulls {
    struct agenda agenda;
    struct turns turns;
    uint32_t first_in, first_out; /* of this node's LPs */
    uint32_t inputs, outputs;
    struct prn_stamp *sent; /* the latest stamp on each of their outputs */
    struct heap released;   /* empty between turns */
};

/* A protocol's `prepare`. */
int nulls_prepare(prn_sim *sim);
/* A memo's subject is its line. */
void nulls_open(struct nulls *nulls, struct worker *worker, take_function *take, void *context);

/* Runs a turn's worth of an LP's safe events, and advances its clock. */
void nulls_simulate(struct nulls *nulls, uint32_t slot);
/* Sends, earliest first, the held events that nothing can precede on their lines any more. After
 * each it calls `sent`, if there is one, with the context of the mail. */
void nulls_release(struct nulls *nulls, uint32_t slot,
                   void (*sent)(void *context, uint32_t output, struct prn_stamp stamp));
/* An output is an index into the wiring's `outputs`. */
void nulls_send(struct nulls *nulls, uint32_t output, struct prn_stamp stamp);

static inline struct link nulls_line(const struct nulls *nulls, uint32_t output)
{
    return nulls->agenda.wiring->lines[nulls->agenda.wiring->outputs[output]];
}

static inline struct prn_stamp nulls_last_sent(const struct nulls *nulls, uint32_t output)
{
    return nulls->sent[output - nulls->first_out];
}

/* The earliest that an LP at this clock can still send on a line. Never closes the line. */
static inline struct prn_stamp nulls_promise(const struct nulls *nulls, struct prn_stamp clock,
                                             struct link line)
{
    return turns_clip(&nulls->turns,
                      simulation_after(nulls->agenda.wiring->sim, clock, line.lookahead));
}

#endif
