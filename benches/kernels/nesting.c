static int n, total, i, j, part;

static void inner(void) {
    for (int k = 0; k < 20; k++) {
        part = part + i * k - j + n;
        if (part > 100000) part -= 99991;
    }
}

static void middle(void) { for (j = 0; j < 20; j++) inner(); }

static void outer(void) {
    part = 0;
    for (i = 0; i < 20; i++) middle();
    total = (total + part) % 1000003;
}

int main(void) {
    for (n = input(); n > 0; n--) outer();
    output(total);
}
