/* Other ways to say fseek, ftell and setvbuf. */

#include "streams.h"

void rewind(FILE *stream) {
    fseek(stream, 0, SEEK_SET);
    STATE_OF(stream)->has_failed = 0;
}

int fgetpos(FILE *stream, fpos_t *position) {
    return (*position = ftell(stream)) < 0 ? -1 : 0;
}

int fsetpos(FILE *stream, const fpos_t *position) {
    return fseek(stream, *position, SEEK_SET);
}

void setbuf(FILE *stream, char *buffer) {
    setvbuf(stream, buffer, buffer ? _IOFBF : _IONBF, BUFSIZ);
}
