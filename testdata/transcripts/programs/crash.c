/* crash: faults. */
int main(void)
{
    return *(volatile int *)0x70000000;
}
