/* GVT by counting: the hosts of sw/driver/unit.c, their units, and a network with a pipeline.
 * build.mk names the variants.
 *
 * GVT is never too high and never falls: see reduce(). It always arrives: no run goes on for ever,
 * which pan's search for non-progress cycles shows with no fairness assumed, and every run ends
 * with GVT at infinity. So an idle machine also stands still. */
#ifndef NODES
#define NODES 2
#endif
#ifndef MESSAGES
#define MESSAGES 3
#endif
#define NEVER 255
#define PIPELINE 2

/* The counters have just enough range for the quotas of all nodes, or else for all messages. */
#ifdef QUOTA
#define MODULUS (NODES * QUOTA + 1)
#define IS_FULL (host.sent >= QUOTA)
#define USE_QUOTA host.sent++
#else
#define MODULUS (MESSAGES + 1)
#define IS_FULL false
#define USE_QUOTA skip
#endif

#define MIN(a, b) ((a) < (b) -> (a) : (b))

/* ---- The state ---- */

typedef Unit {
    byte clock, earliest, earliest_open, balance[2];
    bool holding, colour
};
Unit units[NODES];
bool open;

typedef Host {
    byte events;                /* a bit for each time at which it has one */
    byte received[2];           /* and not yet reported */
    byte sent, unreported, earliest;
    byte waiting;               /* the stamp of a message that has not left */
    bool covered;               /* the unit has that stamp, in the colour that is held */
    bool holding, colour
};
Host hosts[NODES];

typedef Message { byte stamp, to; bool colour };
Message flying[MESSAGES];
byte made;

/* What a snapshot would give now, and the colours in those under way that show a drained epoch. */
byte gvt;
bool drained;
chan pipeline = [PIPELINE] of { bool };

hidden byte i, first, sum, gvt_before, true_gvt, final_gvt, all_left, any_busy, counted_open;

#define unit units[node]
#define host hosts[node]
#define FIRST(events) (events & 1 -> 0 : (events & 2 -> 1 : (events & 4 -> 2 : \
    (events & 8 -> 3 : (events & 16 -> 4 : (events & 32 -> 5 : NEVER))))))

/* ---- The network ---- */

inline find_true_gvt()
{
    true_gvt = NEVER;
    for (i : 0 .. NODES - 1) {
        true_gvt = MIN(true_gvt, MIN(FIRST(hosts[i].events), hosts[i].waiting))
    }
    for (i : 0 .. MESSAGES - 1) { true_gvt = MIN(true_gvt, flying[i].stamp) }
}

/* Follows every change to a unit, so it checks each snapshot that the network could take. Results
 * keep their order, and the true GVT only rises while they are under way. */
inline reduce()
{
    gvt_before = gvt; gvt = NEVER; sum = 0; all_left = true; any_busy = false;
    for (i : 0 .. NODES - 1) {
        gvt = MIN(gvt, MIN(units[i].clock, units[i].earliest));
        sum = (sum + units[i].balance[!open]) % MODULUS;
        all_left = all_left && !(units[i].holding && units[i].colour != open);
        any_busy = any_busy || units[i].earliest != NEVER
    }
#ifdef WITHOUT_HOLDING
    all_left = true;
#endif
#ifdef WITHOUT_ZERO_TEST
    sum = 0;
#endif
#ifdef ALWAYS_TURNING
    any_busy = true;
#endif
    drained = sum == 0 && all_left && any_busy;
    find_true_gvt();
    assert(gvt <= true_gvt);
    assert(gvt >= gvt_before)
}

inline turn()
{
    open = !open;
    for (i : 0 .. NODES - 1) {
        units[i].earliest = units[i].earliest_open;
        units[i].earliest_open = NEVER
    }
    reduce()
}

#ifdef WITHOUT_EPOCH_IN_VECTOR
#define IS_CURRENT true
#else
#define IS_CURRENT (counted_open == open)
#endif

proctype network()
{
    do
    :: d_step { drained && len(pipeline) < PIPELINE -> pipeline ! open }
    :: d_step {
        len(pipeline) > 0 ->
        pipeline ? counted_open;
        if
        :: IS_CURRENT -> turn()
        :: else
        fi
    }
    od
}

/* ---- A host's accesses to its unit ---- */

#ifdef DISTANT
#define MUST_HOLD true
#else
#define MUST_HOLD (IS_FULL || host.waiting != NEVER)
#endif

inline change_colour()
{
    host.sent = (host.colour == open -> host.sent : 0);
    host.colour = open
}

inline read_colour()
{
    change_colour();
    host.holding = true; unit.holding = true; unit.colour = open
}

/* With nothing sent and nothing waiting, this is HOLD. */
inline write_sent()
{
    first = MIN(host.earliest, host.waiting);
    unit.earliest = MIN(unit.earliest, first);
    unit.earliest_open = MIN(unit.earliest_open, first);
    unit.balance[host.colour] = (unit.balance[host.colour] + host.unreported) % MODULUS;
    host.unreported = 0; host.earliest = NEVER; host.covered = host.waiting != NEVER;
    host.holding = MUST_HOLD; unit.holding = host.holding;
    unit.colour = host.holding && host.colour;
    reduce()
}

inline count_received()
{
    for (i : 0 .. 1) {
        unit.balance[i] = (unit.balance[i] + MESSAGES * MODULUS - host.received[i]) % MODULUS;
        host.received[i] = 0
    }
    reduce()
}

/* ---- A host ---- */

#ifdef WITHOUT_QUOTA
#define HAS_CREDIT true
#else
#define HAS_CREDIT !IS_FULL
#endif

#define UNTOLD (host.unreported || host.waiting != NEVER && !host.covered)
#define HAS_RECEIVED (host.received[0] || host.received[1])
#define RECEIVE(slot) \
    :: d_step { \
        slot < MESSAGES && flying[slot % MESSAGES].stamp != NEVER && flying[slot % MESSAGES].to == node -> \
        receive(slot % MESSAGES) \
    }

inline receive(slot)
{
    host.events = host.events | 1 << flying[slot].stamp;
    host.received[flying[slot].colour]++;
    flying[slot].stamp = NEVER; flying[slot].to = 0; flying[slot].colour = 0
}

/* The message may leave long before the unit hears of it. */
inline send(receiver)
{
    i = 0;
    do
    :: flying[i].stamp != NEVER -> i++
    :: else -> break
    od;
    flying[i].stamp = host.waiting; flying[i].to = receiver; flying[i].colour = host.colour;
    host.earliest = MIN(host.earliest, host.waiting);
    USE_QUOTA; host.unreported++; host.waiting = NEVER; host.covered = false
}

#define MAY_SEND (host.waiting != NEVER && host.holding && HAS_CREDIT)

/* An event sends any number of messages, each for the next tick, and a host runs its events in order,
 * whatever may still come. Links keep no order. */
proctype work(byte node)
{
    do
    RECEIVE(0) RECEIVE(1) RECEIVE(2) RECEIVE(3)
    :: d_step { host.events -> host.events = host.events & host.events - 1 }
    :: d_step {
        host.events && host.waiting == NEVER && made < MESSAGES ->
        host.waiting = FIRST(host.events) + 1; made++
    }
    :: d_step { host.waiting != NEVER && !host.holding -> read_colour() }
    :: d_step { MAY_SEND -> send((node + 1) % NODES) }
    :: d_step { MAY_SEND && NODES > 2 -> send((node + 2) % NODES) }
    :: d_step { UNTOLD && host.holding -> write_sent() }
    :: d_step {
        !UNTOLD && !MAY_SEND && host.holding && host.colour != open -> change_colour(); write_sent()
    }
    :: d_step {
        !UNTOLD && (HAS_RECEIVED || unit.clock != FIRST(host.events)) ->
        unit.clock = FIRST(host.events); count_received()
    }
#ifdef RECEIVED_BEFORE_CLOCK
    :: d_step { !UNTOLD && HAS_RECEIVED -> count_received() }
#endif
    od
}

init
{
    byte node;
    atomic {
        d_step {
            for (i : 0 .. MESSAGES - 1) { flying[i].stamp = NEVER };
            for (node : 0 .. NODES - 1) {
                unit.earliest = NEVER; unit.earliest_open = NEVER;
                host.earliest = NEVER; host.waiting = NEVER;
                host.holding = MUST_HOLD; unit.holding = MUST_HOLD
            };
            hosts[0].events = 1;
            reduce()
        };
        run network();
        for (node : 0 .. NODES - 1) { run work(node) }
    };
    timeout -> d_step { final_gvt = gvt; assert(final_gvt == NEVER) }
}
