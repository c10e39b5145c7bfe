# Builds Nachos programs with GCC (on Debian, the package gcc-mipsel-linux-gnu).
#
#   make          the shell, the utilities and the self-tests, into build/
#   make hello    your own hello.c in this folder, into hello

CROSS = mipsel-linux-gnu-
NACHOS = nachos
CFLAGS = -Os

LIBRARY_SOURCES =

TARGET = -march=mips1 -mfp32 -msoft-float -mno-abicalls -fno-pic -G0 -ffreestanding -nostdinc -Iinclude \
	-fno-strict-aliasing -fno-delete-null-pointer-checks -fcommon -ffunction-sections -fdata-sections
LINK = -nostdlib -static -no-pie -Wl,--build-id=none,--gc-sections -T nachos.ld

HEADERS = $(wildcard *.h */*.h */*/*.h)
LIBRARY = $(patsubst %,build/objects/%.o,$(filter-out libc/start.S,$(LIBRARY_SOURCES)))
RUNTIME = build/objects/libc/start.S.o build/libc.o

.PHONY: all clean
.SUFFIXES:
.SECONDARY:
.DELETE_ON_ERROR:

all:

clean:
	rm -rf build

COMPILE = $(CROSS)gcc $(TARGET) $(CFLAGS) -c $< -o $@

build/objects/libc/%.o: libc/% $(wildcard include/*.h libc/*.h libc/*/*.h)
	@mkdir -p $(@D)
	$(COMPILE)

# A file that has its own getline, say, clashes with the headers. It is compiled again with _SMALL_HEADERS, which
# leaves such names out.
CLASH = error: (conflicting|static declaration|redefinition|expected|macro |.*redeclar)
DUMP = -fdump-rtl-expand=$@.rtl

# A file that neither computes with floating point nor names its types leaves a sign of that.
build/objects/%.o: % $(HEADERS)
	@mkdir -p $(@D) && rm -f $@.integers && : > $@.rtl
	if LC_ALL=C $(COMPILE) $(DUMP) 2> $@.log; then cat $@.log >&2; \
	elif grep -Eq '$(CLASH)' $@.log && $(COMPILE) $(DUMP) -D_SMALL_HEADERS 2> $@.small.log; then cat $@.small.log >&2; \
	else cat $@.log >&2; false; fi
	@grep -q ':[SD]F' $@.rtl || grep -Eqw '(float|double)(_t)?' $< $(wildcard *.h) || : > $@.integers

# If every file has left that sign, printf and scanf do without floating point: see libc/stdio/no_floating.c.
NO_FLOATING = -Wl,--defsym=__print_floating=__print_no_floating,--defsym=__scan_floating=__scan_no_floating
SIGNS = $(addsuffix .integers,$(filter-out $(RUNTIME),$^))

# The library's names are weak, so that a program can have a strlen of its own. The linker drops what is unused.
build/libc.o: $(LIBRARY)
	$(CROSS)ld -r $^ -o $@
	$(CROSS)objcopy --weaken $@

# The ELF file stays in build/, for its symbols.
define link
	@mkdir -p $(@D) $(dir build/elf/$(@:build/%=%))
	$(CROSS)gcc $(TARGET) $(LINK) $$(ls $(SIGNS) > /dev/null 2>&1 && echo $(NO_FLOATING)) $^ \
		-o build/elf/$(@:build/%=%)
	$(NACHOS) noff build/elf/$(@:build/%=%) -o $@
endef

$(basename $(wildcard *.c)): %: build/objects/%.c.o $(RUNTIME)
	$(link)
