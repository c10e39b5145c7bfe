/*
 * A file gets its name before its contents, and another process polls for the name.
 * Fails with: status
 */
#include <nachos.h>

int main(void) {
    int child = ProcessFork(), file;
    if (child == 0) {
        char text[8];
        while ((file = Open("result", RO)) < 0) Sleep(100000);
        return Read(text, sizeof text, file) != 5;
    }
#ifdef MENDED
    const char *name = "result.new";
#else
    const char *name = "result";
#endif
    Create(name, 6);
    file = Open(name, RW);
    Write("done\n", 5, file);
    Close(file);
#ifdef MENDED
    Rename(name, "result");
#endif
    return Join(child);
}
