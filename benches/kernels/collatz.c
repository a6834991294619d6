int main(void) {
    int steps = 0;
    for (int rounds = input(); rounds > 0; rounds--)
        for (int start = 1; start < 100000; start++)
            for (int n = start; n != 1; steps++) n = n & 1 ? 3 * n + 1 : n / 2;
    output(steps);
}
