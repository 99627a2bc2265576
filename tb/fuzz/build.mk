# `make fuzz` runs each tb/fuzz/fuzz_NAME.c under libFuzzer and the sanitizers, starting from
# tb/fuzz/seeds/NAME if that exists. `make fuzz-NAME` runs one. Findings stay in build/fuzz/.
APT_PACKAGES += clang libclang-rt-dev

FUZZ_SECONDS ?= 20
FUZZ_SOURCES := $(wildcard sw/support/*.c sw/formats/*.c) sw/models/logic/circuit.c \
                sw/models/queues/stations.c sw/fabrics/serial/frame.c sw/fabrics/ethernet/datagram.c
FUZZ_OBJECTS := $(FUZZ_SOURCES:%.c=$(BUILD)/obj/fuzz/%.o)
FUZZERS := $(patsubst tb/fuzz/fuzz_%.c,fuzz-%,$(wildcard tb/fuzz/fuzz_*.c))
FUZZ_CC = clang -std=c11 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all

$(BUILD)/obj/fuzz/%.o: %.c | $(GENERATED)
	@mkdir -p $(@D)
	$(call say,CLANG,$<)
	$(FUZZ_CC) $(PRN_CPPFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/fuzz/fuzz_%: $(BUILD)/obj/fuzz/tb/fuzz/fuzz_%.o $(FUZZ_OBJECTS)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(FUZZ_CC) $^ $(MODEL_LIBS) $(LIB_LIBS) -o $@

# The engine's readers are instrumented. The rest of a run comes from the library.
CHECKPOINT_READERS := $(addprefix sw/engine/,pack.c arena.c timers.c \
    $(addprefix study/,accumulator.c batches.c checkpoint_file.c identity.c milestones.c observe.c \
                       resume.c statistics.c))
$(BUILD)/fuzz/fuzz_checkpoint: $(CHECKPOINT_READERS:%.c=$(BUILD)/obj/fuzz/%.o) $(INTERNAL)

.PHONY: fuzz $(FUZZERS)
fuzz: $(FUZZERS)

$(FUZZERS): fuzz-%: $(BUILD)/fuzz/fuzz_%
	@mkdir -p $(BUILD)/fuzz/corpus/$*
	$(call say,FUZZ,$*)
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=10 -verbosity=0 -print_funcs=0 -print_final_stats=1 \
	    -artifact_prefix=$(BUILD)/fuzz/$*- $(BUILD)/fuzz/corpus/$* $(wildcard tb/fuzz/seeds/$*)
