CROSS ?= m68k-linux-gnu-
NODES ?= 1024
CAPACITY ?= 511

# What GCC would hoist out of the loop finds no register, and costs more on the stack than it saves.
TARGET_FLAGS := -m68020 -fomit-frame-pointer -fno-tree-pre -fno-gcse -fno-code-hoisting \
                -fno-move-loop-invariants -fno-tree-loop-im -fno-ivopts
