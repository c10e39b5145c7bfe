/** Indexes into `Context.registers`. HI and LO follow the 32 general registers. */
export const V0 = 2, A0 = 4, A1 = 5, GP = 28, SP = 29, RA = 31, HI = 32, LO = 33;

/** All that the CPU knows about one thread. A thread can be stopped between any two instructions. */
export class Context {
  readonly registers: Int32Array = new Int32Array(34);
  pc = 0;
  /** Differs from pc + 4 in the delay slot of a taken branch. */
  nextPc = 4;
  /** A load lands after the instruction that follows it. Register 0 means that none is pending. */
  loadRegister = 0;
  loadValue = 0;

  copyFrom({ registers, pc, nextPc, loadRegister, loadValue }: Context): this {
    this.registers.set(registers);
    return Object.assign(this, { pc, nextPc, loadRegister, loadValue });
  }

  jumpTo(address: number): void {
    this.pc = address;
    this.nextPc = address + 4 | 0;
  }

  landPendingLoad(): void {
    if (this.loadRegister !== 0) this.registers[this.loadRegister] = this.loadValue;
    this.loadRegister = this.loadValue = 0;
  }

  /** Moves past a `syscall` that the kernel has carried out. */
  completeCall(result: number): void {
    this.registers[V0] = result;
    this.jumpTo(this.nextPc);
  }
}
