CROSS ?= riscv64-unknown-elf-
NODES ?= 32
CAPACITY ?= 255

TARGET_FLAGS := -march=rv32i -mabi=ilp32
