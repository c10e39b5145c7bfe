/* Writes to a new page at every step, so that with few frames each step is a page fault and a write to swap. */

#define PAGES 256
#define WORDS_IN_PAGE 32

static unsigned pages[PAGES][WORDS_IN_PAGE];

unsigned work(int rounds) {
    unsigned sum = 1;
    while (rounds-- > 0) {
        for (int page = 0; page < PAGES; page++) sum += pages[page][rounds % WORDS_IN_PAGE] += sum ^ page;
    }
    return sum;
}
