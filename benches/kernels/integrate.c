static int square(int x) { return x * x; }
static int line(int x) { return 3 * x + 7; }

static int area(int f(int), int from, int to) {
    int sum = 0;
    for (int x = from; x < to; x++) sum += f(x) / 64;
    return sum;
}

int main(void) {
    int total = 0;
    for (int rounds = input(); rounds > 0; rounds--)
        total = (total + area(square, rounds % 10, 2000) + area(line, 0, 2000 + rounds % 7)) % 1000003;
    output(total);
}
