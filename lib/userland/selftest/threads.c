/* Threads in one address space. */
#include "common/check.h"

static volatile int shared, released;
static volatile int *volatile stack_of_thread;

static void set_shared(void)
{
    volatile int local = 0;
    stack_of_thread = &local;
    shared = 42;
}

static void exit_with_code(void)
{
    ThreadExit(77);
}

static void spin_until_released(void)
{
    shared = 1;
    while (!released)
        continue;
}

static void yield_until_released(void)
{
    while (!released)
        ThreadYield();
}

static void fail_a_call(void)
{
    Close(50);
}

static void exit_process(void)
{
    Exit(12);
}

static void crowd(void)
{
    static int ids[1000];
    int started = 0, joined = 0;
    behaviour("Past the limit on threads, ThreadFork gives -1");
    released = 0;
    while (started < 1000 && (ids[started] = ThreadFork(yield_until_released)) > 0)
        started++;
    EXPECT_AT_LEAST(started, 63);
    REFUSED(ThreadFork(yield_until_released), EAGAIN);
    released = 1;
    for (int i = 0; i < started; i++)
        joined += ThreadJoin(ids[i]) == 0;
    EXPECT(joined, started);
}

int main(int argc, char **argv)
{
    char why[1];
    volatile int local = 0;
    if (has_role(argv, "exit-from-thread")) {
        ThreadFork(exit_process);
        spin_until_released();
    }

    behaviour("A thread shares memory and has its own stack; returning is ThreadExit(0)");
    int thread = EXPECT_ID(ThreadFork(set_shared));
    EXPECT(ThreadJoin(thread), 0);
    EXPECT(shared, 42);
    EXPECT_AT_LEAST(abs((int)stack_of_thread - (int)&local), 1024);
    REFUSED(ThreadFork(NULL), EFAULT);
    REFUSED(ThreadFork((void (*)(void))0x70000000), EFAULT);

    behaviour("ThreadJoin gives the code of ThreadExit, once");
    thread = EXPECT_ID(ThreadFork(exit_with_code));
    EXPECT(ThreadJoin(thread), 77);
    REFUSED(ThreadJoin(thread), ESRCH);
    REFUSED(ThreadJoin(-1), ESRCH);
    REFUSED(ThreadJoin(99999), ESRCH);

    behaviour("Threads are pre-empted: two that never yield both get on");
    shared = 0;
    thread = EXPECT_ID(ThreadFork(spin_until_released));
    while (!shared)
        continue;
    released = 1;
    EXPECT(ThreadJoin(thread), 0);

    behaviour("ThreadYield comes back, and each thread has its own LastError");
    EXPECT(ThreadYield(), 1);
    REFUSED(Open("missing", RO), ENOENT);
    EXPECT(ThreadJoin(ThreadFork(fail_a_call)), 0);
    EXPECT(LastError(why, 1), ENOENT);

    behaviour("Exit ends all threads");
    EXPECT(run(SELF " exit-from-thread"), 12);

    crowd();
    return failures;
}
