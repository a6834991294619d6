static int limit, m, a, base, e, result, liars, check;

static void power(void) {
    int b, k;
    result = 1; b = base; k = e;
    while (k > 0) {
        if (k & 1) { result = result * b; result = result - result / m * m; }
        b = b * b;
        b = b - b / m * m;
        k = k / 2;
    }
}

int main(void) {
    limit = input();
    m = 3;
    while (m <= limit) {
        a = 2;
        while (a < m) {
            base = a; e = m - 1; power();
            if (result == 1) liars = liars + 1;
            check = check + result;
            if (check >= 1000000) check = check - 1000000;
            a = a + 1;
        }
        m = m + 2;
    }
    output(liars); output(check);
}
