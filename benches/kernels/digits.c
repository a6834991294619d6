int main(void) {
    int n = input(), total = 0;
    for (int i = 0; i < n; i++) {
        int digits = 0;
        for (int rest = i; rest > 0; rest /= 10) digits += rest - rest / 10 * 10;
        total = (total * 3 + digits) % 1000003;
    }
    output(total);
}
