/* Pointer chasing with a big switch: an interpreter whose instructions are the nodes of a shuffled list. */
#include "random.h"

#define COUNT 500
#define KINDS 24

struct node {
    struct node *next, *other;
    unsigned kind, value;
};

static struct node nodes[COUNT];

static void build(void) {
    for (int i = 0; i < COUNT; i++) {
        nodes[i].next = &nodes[i];
        nodes[i].other = &nodes[next_random() % COUNT];
        nodes[i].kind = next_random() % KINDS;
        nodes[i].value = next_random();
    }
    /* Sattolo's shuffle, which leaves one cycle through all the nodes. */
    for (int i = COUNT - 1; i > 0; i--) {
        struct node *partner = &nodes[next_random() % i], *next = partner->next;
        partner->next = nodes[i].next;
        nodes[i].next = next;
    }
}

unsigned interpret(struct node *node, unsigned a, int steps) {
    unsigned b = 1;
    for (; steps > 0; steps--, node = node->next) {
        switch (node->kind) {
        case 0: a += node->value; break;
        case 1: a -= node->other->value; break;
        case 2: a ^= b; break;
        case 3: a = a << 5 | a >> 27; break;
        case 4: b = a + node->next->value; break;
        case 5: node->value = a; break;
        case 6: node->other->value += b; break;
        case 7: a *= node->value | 1; break;
        case 8: b += a / (node->kind + node->other->kind); break;
        case 9: if (a < b) a = b - a; break;
        case 10: b = node->other->other->value; break;
        case 11: a += node->next->next->next->kind; break;
        case 12: b ^= a >> (node->value & 15); break;
        case 13: node->other = node->other->next; break;
        case 14: a = ~a; /* and on */
        case 15: a += b & 0xff; break;
        case 16: b = (int)b >> 3 ^ a; break;
        case 17: a += (short)node->value; break;
        case 18: b |= node->value & a; break;
        case 19: a += b > node->value; break;
        case 20: node->next->value ^= a; break;
        case 21: a += node->other - nodes; break;
        case 22: b -= node->other->next->value; break;
        case 23: node = node->next; break;
        }
    }
    return a ^ b;
}

unsigned work(int rounds) {
    unsigned sum = 0;
    build();
    while (rounds-- > 0) sum = interpret(&nodes[rounds % COUNT], sum, 10000);
    return sum;
}
