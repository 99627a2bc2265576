/* Numbers as people read them. */
#ifndef SUPPORT_QUANTITY_H
#define SUPPORT_QUANTITY_H

enum unit {
    UNIT_NUMBER,  /* 0.1235, 12,346 */
    UNIT_SCALED,  /* 12.3k, 4.5M */
    UNIT_SECONDS, /* 150 ns, 1.25 s */
    UNIT_NANOSECONDS,
    UNIT_BYTES,  /* 3.5 MiB */
    UNIT_SHARE,  /* 12.5%, for 0.125 */
    UNIT_FACTOR, /* 1.25× */
};

/* Returned by value, so that quantity(...).text can be an argument of printf. */
struct phrase {
    char text[256];
};

struct phrase quantity(double value, enum unit unit);
/* "1 node", "1,024 nodes" */
struct phrase counted(double count, const char *noun);
__attribute__((format(printf, 1, 2))) struct phrase phrase(const char *format, ...);

int characters(const char *utf8);

#endif
