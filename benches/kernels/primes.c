static int n, isprime;

static void test(void) {
    isprime = 1;
    for (int divisor = 2; divisor * divisor <= n; divisor++)
        if (n / divisor * divisor == n) { isprime = 0; divisor = 40000; }
}

int main(void) {
    int limit = input(), count = 0;
    for (n = 2; n < limit; n++) { test(); count += isprime; }
    output(count);
}
