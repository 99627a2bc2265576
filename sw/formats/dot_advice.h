/* Messages about DOT files that do not say what their writers meant. */
#ifndef FORMATS_DOT_ADVICE_H
#define FORMATS_DOT_ADVICE_H

#include "support/text.h"

#include <graphviz/cgraph.h>

/* Refuses the text with one of cgraph's messages, which it may overwrite, and the likely cause. */
void dot_refuse_syntax(const struct text *text, char *message);
/* Warns of what looks as if it counted and does not: arrows that are drawn another way than their
 * edges go, and attributes that reach no vertex or edge. */
void dot_warn_of_appearances(struct text *text, Agraph_t *parsed);

#endif
