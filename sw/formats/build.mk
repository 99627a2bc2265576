APT_PACKAGES += libgraphviz-dev libxxhash-dev
MODEL_SOURCES += $(wildcard sw/formats/*.c)
MODEL_LIBS += -lcgraph
