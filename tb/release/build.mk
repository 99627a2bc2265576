# `make surface` records what this version offers, once it is released. See test_release.py.
APT_PACKAGES += yosys

.PHONY: surface
surface: all | venv
	mkdir -p tb/release/$(VERSION) && mkdir tb/release/$(VERSION)/include
	cp -r sw/include/prn tb/release/$(VERSION)/include
	PRN_BUILD=$(abspath $(BUILD)) PYTHONPATH=tb $(VENV)/bin/python tb/release/surface.py \
	    > tb/release/$(VERSION)/surface.txt
