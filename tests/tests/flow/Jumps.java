/** What javac makes of each construct. Every method here has a form with `if` and `while`. */
class Jumps {
    static int sum(int n) {
        int sum = 0;
        for (int i = 0; i < n; i++) sum += i;
        return sum;
    }

    static int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }

    static boolean between(int low, int x, int high) { return low <= x && x <= high || x == 0; }

    static int flags(boolean a, boolean b, int n) {
        boolean both = a & b, differ = a != b;
        both ^= between(1, n, 3);
        return (both ? 1 : 0) + (differ || !a ? 2 : 0);
    }

    static int digits(int n) {
        int count = 0;
        do { count++; n /= 3; } while (n != 0);
        return count;
    }

    static int find(int[] a, int wanted) {
        for (int i = 0; i < a.length; i++) {
            if (a[i] == wanted) return i;
        }
        return -1;
    }

    static int skip(int n, int stop) {
        int sum = 0;
        for (int i = 0; i < n; i++) {
            if (i % 2 == 0) continue;
            if (i == stop) break;
            sum += i;
        }
        return sum;
    }

    static int labelled(int n, int wanted) {
        int tried = 0;
        outer:
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                if (j > i) continue outer;
                if (i * j == wanted) break outer;
                if (j == 3) break;
                tried++;
            }
            tried += 100;
        }
        return tried;
    }

    static int cases(int n) {
        int r = 0;
        switch (n + 1) {
            case 0: case 1: r = 10; break;
            case 2: r = 20;
            case 3: r += 1; break;
            case 6: return -1;
            default: r = 7;
        }
        return r;
    }

    static int months(int n) {
        return 1 + switch (n) {
            case -2, 1, 3, 5, 7, 8, 10, 12 -> 31;
            case 4, 6, 9, 11 -> 30;
            case 2, 1000 -> { int days = 0; while (days < 28) days += 7; yield days; }
            default -> 0;
        };
    }

    static int assigned(int n) {
        int half;
        if (n > 0 && (half = n / 2) > 1) return half;
        return n + ((n > 2 ? n < 5 : n < 0) && n != 3 ? 5 : 6);
    }

    static long wide(long a, int n) {
        long[] powers = new long[4];
        long b = powers[n & 3] = a * a;
        powers[1] += b--;
        return a < b ? powers[1]++ + b : (int) (a << 33) + (a >>> 60);
    }

    static int floats(double x, float y) {
        double ratio = x / y, nothing = -0.0;
        int r = ratio < 1 ? 1 : 0;
        if (!(ratio >= 2.5)) r += 2;
        if (ratio != ratio || ratio == Double.POSITIVE_INFINITY) r += 4;
        return r + (1 / nothing < 1e-7 ? 8 : 0) + (int) (y * 0.1f * 100);
    }

    static int bits(int n) {
        n = n * 77 - 100;
        return (n >> 3) + (n << 2) + (n >>> 28) + (n & 15) + (n & 0x70) + (n & ~7) + ~n + (n | 3)
            + (byte) n + (char) n + (short) (n * 300);
    }

    static int grid(int n, int m) {
        int[][] cells = new int[n][m];
        boolean[] seen = new boolean[m];
        int count = 0;
        for (int[] row : cells) {
            for (int j = 0; j < row.length; j++) {
                row[j] += count++;
                seen[j] = !seen[j];
            }
        }
        return m > 0 && seen[0] ? cells[n - 1][m - 1] : Math.max(count, 1);
    }

    static class Node {
        int value;
        Node next;

        Node(int value, Node next) { this.value = value; this.next = next; }

        int length() { return next == null ? 1 : 1 + next.length(); }
    }

    static class Marked extends Node {
        boolean mark = true;

        Marked(Node next) { super(-1, next); }
    }

    static int list(int n) {
        Node head = null;
        for (int i = 0; i < n; i++) head = i % 2 == 0 ? new Node(i, head) : new Marked(head);
        int total = 0;
        for (Node at = head; at != null; at = at.next) total += at.value++;
        return head == null ? 0 : total * head.length();
    }

    static int reused(int n) {
        { int[] a = null; if (n > 1) a = new int[n]; n += a == null ? 0 : a.length; }
        { long big = n; n += (int) (big / 2); }
        { Node node = new Node(n, null); n += node.value; }
        return n;
    }

    static int endless(int n) {
        if (n < 100) return n;
        while (true) n--;
    }
}
