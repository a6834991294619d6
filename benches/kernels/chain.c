static int side[201], cost[200][200];

static int cheapest(int n) {
    for (int length = 2; length <= n; length++)
        for (int first = 0; first + length <= n; first++) {
            int last = first + length - 1;
            cost[first][last] = 2000000000;
            for (int split = first; split < last; split++) {
                int price = cost[first][split] + cost[split + 1][last] + side[first] * side[split + 1] * side[last + 1];
                if (price < cost[first][last]) cost[first][last] = price;
            }
        }
    return cost[0][n - 1];
}

int main(void) {
    int n = input(), total = 0;
    for (int rounds = input(); rounds > 0; rounds--) {
        for (int i = 0; i <= n; i++) side[i] = (i * i * 17 + rounds) % 53 + 5;
        total = (total + cheapest(n)) % 1000003;
    }
    output(total);
}
