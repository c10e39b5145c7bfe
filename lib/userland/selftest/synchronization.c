/* Semaphores, locks and conditions. */
#include "common/check.h"
#include <nachos.h>

enum { WORKERS = 4, ROUNDS = 50 };

static int semaphore, lock, condition;
static volatile int counter, waiting, released;

/* Loses updates unless something keeps the others out. */
static void add_slowly(void)
{
    int seen = counter;
    ThreadYield();
    counter = seen + 1;
}

static void add_with_semaphore(void)
{
    for (int i = 0; i < ROUNDS; i++) {
        SemWait(semaphore);
        add_slowly();
        SemSignal(semaphore);
    }
}

static void add_with_lock(void)
{
    for (int i = 0; i < ROUNDS; i++) {
        LockAcquire(lock);
        add_slowly();
        LockRelease(lock);
    }
}

static void wait_for_signal(void)
{
    LockAcquire(lock);
    waiting++;
    CondWait(condition, lock);
    released++;
    ThreadExit(LockRelease(lock));
}

static void end_while_holding(void)
{
    LockAcquire(lock);
}

static void release_for_another(void)
{
    ThreadExit(LockRelease(lock));
}

static void wait_for_ever(void)
{
    SemWait(semaphore);
}

static void use_the_heap(int mark)
{
    int wrong = 0;
    for (int i = 0; i < ROUNDS; i++) {
        int size = 8 + (i * 37 + mark) % 200;
        char *block = memset(malloc(size), mark, size);
        wrong += count_bytes(block, size, mark) != size;
        free(block);
    }
    ThreadExit(wrong);
}

/* Gives the sum of their codes. */
static int run_workers(void (*work)())
{
    int ids[WORKERS], sum = 0;
    counter = 0;
    for (int i = 0; i < WORKERS; i++)
        ids[i] = ThreadStart(work, i + 1);
    for (int i = 0; i < WORKERS; i++)
        sum += ThreadJoin(ids[i]);
    return sum;
}

static void semaphores(void)
{
    behaviour("A semaphore counts, and keeps threads apart");
    semaphore = EXPECT_ID(SemCreate(2));
    EXPECT(SemWait(semaphore), 1);
    run_workers(add_with_semaphore);
    EXPECT(counter, WORKERS * ROUNDS);
    EXPECT(SemSignal(semaphore), 1);
    EXPECT(Destroy(semaphore), 1);

    behaviour("Processes share a semaphore by name, and the first to open it sets its value");
    int done = EXPECT_ID(SemOpen("done", 0));
    EXPECT(SemOpen("done", 5), done);
    int child = EXPECT_ID(Exec(SELF " signal"));
    EXPECT(SemWait(done), 1);
    EXPECT(Join(child), 1);
    EXPECT(Destroy(done), 1);
    EXPECT_AT_LEAST(done = SemOpen("done", INT_LIMIT), semaphore + 2);
    REFUSED(SemSignal(done), ERANGE);
}

static void locks_and_conditions(void)
{
    behaviour("A lock keeps threads apart, and one that ends gives its locks back");
    lock = EXPECT_ID(LockCreate());
    run_workers(add_with_lock);
    EXPECT(counter, WORKERS * ROUNDS);
    ThreadJoin(ThreadFork(end_while_holding));
    EXPECT(LockAcquire(lock), 1);
    EXPECT(LockRelease(lock), 1);

    behaviour("CondSignal wakes one waiter and CondBroadcast all, each with the lock");
    condition = EXPECT_ID(CondCreate());
    EXPECT(CondSignal(condition), 1);
    int ids[3];
    for (int i = 0; i < 3; i++)
        ids[i] = ThreadFork(wait_for_signal);
    while (waiting < 3)
        Sleep(1000);
    Sleep(10000);
    REFUSED(Destroy(condition), EBUSY);
    REFUSED(Destroy(lock), EBUSY);
    EXPECT(released, 0);
    CondSignal(condition);
    Sleep(10000);
    EXPECT(released, 1);
    EXPECT(CondBroadcast(condition), 1);
    for (int i = 0; i < 3; i++)
        EXPECT(ThreadJoin(ids[i]), 1);
}

static void misuse(void)
{
    behaviour("Misuse gives -1 and a reason");
    REFUSED(SemCreate(-1), EINVAL);
    REFUSED(SemOpen(NULL, 0), EFAULT);
    REFUSED(SemOpen("", 0), EINVAL);
    REFUSED(SemOpen(repeated('n', 121), 0), ENAMETOOLONG);
    REFUSED(SemWait(semaphore), EINVAL);
    REFUSED(SemSignal(lock), EINVAL);
    REFUSED(LockAcquire(0), EINVAL);
    REFUSED(LockRelease(lock), EPERM);
    REFUSED(CondWait(condition, lock), EPERM);
    REFUSED(CondWait(lock, condition), EINVAL);
    REFUSED(Destroy(-1), EINVAL);
    LockAcquire(lock);
    REFUSED(LockAcquire(lock), EDEADLK);
    REFUSED(Destroy(lock), EBUSY);
    EXPECT(ThreadJoin(ThreadFork(release_for_another)), -1);
    EXPECT(LockRelease(lock), 1);
}

int main(int argc, char **argv)
{
    if (has_role(argv, "signal"))
        return SemSignal(SemOpen("done", 9));
    if (has_role(argv, "leave-a-waiter")) {
        semaphore = SemCreate(0);
        ThreadFork(wait_for_ever);
        Sleep(10000);
        return 3;
    }
    semaphores();
    locks_and_conditions();
    misuse();

    behaviour("Exit ends a thread that waits for a semaphore");
    EXPECT(run(SELF " leave-a-waiter"), 3);

    behaviour("Several threads may use malloc at once");
    EXPECT(run_workers(use_the_heap), 0);

    behaviour("Past the limit on semaphores, locks and conditions, making one gives -1");
    int made = 0;
    while (made < 2000 && LockCreate() > 0)
        made++;
    EXPECT(made, 1024 - 3);
    REFUSED(SemCreate(0), EMFILE);
    EXPECT_ID(SemOpen("done", 0));
    return failures;
}
