# `make sabotage` breaks the ALU, the firmware and the units' test for zero, each in a copy of the
# tree, and sees the demo fail.
.PHONY: sabotage
sabotage: venv
	$(PYTEST) tb/system/test_sabotage.py
