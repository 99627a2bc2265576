#include "driver/ap/channel.h"

#include "driver/ap/image.h"

#include <stdlib.h>
#include <string.h>

void channel_close(struct channel *channel)
{
    fold_free(channel->fold);
    free(channel->backlog.items);
}

static void begin_entry(struct channel *channel, uint32_t word)
{
    if (!ARRAY_PUSH(&channel->backlog, (struct entry){1, {word}}))
        system_out_of_memory(channel->node->system);
}

/* The entry that is being made, unless memory ran out for it. */
static struct entry *open_entry(struct channel *channel)
{
    if (!channel->backlog.count)
        return NULL;
    struct entry *entry = &channel->backlog.items[channel->backlog.count - 1];
    return entry->count < LINK_LONGEST_ENTRY ? entry : NULL;
}

void channel_put(struct channel *channel, enum entry_kind kind, uint32_t field, uint32_t argument)
{
    begin_entry(channel, entry_header(kind, field, argument, 0));
}

void channel_add_word(struct channel *channel, uint32_t word)
{
    struct entry *entry = open_entry(channel);
    if (!entry)
        return;
    entry->words[0] += entry_header(ENTRY_NONE, 0, 0, 1);
    entry->words[entry->count++] = word;
}

void channel_add_data(struct channel *channel, uint64_t data)
{
    if (channel->wide)
        channel_add_word(channel, data >> 32);
    channel_add_word(channel, (uint32_t)data);
}

static uint32_t load_word(const struct program_settings *settings, struct image image, size_t index)
{
    uint32_t word;
    if (index < SETTINGS_WORDS) {
        memcpy(&word, (const char *)settings + index * sizeof word, sizeof word);
        return word;
    }
    const unsigned char *bytes = image.bytes + (index - SETTINGS_WORDS) * sizeof word;
    return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

static void put_load(struct channel *channel, const struct program_settings *settings,
                     struct image image)
{
    size_t words = SETTINGS_WORDS + image.size / sizeof(uint32_t);
    uint32_t checksum = 0;
    for (size_t i = 0; i < words; i++)
        checksum = link_checksum(checksum, load_word(settings, image, i));

    channel_put(channel, ENTRY_STOP, 0, 0);
    channel_put(channel, ENTRY_LOAD, 0, words);
    channel_add_word(channel, checksum);
    for (size_t i = 0; i < words; i++) {
        struct entry *entry = i ? open_entry(channel) : NULL;
        if (entry)
            entry->words[entry->count++] = load_word(settings, image, i);
        else
            begin_entry(channel, load_word(settings, image, i));
    }
}

void channel_load(struct channel *channel, const struct program_settings *settings)
{
    struct program_image found;
    if (image_find(channel->node->system, settings->program, &found) == PRN_OK)
        put_load(channel, settings, found.image);
    free(found.allocation);
}

static bool write_entry(struct channel *channel, const struct entry *entry)
{
    if (channel->fold) {
        if (fold_room(channel->fold) < entry->count)
            fold_run(channel->fold);
        if (fold_room(channel->fold) < entry->count)
            return false;
        fold_write(channel->fold, entry->words, entry->count);
        return true;
    }
    const struct host_link *link = channel->node->system->reducer->link;
    if (link->room(channel->node) < entry->count)
        return false;
    link->write(channel->node, entry->words, entry->count);
    return true;
}

bool channel_flush(struct channel *channel)
{
    if (!channel->backlog.count)
        return true;
    if (system_status(channel->node->system))
        return false;
    struct entry *entries = channel->backlog.items;
    while (channel->written < channel->backlog.count &&
           write_entry(channel, &entries[channel->written]))
        channel->written++;
    if (channel->fold)
        fold_run(channel->fold);

    size_t left = channel->backlog.count - channel->written;
    if (left <= channel->written) {
        memmove(entries, entries + channel->written, left * sizeof *entries);
        channel->backlog.count = left;
        channel->written = 0;
    }
    return !left;
}

bool channel_read(struct channel *channel, uint32_t *words, unsigned count)
{
    if (channel->fold)
        return fold_read(channel->fold, words, count);
    return channel->node->system->reducer->link->read(channel->node, words, count);
}
