/* Tokens that walk the random graph in messages of the program's own, with random delays. */
#ifndef OWN_MESSAGES_H
#define OWN_MESSAGES_H

#include <prn/prn.h>

enum { MOST_WALKERS = 16, LETTERS_A_NODE = 3, MOST_LETTERS = MOST_WALKERS * LETTERS_A_NODE };

struct letter {
    struct prn_stamp stamp;
    uint64_t token;
    unsigned from;
};

/* Neither call waits. */
struct carrier {
    void (*send)(unsigned to, struct letter letter);
    bool (*receive)(unsigned id, struct letter *letter);
};

/* Fails the run if a message comes from before GVT, or if GVT is infinite before the last. */
int walk_with(prn_node *node, const struct carrier *carrier);

#endif
