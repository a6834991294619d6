enum { never = 1000000 };
static int fewest[20001];

static int least(int a, int b) { return a < b ? a : b; }

int main(void) {
    int amount = input(), total = 0;
    for (int rounds = input(); rounds > 0; rounds--) {
        for (int sum = 1; sum <= amount; sum++) fewest[sum] = never;
        for (int coin = 11 + rounds % 5; coin < 900; coin += coin / 3)
            for (int sum = coin; sum <= amount; sum++) fewest[sum] = least(fewest[sum], fewest[sum - coin] + 1);
        total += fewest[amount];
    }
    output(total);
}
