MODEL_SOURCES += $(wildcard sw/models/*.c sw/models/*/*.c)
