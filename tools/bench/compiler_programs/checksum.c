/* The sieve of Eratosthenes, and the CRC-32 of its table. */

#define LIMIT 50000

static unsigned char composite[LIMIT];

static unsigned crc32(const unsigned char *bytes, int size) {
  unsigned crc = ~0u;
  while (size-- > 0) {
    crc ^= *bytes++;
    for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >> 1 ^ 0xedb88320 : crc >> 1;
  }
  return ~crc;
}

int main(void) {
  for (int n = 2; n < LIMIT; n++) {
    if (composite[n]) continue;
    for (int multiple = 2 * n; multiple < LIMIT; multiple += n) composite[multiple] = 1;
  }
  return crc32(composite, LIMIT / 4);
}
