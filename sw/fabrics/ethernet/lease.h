/* A board serves one run at a time, which has a random name. The run claims the board, renews its
 * lease while it lives, and releases it. Those that return a status leave the cause in the
 * endpoint. */
#ifndef FABRICS_ETHERNET_LEASE_H
#define FABRICS_ETHERNET_LEASE_H

#include "fabrics/ethernet/endpoint.h"

enum { LEASE_RENEWAL_NS = 200 * 1000 * 1000 };

/* Never 0. */
uint64_t lease_new_name(void);

/* Asks what the board is, whoever has it. */
int lease_inquire(struct endpoint *endpoint, struct board_reply *reply);
/* For the endpoint's run. It outwaits the lease of a run that has died, and fails if the board has
 * one that lives. */
int lease_claim(struct endpoint *endpoint);
int lease_renew(struct endpoint *endpoint);
/* If the board does not hear this, the lease runs out by itself. */
void lease_release(struct endpoint *endpoint);

/* Fails with the reason if the reply says that the run has lost the board. */
int lease_check(struct endpoint *endpoint, const struct board_reply *reply);

#endif
