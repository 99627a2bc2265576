#include "engine/safe/mail.h"

#include <string.h>

/* A parcel is words: its number, and then memos, each with its event if it has one. */
enum { WORD = sizeof(uint64_t), FULL_WORDS = 480, MEMO_WORDS = 3 };

struct early {
    struct early *next;
    size_t count;
    uint64_t words[];
};

struct mailbox {
    ARRAY(uint64_t) parcel;
    uint64_t sent, received;
    struct early *early; /* in the order of their numbers */
};

void mail_open(struct mail *mail, struct worker *worker, take_function *take, void *context)
{
    *mail = (struct mail){.worker = worker, .take = take, .context = context};
    mail->boxes = pool_array(&worker->scratch, worker->nodes, sizeof *mail->boxes);
}

static size_t words_of(const struct event *event)
{
    return event ? (event_bytes(event) + WORD - 1) / WORD : 0;
}

static void send_parcel(struct mail *mail, unsigned node)
{
    struct mailbox *box = &mail->boxes[node];
    box->parcel.items[0] = box->sent++;
    mail->balance++;
    prn_send(mail->worker->node, node, (struct prn_stamp){0, 0}, box->parcel.items,
             box->parcel.count * WORD);
}

static uint64_t *make_room(struct mail *mail, unsigned node, size_t words)
{
    struct pool *pool = &mail->worker->scratch;
    struct mailbox *box = &mail->boxes[node];
    if (!box->parcel.count) {
        POOL_APPEND(pool, &mail->filling) = node;
        box->parcel.count = 1;
    } else if (box->parcel.count + words > FULL_WORDS) {
        send_parcel(mail, node);
        box->parcel.count = 1;
    }
    box->parcel.count += words;
    while (box->parcel.count > box->parcel.capacity)
        box->parcel.items = pool_grow(pool, box->parcel.items, &box->parcel.capacity, WORD);
    return box->parcel.items + box->parcel.count - words;
}

void mail_send(struct mail *mail, unsigned node, struct memo memo, struct event *event)
{
    struct meter *meter = &mail->worker->meter;
    uint64_t *room = make_room(mail, node, MEMO_WORDS + words_of(event));
    room[0] = memo.stamp.time;
    room[1] = (uint64_t)memo.kind << 32 | memo.stamp.depth;
    room[2] = memo.subject;
    if (!event) {
        meter->counts.control_messages++;
        return;
    }
    memcpy(room + MEMO_WORDS, event, event_bytes(event));
    mail->worker->bytes_sent += event_bytes(event);
    worker_free(mail->worker, event);
    meter->counts.messages++;
    if (meter->trace)
        meter->trace->messages_to[node]++;
}

void mail_flush(struct mail *mail)
{
    for (size_t i = 0; i < mail->filling.count; i++) {
        send_parcel(mail, mail->filling.items[i]);
        mail->boxes[mail->filling.items[i]].parcel.count = 0;
    }
    mail->filling.count = 0;
    prn_flush(mail->worker->node);
}

static void open_parcel(struct mail *mail, struct mailbox *box, const uint64_t *words, size_t count)
{
    box->received++;
    mail->balance--;
    for (const uint64_t *word = words + 1; word < words + count;) {
        struct memo memo = {{word[0], (uint32_t)word[1]}, word[1] >> 32, (uint32_t)word[2]};
        struct prn_message packed = {.data = word + MEMO_WORDS};
        struct event *event =
            memo.kind == MEMO_EVENT ? worker_unpack(mail->worker, &packed, 0) : NULL;
        word += MEMO_WORDS + words_of(event);
        mail->take(mail->context, memo, event);
    }
}

static void keep_early(struct mail *mail, struct mailbox *box, const uint64_t *words, size_t count)
{
    struct early **place = &box->early;
    while (*place && (*place)->words[0] < words[0])
        place = &(*place)->next;
    struct early *early = pool_take(&mail->worker->scratch, sizeof *early + count * WORD);
    *early = (struct early){*place, count};
    memcpy(early->words, words, count * WORD);
    *place = early;
}

bool mail_receive(struct mail *mail)
{
    bool any = false;
    for (struct prn_message message; prn_receive(mail->worker->node, &message);) {
        struct mailbox *box = &mail->boxes[message.from];
        const uint64_t *words = message.data;
        if (words[0] != box->received) {
            keep_early(mail, box, words, message.size / WORD);
            continue;
        }
        any = true;
        open_parcel(mail, box, words, message.size / WORD);
        while (box->early && box->early->words[0] == box->received) {
            struct early *early = box->early;
            box->early = early->next;
            open_parcel(mail, box, early->words, early->count);
            pool_give(&mail->worker->scratch, early, sizeof *early + early->count * WORD);
        }
    }
    return any;
}
