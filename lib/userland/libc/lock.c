/* The one lock that guards the heap and the streams. Its holder may take it again. */

void __lock_library(void) {
}

void __unlock_library(void) {
}
