/* Whatever decodes is UTF-8 with LF line ends, and decodes to itself. */
#include "fuzz.h"
#include "support/error.h"
#include "support/text.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct error error = {0};
    struct text text;
    if (text_decode(&text, "fuzz", bytes, size, &error) == PRN_OK) {
        assert(strlen(text.bytes) == text.size && !strchr(text.bytes, '\r'));
        struct text again;
        assert(text_decode(&again, "fuzz", text.bytes, text.size, &error) == PRN_OK);
        assert(strcmp(again.bytes, text.bytes) == 0);
        text_free(&again);
        for (char *line; (line = text_line(&text));)
            assert(text_word(&line, TEXT_BLANKS));
    }
    text_free(&text);
    return 0;
}
