/* ProcessFork, and the calls about ids, time and priority. */
#include "common/check.h"
#include <nachos.h>

static int in_data = 5;
static char large[3000];

static void double_it(int *number)
{
    *number *= 2;
}

static void sleep_for_long(void)
{
    Sleep(INT_LIMIT);
}

static void fork_in_a_thread(int *on_first_stack)
{
    int child = ProcessFork();
    if (child == 0)
        Exit(*on_first_stack);
    ThreadExit(Join(child));
}

static void copies(void)
{
    behaviour("A fork has a copy of the data, the heap and the stack, and neither sees the other's changes");
    volatile int on_stack = 7;
    int *on_heap = malloc(sizeof *on_heap), parent = GetPid();
    *on_heap = 11;
    fill_with_pattern(large, sizeof large);
    int child = ProcessFork();
    if (child == 0) {
        Sleep(5000);
        int sum = in_data + on_stack + *on_heap + 100 * has_pattern(large, sizeof large);
        in_data = on_stack = *on_heap = 0;
        Exit(sum + 1000 * (GetParentPid() == parent));
    }
    EXPECT_ID(child);
    in_data = 6;
    memset(large, 0, sizeof large);
    EXPECT(Join(child), 1123);
    EXPECT(in_data + on_stack + *on_heap, 24);
    free(on_heap);

    behaviour("Any thread may fork, and the copy can still reach the other stacks");
    EXPECT(ThreadJoin(ThreadStart(fork_in_a_thread, &on_stack)), 7);
}

static void sharing(void)
{
    behaviour("A fork shares descriptors with their positions, and semaphores");
    enter_scratch_directory();
    write_file("f", "");
    int file = Open("f", RW), turn = SemCreate(0), ends[2];
    Pipe(ends);
    int child = ProcessFork();
    if (child == 0) {
        SemWait(turn);
        Write("child", 5, file);
        Write("hello", 5, ends[1]);
        Exit(GetPid());
    }
    Write("parent ", 7, file);
    SemSignal(turn);
    Close(ends[1]);
    EXPECT_TEXT(read_to_end(ends[0]), "hello");
    EXPECT(Join(child), child);
    EXPECT_TEXT(contents("f"), "parent child");
}

int main(int argc, char **argv)
{
    if (has_role(argv, "leave-a-sleeper")) {
        ThreadFork(sleep_for_long);
        return Sleep(1000);
    }
    behaviour("A process knows its id, and the first has no parent");
    EXPECT_ID(GetPid());
    EXPECT(GetParentPid(), 0);

    behaviour("ThreadStart passes an argument");
    int number = 21;
    ThreadJoin(ThreadStart(double_it, &number));
    EXPECT(number, 42);
    REFUSED(ThreadStart(NULL, 0), EFAULT);

    behaviour("Sleep takes its ticks, and Exit cuts it short");
    int before = Ticks();
    int slept = Sleep(50000), after = Ticks();
    EXPECT(slept, 1);
    EXPECT_BETWEEN(after - before, 50000, 50500);
    REFUSED(Sleep(-1), EINVAL);
    EXPECT(run(SELF " leave-a-sleeper"), 1);
    EXPECT_BETWEEN(Ticks(), after, 100000000);

    behaviour("A priority is from 0 to 63");
    EXPECT(SetPriority(0), 1);
    EXPECT(SetPriority(63), 1);
    REFUSED(SetPriority(64), EINVAL);
    REFUSED(SetPriority(-1), EINVAL);

    copies();
    sharing();
    return failures;
}
