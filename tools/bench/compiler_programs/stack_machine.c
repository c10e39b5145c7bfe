/* An interpreter: one switch in a loop. It adds up the squares below 10,000. */

enum { PUSH, LOAD, STORE, ADD, MULTIPLY, LESS, COPY, JUMP_IF, STOP };

static const short program[] = {
  LOAD, 0, COPY, MULTIPLY, LOAD, 1, ADD, STORE, 1,
  LOAD, 0, PUSH, 1, ADD, COPY, STORE, 0,
  PUSH, 10000, LESS, JUMP_IF, 0,
  LOAD, 1, STOP,
};

int interpret(const short *code) {
  unsigned stack[8], variables[2] = {0, 0};
  int pc = 0, top = 0;
  for (;;) {
    switch (code[pc++]) {
      case PUSH: stack[top++] = code[pc++]; break;
      case LOAD: stack[top++] = variables[code[pc++]]; break;
      case STORE: variables[code[pc++]] = stack[--top]; break;
      case ADD: top--, stack[top - 1] += stack[top]; break;
      case MULTIPLY: top--, stack[top - 1] *= stack[top]; break;
      case LESS: top--, stack[top - 1] = stack[top - 1] < stack[top]; break;
      case COPY: stack[top] = stack[top - 1], top++; break;
      case JUMP_IF: pc = stack[--top] ? code[pc] : pc + 1; break;
      case STOP: return stack[top - 1];
    }
  }
}

int main(void) {
  return interpret(program);
}
