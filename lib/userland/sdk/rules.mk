# Builds Nachos programs with GCC (on Debian, the package gcc-mipsel-linux-gnu).
#
#   make          the shell, the utilities and the self-tests, into build/
#   make hello    your own hello.c in this folder, into hello

CROSS = mipsel-linux-gnu-
NACHOS = nachos
CFLAGS = -Os

TARGET = -march=mips1 -mfp32 -msoft-float -mno-abicalls -fno-pic -G0 -ffreestanding -nostdinc -Iinclude \
	-fno-strict-aliasing -fno-delete-null-pointer-checks -fcommon -ffunction-sections -fdata-sections
LINK = -nostdlib -static -no-pie -Wl,--build-id=none,--gc-sections -T nachos.ld

HEADERS = $(wildcard *.h include/*.h */*/*.h)
LIBRARY = $(patsubst %,build/objects/%.o,$(wildcard libc/*.c libc/*/*.c) libc/syscalls.S)
RUNTIME = build/objects/libc/start.S.o build/libc.o

.PHONY: all clean
.SUFFIXES:
.SECONDARY:
.DELETE_ON_ERROR:

all:

clean:
	rm -rf build

build/objects/%.o: % $(HEADERS)
	@mkdir -p $(@D)
	$(CROSS)gcc $(TARGET) $(CFLAGS) -c $< -o $@

# The library's names are weak, so that a program can have a strlen of its own. The linker drops what is unused.
build/libc.o: $(LIBRARY)
	$(CROSS)ld -r $^ -o $@
	$(CROSS)objcopy --weaken $@

# The ELF file stays in build/, for its symbols.
define link
	@mkdir -p $(@D) $(dir build/elf/$(@:build/%=%))
	$(CROSS)gcc $(TARGET) $(LINK) $^ -o build/elf/$(@:build/%=%)
	$(NACHOS) noff build/elf/$(@:build/%=%) -o $@
endef

$(basename $(wildcard *.c)): %: build/objects/%.c.o $(RUNTIME)
	$(link)
