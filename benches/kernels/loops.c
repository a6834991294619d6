int main(void) {
    int n = input(), sum = 0;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < 1000; j++) {
            sum = sum + i * 3 + j * j - 7;
            if (sum > 1000000000) sum -= 999999937;
        }
    output(sum);
}
