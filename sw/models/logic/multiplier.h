/* The built-in circuit: an array multiplier with a register on its product. */
#ifndef LOGIC_MULTIPLIER_H
#define LOGIC_MULTIPLIER_H

#include "models/logic/trace.h"

/* Writes it in .bench form, for factors of 2 to 32 bits. Returns a status. */
int multiplier_text(struct text *text, unsigned bits, struct error *error);
/* Compares this cycle's outputs with the product of the inputs of the cycle before, and sets the
 * trace's error if they differ. The trace must watch both. */
void multiplier_check(struct trace *trace);

#endif
