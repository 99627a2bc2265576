#include "ethernet/channel.h"

#include "support/random.h"

enum { MOST_OVERTAKERS = 8, LONGEST_DELAY_NS = 5 * 1000 * 1000 };

static bool happens(struct channel *channel, double chance)
{
    return random_unit(&channel->random) < chance;
}

static bool hold(struct channel *channel, const struct datagram *datagram, uint64_t now)
{
    for (struct held *held = channel->held; held < channel->held + CHANNEL_HELD; held++)
        if (!held->overtakers) {
            unsigned overtakers = 1 + random_next(&channel->random) % MOST_OVERTAKERS;
            *held = (struct held){*datagram, overtakers, now + LONGEST_DELAY_NS};
            return true;
        }
    return false;
}

static void overtake(struct channel *channel, const struct datagram *datagram)
{
    channel->deliver(channel->context, datagram);
    for (struct held *held = channel->held; held < channel->held + CHANNEL_HELD; held++)
        if (held->overtakers && --held->overtakers == 0)
            channel->deliver(channel->context, &held->datagram);
}

void channel_send(struct channel *channel, const struct datagram *datagram, uint64_t now)
{
    if (happens(channel, channel->drop))
        return;
    for (int copies = 1 + happens(channel, channel->duplicate); copies > 0; copies--)
        if (!happens(channel, channel->reorder) || !hold(channel, datagram, now))
            overtake(channel, datagram);
}

void channel_release(struct channel *channel, uint64_t now)
{
    for (struct held *held = channel->held; held < channel->held + CHANNEL_HELD; held++)
        if (held->overtakers && held->deadline <= now) {
            held->overtakers = 0;
            channel->deliver(channel->context, &held->datagram);
        }
}

uint64_t channel_deadline(const struct channel *channel)
{
    uint64_t deadline = UINT64_MAX;
    for (const struct held *held = channel->held; held < channel->held + CHANNEL_HELD; held++)
        if (held->overtakers && held->deadline < deadline)
            deadline = held->deadline;
    return deadline;
}
