/* cat [FILE...]: copies the files, or the input, to the output. */
#include "common.h"

#include "files.h"

int main(int argc, char **argv)
{
    int status = 0;
    if (argc == 1)
        return !pour(0, 1);
    for (int i = 1; i < argc; i++) {
        int file = Open(argv[i], RO);
        if (file < 0 || !pour(file, 1))
            status = complain("cat", argv[i]);
        Close(file);
    }
    return status;
}
