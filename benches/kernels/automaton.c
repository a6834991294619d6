static void swap(int *p, int *q) { int t = *p; *p = *q; *q = t; }

int main(void) {
    int state = 1, x = 1, y = 2, sum = 0;
    for (int n = input(); n > 0; n--) {
        state = (state * 75 + 74) % 65537;
        switch (state & 7) {
        case 0: x = (x + y) & 65535; break;
        case 1: y ^= state; break;
        case 2: case 3: swap(&x, &y); break;
        case 4: x >>= 1; /* falls through */
        case 5: y = (y << 1 | 1) & 65535; break;
        default: sum = (sum + x) & 16777215;
        }
    }
    output(sum);
}
