LIB_SOURCES += $(wildcard sw/support/*.c)
APT_PACKAGES += libsleef-dev
LIB_LIBS += -lsleef
