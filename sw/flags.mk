# How C is compiled. SANITIZE=address,undefined or SANITIZE=thread goes with a BUILD of its own.
APT_PACKAGES += gcc g++ make pkg-config binutils

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Werror -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
            -Wno-missing-field-initializers
SANITIZERS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all)
PRN_CPPFLAGS := -D_GNU_SOURCE -Isw/include -Isw -Isim -I$(BUILD)/gen
PRN_CFLAGS = -std=c11 $(WARNINGS) -fPIC -fvisibility=hidden -fno-semantic-interposition -pthread \
             -ffp-contract=off $(SANITIZERS) $(CFLAGS)
LINK = $(CC) -pthread $(SANITIZERS) $(CFLAGS) $(LDFLAGS)

LIB_SOURCES :=            # What libprn is made of
LIB_LIBS := -lm -ldl      # What it links
MODEL_SOURCES :=          # The built-in models and their parsers, which only the command has
MODEL_LIBS :=             # What they link
GENERATED :=              # Headers that must exist before any C is compiled
TIDY_FLAGS :=             # What clang-tidy needs beyond PRN_CPPFLAGS to read every file

# A recipe's one line of output: $(call say,CC), or $(call say,CC,what) if not the target.
say = $(if $(V),,@printf '  %-9s %s\n' '$(1)' '$(or $(2),$@)')

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

# The library and the models, with every symbol still visible: for the command, modules and tests.
INTERNAL := $(BUILD)/obj/internal.a
