enum { size = 2000 };
static int numbers[size];

static int rising(int a, int b) { return a < b; }
static int falling(int a, int b) { return a > b; }

static void sift(int v[], int root, int count, int before(int, int)) {
    int held = v[root];
    while (2 * root + 1 < count) {
        int child = 2 * root + 1;
        if (child + 1 < count && before(v[child], v[child + 1])) child++;
        if (!before(held, v[child])) break;
        v[root] = v[child];
        root = child;
    }
    v[root] = held;
}

static void sort(int v[], int count, int before(int, int)) {
    for (int i = count / 2 - 1; i >= 0; i--) sift(v, i, count, before);
    for (int i = count - 1; i > 0; i--) { int held = v[0]; v[0] = v[i]; v[i] = held; sift(v, 0, i, before); }
}

int main(void) {
    int seed = 0, total = 0;
    for (int rounds = input(); rounds > 0; rounds--) {
        for (int i = 0; i < size; i++) numbers[i] = seed = (seed * 1103 + 12345) % 1000003;
        if (rounds % 2) sort(numbers, size, rising); else sort(numbers, size, falling);
        total = (total + numbers[100]) % 1000003;
    }
    output(total);
}
