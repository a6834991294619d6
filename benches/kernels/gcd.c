int main(void) {
    int n = input(), sum = 0;
    for (int i = 1; i <= n; i++)
        for (int j = 1; j <= n; j++) {
            int a = i, b = j;
            while (a != b) {
                if (a > b) a -= b;
                if (b > a) b -= a;
            }
            sum += a;
        }
    output(sum);
}
