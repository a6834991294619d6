static int seed, x, y, hits;

static void advance(void) { seed = (seed * 1103 + 12345) % 1000003; }
static void point(void) { advance(); x = seed % 1000; advance(); y = seed % 1000; }
static void tally(void) { if (x * x + y * y < 1000000) hits++; }

int main(void) {
    for (int n = input(); n > 0; n--) { point(); tally(); }
    output(hits);
}
